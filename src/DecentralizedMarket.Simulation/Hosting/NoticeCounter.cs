using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation.Messaging;

namespace DecentralizedMarket.Simulation.Hosting;

/// <summary>The notices that an arm or the platform has given, and their size without stamps.</summary>
internal struct NoticeCounter
{
    public long Count { get; private set; }

    public long Bytes { get; private set; }

    public void Add(Notice? notice)
    {
        if (notice is not null)
        {
            Count++;
            Bytes += MessageSizes.Kind + notice.Size();
        }
    }
}

using System.Runtime.InteropServices;

namespace DecentralizedMarket.Simulation.Hosting;

/// <summary>What one participant's host has to report to the measurements. Behaviours cannot read it.</summary>
internal sealed class HostEventBuffer(Party owner)
{
    private Dictionary<int, long>? firings;
    private List<RunEvent>? events;
    private Action<RunEvent>? forward;
    private int lastFiring;

    public Party Owner => owner;

    public bool HasEvents => events is not null;

    /// <summary>How many notes it has had in all.</summary>
    public long NoteCount { get; private set; }

    public void Add(RunEvent happened)
    {
        NoteCount += happened is Note ? 1 : 0;
        if (forward is null)
        {
            (events ??= []).Add(happened);
        }
        else
        {
            forward(happened);
        }
    }

    /// <summary>Hands on its events at once, for measurements that are taken on the host's own thread.</summary>
    public void ForwardTo(Action<RunEvent> take)
    {
        Array.ForEach(TakeEvents() ?? [], take);
        forward = take;
    }

    public void Note(int round, int step, string topic, long value = 0) =>
        Add(new Note(round, step, owner, topic, value));

    public void CountFiring(int fault, int round)
    {
        CollectionsMarshal.GetValueRefOrAddDefault(firings ??= [], fault, out _)++;
        MarkDisturbed(round);
    }

    /// <summary>
    /// A fault or passing deviation has an effect in this round, which may be later than the one in which it began.
    /// </summary>
    public void MarkDisturbed(int round) => lastFiring = Math.Max(lastFiring, round);

    /// <summary>The events since the last call, or null for none.</summary>
    public RunEvent[]? TakeEvents()
    {
        RunEvent[]? taken = events?.ToArray();
        events = null;
        return taken;
    }

    public FinalReport Close(
        MessageCounts sent, ImmutableArray<CustomMessageCount> custom, long bytes, LearningReport? learning) =>
        new(owner, sent, custom, bytes, firings?.ToArray() ?? [], lastFiring, learning, TakeEvents());
}

/// <summary>A host's last report. Its firings are counts by a fault's place in the scenario's list.</summary>
internal sealed record FinalReport(
    Party Who,
    MessageCounts Sent,
    ImmutableArray<CustomMessageCount> Custom,
    long Bytes,
    KeyValuePair<int, long>[] Firings,
    int LastFaultRound,
    LearningReport? Learning,
    RunEvent[]? Events)
{
    /// <summary>What an arm that learns was paid in all.</summary>
    public double Paid { get; init; }
}

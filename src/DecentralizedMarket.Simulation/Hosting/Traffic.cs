namespace DecentralizedMarket.Simulation.Hosting;

/// <summary>The built-in messages that a participant has sent, and their bytes.</summary>
internal readonly record struct Traffic(MessageCounts Messages, long Bytes)
{
    public Traffic Plus(Traffic other, int times = 1) =>
        new(Messages.Plus(other.Messages, times), Bytes + (times * other.Bytes));
}

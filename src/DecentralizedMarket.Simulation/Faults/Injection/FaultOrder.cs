namespace DecentralizedMarket.Simulation.Faults.Injection;

/// <summary>What an adversary has decided for the messages that go one way in one round and its passes.</summary>
/// <param name="Fault">The adversary's place in the scenario's list of faults.</param>
/// <param name="Round">The round.</param>
/// <param name="Kind">The kind of message.</param>
/// <param name="From">The sender.</param>
/// <param name="To">The receiver.</param>
/// <param name="Fate">What becomes of them. <see cref="Fate.Corrupted"/> stands for a shifted payment.</param>
internal sealed record FaultOrder(int Fault, int Round, MessageKind Kind, Party From, Party To, Fate Fate)
{
    public string? MessageName { get; init; }

    public int Lateness { get; init; }

    public double Shift { get; init; }

    /// <summary>Whose host carries it out: payments are struck at the arm, and messages at their receiver.</summary>
    public Party Place => Fate == Fate.Corrupted ? From : To;
}

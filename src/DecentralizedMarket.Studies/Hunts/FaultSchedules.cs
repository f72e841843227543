using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation;

namespace DecentralizedMarket.Studies.Hunts;

/// <summary>Plays a scenario without faults, and then draws schedules that aim at what happened in it.</summary>
internal sealed class FaultSchedules
{
    private readonly FaultlessListener listener;
    private readonly Scenario played;
    private readonly MessageRoute[] messages;
    private readonly int[] decisionRounds;

    /// <param name="scenario">One without faults.</param>
    /// <param name="runner">Whose draws to use.</param>
    /// <param name="lastRound">The last round in which a fault may fire.</param>
    /// <param name="cancellation">Ends the run.</param>
    public FaultSchedules(Scenario scenario, IRunner runner, int lastRound, CancellationToken cancellation)
    {
        listener = new FaultlessListener(hasCustomMessages: scenario.Protocol.Messages.Count > 0);
        Faultless = runner.RunHere(new RunRequest(scenario) { Listener = listener }, cancellation);
        decisionRounds = [.. listener.DecisionRounds.Union(Faultless.Stop is { } stop ? [stop.Round] : [])
            .Where(round => round <= lastRound)];
        messages = [.. RandomFaults.MessagesOf(scenario).Where(IsWorthStriking)];

        // A fault that begins after the protocol has stopped strikes nothing.
        played = scenario with { Horizon = Math.Max(1, Math.Min(lastRound, Faultless.Horizon)) };
    }

    public RunResult Faultless { get; }

    public ImmutableArray<Fault> Draw(Dice dice, IReadOnlyList<string> kinds) =>
        new RandomFaults(played, messages, decisionRounds, dice) { NextSendRound = listener.NextSendRound }
            .Schedule(kinds);

    // A protocol with messages of its own may have passes and no use for claims and notices.
    private bool IsWorthStriking(MessageRoute route) =>
        Faultless.CustomMessages.IsEmpty || !route.IsInPass
            || Faultless.Messages.Claims + Faultless.Messages.Notices > 0;
}

using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation;
using DecentralizedMarket.Simulation.Hosting;
using DecentralizedMarket.Studies.Verdicts;

namespace DecentralizedMarket.Studies.Hunts;

/// <summary>Plays a scenario without faults, and then draws schedules that aim at what happened in it.</summary>
internal sealed class FaultSchedules
{
    // The shares of a budget up to which pairs are favoured, faults are gentle, and outages end.
    private const double OfPairs = 0.25;
    private const double OfGentle = 0.5;
    private const double OfEnding = 0.85;
    private const int StaleMargin = 100;

    private readonly FaultlessRun faultless;
    private readonly Scenario played;
    private readonly MessageRoute[] messages;
    private readonly int[] decisionRounds;
    private readonly Delivery[] keyMessages;

    /// <param name="scenario">One without faults.</param>
    /// <param name="runner">Whose draws to use.</param>
    /// <param name="lastRound">The last round in which a fault may fire.</param>
    public FaultSchedules(Scenario scenario, SearchRunner runner, int lastRound)
    {
        faultless = new FaultlessRun(scenario, runner);
        decisionRounds = [.. faultless.Landmarks.Values.Union([1, faultless.End ?? 1])
            .Where(round => round <= lastRound).Order()];
        keyMessages = [.. faultless.KeyMessages.Where(message => message.Round <= lastRound)];
        messages = [.. RandomFaults.MessagesOf(scenario).Where(IsWorthStriking)];
        if (new RunPlan(new(scenario)).Declared.Schedule is { Repeats: true })
        {
            messages = [.. messages, MessageKind.Report.Route()];
        }

        // A fault that begins after the protocol has stopped strikes nothing.
        played = scenario with { Horizon = Math.Max(1, Math.Min(lastRound, faultless.Result.Horizon)) };
    }

    /// <summary>A schedule. The gentlest faults come first, since a violation by those says most.</summary>
    /// <param name="dice">The source of chance.</param>
    /// <param name="kinds">The kinds to use.</param>
    /// <param name="share">How much of the budget has been used.</param>
    public ImmutableArray<Fault> Draw(Dice dice, IReadOnlyList<string> kinds, double share)
    {
        string[] Of(HuntPolicy policy) => [.. kinds.Distinct().Where(name => FaultKind.Named(name).Hunt == policy)];
        string[] gentle = Of(HuntPolicy.First);
        string[] later = [.. Of(HuntPolicy.Later), .. Of(HuntPolicy.OnRequest)];
        string[] last = Of(HuntPolicy.Last);
        var faults =
            new RandomFaults(played, messages, decisionRounds, dice) { NextSendRound = faultless.NextSendRound };
        if (last.Length > 0 && (share >= OfEnding || gentle.Length + later.Length == 0))
        {
            return faults.Schedule([.. last, .. later]);
        }

        if (share < OfGentle && gentle.Length > 0 && keyMessages.Length > 0 && dice.Next(3) > 0)
        {
            return [Strike(faults.Pick(keyMessages), faults, gentle)];
        }

        // An outage is mostly tried among outages, since message faults have had their turn.
        bool isGentle = gentle.Length > 0 && (share < OfGentle || later.Length == 0);
        string[] chosen = isGentle ? gentle : [.. gentle, .. later, .. later];
        bool isPair = dice.Next(4) < (share < OfPairs ? 3 : 1);
        return [.. (isPair ? faults.Pair(chosen) : faults.Schedule(chosen)).Select(fault => fault.MadeToEnd())];
    }

    // A message that is sent only once or twice is best struck alone. A stale one does most harm after the end.
    private MessageFault Strike(Delivery message, RandomFaults faults, string[] kinds)
    {
        var fault = (MessageFault)FaultKind.Named(faults.Pick(kinds)).Draw(faults);
        if (fault is Delay && faultless.End is { } end && faults.Pick([true, false]))
        {
            fault = new Delay(Math.Clamp(end - message.Round, 0, Delay.Longest - StaleMargin) + StaleMargin);
        }

        return SimplerFaults.Striking(fault, message);
    }

    // A protocol with messages of its own may have passes and no use for claims and notices.
    private bool IsWorthStriking(MessageRoute route) =>
        faultless.Result.CustomMessages.IsEmpty || !route.IsInPass
            || faultless.Result.Messages.Claims + faultless.Result.Messages.Notices > 0;
}

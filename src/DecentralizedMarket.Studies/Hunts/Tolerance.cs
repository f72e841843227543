using DecentralizedMarket.Hocon.Text;
using DecentralizedMarket.Matching;
using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation;
using DecentralizedMarket.Simulation.Monitors;
using DecentralizedMarket.Studies.Verdicts;

namespace DecentralizedMarket.Studies.Hunts;

/// <summary>Where a run was in its last tenth.</summary>
internal enum Recovery
{
    /// <summary>On the protocol's target.</summary>
    Recovers,

    /// <summary>At rest on another matching, for good.</summary>
    Wrong,

    /// <summary>Still changing, or at rest while it may yet learn.</summary>
    Unsettled,

    /// <summary>A participant threw.</summary>
    Throws,
}

/// <summary>
/// How many runs of a protocol ended each way under one kind of fault. Empty if the fault never fired.
/// </summary>
internal sealed record ToleranceCell(Protocol Protocol, string Fault, ImmutableSortedDictionary<Recovery, int> Runs)
{
    /// <summary>The first run in which a participant threw, or null.</summary>
    public FailedRun? Failure { get; init; }
}

/// <summary>
/// Tries each protocol under each kind of fault. All but lasting loss are over within the first fiftieth of a run.
/// </summary>
internal static class Tolerance
{
    public const double Probability = 0.1;

    private const string DropCustom = "drop custom";
    private const string LastingLoss = "lasting loss";
    private const double LastingProbability = 0.05;

    // Of the last tenth, which allows for the lost proposals themselves and for some exploring.
    private const double SteadyShare = 0.75;

    public static IEnumerable<ToleranceCell> Measure(
        Scenario scenario, IReadOnlyList<Protocol> protocols, IRunner runner, Action<double> progress,
        CancellationToken cancellation)
    {
        bool hasCustom = protocols.Any(protocol => protocol.Messages.Count > 0);
        (Protocol Protocol, string Label, Func<int, ImmutableArray<Fault>> Faults)[] cells =
        [
            .. from protocol in protocols
               from kind in Kinds(scenario)
               where hasCustom || kind.Label != DropCustom
               select (protocol, kind.Label, kind.Faults),
        ];
        RunRequest RequestOf(int cell, int run) => new(
            scenario with
            {
                Protocol =
                    cells[cell].Protocol.Name == scenario.Protocol.Name ? scenario.Protocol : cells[cell].Protocol,
                Options = scenario.Options.Only(cells[cell].Protocol.Options),
                Faults = cells[cell].Faults(run),
            },
            run)
        {
            CurveRounds =
                cells[cell].Label == LastingLoss ? [RunResult.LastTenthOf(scenario.Horizon), scenario.Horizon] : [],
        };

        var machines = new SearchRunner(runner, cancellation);
        foreach (int cell in Enumerable.Range(0, cells.Length).DistinctBy(cell => cells[cell].Protocol))
        {
            try
            {
                machines.RequireRepeat(RequestOf(cell, run: 0));
            }
            catch (FailedRunException)
            {
                // Its row will show that, beside those of the other protocols.
            }
        }

        IEnumerable<RunRequest> requests =
            Enumerable.Range(0, cells.Length).SelectMany(_ => Enumerable.Range(0, scenario.Runs), RequestOf);
        foreach ((int cell, Attempt[] attempts) in machines.TryAll(requests).Chunk(scenario.Runs).Index())
        {
            progress((cell + 1.0) / cells.Length);
            (Protocol protocol, string label, _) = cells[cell];
            Recovery Classify(RunResult? run)
            {
                if (run is null)
                {
                    return Recovery.Throws;
                }

                Scenario played = RequestOf(cell, run.Run).Scenario;
                return label == LastingLoss ? RecoveryUnderLoss(run, played) : RecoveryOf(run, played);
            }

            IEnumerable<RunResult?> struck = attempts.Select(attempt => attempt.Result)
                .Where(run => run is null || run.FaultFirings.IsEmpty || run.FaultFirings.Sum() > 0);
            yield return new(protocol, label, struck.CountBy(Classify).ToImmutableSortedDictionary())
            {
                Failure = attempts.Select(attempt => attempt.Failed).FirstOrDefault(failed => failed is not null),
            };
        }
    }

    private static Recovery RecoveryOf(RunResult run, Scenario scenario)
    {
        if (run.Monitors.First(monitor => monitor.Name == TargetMonitor.Title).Verdict == Verdict.Holds)
        {
            return Recovery.Recovers;
        }

        return run.IsSettled || run.Stop is not null ? Miss(run, scenario) : Recovery.Unsettled;
    }

    private static Recovery Miss(RunResult run, Scenario scenario)
    {
        var judge = new Judge(scenario with { Market = scenario.MarketOf(run.Run), MarketForRun = null });
        return judge.WhyOpen(run.Outlook) is null ? Recovery.Wrong : Recovery.Unsettled;
    }

    // Lost proposals keep any market from resting, so this goes by the arm that each player held most.
    private static Recovery RecoveryUnderLoss(RunResult run, Scenario scenario)
    {
        if (run.Stop is not null)
        {
            return RecoveryOf(run, scenario);
        }

        ImmutableArray<PlayerSample> lately = run.Curve[^1].Players;
        int[] held = [.. lately.Select(player => player.MostHeldArm)];
        Market market = scenario.LastMarketOf(run);
        Target target = market.TargetOf(scenario.Protocol);
        bool isOnTarget = target == Target.AnyStable
            ? new StabilityCheck(market.Preferences).IsStable(held)
            : held.SequenceEqual(market.StableArmsOf(target));
        if (lately.Any(player => player.Share < SteadyShare))
        {
            return Recovery.Unsettled;
        }

        return isOnTarget ? Recovery.Recovers : Miss(run, scenario);
    }

    // Who is struck goes round with the run's number.
    private static (string Label, Func<int, ImmutableArray<Fault>> Faults)[] Kinds(Scenario scenario)
    {
        var early = new Window(1, Math.Max(1, scenario.Horizon / 50));
        Window outage = early with { From = Math.Max(1, early.To / 10) };
        var lateOn = new Window(early.To);
        Party Player(int run) => Party.Player(run % scenario.Market.PlayerCount);
        Party Arm(int run) => Party.Arm(run % scenario.Market.ArmCount);
        bool MayBeSent(MessageKind kind) =>
            kind != MessageKind.Announcement || scenario.Market.Preferences.HasLearningArms;
        Fault ByChance(MessageFault fault) => fault with { Window = early, Probability = Probability };

        return
        [
            ("none", _ => []),
            .. MessageKinds.BetweenParticipants.Where(MayBeSent).Select(kind =>
                ($"drop {Words.Of(kind)}", (Func<int, ImmutableArray<Fault>>)(_ => [ByChance(new Drop
                {
                    Message = kind,
                })]))),
            // Custom messages may not begin until long after the other faults are over.
            (DropCustom, _ => [new Drop { Message = MessageKind.Custom, Probability = Probability }]),
            ("drop report", _ => [ByChance(new Drop { Message = MessageKind.Report })]),
            ("delay", _ => [ByChance(new Delay(3))]),
            ("duplicate", _ => [ByChance(new Duplicate())]),
            ("partition", run => [new Partition([[Player(run)]]) { Window = outage }]),
            ("player restarts", run => [new Crash(Player(run), Restart.State) { Window = outage }]),
            ("player blank", run => [new Crash(Player(run), Restart.Blank) { Window = outage }]),
            ("arm restarts", run => [new Crash(Arm(run), Restart.Blank) { Window = outage }]),
            ("platform blank", _ => [new Crash(Party.Platform, Restart.Blank) { Window = outage }]),
            ("join", run => [new Join(Player(run)) { Window = lateOn }]),
            ("leave", run => [new Leave(Player(run)) { Window = lateOn }]),
            ("false board", _ => [ByChance(new Corruption { Message = MessageKind.Observation })]),
            ("no pay", run => [new Corruption
            {
                Message = MessageKind.Acceptance,
                Senders = [Arm(run)],
                Window = early,
            }]),
            (LastingLoss, _ => [new Drop { Probability = LastingProbability }]),
        ];
    }
}

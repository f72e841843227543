using DecentralizedMarket.Experiments;
using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation;

namespace DecentralizedMarket.Studies.Verdicts;

/// <summary>
/// Says whether what a run shows is for good. It reads the run's <see cref="Outlook"/>, and adds what only a search can
/// know: the market's learning time, and how the same run looks at a longer horizon.
/// </summary>
/// <param name="scenario">What was played, at the horizon T that the user gave.</param>
internal sealed class Judge(Scenario scenario)
{
    /// <summary>By how much a further run is longer than the one before.</summary>
    public const int Factor = 4;

    private double? ample;

    /// <summary>Rounds by which all that ends has ended, and the market has been learned.</summary>
    public double Ample => ample ??= LongLearningTime() + LastChange;

    /// <summary>The longest run that is played to settle a verdict. It is at least 16 T.</summary>
    public int Reach
    {
        get
        {
            // Each is some seconds of work: in Python, for a program that answers in lines, and in this process.
            double work = (scenario.Protocol.Batching, Catalog.StartsProgram(scenario.Protocol.Name)) switch
            {
                (not Batching.None, _) => 6e6,
                (_, true) => 5e5,
                _ => 1e8,
            };
            double rounds = work / (scenario.Market.PlayerCount + 4);
            return (int)Math.Min(Math.Max(rounds, 1.0 * Factor * Factor * scenario.Horizon), Scenario.LongestHorizon);
        }
    }

    // A fault or deviation that goes on for ever does so at any horizon.
    private double LastChange => scenario.Faults
        .Select(fault => fault.Rounds.IsEmpty ? fault.Window : new(1, fault.Rounds.Max))
        .Concat(scenario.DeviationWindows)
        .Select(window => (double)window.LastEdge)
        .Append(TimeToRelearn())
        .Max();

    /// <summary>Why the run may still change, or null if it will not.</summary>
    public string? WhyOpen(Outlook run) => WhyOpen(run, waited: run.Round);

    /// <summary>Why the later run may still change, given the same run at a shorter horizon; or null.</summary>
    public string? WhyOpen(Outlook earlier, Outlook later) =>
        later.Pending == Pending.Doubt ? WhyNotStuck(earlier, later) : WhyOpen(later, waited: earlier.Round);

    /// <summary>Why what happened between the two horizons may be only the cost of learning, or null.</summary>
    public string? WhyStillLearning(Outlook earlier, Outlook later)
    {
        if (later.Pending == Pending.Doubt)
        {
            return WhyNotStuck(earlier, later);
        }

        // What has been decided by the later horizon may have cost any part of the time between.
        return WhyOpen(earlier) ?? WhyOpen(later);
    }

    /// <summary>The horizon at which to play an open run again, or null if none within reach would settle it.</summary>
    /// <param name="earlier">The same run at the horizon before, if there was one.</param>
    /// <param name="run">The run.</param>
    public int? NextHorizon(Outlook? earlier, Outlook run)
    {
        double next = (double)Factor * run.Round;
        bool saysWhy = run.Pending is Pending.Doubt or Pending.RecentChange;
        if (saysWhy && run.Round / Factor / Factor < scenario.Horizon)
        {
            return next <= Reach ? (int)next : null;
        }

        // Doubts under a declared radius are judged at 4 T and 16 T, and the user can tell what longer T they need.
        bool isJudged = run.Pending == Pending.Doubt && !LearningTime.IsAssumed(scenario)
            && !LearningTime.IsDeclared(scenario);
        if (isJudged || earlier?.Round >= Ample || MayRelearnAnyTime(run))
        {
            return null;
        }

        if (run.Round < Ample)
        {
            next = Math.Min(next, Math.Ceiling(Ample));
        }

        return next <= Reach ? (int)next : null;
    }

    private static double GreatestMean(Market market) => Enumerable.Range(0, market.PlayerCount).Max(
        player => Enumerable.Range(0, market.ArmCount)
            .Max(arm => Math.Max(market.Mean(player, arm), market.ArmMean(arm, player))));

    // Samples that it has in the end, it must have had from the start.
    private static bool HasStood(Hindrance earlier, Hindrance later) =>
        (earlier.Player, earlier.Better, earlier.Worse) == (later.Player, later.Better, later.Worse)
        && (later.SamplesTaken < later.SamplesNeeded || earlier.SamplesTaken >= later.SamplesNeeded);

    private string? WhyOpen(Outlook run, int waited)
    {
        if (run.Pending == Pending.Nothing)
        {
            return null;
        }

        if (run.Pending == Pending.Doubt || MayRelearnAnyTime(run))
        {
            return run.Reason;
        }

        return waited >= Ample ? null : $"{run.Reason}, and {TooSlow()}";
    }

    // A player that is still learning is so for good past its protocol's own time, or without one if nothing
    // moved on.
    private string? WhyNotStuck(Outlook earlier, Outlook later)
    {
        if (LastChange > earlier.Round || later.Doubts.Any(doubt => doubt.IsStalling))
        {
            return $"{later.Reason}, and a fault, a deviation or a change has yet to run its course";
        }

        if (LearningTime.IsDeclared(scenario))
        {
            return earlier.Round >= Ample ? null : $"{later.Reason}, and {TooSlow()}";
        }

        bool isLongEnough = earlier.Round / Factor >= scenario.Horizon && later.Round / Factor >= earlier.Round;
        if (isLongEnough && later.LastProgress <= earlier.Round && earlier.Doubts.Length == later.Doubts.Length
            && earlier.Doubts.Zip(later.Doubts).All(pair => HasStood(pair.First, pair.Second)))
        {
            return null;
        }

        if (LearningTime.ConfidenceOf(scenario) is null && later.Doubts.Any(doubt => doubt.UntilRound is null))
        {
            return $"{later.Reason}, and without an option `confidence` there is no telling whether it has its samples";
        }

        return Ample > earlier.Round ? $"{later.Reason}, and {TooSlow()}" : later.Reason;
    }

    private string TooSlow()
    {
        if (Ample > Scenario.LongestHorizon)
        {
            return "this market may take longer to learn than any run";
        }

        return $"this market may take {Ample:0.0e0} rounds to learn, so raise the horizon"
            + (LearningTime.IsAssumed(scenario) ? " or declare the protocol's learning time" : "");
    }

    // It tries an arm that once seemed bad ever more rarely, and so can miss for very long that this has improved.
    private bool MayRelearnAnyTime(Outlook run) => run.Pending is Pending.Relearning or Pending.Visits
        && scenario.TimelineOf(0).ChangesMeans && !scenario.Options.Has(Option.SampleWindow.Name);

    // The time grows with the logarithm of the horizon at which it is waited for.
    private double LongLearningTime()
    {
        double time = LearningTime.Of(scenario);
        return time <= scenario.Horizon
            ? time
            : LearningTime.Of(scenario with { Horizon = (int)Math.Min(Factor * time, Scenario.LongestHorizon) });
    }

    // Old samples outweigh new ones for a time in proportion to their number, and to the shift over the gap.
    private double TimeToRelearn()
    {
        MarketTimeline timeline = scenario.TimelineOf(0);
        double gaps = timeline.ChangesMeans
            ? timeline.Markets.Max(GreatestMean) / (timeline.Markets.Min(Gaps.LeastOfBothSides) ?? double.MaxValue)
            : 0;
        return timeline.Changes is [.., var last] ? Factor * Math.Max(Factor, gaps) * last.Round : 0;
    }
}

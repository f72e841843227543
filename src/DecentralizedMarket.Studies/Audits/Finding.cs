using DecentralizedMarket.Experiments.Scenarios;
using DecentralizedMarket.Hocon.Text;
using DecentralizedMarket.Simulation;
using DecentralizedMarket.Studies.Results;

namespace DecentralizedMarket.Studies.Audits;

/// <summary>The best deviation of one kind for a player or coalition.</summary>
public sealed class Finding
{
    // How many intervals were looked at, which each allows for.
    private readonly int rivals;

    internal Finding(
        GroupCandidate entry,
        Comparison search,
        Comparison fresh,
        Comparison? longer,
        Scenario reproduction,
        int rivals)
    {
        (Group, Candidate) = entry;
        Search = search;
        Fresh = fresh;
        Longer = longer;
        Reproduction = reproduction;
        this.rivals = rivals;
    }

    /// <summary>The player, or the coalition's members.</summary>
    public ImmutableArray<int> Group { get; }

    /// <summary>What they do.</summary>
    public ImmutableArray<Deviation> Deviations => Candidate.Deviations;

    /// <summary>The scenario whose runs were measured against honest play.</summary>
    public Scenario Reproduction { get; }

    /// <summary>The change in the group's cumulative reward, on other seeds than it was picked on.</summary>
    public Interval Gain => GainOf(Group);

    /// <summary>Whether the whole interval of <see cref="Gain"/> lies above 0.</summary>
    public bool Gains => Gain.IsAboveZero;

    /// <summary>Whether in most runs some member ends with a better arm, and none with a worse one.</summary>
    public bool ImprovesArm => ImprovesArmOf(Group);

    /// <summary>Whether that is so at every horizon tried, although the runs may still change.</summary>
    public bool ImprovesArmSoFar => !ImprovesArm && IsAhead(Group);

    /// <summary>
    /// Whether the gain surely rises by more than the square root of the horizon's rise: a gain that only comes from
    /// the rounds of learning goes with its logarithm, and a lasting one in proportion.
    /// Null if there is no gain to speak of.
    /// </summary>
    public bool? Grows
    {
        get
        {
            if (Longer is null || !Gains)
            {
                return null;
            }

            double root = Math.Sqrt((double)Longer.Horizon / Fresh.Horizon);
            IEnumerable<double> excess =
                Fresh.Gains(Group).Zip(Longer.Gains(Group), (now, later) => later - (now * root));
            return Interval.Of(Statistic.Of(excess), tried: 1).IsAboveZero;
        }
    }

    /// <summary>How the gain grows from T to 4 T and 16 T. Null if there is no gain to speak of.</summary>
    public GainGrowth? Growth
    {
        get
        {
            if (!Gains)
            {
                return null;
            }

            return ByHorizon is null ? GainGrowth.Undecided : new GrowthVerdict(ByHorizon, Group, Gain.Mean).Growth;
        }
    }

    /// <summary>How it fared at the three horizons, if it surely gains and they are within the limit.</summary>
    internal Comparison[]? ByHorizon { get; init; }

    internal DeviationCandidate Candidate { get; }

    /// <summary>How it fared on the seeds that it was picked on, which flatter it.</summary>
    internal Comparison Search { get; }

    /// <summary>How it fared on other seeds.</summary>
    internal Comparison Fresh { get; }

    /// <summary>How it fared on those at a longer horizon, if it looked promising.</summary>
    internal Comparison? Longer { get; }

    /// <summary>How it fared at the longest horizon, if that was needed to tell whether its arm is final.</summary>
    internal Comparison? Settled { get; init; }

    /// <summary>False if the audit was interrupted before the longer runs.</summary>
    internal bool IsArmJudged { get; init; } = true;

    internal bool IsFind => Gains || ImprovesArm;

    internal IEnumerable<int> Others => Enumerable.Range(0, Reproduction.Market.PlayerCount).Except(Group);

    /// <summary>Its deviations as a scenario spells them, which is what a failed test shows.</summary>
    public override string ToString() =>
        string.Join(", ", Deviations.Select(new ScenarioWriter(Reproduction).Write))
        + $" gains {Words.Amount(Gain.Mean)}{(ImprovesArm ? " and a better arm" : "")}";

    internal Interval GainOf(IReadOnlyList<int> players) => Fresh.IntervalOf(players, rivals);

    /// <summary>
    /// An arm that is held only until the others have finished learning is no final arm, so the longer runs must agree.
    /// </summary>
    internal bool ImprovesArmOf(IReadOnlyList<int> players) =>
        IsArmJudged && IsAhead(players) && (Settled ?? Longer ?? Fresh).Outcome(players) == ArmOutcome.Better;

    /// <summary>The outcome on the fresh seeds, with what the longer runs have shown of an arm that was open.</summary>
    internal ArmOutcome OutcomeOf(IReadOnlyList<int> players)
    {
        if (ImprovesArmOf(players))
        {
            return ArmOutcome.Better;
        }

        return IsAhead(players) ? ArmOutcome.BetterSoFar : Fresh.Outcome(players);
    }

    private bool IsAhead(IReadOnlyList<int> players) =>
        new[] { Fresh, Longer, Settled }.All(runs => runs?.IsAhead(players) != false);
}

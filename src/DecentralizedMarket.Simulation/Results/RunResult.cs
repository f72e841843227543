namespace DecentralizedMarket.Simulation;

/// <summary>
/// What was measured in one run, always by the true preferences of the round. It is the same on actors and on the
/// direct engine.
/// </summary>
public sealed record RunResult
{
    /// <summary>The run's number, from 0.</summary>
    public required int Run { get; init; }

    /// <summary>The number of rounds played: T, unless the protocol stopped the run.</summary>
    public required int Horizon { get; init; }

    /// <summary>Each player's arm in the last round played, or in the last outside visits.</summary>
    public required ImmutableArray<int> FinalMatching { get; init; }

    /// <summary>Whether the final matching is stable.</summary>
    public required bool IsStable { get; init; }

    /// <summary>The pairs that block the final matching.</summary>
    public required int BlockingPairs { get; init; }

    /// <summary>
    /// The first round from which the matching never changes again: T if it changed in the last round.
    /// </summary>
    public required int SettledAt { get; init; }

    /// <summary>
    /// <see cref="SettledAt"/> with the rounds of visits left out, under a protocol that has
    /// <see cref="Protocols.Protocol.VisitRounds"/>.
    /// </summary>
    public int? SettledOutsideVisitsAt { get; init; }

    /// <summary>The rounds whose matching is not stable.</summary>
    public required int UnstableRounds { get; init; }

    /// <summary>
    /// A hash of every round's proposals, matching and payments: equal digests mean the same run. It is empty on the
    /// <see cref="LeapEngine"/>.
    /// </summary>
    public required string Digest { get; init; }

    /// <summary>Each player's results.</summary>
    public required ImmutableArray<PlayerResult> Players { get; init; }

    /// <summary>The messages that participants sent.</summary>
    public required MessageCounts Messages { get; init; }

    /// <summary>How often each of the scenario's faults fired: messages struck, or rounds down.</summary>
    public required ImmutableArray<long> FaultFirings { get; init; }

    /// <summary>Each monitor's verdict.</summary>
    public required ImmutableArray<MonitorResult> Monitors { get; init; }

    /// <summary>Who left or crashed for good.</summary>
    public required ImmutableArray<Party> Gone { get; init; }

    /// <summary>Whether the final matching is stable without those gone, or null if no player or arm is.</summary>
    public required bool? IsStableAmongRemaining { get; init; }

    /// <summary>The hardest question that a player still had open at the end, or null.</summary>
    public required Hindrance? Hindrance { get; init; }

    /// <summary>The measurements at the rounds asked for in <see cref="RunRequest.CurveRounds"/>.</summary>
    public required ImmutableArray<CurvePoint> Curve { get; init; }

    /// <summary>With a curve: the ends of phases and stages, and outages, up to 200 of each topic.</summary>
    public required ImmutableArray<Note> Milestones { get; init; }

    /// <summary>
    /// The bytes of all messages that participants sent: one for a message's kind, and then its fields.
    /// </summary>
    public long BytesSent { get; init; }

    /// <summary>Those that each player sent.</summary>
    public ImmutableArray<long> BytesSentByPlayer { get; init; } = [];

    /// <summary>How much was sent of each of the protocol's custom messages.</summary>
    public ImmutableArray<CustomMessageCount> CustomMessages { get; init; } = [];

    /// <summary>The results of the arms that learn, in ascending order.</summary>
    public ImmutableArray<ArmResult> Arms { get; init; } = [];

    /// <summary>The changes and outages by round, each with the time taken to recover.</summary>
    public ImmutableArray<Disruption> Disruptions { get; init; } = [];

    /// <summary>How many goings and comings are left out, past <see cref="Disruption.MostOutages"/>.</summary>
    public int UnlistedOutages { get; init; }

    /// <summary>The results of the scenario's measures.</summary>
    public ImmutableArray<MeasureResult> Measures { get; init; } = [];

    /// <summary>How the protocol stopped the run, or null if it reached its horizon.</summary>
    public Stop? Stop { get; init; }

    /// <summary>Whether the run may still change.</summary>
    public Outlook Outlook { get; init; } = Outlook.Unknown;

    /// <summary>
    /// If the scenario has an adaptive fault, what each of its faults spent, with null for those without a budget.
    /// </summary>
    public ImmutableArray<double?> BudgetsSpent { get; init; } = [];

    /// <summary>
    /// Whether the matching held through the last tenth of the run. A shorter rest may be a turn of exploring.
    /// </summary>
    public bool IsSettled => (SettledOutsideVisitsAt ?? SettledAt) <= LastTenthOf(Horizon);

    /// <summary>The rounds that the leap engine did not play.</summary>
    internal int SkippedRounds { get; init; }

    internal static int LastTenthOf(int horizon) => horizon - Math.Max(1, horizon / 10);

    /// <summary>
    /// The arm, or none, that the player held through the last tenth of the run; null if it did not settle.
    /// </summary>
    public int? SettledArmOf(int player) =>
        Players[player].HeldSince <= LastTenthOf(Horizon) ? FinalMatching[player] : null;
}

using DecentralizedMarket.Protocols;

namespace DecentralizedMarket.Simulation.Monitors;

internal sealed class CapacityMonitor : RunMonitor
{
    private int[] capacities = [];

    public override string Name => "capacities-respected";

    public override bool IsInvariant => true;

    public override bool NeedsEveryRound => false;

    public override void OnRound(RoundView round)
    {
        if (capacities.Length == 0 || round.HasMarketChanged)
        {
            ReadCapacities();
        }
        else if (!round.HasChanged)
        {
            return;
        }

        ReadOnlySpan<int> counts = round.HolderCounts;
        ReadOnlySpan<int> room = capacities.AsSpan(0, counts.Length);
        for (int arm = 0; arm < counts.Length; arm++)
        {
            if (counts[arm] > room[arm] && !IsViolated)
            {
                ReportExcess(round.Number, arm, counts[arm]);
            }
        }
    }

    // These two stand apart, so that the test of each round is small enough to be inlined.
    private void ReadCapacities() => capacities = [.. Market.Preferences.Choices.Select(choice => choice.Capacity)];

    private void ReportExcess(int round, int arm, int count) => Violate(
        round, Party.Arm(arm), $"{Market.ArmNames[arm]} holds {count} players, with room for {capacities[arm]}");
}

internal sealed class BoundsMonitor : RunMonitor
{
    public const string Title = "means-within-bounds";

    public override string Name => Title;

    // A mean can leave its bounds and come back within a leap.
    internal override bool IsWeakenedByLeaps => true;

    public override void OnEvent(RunEvent happened)
    {
        if (happened is Note { Topic: Note.BoundsMissed } note)
        {
            Violate(note.Round, note.Who,
                $"{note.Who.NameIn(Market)}'s bounds for {Market.ArmNames[(int)note.Value]} leave out the true mean");
        }
    }
}

internal sealed class OptimalArmMonitor : RunMonitor
{
    public override string Name => "optimal-arm-kept";

    public override void OnEvent(RunEvent happened)
    {
        if (happened is Note { Topic: Journal.Dropped, Who.Role: Role.Player } note
            && Timeline.In(note.Round) is { HasTies: false } market
                && note.Value == market.PlayerOptimal[note.Who.Number])
        {
            Violate(note.Round, note.Who,
                $"{note.Who.NameIn(Market)} dropped {Market.ArmNames[(int)note.Value]}, its optimal stable arm");
        }
    }

    protected override string? Conclude(Ending ending) =>
        Timeline.HasTies ? "with ties, the players' optimal arms need not fit together" : null;
}

internal sealed class StageRejectionMonitor : RunMonitor
{
    public override string Name => "no-rejection-in-stages";

    public override bool IsInvariant => true;

    public override bool NeedsEveryRound => false;

    public override void OnRound(RoundView round)
    {
        if (IsViolated)
        {
            return;
        }

        ReadOnlySpan<Reply> replies = round.Replies;
        for (int player = 0; player < replies.Length; player++)
        {
            if (replies[player] == Reply.Rejected && round.Proposals[player] is { IsSilent: false } proposal)
            {
                ReportRejection(round.Number, player, proposal.Arm);
            }
        }
    }

    private void ReportRejection(int round, int player, int arm) => Violate(
        round, Party.Player(player), $"{Market.ArmNames[arm]} rejected {Market.PlayerNames[player]} in a stage");
}

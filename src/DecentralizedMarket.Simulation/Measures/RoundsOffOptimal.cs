namespace DecentralizedMarket.Simulation;

/// <summary>
/// The rounds whose matching is not the player-optimal stable one. For a player, those in which it is not where that
/// matching has it. An arm that is tied with that one counts as the same.
/// </summary>
internal sealed class RoundsOffOptimal : RunMeasure
{
    private int total;

    public override string Name => "rounds-off-optimal";

    public override bool NeedsEveryRound => false;

    private int[] Players => field ??= new int[Market.PlayerCount];

    public override void OnRound(RoundView round)
    {
        ReadOnlySpan<int> optimal = Market.PlayerOptimal.AsSpan();
        if (round.Matching.SequenceEqual(optimal))
        {
            return;
        }

        bool isOff = false;
        for (int player = 0; player < optimal.Length; player++)
        {
            if (Market.Mean(player, round.Matching[player]) != Market.Mean(player, optimal[player]))
            {
                isOff = true;
                Players[player] += round.Weight;
            }
        }

        total += isOff ? round.Weight : 0;
    }

    public override double? OfRun(RunResult run) => total;

    public override double? OfPlayer(RunResult run, int player) => Players[player];

    public override double? OfRound(RoundView round) => total;
}

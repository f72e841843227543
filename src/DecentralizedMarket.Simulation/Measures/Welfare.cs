namespace DecentralizedMarket.Simulation;

/// <summary>
/// The sum, over the players and the rounds so far, of the true mean of the arm that accepted the player.
/// </summary>
internal sealed class Welfare : RunMeasure
{
    // Added up only when the matching changes, so that no rounding error builds up while it rests.
    private double beforeChange;
    private double perRound;
    private int roundsSinceChange;

    public override string Name => "welfare";

    public override bool NeedsEveryRound => false;

    public override void OnRound(RoundView round)
    {
        if (!round.HasChanged && !round.HasMarketChanged)
        {
            roundsSinceChange += round.Weight;
            return;
        }

        beforeChange += perRound * roundsSinceChange;
        roundsSinceChange = round.Weight;
        perRound = 0;
        for (int player = 0; player < round.Matching.Length; player++)
        {
            perRound += Market.Mean(player, round.Matching[player]);
        }
    }

    public override double? OfRun(RunResult run) => run.Players.Sum(player => player.Earnings.Reward);

    public override double? OfRound(RoundView round) => beforeChange + (perRound * roundsSinceChange);
}

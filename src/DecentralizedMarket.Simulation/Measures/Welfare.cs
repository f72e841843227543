namespace DecentralizedMarket.Simulation;

/// <summary>
/// The sum, over the players and the rounds so far, of the true mean of the arm that accepted the player.
/// </summary>
internal sealed class Welfare : RunMeasure
{
    // Added up only when the matching changes, so that no rounding error builds up while it rests.
    private double beforeChange;
    private double perRound;
    private int changedAt = 1;

    public override string Name => "welfare";

    public override void OnRound(RoundView round)
    {
        if (!round.HasChanged)
        {
            return;
        }

        beforeChange += perRound * (round.Number - changedAt);
        changedAt = round.Number;
        perRound = 0;
        for (int player = 0; player < round.Matching.Length; player++)
        {
            perRound += Market.Mean(player, round.Matching[player]);
        }
    }

    public override double? OfRun(RunResult run) => run.Players.Sum(player => player.Earnings.Reward);

    public override double? OfRound(RoundView round) => beforeChange + (perRound * (round.Number + 1 - changedAt));
}

using DecentralizedMarket.Matching;
using DecentralizedMarket.Protocols;

namespace DecentralizedMarket.Simulation;

/// <summary>
/// The adversary <c>shift-payments</c>. It lowers what each player is paid by its optimal stable arm, just enough to
/// keep the average of those payments a margin below the true mean of the player's next arm.
/// </summary>
public sealed class PaymentShifter : Adversary
{
    private static readonly Option Margin = Option.Number(
        "margin", 0.1, 0, Market.GreatestMean, "how far below the next arm the optimal one is made to look");

    private static readonly Option Players =
        new("players", OptionKind.Players, "whose payments to shift; by default everybody's");

    private (Market? Market, Victim[] All) victims;

    /// <inheritdoc/>
    public override string Name => "shift-payments";

    /// <inheritdoc/>
    public override IReadOnlyList<Option> Options => [Margin, Players];

    // A change of the market may give a player another optimal arm, so the sums start afresh.
    private Victim[] Victims => (victims.Market == Market ? victims : victims = (Market,
    [
        .. (Values.Has(Players.Name) ? Values.Players(Players.Name) : Enumerable.Range(0, Market.PlayerCount))
            .Where(player => Market.PlayerOptimal[player] != Arms.None)
            .Select(VictimOf),
    ])).All;

    /// <inheritdoc/>
    public override void OnRound(RoundView round)
    {
        foreach (Victim victim in Victims)
        {
            if (round.Matching[victim.Player] == victim.Arm && !round.Proposals[victim.Player].IsSilent)
            {
                victim.Excess += round.Payments[victim.Player] - victim.Goal;
            }
        }
    }

    /// <inheritdoc/>
    public override void Act(int round, ReadOnlySpan<Proposal> proposals)
    {
        foreach (Victim victim in Victims)
        {
            // A silent round gives no sample, so there is nothing to gain from it.
            double expectedExcess = victim.Excess + Market.Mean(victim.Player, victim.Arm) - victim.Goal;
            if (proposals[victim.Player] == new Proposal(victim.Arm) && expectedExcess > 0)
            {
                ShiftPayment(victim.Player, -Math.Min(expectedExcess, BudgetLeft));
            }
        }
    }

    private Victim VictimOf(int player)
    {
        Ranking ranking = Market.Preferences.Rankings[player];
        int arm = Market.PlayerOptimal[player];
        int next = ranking.Order.FirstOrDefault(each => ranking.TierOf(each) > ranking.TierOf(arm), Arms.None);
        return new(player, arm, Market.Mean(player, next) - Values.Number(Margin.Name));
    }

    private sealed record Victim(int Player, int Arm, double Goal)
    {
        /// <summary>By how much its samples of the arm so far exceed the goal, in all.</summary>
        public double Excess { get; set; }
    }
}

using DecentralizedMarket.Matching;
using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation;

namespace DecentralizedMarket.Examples;

/// <summary>Loses the answer to whichever player has been paid least so far.</summary>
public sealed class Starve : Adversary
{
    public override string Name => "starve";

    private double[] Paid => field ??= new double[Market.PlayerCount];

    public override void OnRound(RoundView round)
    {
        for (int player = 0; player < Paid.Length; player++)
        {
            Paid[player] += round.Payments[player];
        }
    }

    public override void Act(int round, ReadOnlySpan<Proposal> proposals)
    {
        int poorest = Array.IndexOf(Paid, Paid.Min());
        if (proposals[poorest].Arm != Arms.None)
        {
            Drop("acceptance", Party.Arm(proposals[poorest].Arm), Party.Player(poorest));
        }
    }
}

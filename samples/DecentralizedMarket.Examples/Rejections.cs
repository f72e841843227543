using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation;

namespace DecentralizedMarket.Examples;

/// <summary>How often each player has been rejected, and the most that any has.</summary>
public sealed class Rejections : RunMeasure
{
    public override string Name => "most-rejections";

    private int[] Counts => field ??= new int[Market.PlayerCount];

    public override void OnRound(RoundView round)
    {
        for (int player = 0; player < Counts.Length; player++)
        {
            Counts[player] += round.Replies[player] == Reply.Rejected ? 1 : 0;
        }
    }

    public override double? OfRun(RunResult run) => Counts.Max();

    public override double? OfPlayer(RunResult run, int player) => Counts[player];

    public override double? OfRound(RoundView round) => Counts.Max();
}

using DecentralizedMarket.Matching;

namespace DecentralizedMarket.Simulation;

/// <summary>
/// How often a player is accepted by another arm than the last that accepted it. Rounds without an arm are passed over.
/// </summary>
internal sealed class Switches : RunMeasure
{
    private long total;

    public override string Name => "switches";

    public override bool NeedsEveryRound => false;

    private (int LastArm, int Count)[] Players => field ??= [.. Enumerable.Repeat((Arms.None, 0), Market.PlayerCount)];

    public override void OnRound(RoundView round)
    {
        ReadOnlySpan<int> matching = round.HasChanged ? round.Matching : [];
        for (int player = 0; player < matching.Length; player++)
        {
            ref (int LastArm, int Count) own = ref Players[player];
            if (matching[player] != Arms.None && matching[player] != own.LastArm)
            {
                int switches = own.LastArm == Arms.None ? 0 : round.Weight;
                own = (matching[player], own.Count + switches);
                total += switches;
            }
        }
    }

    public override double? OfRun(RunResult run) => total;

    public override double? OfPlayer(RunResult run, int player) => Players[player].Count;

    public override double? OfRound(RoundView round) => total;
}

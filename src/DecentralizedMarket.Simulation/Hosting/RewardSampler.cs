using System.Runtime.CompilerServices;
using DecentralizedMarket.Protocols;

namespace DecentralizedMarket.Simulation.Hosting;

/// <summary>
/// One arm's payments. A player's n-th payment from it depends on the seed, the run, the pair and n alone, so it is the
/// same under every protocol, deviation and fault.
/// </summary>
internal sealed class RewardSampler
{
    private readonly Rewards rewards;
    private readonly (ulong Key, double Mean, ulong Paid)[] streams;

    public RewardSampler(Market market, Rewards rewards, long seed, int run, int arm)
    {
        this.rewards = rewards;
        ulong key = Dice.Key(seed, run, "payment", arm);
        streams = new (ulong, double, ulong)[market.PlayerCount];
        for (int player = 0; player < streams.Length; player++)
        {
            streams[player] = (Dice.Combine(key, (ulong)player), market.Mean(player, arm), 0);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Pay(int player)
    {
        ref (ulong Key, double Mean, ulong Paid) stream = ref streams[player];
        return rewards.Draw(stream.Mean, Dice.Combine(stream.Key, stream.Paid++));
    }

    /// <summary>The mean of the player's next payments, drawn in one step.</summary>
    public double PayMany(int player, int count)
    {
        ref (ulong Key, double Mean, ulong Paid) stream = ref streams[player];

        // The count is part of the key, so that the draw is unrelated to any single payment.
        var dice = new Dice(Dice.Combine(Dice.Combine(stream.Key, stream.Paid), (ulong)count));
        stream.Paid += (ulong)count;
        return rewards.DrawMean(stream.Mean, count, dice);
    }
}

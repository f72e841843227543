using System.Runtime.CompilerServices;
using DecentralizedMarket.Protocols;

namespace DecentralizedMarket.Simulation.Hosting;

/// <summary>
/// The payments from one arm, or to it. The noise of the n-th depends on the seed, the run, the pair and n alone, so it
/// is the same under every protocol, deviation and fault. It is a struct to spare each payment a step through memory.
/// </summary>
internal struct RewardSampler
{
    private readonly Rewards rewards;
    private readonly MarketTimeline timeline;
    private readonly Func<Market, int, double> meanOf;
    private readonly Stream[] streams;
    private int lastRoundOfMeans;

    /// <param name="plan">The run.</param>
    /// <param name="purpose">The name of its random streams.</param>
    /// <param name="arm">The arm.</param>
    /// <param name="meanOf">The mean that goes with a player in a market.</param>
    public RewardSampler(RunPlan plan, string purpose, int arm, Func<Market, int, double> meanOf)
    {
        (rewards, timeline, this.meanOf) = (plan.Request.Scenario.Rewards, plan.Timeline, meanOf);
        ulong key = Dice.Key(plan.RewardSeed, plan.Request.Run, purpose, arm);
        streams = new Stream[plan.Rules.PlayerCount];
        for (int player = 0; player < streams.Length; player++)
        {
            streams[player].Key = Dice.Combine(key, (ulong)player);
            streams[player].Advance(0);
        }
    }

    /// <summary>Takes the means of a round's market for the payments that follow. Rounds must not go back.</summary>
    public void Follow(int round)
    {
        if (round > lastRoundOfMeans)
        {
            TakeMeans(round);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly double Pay(int player)
    {
        ref Stream stream = ref streams[player];
        ulong bits = stream.NextBits;
        stream.Advance(1);
        return rewards.Draw(stream.Mean, bits);
    }

    /// <summary>The next payments between the player and the arm, drawn in one step.</summary>
    public readonly PaymentTotal PayMany(int player, int arm, int count)
    {
        ref Stream stream = ref streams[player];

        // The count is part of the key, so that the draw is unrelated to any single payment.
        var dice = new Dice(Dice.Combine(stream.NextBits, (ulong)count));
        stream.Advance(count);
        return new(arm, count, rewards.DrawMean(stream.Mean, count, dice), IsSilent: false)
        {
            IsWhole = rewards.Kind == RewardKind.Bernoulli,
        };
    }

    private void TakeMeans(int round)
    {
        Market market = timeline.In(round);
        lastRoundOfMeans = timeline.LastRoundLike(round);
        for (int player = 0; player < streams.Length; player++)
        {
            streams[player].Mean = meanOf(market, player);
        }
    }

    private struct Stream
    {
        public ulong Key;
        public double Mean;
        private ulong paid;

        /// <summary>The bits of the next payment. They are made a payment ahead, so that none waits for them.</summary>
        public ulong NextBits { get; private set; }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Advance(int payments)
        {
            paid += (ulong)payments;
            NextBits = Dice.Combine(Key, paid);
        }
    }
}

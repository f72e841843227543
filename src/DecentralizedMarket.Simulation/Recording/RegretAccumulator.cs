using DecentralizedMarket.Matching;

namespace DecentralizedMarket.Simulation.Recording;

/// <summary>
/// How many rounds each player has spent with each arm. Rewards and regrets are worked out from these counts, so no
/// rounding error builds up over a long run, and a round in which nobody moves costs next to nothing.
/// </summary>
internal sealed class RegretAccumulator(Market market)
{
    // A row per player, with being unmatched in column 0.
    private readonly int[] roundsWith = new int[market.PlayerCount * (market.ArmCount + 1)];
    private readonly int[] leftIn = new int[market.PlayerCount * (market.ArmCount + 1)];
    private readonly Holding[] holdings = [.. Enumerable.Repeat(new Holding(Arms.None, Since: 1), market.PlayerCount)];
    private readonly double[] paid = new double[market.PlayerCount];
    private readonly int columns = market.ArmCount + 1;
    private readonly Earnings[] inEarlierMarkets = new Earnings[market.PlayerCount];
    private readonly ArmResult[] ofArmsEarlier = [.. market.LearningArms.Select(arm => new ArmResult(arm))];
    private Market market = market;
    private int firstRoundOfMarket = 1;
    private int[]? atLastChange;
    private int[]? atLastSample;

    /// <summary>What each player has been paid.</summary>
    public Span<double> Paid => paid;

    /// <summary>
    /// A benchmark less a reward. Gains and losses that cancel leave a trace of rounding, which is 0.
    /// </summary>
    public static double Shortfall(double benchmark, double reward) =>
        Math.Abs(benchmark - reward) < 1e-12 * benchmark ? 0 : benchmark - reward;

    /// <summary>Closes the accounts of the last market, before the first round of another is entered.</summary>
    public void Follow(int round, Market changed)
    {
        ResultsOfArms(round - 1).CopyTo(ofArmsEarlier);
        atLastChange ??= new int[roundsWith.Length];
        for (int player = 0; player < holdings.Length; player++)
        {
            inEarlierMarkets[player] = EarningsOf(player, round - 1);
            for (int arm = Arms.None; arm < market.ArmCount; arm++)
            {
                atLastChange[Cell(player, arm)] = Rounds(player, arm, round - 1);
            }
        }

        (market, firstRoundOfMarket) = (changed, round);
    }

    /// <summary>Enters a round, and says whether anybody's arm differs from the last round's.</summary>
    public bool Add(int round, RoundRecord record)
    {
        bool changed = false;

        // Spans of one known length spare the loop its checks of bounds.
        ReadOnlySpan<int> matching = record.Matching;
        ReadOnlySpan<double> payments = record.Payments.AsSpan(0, matching.Length);
        Span<double> totals = paid.AsSpan(0, matching.Length);
        Span<Holding> held = holdings.AsSpan(0, matching.Length);
        for (int player = 0; player < matching.Length; player++)
        {
            ref Holding holding = ref held[player];
            totals[player] += payments[player];
            if (matching[player] != holding.Arm)
            {
                int cell = Cell(player, holding.Arm);
                roundsWith[cell] += round - holding.Since;
                leftIn[cell] = round;
                holding = new(matching[player], round);
                changed = true;
            }
        }

        return changed;
    }

    /// <summary>Adds to the rounds that each player has had with its present arm.</summary>
    public void Adjust(int rounds)
    {
        for (int player = 0; player < holdings.Length; player++)
        {
            roundsWith[Cell(player, holdings[player].Arm)] += rounds;
        }
    }

    /// <summary>The last round, up to the given one, in which the player held the arm; or 0.</summary>
    public int LastRoundWith(int player, int arm, int round) =>
        holdings[player].Arm == arm ? round : Math.Max(0, leftIn[Cell(player, arm)] - 1);

    public PlayerResult ResultOf(int player, int round) => new(
        EarningsOf(player, round), holdings[player].Since, market.PlayerOptimal[player], market.PlayerPessimal[player]);

    /// <summary>The rewards and regrets so far of the arms that learn.</summary>
    public ImmutableArray<ArmResult> ResultsOfArms(int round) => [.. ofArmsEarlier.Select(earlier =>
    {
        (int arm, int rounds) = (earlier.Arm, round + 1 - firstRoundOfMarket);
        double reward = Enumerable.Range(0, holdings.Length)
            .Sum(player => RoundsInMarket(player, arm, round) * market.ArmMean(arm, player));
        return earlier with
        {
            Reward = earlier.Reward + reward,
            OptimalRegret = earlier.OptimalRegret + Shortfall(rounds * market.StableRewards.Best[arm], reward),
            PessimalRegret = earlier.PessimalRegret + Shortfall(rounds * market.StableRewards.Worst[arm], reward),
        };
    })];

    /// <summary>The player's earnings so far, and the arm that it held most since its last sample.</summary>
    public PlayerSample Sample(int player, int round)
    {
        atLastSample ??= new int[roundsWith.Length];
        int mostHeld = Arms.None;
        int most = 0;
        int total = 0;
        for (int arm = Arms.None; arm < market.ArmCount; arm++)
        {
            int lately = Rounds(player, arm, round) - atLastSample[Cell(player, arm)];
            atLastSample[Cell(player, arm)] += lately;
            total += lately;
            (mostHeld, most) = lately > most ? (arm, lately) : (mostHeld, most);
        }

        return new PlayerSample(EarningsOf(player, round), mostHeld, total == 0 ? 1 : (double)most / total);
    }

    private Earnings EarningsOf(int player, int round)
    {
        double optimal = market.Mean(player, market.PlayerOptimal[player]);
        double pessimal = market.Mean(player, market.PlayerPessimal[player]);
        Earnings sum = inEarlierMarkets[player] with { Paid = paid[player] };
        for (int arm = Arms.None; arm < market.ArmCount; arm++)
        {
            int rounds = RoundsInMarket(player, arm, round);
            double mean = market.Mean(player, arm);
            sum = sum with
            {
                Reward = sum.Reward + (rounds * mean),
                OptimalRegret = sum.OptimalRegret + (rounds * (optimal - mean)),
                PessimalRegret = sum.PessimalRegret + (rounds * (pessimal - mean)),
                ClippedOptimalRegret = sum.ClippedOptimalRegret + (rounds * Math.Max(0, optimal - mean)),
                ClippedPessimalRegret = sum.ClippedPessimalRegret + (rounds * Math.Max(0, pessimal - mean)),
            };
        }

        // Gains and losses that cancel leave a trace of rounding, which is no regret.
        double trace = 1e-14 * (sum.Reward + (round * optimal));
        return sum with
        {
            OptimalRegret = Math.Abs(sum.OptimalRegret) < trace ? 0 : sum.OptimalRegret,
            PessimalRegret = Math.Abs(sum.PessimalRegret) < trace ? 0 : sum.PessimalRegret,
        };
    }

    private int Rounds(int player, int arm, int round) =>
        roundsWith[Cell(player, arm)]
        + (arm == holdings[player].Arm ? round + 1 - holdings[player].Since : 0);

    private int RoundsInMarket(int player, int arm, int round) =>
        Rounds(player, arm, round) - (atLastChange?[Cell(player, arm)] ?? 0);

    private int Cell(int player, int arm) => (player * columns) + arm - Arms.None;

    private readonly record struct Holding(int Arm, int Since);
}

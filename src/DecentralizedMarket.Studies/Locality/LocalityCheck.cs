using DecentralizedMarket.Experiments;
using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation;

namespace DecentralizedMarket.Studies.Locality;

/// <summary>A difference between two runs that no message accounts for.</summary>
/// <param name="Source">The player whose payments were changed, or null if the same run was only repeated.</param>
/// <param name="Player">The one that acted or was told otherwise.</param>
/// <param name="Round">When it first did.</param>
internal sealed record Leak(int? Source, int Player, int Round)
{
    /// <summary>Whether it was an arm or the platform that acted otherwise, towards the player.</summary>
    public bool IsOfOtherSide { get; init; }
}

/// <param name="Rounds">The horizon of the runs.</param>
/// <param name="Tested">The players whose payments were changed.</param>
/// <param name="Leaks">The first of each source.</param>
/// <param name="MixesRuns">Whether a population's runs go otherwise together than alone.</param>
internal sealed record LocalityResult(int Rounds, int Tested, ImmutableArray<Leak> Leaks, bool MixesRuns)
{
    public bool IsLocal => Leaks.IsEmpty && !MixesRuns;

    public bool IsInterrupted { get; init; }

    /// <summary>The players under all of whose false payments a participant threw.</summary>
    public int Untested { get; init; }
}

/// <summary>
/// Looks for state that players share. It changes one player's payments, and sees whether any other participant acts
/// otherwise before it has been told anything else.
/// </summary>
internal sealed class LocalityCheck(Scenario given, int mostRounds)
{
    public const int DefaultRounds = 2_000;
    public const int MostSources = 20;

    /// <summary>Rounds times players, of which three logs are held.</summary>
    private const int MostMoves = 5_000_000;
    private const int RunsTogether = 4;

    // Means so many times their size are learned at once.
    private const double Sharpness = 100;

    private readonly Scenario scenario = given with { Horizon = Math.Min(given.Horizon, mostRounds), Measures = [] };
    private readonly HashSet<int> tested = [];

    /// <summary>What a player is told that it was paid.</summary>
    private delegate double Payment(int player, Answer answer);

    public LocalityResult Run(Action<double> progress, CancellationToken cancellation)
    {
        int players = scenario.Market.PlayerCount;
        if ((long)players * scenario.Horizon > MostMoves)
        {
            throw new InputException($"rounds times players is past the limit of {MostMoves:N0}; lower --rounds");
        }

        Played first = Play(TruePayment, change: null, cancellation);
        if (FirstLeak(source: null, first, Play(TruePayment, change: null, cancellation)) is { } unrepeatable)
        {
            return new(scenario.Horizon, Tested: 0, [unrepeatable], MixesRuns: false);
        }

        int[] paid = [.. Enumerable.Range(0, players).Where(player => first.Logs[player].WasPaid)];
        int count = Math.Min(paid.Length, MostSources);
        if (count == 0)
        {
            throw new InputException($"nobody is paid in {scenario.Horizon:N0} rounds, so there is nothing to change");
        }

        // What players share once they are sure shows only if they get there within these few rounds.
        List<(Payment Paid, Played Run)> baselines = [(TruePayment, first)];
        if (scenario.Rewards.Kind != RewardKind.Bernoulli && TryPlay(SharpPayment, null, cancellation) is { } sharp)
        {
            baselines.Add((SharpPayment, sharp));
        }

        List<Leak> leaks = [];
        for (int place = 0; place < count; place++)
        {
            int source = paid[place * paid.Length / count];
            try
            {
                leaks.AddRange(baselines
                    .SelectMany(baseline => LeaksOf(source, baseline.Paid, baseline.Run, cancellation)).Take(1));
            }
            catch (Exception) when (cancellation.IsCancellationRequested)
            {
                return new(scenario.Horizon, place, [.. leaks], MixesRuns: false) { IsInterrupted = true };
            }

            progress((place + 1.0) / count);
        }

        return new(scenario.Horizon, tested.Count, [.. leaks], MixesRuns(cancellation))
        {
            Untested = count - tested.Count,
        };
    }

    private static double TruePayment(int player, Answer answer) => answer.Payment;

    private static Leak? FirstLeak(int? source, Played first, Played second)
    {
        // Until some player has done anything else, arms and the platform have no reason to.
        int alike = first.Logs.Zip(second.Logs, (one, other) => one.FirstOtherOutput(other)).Min() ?? int.MaxValue;
        List<Leak> leaks = [];
        foreach (int player in Enumerable.Range(0, first.Logs.Length))
        {
            if (first.Logs[player].FirstDifference(second.Logs[player]) is (int round, bool isOutput)
                && (isOutput ? player != source : round < alike))
            {
                leaks.Add(new(source, player, round) { IsOfOtherSide = !isOutput });
            }
        }

        if (Math.Min(first.Run.Horizon, second.Run.Horizon) is var end && end < alike
            && OtherRecommended(first.Run, second.Run) is { } recommended)
        {
            leaks.Add(new(source, recommended, end) { IsOfOtherSide = true });
        }

        return leaks.MinBy(leak => leak.Round);
    }

    // The first player whose recommendation differs, or with another round of stopping any.
    private static int? OtherRecommended(RunResult one, RunResult other)
    {
        if (one.Stop?.Round != other.Stop?.Round)
        {
            return 0;
        }

        int same = one.Stop?.Recommendation.AsSpan().CommonPrefixLength(other.Stop!.Recommendation.AsSpan()) ?? 0;
        return same < one.Stop?.Recommendation.Length ? same : null;
    }

    private double SharpPayment(int player, Answer answer) =>
        answer.Payment + (Sharpness * scenario.Market.Mean(player, answer.Arm));

    private IEnumerable<Leak> LeaksOf(int source, Payment paid, Played before, CancellationToken cancellation)
    {
        // The first lie turns the order of the arms round, the second takes away every gap, and the third makes one
        // as wide as can be. All keep a payment of 0 or 1 one of those.
        int worst = scenario.Market.Preferences.Rankings[source].Order[^1];
        Func<Answer, double>[] lies =
        [
            answer => paid(source, answer) is not 0.5 and var payment ? 1 - payment : 0,
            _ => 0,
            answer => answer.Arm == worst ? 1 : 0,
        ];
        foreach (Func<Answer, double> lie in lies)
        {
            // Held to its old moves, the source lets the test last to the horizon. But it may object to what it sees.
            var change = new Change(source, lie, before.Logs[source]);
            Played? after =
                TryPlay(paid, change, cancellation) ?? TryPlay(paid, change with { Pinned = null }, cancellation);
            if (after is null)
            {
                continue;
            }

            tested.Add(source);
            if (FirstLeak(source, before, after) is { } leak)
            {
                yield return leak;
            }
        }
    }

    private bool MixesRuns(CancellationToken cancellation)
    {
        var request = new RunRequest(scenario);
        RunRequest[] together = [.. Enumerable.Range(0, RunsTogether).Select(run => request with { Run = run })
            .Where(other => Lockstep.GoTogether(request, other))];
        return scenario.Protocol.Batching == Batching.Runs && Lockstep.Mixes(together, cancellation);
    }

    // Payments that no market would make may be more than a sound player can take.
    private Played? TryPlay(Payment paid, Change? change, CancellationToken cancellation)
    {
        try
        {
            return Play(paid, change, cancellation);
        }
        catch (RunFailedException failure) when (failure.IsOfParticipant)
        {
            return null;
        }
    }

    private Played Play(Payment paid, Change? change, CancellationToken cancellation)
    {
        PlayerLog[] logs = [.. Enumerable.Range(0, scenario.Market.PlayerCount).Select(_ => new PlayerLog())];
        IEnumerable<Deviation> spies = logs.Select((log, player) => new Deviation(
            player,
            player == change?.Source
                ? new Spy(log, change.Lie, change.Pinned)
                : new Spy(log, answer => paid(player, answer), pinned: null)));
        using var engine = new DirectEngine();
        var request = new RunRequest(scenario with { Deviations = [.. scenario.Deviations, .. spies] });
        return new(engine.Run(request, cancellation), logs);
    }

    private sealed record Played(RunResult Run, PlayerLog[] Logs);

    /// <param name="Source">The player whose payments are changed.</param>
    /// <param name="Lie">What it is told.</param>
    /// <param name="Pinned">The moves that it is held to, if any.</param>
    private sealed record Change(int Source, Func<Answer, double> Lie, PlayerLog? Pinned);
}

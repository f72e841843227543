using DecentralizedMarket.Experiments;
using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation;

namespace DecentralizedMarket.Studies.Locality;

/// <summary>A player that acted otherwise although it had been told nothing else.</summary>
/// <param name="Source">The player whose payments were changed, or null if the same run was only repeated.</param>
/// <param name="Player">The one that acted otherwise.</param>
/// <param name="Round">When it first did.</param>
internal sealed record Leak(int? Source, int Player, int Round);

/// <param name="Rounds">The horizon of the runs.</param>
/// <param name="Tested">The players whose payments were changed.</param>
/// <param name="Leaks">The first of each source.</param>
/// <param name="MixesRuns">Whether a population's runs go otherwise together than alone.</param>
internal sealed record LocalityResult(int Rounds, int Tested, ImmutableArray<Leak> Leaks, bool MixesRuns)
{
    public bool IsLocal => Leaks.IsEmpty && !MixesRuns;
}

/// <summary>
/// Looks for state that players share. It changes one player's payments, and sees whether any other acts otherwise
/// before it has been told anything else.
/// </summary>
internal sealed class LocalityCheck(Scenario given, int mostRounds)
{
    public const int DefaultRounds = 2_000;
    public const int MostSources = 20;

    /// <summary>Rounds times players, of which two logs are held.</summary>
    private const int MostMoves = 5_000_000;
    private const int RunsTogether = 4;

    private readonly Scenario scenario = given with { Horizon = Math.Min(given.Horizon, mostRounds), Measures = [] };

    public LocalityResult Run(Action<double> progress, CancellationToken cancellation)
    {
        int players = scenario.Market.PlayerCount;
        if ((long)players * scenario.Horizon > MostMoves)
        {
            throw new InputException($"rounds times players is past the limit of {MostMoves:N0}; lower --rounds");
        }

        PlayerLog[] first = Play(source: null, pinned: null, cancellation);
        if (FirstLeak(source: null, first, Play(source: null, pinned: null, cancellation)) is { } unrepeatable)
        {
            return new(scenario.Horizon, Tested: 0, [unrepeatable], MixesRuns: false);
        }

        int[] paid = [.. Enumerable.Range(0, players).Where(player => first[player].WasPaid)];
        int count = Math.Min(paid.Length, MostSources);
        if (count == 0)
        {
            throw new InputException($"nobody is paid in {scenario.Horizon:N0} rounds, so there is nothing to change");
        }

        List<Leak> leaks = [];
        for (int place = 0; place < count; place++)
        {
            int source = paid[place * paid.Length / count];
            if (FirstLeak(source, first, PlayChanged(source, first[source], cancellation)) is { } leak)
            {
                leaks.Add(leak);
            }

            progress((place + 1.0) / count);
        }

        return new(scenario.Horizon, count, [.. leaks], MixesRuns(cancellation));
    }

    private static Leak? FirstLeak(int? source, PlayerLog[] first, PlayerLog[] second) =>
        Enumerable.Range(0, first.Length)
        .Where(player => player != source)
        .SelectMany(player => first[player].Entries.Zip(second[player].Entries)
            .Where(pair => pair.First != pair.Second)
            .Take(1)
            .Where(pair => pair.First.IsOutput || pair.Second.IsOutput)
            .Select(pair => new Leak(source, player, (pair.First.IsOutput ? pair.First : pair.Second).Round)))
        .MinBy(leak => leak.Round);

    private bool MixesRuns(CancellationToken cancellation)
    {
        var request = new RunRequest(scenario);
        RunRequest[] together = [.. Enumerable.Range(0, RunsTogether).Select(run => request with { Run = run })
            .Where(other => Lockstep.GoTogether(request, other))];
        return scenario.Protocol.Batching == Batching.Runs && Lockstep.Mixes(together, cancellation);
    }

    // With the source held to its old moves the test lasts to the horizon, but the source may object to what it sees.
    private PlayerLog[] PlayChanged(int source, PlayerLog before, CancellationToken cancellation)
    {
        try
        {
            return Play(source, before, cancellation);
        }
        catch (RunFailedException)
        {
            return Play(source, pinned: null, cancellation);
        }
    }

    private PlayerLog[] Play(int? source, PlayerLog? pinned, CancellationToken cancellation)
    {
        PlayerLog[] logs = [.. Enumerable.Range(0, scenario.Market.PlayerCount).Select(_ => new PlayerLog())];
        IEnumerable<Deviation> spies =
            logs.Select((log, player) =>
                new Deviation(player, new Spy(log, player == source, player == source ? pinned : null)));
        using var engine = new DirectEngine();
        engine.Run(new RunRequest(scenario with { Deviations = [.. scenario.Deviations, .. spies] }), cancellation);
        return logs;
    }
}

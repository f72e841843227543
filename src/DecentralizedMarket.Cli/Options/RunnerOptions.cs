using System.CommandLine;
using DecentralizedMarket.Cluster.Nodes;
using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation;

namespace DecentralizedMarket.Cli.Options;

/// <summary>What a verb asks of the machines.</summary>
internal enum Workload
{
    /// <summary>The runs of one scenario, watched as they go: on actors by default.</summary>
    Watched,

    /// <summary>Many runs of which only the results matter: on the direct engine by default.</summary>
    Bulk,
}

/// <summary>Where and how runs are played. None of it changes a result.</summary>
internal sealed class RunnerOptions(Command verb, Workload workload, CatalogOptions catalog)
{
    private readonly Option<string?> engine = verb.AddWord(
        "--engine", ["actors", "direct"],
        $"Both give the same result, and direct is faster [default: {DefaultEngine(workload)}]");

    private readonly Option<string?> dispatcher = verb.AddWord(
        "--dispatcher",
        ["one-thread", "default"],
        "Run a market's actors on one thread, or on Akka's default dispatcher [default: one-thread]");

    private readonly Option<int?> workers = verb.AddCount(
        "--workers", 1, 4096, "How many runs to play at once [default: one per core]");

    private readonly ClusterOptions cluster = new(verb, workload, catalog);

    /// <param name="parsed">The command line.</param>
    /// <param name="protocol">What will be played, if known. Only the direct engine plays runs in step.</param>
    public IRunner Create(ParseResult parsed, Protocol? protocol = null)
    {
        bool isBulk = protocol?.Batching == Batching.Runs && parsed.GetValue(dispatcher) is null
            && !cluster.IsAsked(parsed);
        EngineKind kind = (parsed.GetValue(engine) ?? DefaultEngine(isBulk ? Workload.Bulk : workload)) == "direct"
            ? EngineKind.Direct
            : parsed.GetValue(dispatcher) == "default" ? EngineKind.PooledActors
            : EngineKind.Actors;
        return cluster.IsAsked(parsed)
            ? cluster.Create(parsed, kind, parsed.GetValue(workers))
            : new LocalRunner(() => kind.Create(), parsed.GetValue(workers));
    }

    private static string DefaultEngine(Workload workload) => workload == Workload.Watched ? "actors" : "direct";
}

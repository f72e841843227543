using DecentralizedMarket.Experiments;
using DecentralizedMarket.Experiments.Markets;
using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation;
using DecentralizedMarket.Tests.Support;

namespace DecentralizedMarket.Tests.Baselines;

/// <summary>Short ways to run the baselines.</summary>
internal static class Play
{
    public static readonly string[] Baselines =
    [
        "central-etc", "central-ucb", "ca-ucb", "ca-ts", "ucb-d3", "ucb-d4", "phased-etc", "ucb-dma", "ts-dma",
        "ml-etc", "etgs", "aogs", "aogs-central", "ae-ags", "ae-ags-central",
    ];

    public static RunResult Run(this Scenario scenario, int run = 0, RunListener? listener = null)
    {
        using var engine = new DirectEngine();
        return engine.Run(new RunRequest(scenario, run) { Listener = listener });
    }

    public static RunResult[] RunAll(this Scenario scenario) =>
        [.. Enumerable.Range(0, scenario.Runs).Select(run => scenario.Run(run))];

    public static Scenario Comparison(string name, params string[] overrides) =>
        ScenarioFile.Read(Dmarket.Example($"compare/{name}.conf"), overrides);

    /// <summary>A market with one ranking on each side and constant rewards, followed by the given settings.</summary>
    public static Scenario Global(int players, int arms, string protocol, string settings) => ScenarioFile.Parse(
        $$"""
        market.generate { kind = global, players = {{players}}, arms = {{arms}} }
        protocol.name = {{protocol}}
        rewards.kind = constant
        {{settings}}
        """);

    public static Market RandomMarket(int players, int arms, int seed, MarketKind kind = MarketKind.Random) =>
        new MarketGenerator(kind, players, arms) { Seed = seed }.Generate();

    /// <summary>
    /// Each player's proposals as one text: an arm's number from 1 for each round, or a dot for sitting out.
    /// </summary>
    public static string[] Proposals(this Scenario scenario)
    {
        var log = new ProposalLog(scenario.Market.PlayerCount);
        scenario.Run(0, log);
        return [.. log.Rows.Select(
            row => string.Concat(row.Select(move => move.Arm < 0 ? '.' : (char)('1' + move.Arm))))];
    }

    public static MonitorResult TargetVerdict(this RunResult result) =>
        result.Monitors.Single(monitor => monitor.Name == "reaches-target");

    private sealed class ProposalLog(int players) : RunListener
    {
        public List<Proposal>[] Rows { get; } = [.. Enumerable.Range(0, players).Select(_ => new List<Proposal>())];

        public override void OnRound(RoundView round)
        {
            for (int player = 0; player < players; player++)
            {
                Rows[player].Add(round.Proposals[player]);
            }
        }
    }
}

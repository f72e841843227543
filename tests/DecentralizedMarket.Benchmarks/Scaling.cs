using DecentralizedMarket.Experiments.Markets;
using DecentralizedMarket.Protocols;
using static System.FormattableString;

namespace DecentralizedMarket.Benchmarks;

/// <summary>
/// Runs every verb and protocol at a usual size, and again with ten times the players, arms, rounds, faults or runs. A
/// ratio well above 10 shows a cost that grows faster than the job.
/// </summary>
internal static class Scaling
{
    private const int Factor = 10;
    private const double Suspicious = 15;

    private static readonly Size ManyToOne = new(Players: 2000, Arms: 10, Rounds: 500, Faults: 200, Runs: 1);

    // Ten times the players still fit, one to an arm.
    private static readonly Size OneToOne = new(Players: 30, Arms: 300, Rounds: 3000, Faults: 200, Runs: 1);

    private static readonly Axis Players = new("players", size => size with { Players = Factor * size.Players });
    private static readonly Axis Arms = new("arms", size => size with { Arms = Factor * size.Arms });
    private static readonly Axis Rounds = new("rounds", size => size with { Rounds = Factor * size.Rounds });
    private static readonly Axis Faults = new("faults", size => size with { Faults = Factor * size.Faults });
    private static readonly Axis Runs = new("runs", size => size with { Runs = Factor * size.Runs });
    private static readonly Axis[] AllAxes = [Players, Arms, Rounds, Faults, Runs];

    /// <summary>
    /// Prints a row for each case whose name contains one of the filters, or for all if there is none.
    /// </summary>
    public static void Measure(string dmarketPath, string[] filters)
    {
        Console.WriteLine(
            $"Each cell: ratios of processor time / memory at {Factor} times the size; ! is over {Suspicious}.");
        Console.WriteLine($"| Case | Usual size | {string.Join(" | ", AllAxes.Select(axis => axis.Name))} |");
        Console.WriteLine($"| --- | ---: |{string.Concat(AllAxes.Select(_ => " ---: |"))}");
        foreach (Case each in Cases().Where(each => filters is [] || filters.Any(each.Name.Contains)))
        {
            Cost usual = each.Measure(dmarketPath, each.Size);
            IEnumerable<string> cells = AllAxes.Select(
                axis => each.Axes.Contains(axis)
                    ? Compare(each.Measure(dmarketPath, axis.Grow(each.Size)), usual)
                    : "");
            string size = Invariant($"{usual.ProcessorSeconds:F1} s, {usual.Megabytes:F0} MB");
            Console.WriteLine($"| {each.Name} | {size} | {string.Join(" | ", cells)} |");
        }
    }

    private static string Compare(Cost large, Cost usual)
    {
        double time = large.ProcessorSeconds / usual.ProcessorSeconds;
        double memory = large.Megabytes / usual.Megabytes;
        return Invariant($"{time:F1} / {memory:F1}{(Math.Max(time, memory) > Suspicious ? " !" : "")}");
    }

    // init, protocols and keys take no input that could grow, and a worker's share is in the case with --nodes.
    private static IEnumerable<Case> Cases()
    {
        const string Run = "run s.conf --engine direct --workers 1";
        const string Sweep = "sweep s.conf --workers 1 --out results";
        const string Hunt = "hunt s.conf --workers 1 --budget 20 --monitor capacities-respected";
        const string Trace = $"{Run} --trace t.jsonl --trace-who p1";
        Size brief = ManyToOne with { Rounds = 50 };
        Size small = ManyToOne with { Players = 100 };
        Size faultless = brief with { Faults = 0 };
        Size quotas = faultless with { Kind = "substitutable" };
        Axis[] market = [Players, Arms];
        Axis[] oneRun = [Players, Arms, Rounds, Faults];
        Axis[] ownFaults = [Players, Arms, Rounds, Runs];
        return
        [
            .. BuiltInProtocols.All.Select(
                protocol => new Case(
                    $"run {protocol.Name}", $"{Run} --protocol {protocol.Name}", SizeFor(protocol), AllAxes)),
            new("run oda, no faults", $"{Run} --protocol oda", faultless, ownFaults),
            new("run oda, quotas", $"{Run} --protocol oda", quotas, ownFaults),
            new("run on actors", "run s.conf --workers 1 --json", brief, AllAxes),
            new("run on nodes", "run s.conf --workers 1 --nodes 2", small, AllAxes),
            new("run with a trace", Trace, brief, oneRun),
            new("inspect", "inspect s.conf", brief, market),
            new("solve", "solve s.conf --json", brief, market),
            new("solve, quotas", "solve s.conf --json", quotas, market),
            new("solve --all", "solve s.conf --all --limit 10 --json", brief, market),
            new("generate", "generate s.conf", brief, [Players, Arms, Faults]),
            new("config", "config listed.conf", brief, [Players, Arms, Faults])
            {
                Before = "generate s.conf --out listed.conf",
            },
            new("sweep", Sweep, brief, AllAxes),
            new("report", "report results", brief, AllAxes) { Before = Sweep },
            new("audit", "audit s.conf --workers 1 --player p1 --tries 2 --json", small with { Runs = 2 }, AllAxes),
            new("hunt", Hunt, small, [Players, Arms, Rounds]),
            new("tolerance", "tolerance s.conf --workers 1", small with { Rounds = 50, Faults = 0 }, ownFaults),
            new("replay", "replay t.jsonl", brief, oneRun) { Before = Trace },
            new("explain", "explain s.conf --player p1 --round {rounds}", brief, oneRun),
            new("watch", "watch s.conf --round {rounds} --export page.html", ManyToOne, oneRun),
        ];
    }

    private static Size SizeFor(Protocol protocol)
    {
        var manyToOne = new MarketGenerator(MarketKind.Random, Players: 4, Arms: 2) { Capacity = 2 };
        return protocol.Refusal(manyToOne.Generate().Preferences) is null ? ManyToOne : OneToOne;
    }

    private sealed record Axis(string Name, Func<Size, Size> Grow);

    private sealed record Size(int Players, int Arms, int Rounds, int Faults, int Runs, string Kind = "random")
    {
        /// <summary>Every player has a seat, so capacities grow with the players.</summary>
        public string Scenario() => Invariant($$"""
            market.generate { kind = {{Kind}}, players = {{Players}}, arms = {{Arms}} }
            market.generate.capacity = {{((Players - 1) / Arms) + 1}}
            horizon = {{Rounds}}
            runs = {{Runs}}
            sweep.seed = [1]
            faults = [{{string.Join('\n', Enumerable.Range(0, Faults).Select(Fault))}}]
            """);

        // Each strikes one player in one of the first rounds.
        private string Fault(int number)
        {
            string player = Invariant($"p{1 + (number % Players)}");
            string what = (number % 4) switch
            {
                0 => $"crash, player = {player}",
                1 => $"drop, senders = [{player}]",
                2 => $"delay, by = 2, receivers = [{player}]",
                _ => $"partition, groups = [[{player}]]",
            };
            return Invariant($"{{ kind = {what}, rounds = [{1 + (number % 47)}] }}");
        }
    }

    private sealed record Case(string Name, string Arguments, Size Size, Axis[] Axes)
    {
        /// <summary>A command that makes the input, and is not timed.</summary>
        public string? Before { get; init; }

        public Cost Measure(string dmarketPath, Size size)
        {
            using var dmarket = new Command(dmarketPath);
            File.WriteAllText(dmarket.PathOf("s.conf"), size.Scenario());
            if (Before is not null)
            {
                dmarket.Measure(Before);
            }

            return dmarket.Measure(
                Arguments.Replace("{rounds}", Invariant($"{size.Rounds}"), StringComparison.Ordinal));
        }
    }
}

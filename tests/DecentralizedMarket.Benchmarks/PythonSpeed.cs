using static System.FormattableString;

namespace DecentralizedMarket.Benchmarks;

/// <summary>
/// Times one rule as an external program, a Player, a Population and a stand-alone numpy script. It is run from the
/// repository's folder, and takes about five minutes.
/// </summary>
internal static class PythonSpeed
{
    private const int Runs = 50;
    private const int Repeats = 5;

    /// <param name="dmarketPath">The program.</param>
    /// <param name="python">The path of an interpreter that has numpy.</param>
    public static void Measure(string dmarketPath, string python)
    {
        using var program = new Command(dmarketPath);
        using var interpreter = new Command(python);
        Console.WriteLine("| The back-off rule | Measured |\n| --- | --- |");
        string script = Quoted("python/benchmarks/backoff_external.py");
        foreach (string engine in new[] { "direct", "actors" })
        {
            double external = Rate($"name = external, command = [{Quoted(python)}, {script}]", engine, 5_000);
            double player = Rate(InPython("player", "backoff.py:Backoff"), engine, 30_000);
            Console.WriteLine(Invariant(
                $"| 5 by 5, {engine}: `Player` against `external` | {player:N0} against {external:N0} rounds/s: ")
                + Invariant($"{player / external:F1} times as fast |"));
        }

        foreach ((int size, int horizon) in new[] { (5, 100_000), (20, 30_000) })
        {
            string alone = Invariant($"{Quoted("python/benchmarks/backoff_numpy.py")} {size} {Runs} {horizon}");
            double Ours(int workers) => Seconds(
                InPython("population", "backoff_population.py:Backoffs"), size,
                Invariant($"--horizon {horizon} --runs {Runs} --workers {workers}"));

            // In turns, so that a busy spell of the machine does not fall on one side alone.
            double[][] times = [.. Enumerable.Range(0, Repeats)
                .Select(_ => new[] { interpreter.Time(alone), Ours(workers: 1), Ours(workers: 2) })];
            double Median(int column) => times.Select(row => row[column]).Order().ElementAt(Repeats / 2);
            foreach (int workers in new[] { 1, 2 })
            {
                Console.WriteLine(
                    Invariant($"| {size} by {size}, {Runs} runs of {horizon:N0} rounds, `--workers {workers}`: ")
                    + Invariant($"`Population` against the script | {Median(workers):F1} s against {Median(0):F1} s: ")
                    + Invariant($"{Median(workers) / Median(0):F2} times as long |"));
            }
        }

        string InPython(string key, string reference) =>
            $"name = python, python = {Quoted(python)}, {key} = {Quoted($"hocon/python/{reference}")}";

        // The difference between two horizons leaves out starting and warming up.
        double Rate(string protocol, string engine, int rounds) => 2 * rounds
            / (Seconds(protocol, 5, Invariant($"--engine {engine} --horizon {3 * rounds}"))
                - Seconds(protocol, 5, Invariant($"--engine {engine} --horizon {rounds}")));

        double Seconds(string protocol, int size, string flags)
        {
            File.WriteAllText(
                program.PathOf("m.conf"),
                $"market.generate {{ players = {size}, arms = {size} }}\nprotocol {{ {protocol}, feedback = own }}\n");
            return program.Time($"run m.conf --allow-external {flags}");
        }
    }

    private static string Quoted(string path) => $"\"{Path.GetFullPath(path).Replace('\\', '/')}\"";
}

using DecentralizedMarket.Experiments;
using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation;
using DecentralizedMarket.Studies.Audits;
using static System.FormattableString;

namespace DecentralizedMarket.Benchmarks;

/// <summary>
/// Counts how often an audit's intervals hold the long-run mean, under protocols whose gains jump with their phases.
/// </summary>
internal static class IntervalCoverage
{
    private const int Audits = 100;
    private const int LongRun = 2_000;

    public static void Measure()
    {
        using var runner = new LocalRunner(() => new DirectEngine());
        Console.WriteLine("| Protocol | sigma | Audits in which all intervals hold | Single intervals that hold |");
        Console.WriteLine("| --- | --- | --- | --- |");
        foreach ((string protocol, double sigma) in
            new[] { ("aetda", 0.05), ("aetda", 0.06), ("etda", 0.05), ("oda", 0.05) })
        {
            Scenario scenario = ScenarioFile.Read(
                "hocon/incentives/temptation.conf",
                [$"protocol.name={protocol}", Invariant($"rewards.sigma={sigma}"), "horizon=1000"]);
            Dictionary<string, double> means = [];
            double honest = LongRunReward(scenario);
            bool[][] held = [.. Enumerable.Range(0, Audits)
                .Select(trial => new Audit(scenario with { Seed = 2 * trial }, runner)
            {
                Groups = [[0]],
                Kinds = [.. new[] { "stall", "squat", "bluff" }.Select(BuiltInDeviations.Named)],
                MostPerKind = 1,
            }.Run().Findings.Select(Holds).ToArray())];
            Console.WriteLine(
                Invariant($"| `{protocol}` | {sigma} | {held.Count(each => each.All(one => one))} of {Audits} | ")
                + Invariant($"{held.Sum(each => each.Count(one => one))} of {held.Sum(each => each.Length)} |"));

            bool Holds(Finding finding)
            {
                Scenario deviating = scenario with { Deviations = finding.Deviations };
                string key = ScenarioFile.Write(deviating);
                double mean = means.TryGetValue(key, out double known)
                    ? known
                    : means[key] = LongRunReward(deviating) - honest;
                return finding.Gain.Low <= mean && mean <= finding.Gain.High;
            }
        }

        double LongRunReward(Scenario scenario) => runner
            .RunAll(Enumerable.Range(0, LongRun).Select(run => new RunRequest(scenario with { Seed = -1 }, run)))
            .Average(run => run.Players[0].Earnings.Reward);
    }
}

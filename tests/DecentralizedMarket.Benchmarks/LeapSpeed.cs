using System.Diagnostics;
using DecentralizedMarket.Experiments;
using DecentralizedMarket.Simulation;
using static System.FormattableString;

namespace DecentralizedMarket.Benchmarks;

/// <summary>Times the leap engine against the direct engine, and against itself at a shorter horizon.</summary>
internal static class LeapSpeed
{
    private const int DirectRounds = 200_000;
    private const int Turns = 201;

    /// <param name="market">The file of a large market.</param>
    public static void Measure(string market)
    {
        Console.WriteLine("| `aetda` | Measured |\n| --- | --- |");
        Scenario large = ScenarioFile.Read(market, ["protocol.name=aetda", $"horizon={Scenario.LongestHorizon}"]);
        double leap = Seconds(new LeapEngine(), large);
        double direct =
            Seconds(new DirectEngine(), large with { Horizon = DirectRounds }) * large.Horizon / DirectRounds;
        Console.WriteLine(
            Invariant($"| {large.Market.PlayerCount} players, T = 1e9: leap against direct | {leap:F1} s against ")
            + Invariant($"{direct:N0} s: {direct / leap:N0} times as fast |"));

        Scenario small = new(Workloads.Market(new(5, 5)), large.Protocol);
        (double Long, double Short)[] turns = [.. Enumerable.Range(0, 10 * Turns).Select(seed => (
            Seconds(new LeapEngine(), small with { Horizon = large.Horizon, Seed = seed }),
            Seconds(new LeapEngine(), small with { Horizon = 1_000_000, Seed = seed }))).TakeLast(Turns)];
        double longer = turns.Select(turn => turn.Long).Order().ElementAt(Turns / 2);
        double shorter = turns.Select(turn => turn.Short).Order().ElementAt(Turns / 2);
        Console.WriteLine(
            Invariant($"| 5 by 5: T = 1e9 against 1e6 | {1e3 * longer:F2} ms against {1e3 * shorter:F2} ms: ")
            + Invariant($"{longer / shorter:F2} times as long |"));
    }

    private static double Seconds(IEngine engine, Scenario scenario)
    {
        long start = Stopwatch.GetTimestamp();
        engine.Run(new RunRequest(scenario));
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }
}

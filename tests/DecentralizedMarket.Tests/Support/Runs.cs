using System.Text.Json;
using CsCheck;
using DecentralizedMarket.Experiments;
using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation;
using DecentralizedMarket.Tests.Text;

namespace DecentralizedMarket.Tests.Support;

internal static class Runs
{
    /// <summary>A scenario from hocon/, with overrides.</summary>
    public static Scenario Example(string name, params string[] overrides) =>
        ScenarioFile.Read(Dmarket.Example(name), overrides);

    public static RunResult Play(this Scenario scenario, int run = 0) =>
        new DirectEngine().Run(new RunRequest(scenario, run));

    /// <summary>The run's events, and with a watch its messages too.</summary>
    public static (RunResult Result, List<RunEvent> Events) Listen(
        this Scenario scenario, Watch? watch = null, IEngine? engine = null)
    {
        var listener = new Collector();
        return ((engine ?? new DirectEngine())
            .Run(new RunRequest(scenario) { Listener = listener, Watch = watch }), listener.Events);
    }

    public static MonitorResult Monitor(this RunResult result, string name) =>
        result.Monitors.Single(monitor => monitor.Name == name);

    /// <summary>Records that hold arrays do not compare by content, and their JSON does.</summary>
    public static string Whole<T>(T value) => JsonSerializer.Serialize(value);

    /// <summary>A seeded property: each case gets dice of its own, and a failure names their seed.</summary>
    public static void ForAll(int cases, Action<Dice> check) =>
        Gen.Int.CheckEach(cases, seed => check(new Dice(seed, 0, "test")));

    public sealed class Collector : RunListener
    {
        public List<RunEvent> Events { get; } = [];

        public override void OnEvent(RunEvent happened) => Events.Add(happened);
    }
}

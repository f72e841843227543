using System.Text.Json.Nodes;
using DecentralizedMarket.Experiments;
using DecentralizedMarket.Simulation;
using DecentralizedMarket.Viewer;
using DecentralizedMarket.Viewer.Runs;

namespace DecentralizedMarket.Tests.Viewer;

internal static class Sessions
{
    public static WatchSession Watch(this Scenario scenario, bool leaps = false) =>
        new(new RunRequest(scenario), leaps, Catalog.BuiltIn with { AllowsExternal = true });

    public static WatchedRun Finished(this WatchedRun run)
    {
        run.Done.GetAwaiter().GetResult();
        return run;
    }

    public static WatchedRun With(this WatchSession session, params Edit[] edits) =>
        session.Find(session.Add(edits).Number)!.Finished();

    public static JsonNode At(this WatchedRun run, int round) =>
        JsonNode.Parse(run.FrameOf(round, CancellationToken.None).Json)!;

    public static JsonNode[] Messages(this JsonNode frame) => [.. frame["messages"]!.AsArray().Select(each => each!)];

    public static int[] Numbers(this JsonNode? list) => [.. list!.AsArray().Select(each => (int)each!)];
}

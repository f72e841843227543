using System.Text.Json;
using System.Text.Json.Nodes;
using DecentralizedMarket.Simulation;

namespace DecentralizedMarket.Tests.Leaps;

internal static class LeapRuns
{
    /// <summary>The result on the leap engine, and how many rounds it skipped.</summary>
    public static (RunResult Result, int Skipped) Leap(this RunRequest request)
    {
        var counter = new SkipCounter();
        return (new LeapEngine().Run(request with { Listener = counter }), counter.Skipped);
    }

    public static (RunResult Result, int Skipped) Leap(this Scenario scenario, int run = 0) =>
        new RunRequest(scenario, run).Leap();

    /// <summary>
    /// Everything must be equal but the digest, and the last digits of sums that are added up otherwise.
    /// </summary>
    public static void AssertSame(RunResult direct, RunResult leapt) => AssertSame(
        JsonSerializer.SerializeToNode(direct with { Digest = "" }), JsonSerializer.SerializeToNode(leapt));

    private static void AssertSame(JsonNode? expected, JsonNode? actual)
    {
        if (expected is JsonObject fields && actual is JsonObject others)
        {
            fields.ToList().ForEach(field => AssertSame(field.Value, others[field.Key]));
        }
        else if (expected is JsonArray items && actual is JsonArray more && items.Count == more.Count)
        {
            items.Zip(more).ToList().ForEach(pair => AssertSame(pair.First, pair.Second));
        }
        else if (expected?.Parent is JsonObject && expected.GetPropertyName() is "Paid" or "Value"
            && actual is not null)
        {
            Assert.Equal(expected.GetValue<double>(), actual.GetValue<double>(), tolerance: 1e-7);
        }
        else
        {
            Assert.True(JsonNode.DeepEquals(expected, actual), $"{expected?.GetPath()}: {expected} became {actual}");
        }
    }

    private sealed class SkipCounter : RunListener
    {
        public int Skipped { get; private set; }

        public override bool NeedsEveryRound => false;

        public override void OnRound(RoundView round) => Skipped += round.Payments.IsEmpty ? round.Weight : 0;
    }
}

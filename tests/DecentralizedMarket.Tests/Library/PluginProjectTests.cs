using System.Diagnostics;
using System.Text.Json.Nodes;
using DecentralizedMarket.Tests.Cluster;
using DecentralizedMarket.Tests.Support;

namespace DecentralizedMarket.Tests.Library;

[Trait("Category", "Slow")]
[Collection(Nodes.Collection)]
public sealed class PluginProjectTests : IDisposable
{
    private readonly Dmarket dmarket = new();

    [Fact]
    public void The_project_that_init_writes_passes_its_test_and_runs_on_every_engine()
    {
        Outcome init = dmarket.Run("init", "plugin", "--out", "my idea");
        using Process dotnet = Process.Start(new ProcessStartInfo("dotnet", ["test", "--disable-build-servers"])
        {
            WorkingDirectory = dmarket.PathOf("my idea"),
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;
        Outcome test = Dmarket.Finish(dotnet);
        Assert.True(test.Status == 0, test.Output);
        Assert.Matches(@"Passed: +1,", test.Output);
        Assert.DoesNotContain("warning", test.Output);

        string[] run = ["run", Path.Combine("my idea", "my-market.conf"), "--plugin",
            Path.Combine("my idea", "bin", "Debug", "net10.0", "MyPlugin.dll")];
        Assert.Contains($"dmarket run \"{run[1]}\" --plugin \"{run[3]}\"", init.Output);
        string[] faults = ["--set", "faults=[{ kind = drop, probability = 0.01, to-round = 400 }]"];
        JsonNode Play(params string[] flags) =>
            dmarket.Run([.. run, .. faults, "--json", "--check", .. flags]).Json["runs"]![0]!;
        JsonNode direct = Play("--engine", "direct");
        Assert.True((int)direct["faults"]![0]!["fired"]! > 0 && (bool)direct["stable"]!);
        Assert.Equal(direct.ToJsonString(), Play().ToJsonString());
        Assert.Equal(direct.ToJsonString(), Play(["--nodes", "2", .. Nodes.Patient]).ToJsonString());
    }

    public void Dispose() => dmarket.Dispose();
}

using System.Text.Json.Nodes;
using DecentralizedMarket.Studies.Folders;
using DecentralizedMarket.Studies.Reports;
using DecentralizedMarket.Tests.Support;

namespace DecentralizedMarket.Tests.Leaps;

public sealed class LeapCommandTests : IDisposable
{
    private static readonly string Starter = Dmarket.Example("market.conf");
    private readonly Dmarket dmarket = new();

    [Fact]
    public void A_folder_records_the_engine_and_takes_no_runs_of_the_other()
    {
        string[] run = ["run", Starter, "--horizon", "1e8", "--json"];
        JsonNode plain = dmarket.Run([.. run, "--engine", "leap"]).Json["runs"]![0]!;
        Assert.Null(plain["digest"]);
        JsonNode saved = dmarket.Run([.. run, "--engine", "leap", "--out", "out"]).Json["runs"]![0]!;
        Assert.Equal(plain.ToJsonString(), saved.ToJsonString());
        Assert.Equal("leap", Manifest.Read(dmarket.PathOf("out")).Engine);

        Outcome grown = dmarket.Run([.. run, "--engine", "direct", "--runs", "2", "--out", "out"]);
        Assert.Equal(2, grown.Status);
        Assert.Contains("aetda can skip rounds that repeat: --engine leap", grown.Errors);
        Assert.Contains("it was played with --engine leap", grown.Errors);
    }

    [Fact]
    public void A_folder_of_version_2_is_still_read()
    {
        foreach (string file in Directory.GetFiles(
            Path.Combine(AppContext.BaseDirectory, "Samples", "Folders", "version-2")))
        {
            File.Copy(file, dmarket.PathOf(Path.GetFileName(file)));
        }

        FolderSummary summary = FolderReport.Rebuild(dmarket.Folder);
        Assert.Empty(summary.Caveats);
        Assert.Equal((2, "leap", 2L), (summary.Manifest.Version, summary.Manifest.Engine, summary.Cells[0].RunCount));
    }

    [Fact]
    public void A_traced_run_can_be_replayed()
    {
        Assert.Equal(
            0, dmarket.Run("run", Starter, "--horizon", "5000", "--engine", "leap", "--trace", "t.jsonl").Status);
        Assert.StartsWith("Confirmed: 5,000 rounds", dmarket.Run("replay", "t.jsonl").Output);
    }

    [Fact]
    public void A_hunt_prints_a_command_that_shows_its_find_on_the_same_engine()
    {
        Outcome hunt = dmarket.Run("hunt", Starter, "--horizon", "1e9", "--engine", "leap", "--out", "find.conf");
        Assert.Equal(1, hunt.Status);
        Assert.Contains("dmarket run find.conf --check --engine leap", hunt.Output);
        Assert.Equal(1, dmarket.Run("run", "find.conf", "--check", "--engine", "leap").Status);
    }

    public void Dispose() => dmarket.Dispose();
}

using System.Diagnostics;
using System.Text.Json.Nodes;
using DecentralizedMarket.Experiments;
using DecentralizedMarket.Simulation;
using DecentralizedMarket.Studies.Folders;
using DecentralizedMarket.Tests.Support;

namespace DecentralizedMarket.Tests.Folders;

public sealed class FolderCommandTests : IDisposable
{
    private readonly Dmarket dmarket = new();

    public void Dispose() => dmarket.Dispose();

    [Fact]
    [Trait("Category", "Slow")]
    public void A_sweep_killed_midway_ends_with_the_files_of_an_uninterrupted_one()
    {
        // On actors the last run takes many seconds, and the short ones must be saved while it is under way.
        string file = dmarket.Write("s.conf", """
            market.generate { players = 3, arms = 3 }
            sweep { variants = [{ label = short, horizon = 100, runs = 300 }, { label = long, horizon = 1e6 }] }
            sweep.curve-points = 4
            """);
        using (Process sweep = dmarket.Start("sweep", file, "--out", "out", "--workers", "1", "--engine", "actors"))
        {
            Assert.True(
                SpinWait.SpinUntil(
                    () => Results.Saved(dmarket.PathOf("out")) == 300 || sweep.HasExited, Dmarket.Patience));
            sweep.Kill();
            Assert.NotEqual(0, Dmarket.Finish(sweep).Status);
        }

        AssertResumes(file, runs: 301);
    }

    [UnixFact]
    public void A_sweep_that_runs_out_of_room_exits_with_3_and_goes_on_later()
    {
        string file = dmarket.Write("s.conf", "market.generate { players = 3, arms = 3 }, horizon = 50, runs = 60");

        // The limit on a file's size also binds the runtime's double mapping of code, so that is turned off.
        using Process sweep = Process.Start(new ProcessStartInfo(
            "sh", ["-c", "trap '' XFSZ; ulimit -f 100; exec \"$0\" sweep s.conf --out out",
                Path.Combine(AppContext.BaseDirectory, "dmarket")])
        {
            WorkingDirectory = dmarket.Folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["DOTNET_EnableWriteXorExecute"] = "0" },
        })!;
        Outcome full = Dmarket.Finish(sweep);

        Assert.Equal(3, full.Status);
        Assert.Contains("cannot write to out", full.Errors, StringComparison.Ordinal);
        AssertResumes(file, runs: 60);
    }

    [Fact]
    public void Run_prints_the_same_from_a_folder_as_without_one_and_report_needs_no_scenario()
    {
        string[] run = ["run", "s.conf", "--json", "--engine", "direct"];
        dmarket.Write("s.conf", """
            market.generate { players = 3, arms = 3, fresh = true }
            horizon = 200, runs = 3
            faults = [{ kind = leave, player = p2, from-round = 50 }, { kind = drop, probability = 0.1 }]
            sweep.seed = [5, 6]
            """);
        Outcome plain = dmarket.Run(run);
        Outcome first = dmarket.Run([.. run, "--out", "out"]);
        Outcome again = dmarket.Run([.. run, "--out", "out"]);

        Assert.Equal(1, (int)plain.Json["seed"]!);
        Assert.Contains("has a sweep block", plain.Errors, StringComparison.Ordinal);
        Assert.Contains("nothing to play", again.Errors, StringComparison.Ordinal);
        Assert.Equal([plain.Output, plain.Output], [first.Output, again.Output]);

        string page = File.ReadAllText(dmarket.PathOf("out/report.html"));
        Array.ForEach(["s.conf", "out/scenario.conf", "out/report.html"], name => File.Delete(dmarket.PathOf(name)));
        JsonNode cell = dmarket.Run("report", "out", "--json").Json["cells"]![0]!;
        Assert.Equal(page, File.ReadAllText(dmarket.PathOf("out/report.html")));
        Assert.Equal(
            (double)plain.Json["summary"]!["unstableRounds"]!["mean"]!, (double)cell["unstableRounds"]!["mean"]!);
    }

    [Fact]
    public void A_bad_last_cell_stops_the_sweep_before_it_makes_a_folder()
    {
        Outcome refused = dmarket.Run("sweep",
            dmarket.Write("s.conf", "market.generate { players = 1, arms = 1 }, sweep.horizon = [5, 0]"),
            "--out",
            "out");

        Assert.Equal(2, refused.Status);
        Assert.False(Directory.Exists(dmarket.PathOf("out")));
    }

    [Fact]
    public void Generate_writes_the_market_of_a_run_and_overwrites_nothing()
    {
        const string Recipe =
            "market.generate { kind = substitutable, players = 4, arms = 3, fresh = true }, protocol.name = oda";
        string[] generate = ["generate", "--kind", "substitutable", "--players", "4", "--arms", "3",
            "--set", "market.generate.fresh=true", "--run", "2", "--out", "m.conf"];
        Scenario fresh = ScenarioFile.Parse(Recipe);

        Assert.Equal(0, dmarket.Run(generate).Status);
        Assert.Equal(ScenarioFile.Write(new Scenario(fresh.MarketOf(2), fresh.Protocol)),
            ScenarioFile.Write(ScenarioFile.Read(dmarket.PathOf("m.conf"))));
        Assert.Equal(2, dmarket.Run(generate).Status);
    }

    private void AssertResumes(string file, int runs)
    {
        int saved = Checkpoint.Read(dmarket.PathOf("out")).Runs;
        Assert.InRange(saved, 1, runs - 1);

        Outcome resumed = dmarket.Run("sweep", file, "--out", "out");
        Results.Fill(dmarket.PathOf("whole"), Results.Read(dmarket.PathOf(file)));

        Assert.Equal(0, resumed.Status);
        Assert.Equal(
            $"{runs - saved}", Assert.Single(Results.Rows(dmarket.PathOf("out"), ResultFolder.TimingsFile))["runs"]);
        Assert.Equal(Results.Contents(dmarket.PathOf("whole")), Results.Contents(dmarket.PathOf("out")));
    }
}

using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using DecentralizedMarket.Examples;
using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation;
using DecentralizedMarket.Tests.Leaps;
using DecentralizedMarket.Tests.Support;

namespace DecentralizedMarket.Tests.Library;

public sealed class LibraryTests : IDisposable
{
    private static readonly string Plugin = typeof(TakeTurns).Assembly.Location;

    private readonly Dmarket dmarket = new();

    [Fact]
    public void Every_piece_of_CSharp_in_the_docs_is_compiled_in_the_examples()
    {
        static string Squeezed(string code) => Regex.Replace(code, @"\s+", " ").Trim();

        string compiled = Squeezed(string.Concat(
            Directory.GetDirectories(Path.Combine(Dmarket.Repository, "samples"))
                .SelectMany(sample => Directory.GetFiles(sample, "*.cs"))
                .Select(File.ReadAllText)));
        string[] blocks = [.. Directory.GetFiles(Path.Combine(Dmarket.Repository, "docs"), "*.md")
            .Append(Path.Combine(Dmarket.Repository, "README.md"))
            .SelectMany(page => Regex.Matches(File.ReadAllText(page), "```csharp\n(.*?)```", RegexOptions.Singleline))
            .Select(match => match.Groups[1].Value)];
        Assert.NotEmpty(blocks);
        Assert.All(blocks, block => Assert.Contains(Squeezed(block), compiled));
    }

    [Fact]
    public void The_snippets_do_what_the_docs_say()
    {
        using var output = new StringWriter();
        Snippets.FirstRun(output);
        Assert.Equal("ann ends with south; stable: True", output.ToString().Trim());
        Assert.InRange(Snippets.ManyRuns(Dmarket.Example("faults/stages.conf")), 1, 5000);
        Assert.Equal(20, Snippets.Generated().PlayerCount);
        Assert.Equal(new Proposal(1, IsSilent: true), Snippets.OneStep());
    }

    [Fact]
    public void The_example_protocol_keeps_its_promise_to_the_leap_engine()
    {
        Scenario scenario = Runs.Example("faults/stages.conf", "rewards.kind=constant") with
        {
            Protocol = new TakeTurns(),
            Options = OptionValues.None,
        };
        (RunResult leapt, int skipped) = scenario.Leap();
        Assert.InRange(skipped, scenario.Horizon - 30, scenario.Horizon);
        LeapRuns.AssertSame(scenario.Play(), leapt);
    }

    [Fact]
    public void A_plug_in_adds_a_protocol_and_a_monitor()
    {
        JsonNode run = dmarket.Run(
            "run", Dmarket.Example("faults/stages.conf"), "--plugin", Plugin, "--protocol", "take-turns",
            "--json").Json["runs"]![0]!;
        Assert.True((bool)run["stable"]!);
        Assert.InRange((int)run["settledAt"]!, 1501, 1503);
        Assert.Equal("holds", (string?)run["monitors"]!.AsArray()
            .Single(monitor => (string?)monitor!["name"] == "no-idle-round")!["verdict"]);
    }

    [Fact]
    public void A_plug_in_adds_a_choice_and_a_deviation_that_its_monitor_catches()
    {
        string file = dmarket.Write("s.conf", """
            market.players = [{name = ann, ranking = [lab]}, {name = bob, ranking = [lab]}]
            market.arms = [{name = lab, capacity = 2, choice = shortlist, ranking = [bob, ann]}]
            protocol.name = take-turns, horizon = 20
            deviations = [{player = bob, kind = weekends, from-round = 3}]
            """);
        Assert.Equal(2, dmarket.Run("run", file).Status);
        Outcome outcome = dmarket.Run("run", file, "--plugin", Plugin, "--check");
        Assert.Equal(1, outcome.Status);
        Assert.Contains("Violated: no-idle-round, round 7", outcome.Output);
    }

    [Theory]
    [InlineData("missing.dll", "no such file")]
    [InlineData("text.dll", "cannot load the plug-in")]
    [InlineData("twice", "already a protocol named 'newcomers-first'")]
    public void A_bad_plug_in_is_refused(string path, string words)
    {
        dmarket.Write("text.dll", "not an assembly");
        Outcome outcome = dmarket.Run(
            "run", Dmarket.Example("market.conf"), "--plugin", Plugin, "--plugin", path == "twice" ? Plugin : path);
        Assert.Equal(2, outcome.Status);
        Assert.Contains(words, outcome.Errors);
    }

    public void Dispose() => dmarket.Dispose();
}

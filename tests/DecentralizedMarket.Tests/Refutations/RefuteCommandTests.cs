using System.Text.Json.Nodes;
using System.Xml.Linq;
using DecentralizedMarket.Tests.Python;
using DecentralizedMarket.Tests.Support;

namespace DecentralizedMarket.Tests.Refutations;

public sealed class RefuteCommandTests : IDisposable
{
    private readonly PythonFiles files = new();

    private Dmarket Program => files.Program;

    [Fact]
    public void A_find_is_written_with_a_figure_and_is_confirmed_alone()
    {
        Outcome found = Program.Run(
            "refute", Dmarket.Example("limits.conf"), "--protocol", "oda", "--claim", "no-better-arm", "--kinds",
            "misreport", "--set", "rewards.sigma=0.1", "--horizon", "1e4", "--out", "find.conf", "--json");
        Assert.Equal(1, found.Status);
        JsonNode result = JsonNode.Parse(found.Output)!;
        Assert.Equal(("broken", 2), ((string?)result["verdict"], (int?)result["players"]));
        Assert.Equal("dmarket refute find.conf --claim no-better-arm", (string?)result["command"]);
        Assert.Contains("if honest", XElement.Load(Program.PathOf("find.svg")).Value);
        Assert.Equal(1, Program.Run("refute", "find.conf", "--claim", "no-better-arm").Status);

        Outcome other = Program.Run(
            "refute", "find.conf", "--claim", "no-better-arm", "--kinds", "misreport", "--protocol", "aetda");
        Assert.Equal(
            (0, "None found among 1 market tried against no-better-arm."),
            (other.Status, other.Output.Split('\n')[0].Trim()));
    }

    [Fact]
    public void An_exhaustive_search_that_is_too_large_is_refused()
    {
        Outcome outcome =
            Program.Run("refute", Dmarket.Example("limits.conf"), "--claim", "reaches-target", "--exhaustive");
        Assert.Equal(2, outcome.Status);
        Assert.Contains("about 2.2e11 scenarios, past the limit of 10,000,000", outcome.Errors);
    }

    [PythonFact]
    public void A_python_protocol_is_held_to_its_own_bound()
    {
        string file = files.Write(
            """
            class Mine(dmarket.Player):
              regret_bound = staticmethod(lambda market, rules: 10 if len(market.means) > 1 else None)
              def propose(self, round):
                return self.briefing.arms[0] if self.briefing.arms else None
            """,
            rest: "rewards.kind = constant");
        Outcome outcome = Program.Run("refute", file, "--claim", "within-bound", "--allow-external");
        Assert.Equal(1, outcome.Status);
        Assert.Matches("^Broken: within-bound, by 2 players and 2 arms.*\n.*own bound allows 10", outcome.Output);
    }

    public void Dispose() => files.Dispose();
}

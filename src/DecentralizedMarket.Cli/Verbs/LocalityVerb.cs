using System.CommandLine;
using DecentralizedMarket.Cli.Options;
using DecentralizedMarket.Hocon.Text;
using DecentralizedMarket.Simulation;
using DecentralizedMarket.Studies.Locality;
using DecentralizedMarket.Studies.Verdicts;

namespace DecentralizedMarket.Cli.Verbs;

internal sealed class LocalityVerb : Verb
{
    private readonly ScenarioOptions input;
    private readonly Option<int?> rounds;
    private readonly Option<bool> json;

    public LocalityVerb()
        : base(
            "locality",
            "Test that a protocol's players share no state, and exit with status 1 if they do",
            "dmarket locality market.conf --protocol ca-ucb")
    {
        input = new ScenarioOptions(this);
        rounds = this.AddCount(
            "--rounds", 1, Scenario.LongestHorizon,
                $"The longest horizon to play [default: {LocalityCheck.DefaultRounds}]");
        json = this.AddJson();
    }

    protected override int Execute(ParseResult parsed, CancellationToken cancellation)
    {
        Scenario scenario = input.Read(parsed);
        var check = new LocalityCheck(scenario, parsed.GetValue(rounds) ?? LocalityCheck.DefaultRounds);
        LocalityResult result = Terminal.WithProgress("locality", report => check.Run(report, cancellation));
        ImmutableArray<string> names = scenario.Market.PlayerNames;
        if (parsed.GetValue(json))
        {
            Terminal.Json(new
            {
                verdict = Words.Of(VerdictOf(result)),
                players = names.Length,
                interrupted = result.IsInterrupted,
                untested = result.Untested,
                rounds = result.Rounds,
                tested = result.Tested,
                mixesRuns = result.MixesRuns,
                leaks = result.Leaks.Select(leak => new
                {
                    source = leak.Source is { } source ? names[source] : null,
                    player = names[leak.Player],
                    round = leak.Round,
                    byArmOrPlatform = leak.IsOfOtherSide,
                }),
            });
        }
        else
        {
            Print(result, names);
        }

        cancellation.ThrowIfCancellationRequested();
        return result.IsLocal ? ExitStatus.Done : ExitStatus.CheckFailed;
    }

    private static SearchVerdict VerdictOf(LocalityResult result) => result switch
    {
        { IsLocal: false } => SearchVerdict.Broken,
        { Tested: 0 } => SearchVerdict.NotTested,
        { IsInterrupted: true } => SearchVerdict.Undecided,
        _ => SearchVerdict.NoneFound,
    };

    private static void Print(LocalityResult result, ImmutableArray<string> names)
    {
        foreach (Leak leak in result.Leaks)
        {
            string change = leak.Source is { } source
                ? $"When only {names[source]}'s payments were changed"
                : "When the same run was played again";
            Terminal.Line(leak.IsOfOtherSide
                ? $"{change}, an arm or the platform treated {names[leak.Player]} otherwise in round {leak.Round:N0}, "
                    + "before any player had done anything else."
                : $"{change}, {names[leak.Player]} acted otherwise in round {leak.Round:N0}, before it was told "
                    + "anything else.");
        }

        if (result.MixesRuns)
        {
            Terminal.Line("A run of the population goes otherwise among other runs than alone.");
        }

        if (result.Untested > 0)
        {
            Terminal.Line($"Not tested: {Words.Count(result.Untested, "player")}, since a participant threw under "
                + "every false payment.");
        }

        if (result is { IsLocal: true, Tested: 0 })
        {
            return;
        }

        Terminal.Line(result.IsLocal
            ? $"No shared state found: the payments of {Words.Count(result.Tested, "player")} of {names.Length:N0} "
                + $"were changed in turn, over {Words.Count(result.Rounds, "round")}."
            : "Look for a class attribute, a global, a shared or unseeded generator, or an array summed over players "
                + "or runs.");
    }
}

using System.Text.Json.Nodes;
using DecentralizedMarket.Experiments;
using DecentralizedMarket.Experiments.Markets;
using DecentralizedMarket.Experiments.Scenarios;
using DecentralizedMarket.Hocon.Text;
using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation;
using DecentralizedMarket.Studies.Refutations;
using DecentralizedMarket.Studies.Results;
using DecentralizedMarket.Studies.Verdicts;

namespace DecentralizedMarket.Cli.Views;

/// <summary>What <c>dmarket refute</c> prints.</summary>
internal sealed class RefutationView(Refutation search, RefutationResult result)
{
    private bool HasFaults => search.FaultKinds.Count > 0;

    private Scenario? Find => result.Breach?.Scenario ?? result.Failure?.Scenario;

    private string Tried => Words.Count(result.Tried, TriedNoun);

    private string TriedNoun => (HasFaults && result.Schedules != 0, search.Limits) switch
    {
        (false, _) => "market",
        (true, null) => "schedule",
        _ => "scenario",
    };

    public void Print(bool isJson)
    {
        SearchView.Show(Lines(), isJson, result.IsInterrupted);
        if (isJson)
        {
            return;
        }

        if (result.Breach is { } breach && search.Limits is not null)
        {
            Terminal.Line();
            Terminal.Block(MarketWriter.Write(breach.Scenario.Market));
        }
        else if (result.Verdict != SearchVerdict.Broken && search.IsExhaustive && result.Doubt is null)
        {
            PrintCoverage();
        }
    }

    public JsonObject Json(string[] commands) => new JsonObject
    {
        ["claim"] = result.Claim,
        ["verdict"] = Words.Of(result.Verdict),
        ["found"] = Find is not null,
        ["summary"] = Summary(),
        ["tried"] = result.Tried,
        ["undecided"] = result.Undecided,
        ["schedules"] = result.Schedules,
        ["who"] = result.Breach?.Who?.NameIn(result.Breach.Scenario.Market),
        ["account"] = ResultJson.List((result.Breach?.Account ?? []).Select(line => (JsonNode)line)),
        ["players"] = Find?.Market.PlayerCount,
        ["arms"] = Find?.Market.ArmCount,
        ["scenario"] = Find is null ? null : ScenarioFile.Write(Find),
        ["command"] = commands.FirstOrDefault(),
        ["watchCommand"] = commands.ElementAtOrDefault(2),
        ["covered"] = ResultJson.List(result.Covered.Select(size => new JsonObject
        {
            ["players"] = size.Players,
            ["arms"] = size.Arms,
            ["capacity"] = size.Capacity,
            ["means"] = ResultJson.List(size.Means.Select(mean => (JsonNode)mean)),
            ["profiles"] = size.Profiles,
            ["tried"] = size.Tried,
            ["excluded"] = size.Excluded,
            ["skipped"] = size.Skipped,
        })),
    }.WithCounts(result);

    private List<string> Lines()
    {
        List<string> lines = [Summary()];
        if (result.Breach is { Scenario: var find } breach)
        {
            List<string> details = [.. breach.Account];
            details.AddRange(find.Faults.Select(fault => $"Fault: {new ScenarioWriter(find).Write(fault)}"));
            details.AddRange(
                ChangeKeys.Write(find.TimelineOf(0).Changes.Take(Terminal.MostRows), new(find.Market), find.Market)
                    .Select(change => $"Change: {change}"));
            if (search.Limits is not null)
            {
                details.Add($"It has {FailedRun.Describe(find.Rewards)}, and seed {find.Seed}.");
            }

            lines.AddRange(details.Select(line => $"  {line}"));
        }
        else if (result.Failure is null)
        {
            lines.AddRange(SearchView.Caveats(result));
        }

        return lines;
    }

    private string Summary()
    {
        if (result.Breach is { Scenario.Market: var market })
        {
            string shrinking = result.ShrinkingTries == 0 ? "" : $", and {result.ShrinkingTries:N0} more to shrink it";
            return $"Broken: {result.Claim}, by {Words.Count(market.PlayerCount, "player")} and "
                + $"{Words.Count(market.ArmCount, "arm")}.{(result.Tried > 1 ? $" It took {Tried}{shrinking}." : "")}";
        }

        if (result.Failure is not null)
        {
            return "Broken: a participant throws.";
        }

        if (result.Doubt is { } doubt)
        {
            return $"Undecided: {result.Claim}: {doubt}.";
        }

        return result.Verdict switch
        {
            SearchVerdict.NotTested => $"Not tested: {result.Claim}.",
            SearchVerdict.Undecided when result.IsInterrupted => $"Undecided: {result.Claim}, after {Tried} so far.",
            SearchVerdict.Undecided => $"Undecided: {result.Claim}, in most of {Tried}.",
            _ => $"None found among {Tried} tried against {result.Claim}.",
        };
    }

    private void PrintCoverage()
    {
        if (!result.Covered.IsEmpty)
        {
            Terminal.Line("Profiles of complete rankings, for arms of one capacity. Each that was tried had "
                + (result.Claim is Refutation.NoBetterArm or Refutation.NoLastingGain
                    ? "one run of some deviations."
                    : "one seed."));
            Terminal.Table(
                [
                    ">players", ">arms", ">capacity", "means", ">profiles", ">tried", ">outside the assumptions",
                    ">T too short",
                ],
                result.Covered.Select(size => new[]
                {
                    $"{size.Players}", $"{size.Arms}", $"{size.Capacity}",
                    string.Join(", ", size.Means.Select(Words.Amount)),
                    $"{size.Profiles:N0}", $"{size.Tried:N0}", $"{size.Excluded:N0}", $"{size.Skipped:N0}",
                }));
        }

        if (HasFaults)
        {
            Window window = search.LossWindow;
            Terminal.Line(
                $"Each message between participants in rounds {window.From:N0} to {window.To:N0} of run 0, and "
                + $"in the passes after them, was lost in a run of its own: {result.Schedules:N0} in all.");
        }
    }
}

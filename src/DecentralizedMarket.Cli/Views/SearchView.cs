using System.Text.Json.Nodes;
using DecentralizedMarket.Studies.Refutations;
using DecentralizedMarket.Studies.Results;
using DecentralizedMarket.Studies.Verdicts;

namespace DecentralizedMarket.Cli.Views;

/// <summary>What every search says beside its verdict: its limits, and all that it left open or out.</summary>
internal static class SearchView
{
    private const int MostReasons = 5;

    public static IEnumerable<string> Caveats(RefutationResult result)
    {
        if (result.Undecided > 0 && result.WhyUndecided is { } why)
        {
            yield return $"{result.Undecided:N0} of {result.Tried:N0} are undecided. In the first, {why}.";
        }

        if (result.Dismissed > 0)
        {
            yield return $"{result.Dismissed:N0} went wrong, but on fresh seeds no more often than chance allows.";
        }

        foreach ((string reason, int count) in result.Skipped.Take(MostReasons))
        {
            yield return $"Skipped {count:N0}: {reason}.";
        }

        if (result.Skipped.Length > MostReasons)
        {
            yield return $"Skipped {result.Skipped.Skip(MostReasons).Sum(each => each.Count):N0} for other reasons.";
        }

        foreach (IGrouping<string, string> alike in result.Untried.GroupBy(each => each.Reason, each => each.Kind))
        {
            string which = alike.Count() > 1 ? "each of which" : "which";
            yield return $"Not tried: {string.Join(", ", alike)}, {which} {alike.Key}.";
        }

        if (result.Limits.Length > 0)
        {
            yield return $"Limits: {result.Limits}.";
        }
    }

    public static JsonObject WithCounts(this JsonObject document, RefutationResult result)
    {
        document["dismissed"] = result.Dismissed;
        document["skipped"] = ResultJson.List(
            result.Skipped.Select(each => new JsonObject { ["reason"] = each.Reason, ["count"] = each.Count }));
        document["untried"] = ResultJson.List(
            result.Untried.Select(each => new JsonObject { ["kind"] = each.Kind, ["reason"] = each.Reason }));
        document["limits"] = result.Limits;
        document["caveats"] = ResultJson.List(Caveats(result).Select(line => (JsonNode)line));
        document["interrupted"] = result.IsInterrupted;
        document["failure"] = result.Failure?.Account;
        return document;
    }

    /// <summary>Shows any exceptions, after the rest of a result, and gives the exit status.</summary>
    public static int End(bool isBroken, IReadOnlyList<FailedRun> failures, CancellationToken cancellation)
    {
        foreach (FailedRun failed in failures)
        {
            Terminal.Error(failed.Account);
        }

        cancellation.ThrowIfCancellationRequested();
        if (failures.Count > 0)
        {
            return ExitStatus.CouldNotFinish;
        }

        return isBroken ? ExitStatus.CheckFailed : ExitStatus.Done;
    }

    public static int End(RefutationResult result, CancellationToken cancellation) =>
        End(result.Breach is not null, result.Failure is { } failed ? [failed] : [], cancellation);

    /// <summary>The lines for people. A script that is interrupted reads no JSON, so then they are shown too.</summary>
    public static void Show(IEnumerable<string> lines, bool isJson, bool isInterrupted)
    {
        if (isJson && !isInterrupted)
        {
            return;
        }

        Action<string> print = isJson ? Terminal.Remark : Terminal.Line;
        foreach (string line in lines)
        {
            print(line);
        }
    }
}

using DecentralizedMarket.Simulation;
using DecentralizedMarket.Studies.Reports;
using DecentralizedMarket.Studies.Results;

namespace DecentralizedMarket.Cli.Views;

/// <summary>The scenario's measures as <c>dmarket run</c> prints them.</summary>
internal sealed class MeasureView(Market market, IReadOnlyList<RunResult> runs)
{
    private readonly ImmutableArray<MeasureResult> measures = runs[0].Measures;

    public void ShowPlayers()
    {
        foreach (int[] places in Enumerable.Range(0, measures.Length)
            .Where(place => !measures[place].Players.IsEmpty).Chunk(OptionalTables.MostColumns))
        {
            Terminal.Table(
                ["player", .. places.Select(place => $">{measures[place].Name}")],
                market.PlayerNames.Select((name, player) =>
                    (string[])[name, .. places.Select(place => Over(place, measure => measure.Players[player]))]));
        }
    }

    /// <summary>A line for each measure of runs. One that is only of rounds shows its last.</summary>
    public IEnumerable<string> Lines()
    {
        foreach ((int place, MeasureResult first) in measures.Index())
        {
            if (Over(place, measure => measure.Value) is { Length: > 0 } value)
            {
                yield return $"Measure {first.Name}: {value}.";
            }
            else if (first.Rounds is [.., var last]
                && Over(place, each => each.Rounds[^1].Value) is { Length: > 0 } end)
            {
                yield return $"Measure {first.Name} at round {last.Round:N0}: {end}.";
            }
            else if (first.Players.IsEmpty)
            {
                yield return $"Measure {first.Name}: no value.";
            }
        }
    }

    private string Over(int place, Func<MeasureResult, double?> value) =>
        Statistic.Of(runs.Select(run => value(run.Measures[place]))).ToString(outOf: runs.Count);
}

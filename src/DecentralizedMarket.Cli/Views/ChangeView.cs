using DecentralizedMarket.Simulation;
using DecentralizedMarket.Studies.Results;

namespace DecentralizedMarket.Cli.Views;

/// <summary>The tables that <c>dmarket run</c> adds for arms that learn, outages and changes.</summary>
internal sealed class ChangeView(Market market, IReadOnlyList<RunResult> runs)
{
    public void Show()
    {
        if (!runs[0].Arms.IsEmpty)
        {
            Terminal.Table(
                ["arm", ">reward", ">optimal regret", ">pessimal regret"],
                runs[0].Arms.Select((arm, place) => new[]
                {
                    market.ArmNames[arm.Arm],
                    Over(run => run.Arms[place].Reward),
                    Over(run => run.Arms[place].OptimalRegret),
                    Over(run => run.Arms[place].PessimalRegret),
                }));
        }

        if (runs.Any(run => run.Players[0].Earnings.PresentOptimalRegret is not null))
        {
            Terminal.Table(
                ["among those present", ">optimal regret", ">pessimal regret"],
                market.PlayerNames.Select((name, player) => new[]
                {
                    name,
                    Over(run => run.Players[player].Earnings.PresentOptimalRegret),
                    Over(run => run.Players[player].Earnings.PresentPessimalRegret),
                }));
        }

        ShowRecoveries();
    }

    private void ShowRecoveries()
    {
        var summary = new RecoverySummary();
        foreach (Disruption each in runs.SelectMany(run => run.Disruptions))
        {
            summary.Add(each.Round, each.Event, each.Who.NameIn(market), each.RoundsToRecover);
        }

        if (summary.Rows.Any())
        {
            Terminal.Table(RecoverySummary.Headers, summary.Rows);
        }

        if (runs.Any(run => run.UnlistedOutages > 0))
        {
            Terminal.Line(RecoverySummary.Unlisted);
        }
    }

    private string Over(Func<RunResult, double?> measure) => Statistic.Of(runs.Select(measure)).ToString(runs.Count);
}

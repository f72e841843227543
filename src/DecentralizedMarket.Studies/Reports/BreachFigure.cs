using System.Xml.Linq;
using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation;
using DecentralizedMarket.Studies.Refutations;
using DecentralizedMarket.Studies.Reports.Charts;
using DecentralizedMarket.Studies.Results;

namespace DecentralizedMarket.Studies.Reports;

/// <summary>The players' regret in a find, with the bound that it exceeds or the honest play that it beats.</summary>
internal static class BreachFigure
{
    private const int Points = 60;
    private const int MostRuns = 8;
    private const int MostPlayers = 6;

    public static string Draw(Breach breach, IRunner runner, CancellationToken cancellation)
    {
        Scenario scenario = breach.Scenario;
        ImmutableArray<string> names = scenario.Market.PlayerNames;
        ImmutableArray<int> rounds =
            [.. Enumerable.Range(1, Points)
                .Select(point => (int)Math.Ceiling((double)scenario.Horizon * point / Points)).Distinct()];
        RunResult[] Play(Scenario each) => [.. runner.RunAll(
            Enumerable.Range(0, Math.Min(each.Runs, MostRuns))
                .Select(run => new RunRequest(each, run) { CurveRounds = rounds }),
            cancellation)];

        bool isOptimal = breach.Target == Target.PlayerOptimal;
        LinePoint[] Curve(RunResult[] runs, int player) => [.. rounds.Select((round, place) =>
        {
            var regret = Statistic.Of(runs.Select(run => run.Curve[place].Players[player].Earnings)
                .Select(earned => isOptimal ? earned.OptimalRegret : earned.PessimalRegret));
            return new LinePoint(round, regret.Mean, regret.StandardError ?? 0);
        })];

        RunResult[] played = Play(scenario);
        int first = breach.Who is { Role: Role.Player } who ? who.Number : 0;
        List<Line> lines = [.. Enumerable.Range(0, names.Length).OrderBy(player => player != first).Take(MostPlayers)
            .Select(player => new Line(names[player], Curve(played, player)))];
        if (breach.Bound is { } bound)
        {
            LinePoint[] level = [new(0, bound), new(scenario.Horizon, bound)];
            lines.Add(new($"bound of {names[first]}", level) { IsReference = true, Look = 0 });
        }

        if (breach.Deviation is { } deviation)
        {
            RunResult[] honest = Play(scenario with { Deviations = scenario.Deviations.Remove(deviation) });
            lines.Add(new($"{names[first]}, if honest", Curve(honest, first)) { IsReference = true, Look = 0 });
        }

        var chart = new LineChart(breach.Account[0], "round", $"{(isOptimal ? "optimal" : "pessimal")} regret", lines);
        return chart.ToSvg("find").ToString(SaveOptions.DisableFormatting) + "\n";
    }
}

using System.Collections.Concurrent;
using System.CommandLine;
using DecentralizedMarket.Cli.Options;
using DecentralizedMarket.Cli.Views;
using DecentralizedMarket.Hocon;
using DecentralizedMarket.Simulation;
using DecentralizedMarket.Studies.Folders;
using DecentralizedMarket.Studies.Reports;
using DecentralizedMarket.Studies.Sweeps;
using DecentralizedMarket.Studies.Traces;
using Serilog;

namespace DecentralizedMarket.Cli.Verbs;

internal sealed class RunVerb : Verb
{
    private readonly ScenarioOptions input;
    private readonly FolderOptions output;
    private readonly RunnerOptions runner;
    private readonly TraceOptions trace;
    private readonly Option<int?> only;
    private readonly Option<bool> check;
    private readonly Option<bool> json;

    public RunVerb()
        : base(
            "run",
            "Let a market learn, and print where it ends up",
            "dmarket run market.conf --protocol oda --horizon 1e6 --runs 10",
            "dmarket run market.conf --engine direct --json")
    {
        input = new ScenarioOptions(this);
        json = this.AddJson();
        check = this.AddSwitch("--check", "Exit with status 1 if a monitor is violated");
        only = this.AddCount("--run", 0, Scenario.MostRuns - 1, "Play only the run with this number, counted from 0");
        output = new FolderOptions(this, input.Catalog, isRequired: false);
        runner = new RunnerOptions(this, Workload.Watched, input.Catalog);
        trace = new TraceOptions(this);
    }

    protected override int Execute(ParseResult parsed, CancellationToken cancellation)
    {
        var cell = new Cell(1, [], Read(parsed)) { OnlyRun = parsed.GetValue(only) };
        using IRunner machines = runner.Create(parsed, cell.Scenario.Protocol);

        // A traced run is played round by round on any engine.
        runner.SuggestLeaping(parsed, [cell.Scenario with { Runs = cell.Runs - (trace.IsGiven(parsed) ? 1 : 0) }]);
        List<RunResult> results;
        if (output.Folder(parsed) is { } path)
        {
            results = output.Use(parsed, ExperimentOf(parsed, cell) with { Leaps = machines.Leaps }, folder =>
            {
                List<RunResult> shown = PlayAndShow(folder);
                folder.Report();
                return shown;
            });
            Terminal.Remark($"Report: {FolderView.ReportIn(path)}");
        }
        else
        {
            results = PlayAndShow(folder: null);
        }

        bool isViolated = results.Any(result => result.Monitors.Any(monitor => monitor.Verdict == Verdict.Violated));
        return parsed.GetValue(check) && isViolated ? ExitStatus.CheckFailed : ExitStatus.Done;

        List<RunResult> PlayAndShow(ResultFolder? folder)
        {
            List<RunResult> done = [.. folder?.SavedResults ?? []];
            try
            {
                Play(parsed, cell, folder, done, machines, cancellation);
                return done;
            }
            finally
            {
                // Finished runs are worth printing even if their tables or their trace could not be written.
                if (done.Count == cell.Runs)
                {
                    new RunView(cell.Scenario, done).Show(parsed.GetValue(json));
                }
            }
        }
    }

    private Scenario Read(ParseResult parsed)
    {
        HoconObject document = input.Document(parsed);
        if (Section.Root(document).Find("sweep") is not null)
        {
            Terminal.Remark(
                "This file has a sweep block, which `run` leaves out. `dmarket sweep FILE --out DIR` plays it.");
        }

        return input.Reader(parsed).Read(document, input.ReadAndReportMarket(parsed, document));
    }

    private Experiment ExperimentOf(ParseResult parsed, Cell cell) =>
        new(cell.Scenario.Description, [], [cell], Sampling.Fit(
            [cell], output.Points(parsed), output.PlayerCurveRuns(parsed)))
        {
            KeepsResults = true,
            ChosenSampling = (output.Points(parsed), output.PlayerCurveRuns(parsed)),
        };

    private void Play(
        ParseResult parsed, Cell cell, ResultFolder? folder, List<RunResult> done, IRunner machines,
        CancellationToken cancellation)
    {
        Scenario scenario = cell.Scenario;
        using TraceRecorder? recorder = trace.Open(parsed, scenario, cell.FirstRun);
        if (recorder is not null && machines.Leaps)
        {
            Terminal.Remark("A traced run is played round by round, with the draws of the direct engine"
                + (folder is null ? "." : ". The folder gets the leap engine's run of that number."));
        }

        // The folder has the first run's results without its trace, or must not get the traced run.
        bool tracesApart = done.Count > 0 || (folder is not null && machines.Leaps);
        if (recorder is not null && tracesApart)
        {
            recorder.Finish(
                machines.RunAll([recorder.Attach(new RunRequest(scenario, cell.FirstRun))], cancellation).Single());
        }

        TraceRecorder? attached = tracesApart ? null : recorder;

        Terminal.WithProgress(scenario.Protocol.Name, report =>
        {
            var underWay = new ConcurrentDictionary<int, int>();
            int before = done.Count;
            if (folder is null)
            {
                // Without a folder, only a measure of rounds has a use for sampled rounds.
                ImmutableArray<int> sampled = scenario.Measures.Any(create => create().IsOfRounds)
                    ? Sampling.Fit([cell], points: null, playerCurveRuns: null).Rounds(scenario.Horizon)
                    : [];
                foreach (RunResult result in Watch(Enumerable.Range(cell.FirstRun, cell.Runs)
                    .Select(number => new RunRequest(scenario, number) { CurveRounds = sampled })))
                {
                    Hear(result);
                }
            }
            else
            {
                folder.Complete(Watch, (result, _) => Hear(result));
            }

            return done;

            IEnumerable<RunResult> Watch(IEnumerable<RunRequest> requests) => machines.RunAll(
                requests.Select(request => request with { Progress = round => Advance(request.Run, round) })
                    .Select(request => attached?.Attach(request) ?? request),
                cancellation);

            void Advance(int run, int round)
            {
                underWay[run] = round;
                double partly = underWay.Sum(each => (double)each.Value / scenario.Horizon);
                report((done.Count - before + partly) / (cell.Runs - before));
            }

            void Hear(RunResult result)
            {
                Log.Information("Run {Run} ended with digest {Digest}", result.Run, result.Digest);
                underWay.TryRemove(result.Run, out _);
                done.Add(result with { Curve = [] });
                attached?.Finish(result);
                report((double)(done.Count - before) / (cell.Runs - before));
            }
        });
    }
}

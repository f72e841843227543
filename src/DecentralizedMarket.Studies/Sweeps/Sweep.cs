using DecentralizedMarket.Experiments;
using DecentralizedMarket.Simulation;
using DecentralizedMarket.Studies.Folders;
using DecentralizedMarket.Studies.Reports;

namespace DecentralizedMarket.Studies.Sweeps;

/// <summary>One run of a sweep.</summary>
/// <param name="Cell">The number of its combination, from 1.</param>
/// <param name="Values">That combination's value of each swept key, as in the tables.</param>
/// <param name="Scenario">What the combination stands for.</param>
/// <param name="Result">How the run went.</param>
public sealed record SweepRun(
    int Cell, IReadOnlyDictionary<string, string> Values, Scenario Scenario, RunResult Result);

/// <summary>Plays every combination in the <c>sweep</c> block of a scenario file.</summary>
/// <param name="path">The file. Without such a block it is a sweep of one cell.</param>
/// <param name="runner">Where to play, or null for the direct engine on every core.</param>
public sealed class Sweep(string path, IRunner? runner = null)
{
    /// <summary>Assignments such as <c>horizon=1e5</c>, which win over the file.</summary>
    public IReadOnlyList<string> Overrides { get; init; } = [];

    /// <summary>What the file may name.</summary>
    public Catalog Catalog { get; init; } = Catalog.BuiltIn;

    /// <summary>Takes each warning, such as that a cell is left out because its protocol does not fit.</summary>
    public Action<string> Warn { get; init; } = _ => { };

    /// <summary>Plays the runs as they are asked for, cell by cell. Nothing is stored.</summary>
    /// <exception cref="InputException">The file is not a sweep that can be run.</exception>
    /// <exception cref="RunFailedException">A participant failed.</exception>
    public IEnumerable<SweepRun> Run(CancellationToken cancellation = default) =>
        Play(Read(cancellation), cancellation);

    /// <summary>
    /// Writes the tables and the report to a folder as <c>dmarket sweep</c> does, playing only what it lacks.
    /// </summary>
    /// <returns>The path of the report.</returns>
    /// <exception cref="InputException">The file cannot be run, or the folder holds something else.</exception>
    /// <exception cref="RunFailedException">A participant failed, or the folder cannot be written.</exception>
    public string WriteTo(string folder, CancellationToken cancellation = default)
    {
        Experiment experiment =
            Read(cancellation) with { Plugins = PluginHashes.Of(Catalog), Leaps = runner?.Leaps == true };
        using IRunner? own = Runners.OwnUnless(runner);
        using var results = new ResultFolder(folder, experiment);
        results.Complete(requests => (runner ?? own!).RunAll(requests, cancellation), (_, _) => { });
        results.Report();
        return Path.Combine(folder, ReportPage.FileName);
    }

    private Experiment Read(CancellationToken cancellation)
    {
        Experiment experiment = new SweepReader(Catalog, Warn).Read(path, Overrides, cancellation: cancellation);
        foreach (Cell cell in experiment.Cells.Where(cell => cell.NotApplicable is not null))
        {
            Warn($"cell {cell.Number} ({cell.Label}) is left out: {cell.NotApplicable}");
        }

        return experiment;
    }

    private IEnumerable<SweepRun> Play(Experiment experiment, CancellationToken cancellation)
    {
        using IRunner? own = Runners.OwnUnless(runner);
        Dictionary<Cell, ImmutableDictionary<string, string>> values = experiment.Cells.ToDictionary(
            cell => cell,
            cell => experiment.Axes.Zip(cell.Values)
                .ToImmutableDictionary(each => each.First, each => each.Second.Text));
        foreach ((RunResult result, (Cell cell, _)) in (runner ?? own!)
            .RunAll(experiment.Requests(experiment.Schedule), cancellation).Zip(experiment.Schedule))
        {
            yield return new SweepRun(cell.Number, values[cell], cell.Scenario, result);
        }
    }
}

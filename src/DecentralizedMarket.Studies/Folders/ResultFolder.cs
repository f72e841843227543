using System.Diagnostics;
using DecentralizedMarket.Experiments;
using DecentralizedMarket.Experiments.Files;
using DecentralizedMarket.Hocon.Text;
using DecentralizedMarket.Simulation;
using DecentralizedMarket.Studies.Sweeps;

namespace DecentralizedMarket.Studies.Folders;

/// <summary>
/// The folder of one experiment, held for this process alone. It plays the runs that the folder still lacks.
/// </summary>
internal sealed class ResultFolder : IDisposable
{
    /// <summary>The one file that differs between two plays of an experiment.</summary>
    public const string TimingsFile = "timings.csv";

    // What a disk, a file manager or an attempt that was killed at once leaves in a folder that is otherwise empty.
    private static readonly string[] IgnoredFiles =
    [
        FolderLock.FileName, Manifest.FileName + AtomicFile.DraftSuffix,
        "lost+found", ".DS_Store", "desktop.ini", "Thumbs.db", ".gitignore", ".gitkeep",
    ];

    private readonly string folder;
    private readonly Experiment experiment;
    private readonly IDisposable folderLock;
    private readonly ResultWriter writer;

    /// <exception cref="InputException">
    /// The folder holds something else, or is in use. Nothing in it has changed.
    /// </exception>
    public ResultFolder(string folder, Experiment experiment, TimeProvider? time = null)
    {
        this.folder = folder;
        this.experiment = experiment;
        var manifest = Manifest.Of(experiment);
        RefuseAnother(manifest);
        Writing(() => Directory.CreateDirectory(folder));
        folderLock = Writing(() => FolderLock.Take(folder));
        try
        {
            // Another process may have filled the folder before the lock was ours.
            RefuseAnother(manifest);
            writer = Writing(() => Prepare(manifest, time ?? TimeProvider.System));
        }
        catch
        {
            folderLock.Dispose();
            throw;
        }
    }

    /// <summary>How many runs are safely on disk.</summary>
    public int Saved => writer.Saved;

    /// <summary>
    /// The saved results, without their curves, of an experiment that <see cref="Experiment.KeepsResults"/>.
    /// </summary>
    public IEnumerable<RunResult> SavedResults => Saved == 0 ? [] : ResultWriter.ReadResults(folder).Take(Saved);

    /// <summary>
    /// Plays and records the missing runs, and passes each result on. However it ends, finished runs are saved.
    /// </summary>
    /// <param name="play">Gives one result per request, in order.</param>
    /// <param name="hear">Takes each new result, and the share of the missing work that is now done.</param>
    public void Complete(Func<IEnumerable<RunRequest>, IEnumerable<RunResult>> play, Action<RunResult, double> hear)
    {
        static double Work(Cell cell) =>
            (double)cell.Scenario.Horizon * (cell.Scenario.Market.PlayerCount + cell.Scenario.Market.ArmCount);

        int before = Saved;
        DateTime started = DateTime.UtcNow;
        long clock = Stopwatch.GetTimestamp();
        IEnumerable<(Cell Cell, int Run)> missing = experiment.Schedule.Skip(before);
        double done = 0;
        double all = missing.Sum(each => Work(each.Cell));
        try
        {
            foreach ((RunResult result, (Cell cell, _)) in play(experiment.Requests(before)).Zip(missing))
            {
                Writing(() => writer.Add(cell, result));
                hear(result, (done += Work(cell)) / all);
            }
        }
        finally
        {
            Writing(writer.Save);
        }

        string? row = Saved > before ? Timings.Row(started, Saved - before, Stopwatch.GetElapsedTime(clock)) : null;
        Writing(() => Timings.Add(folder, row));
    }

    /// <summary>
    /// Lets the caller write further files into the folder, with a failure reported like any other here.
    /// </summary>
    public T Write<T>(Func<string, T> write) => Writing(() => write(folder));

    public void Dispose()
    {
        writer.Dispose();
        folderLock.Dispose();
    }

    private void RefuseAnother(Manifest asked)
    {
        string? problem = folder.Length == 0 ? throw new InputException("--out: the name of the folder is empty")
            : File.Exists(folder) ? "this is a file"
            : File.Exists(Path.Combine(folder, Manifest.FileName)) ? Objection(Manifest.Read(folder), asked)
            : Directory.Exists(folder)
                && Directory.EnumerateFileSystemEntries(folder).Select(Path.GetFileName).Except(IgnoredFiles).Any()
                ? "this folder holds other files, and no results"
            : null;
        if (problem is not null)
        {
            throw new InputException(
                $"{UserText.Escape(folder)}: {problem}. It is left as it is; choose another folder");
        }
    }

    private string? Objection(Manifest held, Manifest asked)
    {
        if (held.Difference(asked) is { } difference)
        {
            return $"this folder holds a different experiment: {difference}";
        }

        // Other code may give other numbers, and one table must not mix them. A finished folder gains no rows.
        return held.Commit is { } begun && asked.Commit is { } now && begun != now && !IsFinished()
            ? $"commit {UserText.Clip(begun, 64)} of dmarket began this experiment and must finish it, but this is "
                + $"commit {now}"
            : null;
    }

    private bool IsFinished() =>
        File.Exists(Path.Combine(folder, Checkpoint.FileName)) && Checkpoint.Read(folder).Runs == experiment.Runs;

    private ResultWriter Prepare(Manifest manifest, TimeProvider time)
    {
        WriteUnlessThere(Manifest.FileName, () => FolderJson.Write(manifest));
        var opened = new ResultWriter(folder, experiment, time);
        try
        {
            foreach ((Cell cell, CellEntry entry) in experiment.Cells.Zip(manifest.Cells))
            {
                WriteUnlessThere(entry.Scenario, () => ScenarioFile.Write(cell.Scenario));
            }

            return opened;
        }
        catch
        {
            opened.Dispose();
            throw;
        }
    }

    private void WriteUnlessThere(string name, Func<string> text)
    {
        string path = Path.Combine(folder, name);
        if (!File.Exists(path))
        {
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            AtomicFile.Write(path, text());
        }
    }

    private void Writing(Action write) => Writing(() =>
    {
        write();
        return 0;
    });

    private T Writing<T>(Func<T> write)
    {
        try
        {
            return write();
        }

        catch (Exception failure) when (OutputFile.IsWriteFailure(failure))
        {
            throw new RunFailedException(
                $"cannot write to {UserText.Escape(folder)}: {OutputFile.Reason(failure)}", failure);
        }
    }
}

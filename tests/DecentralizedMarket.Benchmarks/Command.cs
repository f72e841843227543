using System.ComponentModel;
using System.Diagnostics;

namespace DecentralizedMarket.Benchmarks;

/// <summary>The wall time of a whole command, and the processor time and peak resident memory of its process.</summary>
internal readonly record struct Cost(double Seconds, double ProcessorSeconds, double Megabytes);

/// <summary>A built <c>dmarket</c>, run in a scratch folder that is deleted afterwards.</summary>
internal sealed class Command(string path) : IDisposable
{
    private const int CheckFailed = 1;
    private static readonly TimeSpan SamplingInterval = TimeSpan.FromMilliseconds(5);

    private readonly string program = Path.GetFullPath(path);
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("dmarket-bench-");

    public string PathOf(string name) => Path.Combine(folder.FullName, name);

    /// <summary>The wall time alone, since sampling the rest would take a core from a command that uses both.</summary>
    public double Time(string arguments) => Measure(arguments, Timeout.InfiniteTimeSpan).Seconds;

    public Cost Measure(string arguments) => Measure(arguments, SamplingInterval);

    public void Dispose() => folder.Delete(recursive: true);

    private Cost Measure(string arguments, TimeSpan interval)
    {
        long start = Stopwatch.GetTimestamp();
        using Process process = Process.Start(new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = folder.FullName,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;
        Task<string> errors = process.StandardError.ReadToEndAsync();
        Task output = process.StandardOutput.BaseStream.CopyToAsync(Stream.Null);

        // The system forgets what a process has used when it ends, so that is read while it runs.
        Cost cost = default;
        while (!process.WaitForExit(interval))
        {
            cost = Sample(process, cost);
        }

        double seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;
        output.Wait();
        return process.ExitCode is 0 or CheckFailed
            ? cost with { Seconds = seconds }
            : throw new InvalidOperationException($"dmarket {arguments} failed: {errors.Result}");
    }

    private static Cost Sample(Process process, Cost last)
    {
        try
        {
            process.Refresh();
            return last with
            {
                ProcessorSeconds = process.TotalProcessorTime.TotalSeconds,
                Megabytes = Math.Max(last.Megabytes, Math.Max(process.PeakWorkingSet64, process.WorkingSet64) / 1e6),
            };
        }
        catch (Exception failure) when (failure is InvalidOperationException or Win32Exception)
        {
            // It has just ended.
            return last;
        }
    }
}

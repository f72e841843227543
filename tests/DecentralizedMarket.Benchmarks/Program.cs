using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using DecentralizedMarket.Benchmarks;
using Perfolizer.Horology;

if (args is ["cluster", string dmarket])
{
    ClusterSpeed.Measure(dmarket);
    return 0;
}

if (args is ["python", string tool, string python])
{
    PythonSpeed.Measure(tool, python);
    return 0;
}

if (args is ["leap", string market])
{
    LeapSpeed.Measure(market);
    return 0;
}

if (args is ["coverage"])
{
    IntervalCoverage.Measure();
    return 0;
}

if (args is ["calibrate", string count, .. string[] names] && int.TryParse(count, out int seeds))
{
    return CalibrationReport.Print(seeds, names) ? 0 : 1;
}

if (args is ["scale", string program, .. string[] filters])
{
    Scaling.Measure(program, filters);
    return 0;
}

if (args is ["compare", string before, string after, .. string[] cases])
{
    BuildComparison.Print(before, after, cases);
    return 0;
}

// A process per case, so that the JIT tunes for one protocol as it does for a user.
// Short, as there are over a hundred cases.
Job job = Job.Default.WithIterationTime(TimeInterval.FromMilliseconds(200)).WithWarmupCount(4).WithIterationCount(5)
    .WithMinInvokeCount(1).WithUnrollFactor(1).WithEvaluateOverhead(false).WithGcConcurrent(false);
ManualConfig config = DefaultConfig.Instance.AddJob(job).AddDiagnoser(MemoryDiagnoser.Default)
    .WithBuildTimeout(TimeSpan.FromMinutes(10));
var summaries = BenchmarkSwitcher.FromAssembly(typeof(Ratios).Assembly)
    .Run(args is [] ? ["--filter", "*"] : args, config)
    .ToList();
new Ratios(summaries).Print();
return summaries.SelectMany(summary => summary.Reports).All(report => report.Success) ? 0 : 1;

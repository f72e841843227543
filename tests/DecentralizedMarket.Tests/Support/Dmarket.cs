using System.Diagnostics;
using System.Text;
using System.Text.Json.Nodes;

namespace DecentralizedMarket.Tests.Support;

internal sealed record Outcome(int Status, string Output, string Errors)
{
    /// <summary>Standard output as JSON, after asserting that the command succeeded.</summary>
    public JsonNode Json
    {
        get
        {
            Assert.True(Status == 0, $"exit status {Status}: {Errors}");
            return JsonNode.Parse(Output)!;
        }
    }
}

/// <summary>The real program, run in a scratch folder that is deleted afterwards.</summary>
internal sealed class Dmarket : IDisposable
{
    /// <summary>Only stops a hang from blocking the test run. No test depends on how long anything takes.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromMinutes(5);

    public static string Repository { get; } = FindRepository();

    public string Folder { get; } = Directory.CreateTempSubdirectory("dmarket-test-").FullName;

    /// <summary>The path of a file under hocon/.</summary>
    public static string Example(string name) => Path.Combine(Repository, "hocon", name);

    public string PathOf(string name) => Path.Combine(Folder, name);

    public string Write(string name, string text)
    {
        File.WriteAllText(PathOf(name), text);
        return name;
    }

    public Process Start(params IEnumerable<string> arguments) => Process.Start(
        new ProcessStartInfo(
            Path.Combine(AppContext.BaseDirectory, OperatingSystem.IsWindows() ? "dmarket.exe" : "dmarket"), arguments)
        {
            WorkingDirectory = Folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardOutputEncoding = Encoding.UTF8,
            StandardErrorEncoding = Encoding.UTF8,
            Environment = { ["DMARKET_PYTHON"] = arguments.Contains("--allow-external") ? Programs.Numpy : null },
        })!;

    public Outcome Run(params IEnumerable<string> arguments)
    {
        using Process process = Start(arguments);
        return Finish(process);
    }

    /// <summary>Runs a line in which <c>dmarket</c> is the real program.</summary>
    public Outcome Bash(string line) => InShell(Folder, [Programs.Bash!, "-c", line]);

    public Outcome PowerShell(string line)
    {
        string script =
            PathOf(Write("pasted.ps1", $"Set-Location -LiteralPath $PSScriptRoot\n{line}\nexit $LASTEXITCODE\n"));
        return InShell(Repository, [.. Programs.PowerShell!, "-NoProfile", "-File", script]);
    }

    public static Outcome Finish(Process process)
    {
        // Threads of their own, since tests that block the pool would starve asynchronous reads.
        Task<string> output = Task.Factory.StartNew(process.StandardOutput.ReadToEnd, TaskCreationOptions.LongRunning);
        Task<string> errors = Task.Factory.StartNew(process.StandardError.ReadToEnd, TaskCreationOptions.LongRunning);
        if (!process.WaitForExit(Patience))
        {
            process.Kill(entireProcessTree: true);
            Assert.Fail("dmarket hung");
        }

        return new Outcome(process.ExitCode, output.Result, errors.Result);
    }

    public void Dispose() => Directory.Delete(Folder, recursive: true);

    private static Outcome InShell(string folder, string[] command)
    {
        using Process shell = Process.Start(new ProcessStartInfo(command[0], command[1..])
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardOutputEncoding = Encoding.UTF8,
            StandardErrorEncoding = Encoding.UTF8,
            Environment =
            {
                ["PATH"] = AppContext.BaseDirectory + Path.PathSeparator + Environment.GetEnvironmentVariable("PATH"),
                ["POWERSHELL_TELEMETRY_OPTOUT"] = "1",
            },
        })!;
        return Finish(shell);
    }

    private static string FindRepository()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "DecentralizedMarket.sln")))
        {
            folder = folder.Parent ?? throw new InvalidOperationException("The tests must run inside the repository.");
        }

        return folder.FullName;
    }
}

using System.Diagnostics;

namespace DecentralizedMarket.Tests.Support;

/// <summary>
/// Programs that some tests need. Without one such a test is skipped, except in CI, where it must fail.
/// </summary>
internal static class Programs
{
    private static readonly Lazy<string[]?> FoundPowerShell = new(FindPowerShell);
    private static readonly Lazy<string?> FoundNumpy = new(() => FindAll("python3").FirstOrDefault(HasNumpy));

    public static string? Bash { get; } = OperatingSystem.IsWindows() ? null : Find("bash");

    /// <summary>The command that starts it in the repository's folder.</summary>
    public static string[]? PowerShell => FoundPowerShell.Value;

    public static string? Python { get; } = Find("python3");

    /// <summary>An interpreter that has numpy.</summary>
    public static string? Numpy => FoundNumpy.Value;

    public static string? Chromium { get; } = Find("chromium", "chromium-browser", "google-chrome", "chrome.exe");

    public static string? SkipWithout(string? path, string name) =>
        path is null && Environment.GetEnvironmentVariable("CI") != "true" ? $"There is no {name} on the PATH." : null;

    private static string[]? FindPowerShell()
    {
        if (Find("pwsh", "pwsh.exe") is { } installed)
        {
            return [installed];
        }

        using Process tool = Process.Start(new ProcessStartInfo("dotnet", ["pwsh", "-Version"])
        {
            WorkingDirectory = Dmarket.Repository,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;
        return Dmarket.Finish(tool).Status == 0 ? ["dotnet", "pwsh"] : null;
    }

    private static bool HasNumpy(string python)
    {
        using Process process = Process.Start(new ProcessStartInfo(python, ["-c", "import numpy"])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;
        return Dmarket.Finish(process).Status == 0;
    }

    private static string? Find(params string[] names) => FindAll(names).FirstOrDefault();

    private static IEnumerable<string> FindAll(params string[] names) =>
        (Environment.GetEnvironmentVariable("PATH") ?? "")
        .Split(Path.PathSeparator)
        .SelectMany(folder => names.Select(name => Path.Combine(folder, name)))
        .Where(File.Exists);
}

/// <summary>A test that needs signals, named pipes or a shell.</summary>
internal sealed class UnixFactAttribute : FactAttribute
{
    public UnixFactAttribute() => Skip = OperatingSystem.IsWindows() ? "It needs a Unix system." : null;
}

/// <summary>A test that needs /dev/full and bash.</summary>
internal sealed class LinuxFactAttribute : FactAttribute
{
    public LinuxFactAttribute() =>
        Skip = OperatingSystem.IsLinux() ? Programs.SkipWithout(Programs.Bash, "bash") : "It needs Linux.";
}

internal sealed class LinuxTheoryAttribute : TheoryAttribute
{
    public LinuxTheoryAttribute() => Skip = new LinuxFactAttribute().Skip;
}

internal sealed class BashFactAttribute : FactAttribute
{
    public BashFactAttribute() => Skip = new UnixFactAttribute().Skip ?? Programs.SkipWithout(Programs.Bash, "bash");
}

internal sealed class PowerShellFactAttribute : FactAttribute
{
    public PowerShellFactAttribute() => Skip = Programs.SkipWithout(Programs.PowerShell?[0], "pwsh");
}

internal sealed class ChromiumFactAttribute : FactAttribute
{
    public ChromiumFactAttribute() => Skip = Programs.SkipWithout(Programs.Chromium, "Chromium");
}

internal sealed class PythonFactAttribute : FactAttribute
{
    public PythonFactAttribute() => Skip = Programs.SkipWithout(Programs.Python, "python3");
}

internal sealed class PythonTheoryAttribute : TheoryAttribute
{
    public PythonTheoryAttribute() => Skip = Programs.SkipWithout(Programs.Python, "python3");
}

internal sealed class NumpyFactAttribute : FactAttribute
{
    public NumpyFactAttribute() => Skip = Programs.SkipWithout(Programs.Numpy, "python3 with numpy");
}

internal sealed class NumpyTheoryAttribute : TheoryAttribute
{
    public NumpyTheoryAttribute() => Skip = new NumpyFactAttribute().Skip;
}

using System.Text.RegularExpressions;

namespace DecentralizedMarket.Simulation;

/// <summary>
/// The names of custom messages, measures and adversaries, which become words in scenarios, columns and file names.
/// </summary>
internal static partial class Identifier
{
    public const string Rule = "a name is lower-case words or numbers joined by hyphens, of up to 40 characters";

    public static bool IsValid(string? name) => name is { Length: <= 40 } && Pattern().IsMatch(name);

    [GeneratedRegex(@"\A[a-z][a-z0-9]*(-[a-z0-9]+)*\z")]
    private static partial Regex Pattern();
}

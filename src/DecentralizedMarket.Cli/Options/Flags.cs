using System.CommandLine;
using System.Globalization;
using DecentralizedMarket.Hocon.Text;

namespace DecentralizedMarket.Cli.Options;

/// <summary>Adds single options to a verb.</summary>
internal static class Flags
{
    public static Option<bool> AddJson(this Command verb) =>
        verb.AddSwitch("--json", "Print one JSON document in place of tables");

    public static Option<bool> AddSwitch(this Command verb, string name, string description) =>
        verb.Added(new Option<bool>(name) { Description = description });

    public static Option<string?> AddText(this Command verb, string name, string valueName, string description) =>
        verb.Added(new Option<string?>(name) { Description = description, HelpName = valueName });

    /// <summary>An option that may be repeated.</summary>
    public static Option<string[]> AddTexts(this Command verb, string name, string valueName, string description) =>
        verb.Added(new Option<string[]>(name) { Description = description, HelpName = valueName });

    public static Option<string?> AddWord(this Command verb, string name, string[] words, string description) =>
        verb.Added(new Option<string?>(name) { Description = description }.AcceptOnlyFromAmong(words));

    /// <summary>An option that takes some of the words, repeated or with commas between.</summary>
    public static Option<string[]> AddWords(
        this Command verb, string name, IReadOnlyList<string> words, string description) =>
        verb.Added(new Option<string[]>(name)
        {
            Description = $"{description}: {string.Join(", ", words)}",
            HelpName = "a,b",
            CustomParser = result =>
            {
                string[] given = SplitAtCommas(result.Tokens.Select(token => token.Value));
                if (given.Except(words).FirstOrDefault() is { } unknown)
                {
                    result.AddError($"{name}: unknown value {UserText.Show(unknown)}; {Spelling.Hint(unknown, words)}");
                }

                return given;
            },
        });

    /// <summary>A whole number within limits, which may be written like 1e6.</summary>
    public static Option<int?> AddCount(this Command verb, string name, int least, int most, string description) =>
        verb.Added(new Option<int?>(name)
        {
            Description = description,
            HelpName = "N",
            CustomParser = result =>
            {
                string text = result.Tokens[0].Value;
                if (Numbers.ParseWhole(text) is { } number && number >= least && number <= most)
                {
                    return (int)number;
                }

                result.AddError(
                    $"{name}: expected a whole number from {least} to {most}, but found {UserText.Show(text)}.");
                return null;
            },
        });

    public static Option<double?> AddDelta(this Command verb) => verb.Added(new Option<double?>("--delta")
    {
        Description = "The share of runs that may fail by chance [default: the protocol's, or 0.05]",
        HelpName = "P",
        CustomParser = result =>
        {
            string text = result.Tokens[0].Value;
            if (double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double share)
                && share is >= 0 and < 1)
            {
                return share;
            }

            result.AddError($"--delta: expected a probability from 0 to below 1, but found {UserText.Show(text)}.");
            return null;
        },
    });

    /// <summary>The flag and its value as they were typed, or nothing.</summary>
    public static string[] Given(ParseResult parsed, Option flag) =>
        parsed.GetResult(flag) is { Tokens: [var token, ..] } ? [flag.Name, token.Value] : [];

    /// <summary>The items of an option that may be repeated, or have commas between.</summary>
    public static string[] SplitAtCommas(IEnumerable<string>? given) =>
        [.. (given ?? []).SelectMany(text => text.Split(',', StringSplitOptions.TrimEntries))];

    private static Option<T> Added<T>(this Command verb, Option<T> option)
    {
        verb.Add(option);
        return option;
    }
}

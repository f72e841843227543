using System.Text.Json;
using DecentralizedMarket.Hocon.Text;
using DecentralizedMarket.Interop.External;
using DecentralizedMarket.Protocols;

namespace DecentralizedMarket.Interop.Python;

/// <summary>What the class of a dmarket.Player or Population declares about its protocol.</summary>
internal static class PythonDeclarations
{
    public const string Bound = "regret_bound";
    public const string Time = "learning_time";

    /// <summary>The scenario's values, with the class's attributes for the keys that it leaves out.</summary>
    public static OptionValues AddAttributes(OptionValues values, PythonClass type, Action<string> warn)
    {
        foreach (Option key in ScenarioDeclaredProtocol.Declarations.Where(key => !values.Has(key.Name)))
        {
            if (type.Attribute(key.Name) is { } attribute && ValueOf(key, attribute, type, warn) is { } value)
            {
                values = values.With(key.Name, value);
            }
        }

        return values;
    }

    public static double[]? BoundOf(PythonClass type, TrueMarket market, Rules rules) => type.AskStatic(
        Bound,
        "None, a finite number, or one for each player",
        rules,
        double[]? (bound) => bound.ValueKind switch
        {
            _ when bound.IsNone() => null,
            JsonValueKind.Array => [.. bound.EnumerateArray().Select(each => each.GetDouble())],
            _ => [.. Enumerable.Repeat(bound.GetDouble(), rules.PlayerCount)],
        },
        FieldsOf(market, rules));

    public static double? LearningTimeOf(PythonClass type, TrueMarket market, Rules rules) => type.AskStatic(
        Time,
        "None or a finite number",
        rules,
        double? (time) => time.IsNone() ? null : time.GetDouble(),
        FieldsOf(market, rules));

    // A class may have an attribute of the same name for its own use, so one that does not fit is no error.
    private static object? ValueOf(Option key, JsonElement attribute, PythonClass type, Action<string> warn)
    {
        if (attribute.ValueKind == JsonValueKind.Number)
        {
            double number = attribute.GetDouble();
            return key.Kind == OptionKind.Number && number >= key.Least && number <= key.Most ? number : null;
        }

        ImmutableArray<string> words = [.. attribute.EnumerateArray().Select(word => word.GetString()!)];
        if (key.Kind == OptionKind.Number || words.IsEmpty || (key.Kind == OptionKind.Word && words.Length > 1))
        {
            return null;
        }

        if (words.Except(key.Words).FirstOrDefault() is { } unknown)
        {
            warn($"{type.Name}.{key.Name} declares nothing, since {UserText.Show(unknown)} is unknown; "
                + Spelling.Hint(unknown, key.Words));
            return null;
        }

        return key.Kind == OptionKind.Word ? words[0] : words;
    }

    private static object FieldsOf(TrueMarket market, Rules rules)
    {
        string[] Names(Side side, int count) =>
            [.. Enumerable.Range(0, count).Select(number => rules.TitleOf(new(side, number)).Split(' ', 2)[1])];

        return new
        {
            playerNames = Names(Side.Player, rules.PlayerCount),
            armNames = Names(Side.Arm, rules.ArmCount),
            market.Means,
            market.Optimal,
            market.Pessimal,
            market.ArmMeans,
        };
    }
}

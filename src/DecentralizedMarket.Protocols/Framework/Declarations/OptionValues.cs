using System.Globalization;

namespace DecentralizedMarket.Protocols;

/// <summary>Values of options, by name. Immutable.</summary>
public sealed class OptionValues
{
    private readonly Dictionary<string, object> values;

    private OptionValues(Dictionary<string, object> values) => this.values = values;

    /// <summary>No values, so that every option takes its default.</summary>
    public static OptionValues None { get; } = new([]);

    internal IEnumerable<KeyValuePair<string, object>> All => values;

    private object this[string name] =>
        values.TryGetValue(name, out object? value)
            ? value
            : throw new ArgumentException($"There is no value for {name}.");

    /// <summary>These values with one added or replaced.</summary>
    public OptionValues With(string name, object value) => new(new(values) { [name] = value });

    /// <summary>Whether the option has a value.</summary>
    public bool Has(string name) => values.ContainsKey(name);

    /// <summary>The value of an <see cref="OptionKind.Number"/>.</summary>
    public double Number(string name) => Convert.ToDouble(this[name], CultureInfo.InvariantCulture);

    /// <summary>The value of an <see cref="OptionKind.Count"/>.</summary>
    public int Count(string name) => Convert.ToInt32(this[name], CultureInfo.InvariantCulture);

    /// <summary>The value of an <see cref="OptionKind.Count"/> that has no default, or null.</summary>
    public int? CountIfGiven(string name) => Has(name) ? Count(name) : null;

    /// <summary>The value of an <see cref="OptionKind.Word"/>, or of another kind that is one text.</summary>
    public string Word(string name) => (string)this[name];

    /// <summary>The value of an <see cref="OptionKind.Arm"/>.</summary>
    public int Arm(string name) => (int)this[name];

    /// <summary>The value of an <see cref="OptionKind.Arms"/>.</summary>
    public ImmutableArray<int> Arms(string name) => [.. (IEnumerable<int>)this[name]];

    /// <summary>The value of an <see cref="OptionKind.Players"/>.</summary>
    public ImmutableArray<int> Players(string name) => [.. (IEnumerable<int>)this[name]];

    /// <summary>The value of an <see cref="OptionKind.Texts"/>.</summary>
    public ImmutableArray<string> Texts(string name) => [.. (IEnumerable<string>)this[name]];

    /// <summary>These values without any that the options do not declare.</summary>
    internal OptionValues Only(IReadOnlyList<Option> options) =>
        new(values.Where(each => options.Any(option => option.Name == each.Key)).ToDictionary());

    /// <summary>These values checked against their declarations, with the defaults filled in.</summary>
    /// <exception cref="ArgumentException">A value is unknown, invalid, or required and missing.</exception>
    public OptionValues Resolve(IReadOnlyList<Option> options, double noiseScale = 1)
    {
        if (values.Keys.Except(options.Select(option => option.Name)).FirstOrDefault() is { } unknown)
        {
            throw new ArgumentException($"There is no option {unknown}.");
        }

        var resolved = new Dictionary<string, object>();
        foreach (Option option in options)
        {
            object? value = values.GetValueOrDefault(option.Name) ?? option.Default switch
            {
                double published when option.ScalesWithVariance => published * noiseScale * noiseScale,
                null when option.IsRequired => throw new ArgumentException($"The option {option.Name} is required."),
                var plain => plain,
            };
            if (value is not null)
            {
                resolved[option.Name] = option.Accept(value);
            }
        }

        return new(resolved);
    }
}

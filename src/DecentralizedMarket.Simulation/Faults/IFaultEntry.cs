namespace DecentralizedMarket.Simulation;

/// <summary>
/// One entry of a scenario's <c>faults</c>, as a kind of fault reads it. A value of the wrong type or out of range
/// throws an error that names its place in the file.
/// </summary>
internal interface IFaultEntry
{
    bool Has(string key);

    int? Count(string key, int least, int most);

    double? Number(string key, double least, double most);

    bool? Flag(string key);

    /// <summary>One of the given members, or of all if none is given.</summary>
    T? Word<T>(string key, params T[] allowed)
        where T : struct, Enum;

    /// <summary>What <c>message</c> names: a built-in kind, or one of the protocol's custom messages.</summary>
    MessageRoute? Message();

    /// <summary>Empty if the key is missing.</summary>
    ImmutableArray<int> Players(string key);

    /// <summary>Empty if the key is missing.</summary>
    ImmutableHashSet<Party> Parties(string key, ImmutableArray<Role> roles);

    /// <summary>A required list of lists of participants.</summary>
    ImmutableArray<ImmutableHashSet<Party>> Groups(string key);

    /// <summary>The participant named by <c>player</c>, <c>arm</c> or <c>platform</c>.</summary>
    Party Who();

    /// <summary>An error at the key's value, for the caller to throw.</summary>
    Exception Error(string key, string problem);

    /// <summary>The error that a required key is missing, for the caller to throw.</summary>
    Exception Missing(string key);
}

/// <summary>Players by number, as the value of a key that a fault writes.</summary>
internal sealed record PlayerList(IEnumerable<int> Players);

using System.Runtime.CompilerServices;

namespace DecentralizedMarket.Simulation;

/// <summary>When a hunt tries a kind of fault.</summary>
internal enum HuntPolicy
{
    /// <summary>From the start. A violation by so gentle a fault says most.</summary>
    First,

    /// <summary>In the second half of the budget.</summary>
    Later,

    /// <summary>At the end of the budget, since few protocols are meant to survive it.</summary>
    Last,

    /// <summary>Only if the user names it.</summary>
    OnRequest,
}

/// <summary>
/// What scenario files and hunts need to know of one kind of fault. Each fault's record declares its own, and nothing
/// else lists the kinds.
/// </summary>
internal sealed class FaultKind
{
    // A blank instance of each record is enough to ask it for its name and its declaration.
    private static readonly OrderedDictionary<string, FaultKind> ByName = new(typeof(Fault).Assembly.GetTypes()
        .Where(type => type.IsSubclassOf(typeof(Fault)) && !type.IsAbstract)
        .Select(type => (Fault)RuntimeHelpers.GetUninitializedObject(type))
        .Where(blank => blank.Declaration is not null)
        .Select(blank => KeyValuePair.Create(blank.Kind, blank.Declaration!))
        .OrderBy(each => each.Value.Order)
        .ThenBy(each => each.Key, StringComparer.Ordinal));

    public static ImmutableArray<string> Names { get; } = [.. ByName.Keys];

    /// <summary>Its place in <see cref="Names"/>. A hunt draws by place, so a new kind goes last.</summary>
    public required int Order { get; init; }

    /// <summary>The keys that it takes, beside <c>kind</c> and those that say when it fires.</summary>
    public required ImmutableArray<string> Keys { get; init; }

    /// <summary>Makes the fault from those keys.</summary>
    public required Func<IFaultEntry, Fault> Read { get; init; }

    /// <summary>Makes a random fault of this kind, for hunts and fuzz tests. The caller picks its rounds.</summary>
    public required Func<IFaultRandom, Fault> Draw { get; init; }

    public required HuntPolicy Hunt { get; init; }

    public static FaultKind Named(string name) => ByName[name];
}

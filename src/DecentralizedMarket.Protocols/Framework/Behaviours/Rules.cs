using System.Collections.Concurrent;

namespace DecentralizedMarket.Protocols;

/// <summary>What everybody in a run knows from the start. It holds nobody's preferences.</summary>
/// <param name="playerCount">The number of players, N.</param>
/// <param name="capacities">Each arm's capacity, as the arm announces it.</param>
/// <param name="horizon">The number of rounds, T.</param>
/// <param name="options">The protocol's options, defaults included.</param>
public sealed class Rules(int playerCount, ImmutableArray<int> capacities, int horizon, OptionValues options)
{
    private readonly ConcurrentDictionary<Type, object> shared = new();

    /// <summary>The number of players, N.</summary>
    public int PlayerCount => playerCount;

    /// <summary>The number of arms, K.</summary>
    public int ArmCount => capacities.Length;

    /// <summary>Each arm's capacity.</summary>
    public ImmutableArray<int> Capacities => capacities;

    /// <summary>The number of rounds, T.</summary>
    public int Horizon => horizon;

    /// <summary>The protocol's options, defaults included.</summary>
    public OptionValues Options => options;

    /// <summary>Sigma for Gaussian rewards, and otherwise 1: the scale that published constants assume.</summary>
    public double NoiseScale { get; init; } = 1;

    /// <summary>Whether every payment is 0 or 1.</summary>
    public bool RewardsAreBernoulli { get; init; }

    /// <summary>
    /// The smallest gap between two means of any player, for a protocol that declares it known, and otherwise null.
    /// </summary>
    public double? SmallestGap { get; init; }

    /// <summary>The runs that this one is played in step with, itself included.</summary>
    internal Cohort Cohort { get; init; } = new(runs: 1);

    /// <summary>This run's place in its cohort, from 0.</summary>
    internal int PlaceInCohort { get; init; }

    /// <summary>Names a participant in a failure, such as "player ann".</summary>
    internal Func<Peer, string> TitleOf { get; init; } = peer => $"{peer.Side} {peer.Number}";

    /// <summary>
    /// One copy per run of a value that every player would otherwise derive for itself, kept by its type. It must be
    /// immutable, or a cache whose answers do not depend on who asked before.
    /// </summary>
    public T Shared<T>(Func<Rules, T> derive)
        where T : class => (T)shared.GetOrAdd(typeof(T), _ => derive(this));
}

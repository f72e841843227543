using DecentralizedMarket.Simulation;
using DecentralizedMarket.Studies.Refutations.Markets;

namespace DecentralizedMarket.Studies.Refutations.Search;

/// <summary>What a search tries: a market, rewards, a horizon, faults, deviations and a seed.</summary>
/// <param name="Settings">All of those but a drawn market.</param>
/// <param name="Market">The market, or null for that of the settings.</param>
internal sealed record Case(Scenario Settings, MarketDraft? Market)
{
    public ImmutableArray<Fault> Faults => Settings.Faults;

    public Case With(IEnumerable<Fault> faults) => this with { Settings = Settings with { Faults = [.. faults] } };

    public Case With(Rewards rewards) =>
        this with { Settings = Settings with { Rewards = rewards with { Seed = Settings.Rewards.Seed } } };

    public Case WithOtherSeeds(int steps) => this with { Settings = Settings.WithOtherSeeds(steps) };

    public Case Without(Party gone) =>
        With(Faults.Select(fault => fault.Without(gone)).OfType<Fault>()) with { Market = Market!.Without(gone) };
}

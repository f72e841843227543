using DecentralizedMarket.Simulation;
using DecentralizedMarket.Studies.Refutations.Markets;

namespace DecentralizedMarket.Studies.Refutations.Search;

/// <summary>What a search varies.</summary>
/// <param name="Market">The market, or null for the scenario's own.</param>
/// <param name="Faults">The faults that were searched for.</param>
internal sealed record Candidate(MarketDraft? Market, ImmutableArray<Fault> Faults)
{
    public Candidate Without(Party gone) =>
        new(Market!.Without(gone), [.. Faults.Select(fault => fault.Without(gone)).OfType<Fault>()]);
}

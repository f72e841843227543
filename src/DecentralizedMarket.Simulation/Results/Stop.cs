namespace DecentralizedMarket.Simulation;

/// <summary>How a protocol stopped a run.</summary>
/// <param name="Round">The last round played, or 0 if it stopped before the first.</param>
/// <param name="Samples">The payments that all players had drawn by then, silent rounds left out.</param>
/// <param name="Recommendation">The recommended arm, or none, of each player.</param>
/// <param name="IsStable">Whether that is stable under the true preferences, among those not gone for good.</param>
public sealed record Stop(int Round, long Samples, ImmutableArray<int> Recommendation, bool IsStable);

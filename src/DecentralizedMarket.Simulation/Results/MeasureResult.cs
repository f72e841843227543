namespace DecentralizedMarket.Simulation;

/// <summary>What one <see cref="RunMeasure"/> made of one run. A null stands for no value.</summary>
/// <param name="Name">The measure.</param>
/// <param name="Value">Its number for the run.</param>
/// <param name="Players">Its number for each player, or empty if it has no such thing.</param>
/// <param name="Rounds">Its number at each of the <see cref="RunRequest.CurveRounds"/>, or likewise empty.</param>
public sealed record MeasureResult(
    string Name, double? Value, ImmutableArray<double?> Players, ImmutableArray<MeasurePoint> Rounds);

/// <summary>A measure's number at one sampled round.</summary>
public readonly record struct MeasurePoint(int Round, double? Value);

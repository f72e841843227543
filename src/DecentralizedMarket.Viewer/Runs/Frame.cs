namespace DecentralizedMarket.Viewer.Runs;

/// <summary>One round with the passes after it, as the page gets it.</summary>
/// <param name="Round">The round.</param>
/// <param name="Previous">The last one played before it, or 0. Those between were skipped in a leap.</param>
/// <param name="Json">Everything that happened in it.</param>
internal sealed record Frame(int Round, int Previous, byte[] Json);

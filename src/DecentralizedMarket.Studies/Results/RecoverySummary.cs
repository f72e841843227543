namespace DecentralizedMarket.Studies.Results;

/// <summary>
/// The times to recover over some runs: for each disruption if there are few, and otherwise for each kind of event.
/// </summary>
internal sealed class RecoverySummary
{
    public const string Meaning =
        "The market has recovered from the first round after which 90% of the rounds are stable among those present. "
        + "The mean is over the times that it did so before the next event.";

    private const int MostApart = 12;

    private readonly SortedDictionary<(int Round, string Event, string Who), Tally> apart = [];
    private readonly SortedDictionary<string, Tally> byEvent = new(StringComparer.Ordinal);

    public static string Unlisted =>
        $"Only the first {Simulation.Disruption.MostOutages} goings and comings of a run are counted.";

    public static string[] Headers => [">round", "event", ">recovered", ">rounds to recover"];

    public IEnumerable<string[]> Rows => apart.Count <= MostApart
        ? apart.Select(each => Row($"{each.Key.Round:N0}", $"{each.Key.Who} {Verb(each.Key.Event)}", each.Value))
        : byEvent.Select(each => Row("any", $"somebody {Verb(each.Key)}", each.Value));

    public void Add(int round, string happened, string who, double? roundsToRecover)
    {
        byEvent[happened] = byEvent.GetValueOrDefault(happened).With(roundsToRecover);
        if (apart.Count <= MostApart)
        {
            apart[(round, happened, who)] = apart.GetValueOrDefault((round, happened, who)).With(roundsToRecover);
        }
    }

    private static string Verb(string happened) =>
        happened == Simulation.Disruption.Changed ? "changes" : $"is {happened}";

    private static string[] Row(string round, string what, Tally tally) =>
    [
        round, what, $"{tally.Rounds.Count:N0} of {tally.Count:N0}",
        tally.Rounds.Count == 0 ? "-" : tally.Rounds.ToString(outOf: tally.Rounds.Count),
    ];

    private readonly record struct Tally(long Count, Statistic Rounds)
    {
        public Tally With(double? rounds) => new(Count + 1, rounds is { } some ? Rounds.With(some) : Rounds);
    }
}

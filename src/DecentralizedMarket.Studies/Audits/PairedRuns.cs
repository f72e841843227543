using DecentralizedMarket.Simulation;
using DecentralizedMarket.Studies.Verdicts;

namespace DecentralizedMarket.Studies.Audits;

/// <summary>A candidate with the player or coalition that tries it.</summary>
internal sealed record GroupCandidate(ImmutableArray<int> Group, DeviationCandidate Candidate);

/// <summary>A candidate, and how it fared.</summary>
internal sealed record Compared(GroupCandidate Entry, Comparison Runs);

/// <summary>Plays candidates beside honest play, on the same draws.</summary>
internal sealed class PairedRuns(SearchRunner runner)
{
    /// <summary>Takes the share of the present call's work that is done.</summary>
    public Action<double> Progress { get; set; } = _ => { };

    /// <summary>The first run of each kind of deviation under which a participant threw.</summary>
    public OrderedDictionary<string, FailedRun> Failures { get; } = [];

    /// <summary>How many deviations ended so.</summary>
    public int Failed { get; private set; }

    public static Scenario Playing(Scenario scenario, GroupCandidate entry) =>
        scenario with { Deviations = [.. Honest(scenario, entry.Group).Deviations, .. entry.Candidate.Deviations] };

    /// <summary>
    /// Compares each entry over the setting's runs from <paramref name="firstRun"/> on. One under which a participant
    /// throws is left out, and goes to <see cref="Failures"/>.
    /// </summary>
    public IEnumerable<Compared> Compare(
        Scenario setting, IReadOnlyList<GroupCandidate> entries, int firstRun = 0, bool keepsEveryGain = false)
    {
        // Honest play is the same for all groups, unless the scenario has some of them deviating.
        string KeyOf(GroupCandidate entry) =>
            string.Join(',', entry.Group.Where(player => setting.Deviations.Any(each => each.Player == player)));
        var honest = entries.DistinctBy(KeyOf)
            .ToDictionary(KeyOf, entry => PlayHonest(Honest(setting, entry.Group), firstRun));
        IEnumerable<(string, Scenario)> deviating =
            entries.Select(entry => (entry.Candidate.Kind, Playing(setting, entry)));
        foreach ((GroupCandidate entry, RunResult[]? runs) in entries.Zip(Play(setting, [.. deviating], firstRun)))
        {
            if (runs is not null)
            {
                yield return
                    new(entry, new(Playing(setting, entry), entry.Group, honest[KeyOf(entry)], runs, keepsEveryGain));
            }
        }
    }

    /// <summary>
    /// Compares at each setting, and doubles the runs of an entry for as long as its verdict is not clear.
    /// </summary>
    /// <param name="results">Takes each entry's comparisons, one for each setting, as they are made.</param>
    /// <param name="settings">They differ only in the horizon.</param>
    /// <param name="entries">What to compare.</param>
    /// <param name="looks">The most times to ask for a verdict.</param>
    /// <param name="isClear">Takes an entry's comparisons.</param>
    /// <param name="keepsEveryGain">Whether they have the effect on each player.</param>
    public void CompareUntilClear(
        Dictionary<GroupCandidate, Comparison[]> results, Scenario[] settings, GroupCandidate[] entries, int looks,
        Func<GroupCandidate, Comparison[], bool> isClear, bool keepsEveryGain = false)
    {
        Action<double> ofWhole = Progress;
        double done = 0;
        Doubling.UntilClear(settings[0].Runs, looks, (first, runs) =>
        {
            // Each look is taken for half of what is left, and each setting weighs as its horizon does.
            double perRound = (1 - done) / 2 / settings.Sum(setting => (double)setting.Horizon);
            var more = entries.ToDictionary(entry => entry, _ => new List<Comparison>());
            foreach (Scenario setting in settings)
            {
                Progress = share => ofWhole(done + (share * perRound * setting.Horizon));
                foreach ((GroupCandidate entry, Comparison compared) in
                    Compare(setting with { Runs = runs }, entries, first, keepsEveryGain))
                {
                    more[entry].Add(compared);
                    if (more[entry].Count == settings.Length)
                    {
                        results[entry] = first == 0
                            ? [.. more[entry]]
                            : [.. results[entry].Zip(more[entry], (sofar, added) => sofar.With(added))];
                    }
                }

                done += perRound * setting.Horizon;
            }

            entries =
                [.. entries.Where(entry => more[entry].Count == settings.Length && !isClear(entry, results[entry]))];
            return entries.Length == 0;
        });
    }

    /// <exception cref="FailedRunException">A participant threw.</exception>
    public RunResult[] PlayHonest(Scenario scenario, int firstRun = 0) =>
        [.. runner.PlayAll(RequestsOf(scenario, firstRun)).Select(run => StoppedRuns.Continue(run, scenario))];

    /// <summary>The runs of each scenario, or null if one threw. All have the setting's number of runs.</summary>
    public IEnumerable<RunResult[]?> Play(
        Scenario setting, IReadOnlyList<(string Kind, Scenario Scenario)> deviating, int firstRun = 0)
    {
        IEnumerable<Attempt> all = runner.TryAll(deviating.SelectMany(each => RequestsOf(each.Scenario, firstRun)));
        foreach ((int place, Attempt[] attempts) in all.Chunk(setting.Runs - firstRun).Index())
        {
            Progress((place + 1.0) / deviating.Count);
            if (attempts.FirstOrDefault(attempt => attempt.Failed is not null).Failed is { } failed)
            {
                Failed++;
                Failures.TryAdd(deviating[place].Kind, failed);
                yield return null;
            }
            else
            {
                yield return [.. attempts.Select(attempt => StoppedRuns.Continue(attempt.Result!, setting))];
            }
        }
    }

    private static IEnumerable<RunRequest> RequestsOf(Scenario scenario, int firstRun) =>
        Enumerable.Range(firstRun, scenario.Runs - firstRun).Select(run => new RunRequest(scenario, run));

    private static Scenario Honest(Scenario scenario, ImmutableArray<int> group) =>
        scenario with { Deviations = [.. scenario.Deviations.Where(deviation => !group.Contains(deviation.Player))] };
}

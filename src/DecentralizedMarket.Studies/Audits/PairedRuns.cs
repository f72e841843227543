using DecentralizedMarket.Simulation;

namespace DecentralizedMarket.Studies.Audits;

/// <summary>A candidate with the player or coalition that tries it.</summary>
internal sealed record GroupCandidate(ImmutableArray<int> Group, DeviationCandidate Candidate);

/// <summary>Plays candidates beside honest play, on the same draws.</summary>
internal sealed class PairedRuns(IRunner runner, CancellationToken cancellation)
{
    /// <summary>Takes the share of the present call's work that is done.</summary>
    public Action<double> Progress { get; set; } = _ => { };

    public static Scenario Playing(Scenario scenario, GroupCandidate entry) =>
        scenario with { Deviations = [.. Honest(scenario, entry.Group).Deviations, .. entry.Candidate.Deviations] };

    /// <summary>A comparison for each entry, over the setting's runs from <paramref name="firstRun"/> on.</summary>
    public IEnumerable<Comparison> Compare(
        Scenario setting, IReadOnlyList<GroupCandidate> entries, int firstRun = 0, bool keepsEveryGain = false)
    {
        // Honest play is the same for all groups, unless the scenario has some of them deviating.
        string KeyOf(GroupCandidate entry) =>
            string.Join(',', entry.Group.Where(player => setting.Deviations.Any(each => each.Player == player)));
        GroupCandidate[] distinct = [.. entries.DistinctBy(KeyOf)];
        var honest = distinct.Select(KeyOf)
            .Zip(Play(setting, distinct.Select(entry => Honest(setting, entry.Group)), firstRun))
            .ToDictionary();
        foreach ((int place, RunResult[] runs) in
            Play(setting, entries.Select(entry => Playing(setting, entry)), firstRun).Index())
        {
            Progress((place + 1.0) / entries.Count);
            yield return new Comparison(
                setting, entries[place].Group, honest[KeyOf(entries[place])], runs, keepsEveryGain);
        }
    }

    /// <summary>
    /// Compares at each setting, and doubles the runs of an entry for as long as its verdict is not clear.
    /// </summary>
    /// <param name="settings">They differ only in the horizon.</param>
    /// <param name="entries">What to compare.</param>
    /// <param name="looks">The most times to ask for a verdict.</param>
    /// <param name="isClear">Takes an entry's comparisons, one for each setting.</param>
    /// <param name="keepsEveryGain">Whether they have the effect on each player.</param>
    public Dictionary<GroupCandidate, Comparison[]> CompareUntilClear(
        Scenario[] settings, GroupCandidate[] entries, int looks, Func<GroupCandidate, Comparison[], bool> isClear,
        bool keepsEveryGain = false)
    {
        Dictionary<GroupCandidate, Comparison[]> results = [];
        for (int look = 0; look < looks && entries.Length > 0; look++)
        {
            int runs = (int)Math.Min((long)settings[0].Runs << look, Scenario.MostRuns);
            int done = look == 0 ? 0 : results[entries[0]][0].Runs;
            Comparison[][] bySetting = [.. settings.Select(
                setting => Compare(setting with { Runs = runs }, entries, done, keepsEveryGain).ToArray())];
            foreach ((int place, GroupCandidate entry) in entries.Index())
            {
                results[entry] = [.. bySetting.Select(
                    (more, at) => look == 0 ? more[place] : results[entry][at].With(more[place]))];
            }

            entries = [.. entries.Where(entry => runs < Scenario.MostRuns && !isClear(entry, results[entry]))];
        }

        return results;
    }

    /// <summary>The runs of each scenario, which all have the setting's number of them.</summary>
    public IEnumerable<RunResult[]> Play(Scenario setting, IEnumerable<Scenario> scenarios, int firstRun = 0) => runner
        .RunAll(
            scenarios.SelectMany(
                each => Enumerable.Range(firstRun, each.Runs - firstRun).Select(run => new RunRequest(each, run))),
            cancellation)
        .Select(run => StoppedRuns.Continue(run, setting))
        .Chunk(setting.Runs - firstRun);

    private static Scenario Honest(Scenario scenario, ImmutableArray<int> group) =>
        scenario with { Deviations = [.. scenario.Deviations.Where(deviation => !group.Contains(deviation.Player))] };
}

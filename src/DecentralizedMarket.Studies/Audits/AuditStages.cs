using DecentralizedMarket.Hocon.Text;
using DecentralizedMarket.Simulation;
using DecentralizedMarket.Studies.Verdicts;

namespace DecentralizedMarket.Studies.Audits;

/// <summary>The work of an <see cref="Audit"/>. It keeps what each stage shows, in case it is interrupted.</summary>
internal sealed class AuditStages(Audit audit, Scenario scenario, PairedRuns runs, SearchRunner machines)
{
    // A gain below this share of the cost of learning is not worth more runs.
    private const double Negligible = 0.05;

    // After a first look, so many of each kind go on whatever they showed, and at most so many that may be the best.
    private const int AlwaysKept = 2;
    private const int MostKept = 6;

    // That an arm is better in most runs is known by then, and these runs are long.
    private const int FurtherRuns = 3;

    private readonly Scenario fresh = scenario.WithOtherSeeds(1);
    private readonly List<Compared> best = [];
    private readonly Dictionary<GroupCandidate, Comparison[]> again = [];
    private readonly Dictionary<GroupCandidate, Comparison[]> growth = [];
    private readonly Dictionary<GroupCandidate, Comparison> later = [];
    private readonly Dictionary<GroupCandidate, Comparison> settled = [];
    private readonly HashSet<(int Leader, string Kind)> read = [];
    private readonly HashSet<(int Leader, string Kind)> unread = [];
    private ArmFinding[]? ofArms;
    private int tried;
    private int mixedTried;
    private bool areArmsJudged;

    private int Rivals => audit.Rivals * Audit.Looks * best.Count;

    public AuditResult Run(GroupCandidate[] candidates, ArmAudit? arms)
    {
        try
        {
            Search(candidates);
            Confirm();
            if (arms is { Candidates.Length: > 0 })
            {
                Report(0.8, 1);
                ofArms = arms.Run(fresh, Longer(fresh));
            }
        }
        catch (Exception) when (machines.Cancellation.IsCancellationRequested)
        {
            IEnumerable<Compared> leads = best.Where(each => !again.ContainsKey(each.Entry))
                .Where(each => MeanGain(each) > 0 || IsAhead(each));
            return Result(arms: null) with { IsInterrupted = true, Leads = [.. leads.Select(each => each.Entry)] };
        }

        return Result(arms);
    }

    private static double MeanGain(Compared each) => each.Runs.Gain(each.Entry.Group).Mean;

    private static bool IsAhead(Compared each) => each.Runs.IsAhead(each.Entry.Group);

    private static Scenario Longer(Scenario setting) =>
        setting with { Horizon = (int)Math.Min((long)Judge.Factor * setting.Horizon, Scenario.LongestHorizon) };

    private static bool Beats(Compared mixed, IEnumerable<Compared> singles) =>
        MeanGain(mixed) > (1.01 * Math.Max(0, singles.Max(MeanGain))) + 1e-6
            || (IsAhead(mixed) && !singles.Any(IsAhead));

    // A clear loser had no better arm in any run, and in its best run gained less than the leader in its worst.
    private static IEnumerable<Compared> WithoutClearLosers(List<Compared> ofKind)
    {
        if (ofKind.Count == 0)
        {
            return [];
        }

        Compared[] ranked = [.. ofKind.OrderByDescending(MeanGain)];
        double toBeat = Math.Max(0, ranked[0].Runs.Gains(ranked[0].Entry.Group).Min());
        IEnumerable<Compared> gaining = ranked
            .Where((each, place) => place < AlwaysKept || each.Runs.Gains(each.Entry.Group).Max() > toBeat);
        IEnumerable<Compared> ahead = ranked.Where(each => RunsAhead(each) > 0).OrderByDescending(RunsAhead);
        return ofKind.Intersect([.. gaining.Take(MostKept), .. ahead.Take(MostKept)]);

        static int RunsAhead(Compared each) =>
            each.Runs.Outcomes(each.Entry.Group).Count(outcome => outcome >= ArmOutcome.BetterSoFar);
    }

    // The greatest gain, and also the greatest among those with a better arm if that is another.
    private static IEnumerable<Compared> BestOf(IEnumerable<Compared> ofKind)
    {
        Compared[] ranked = [.. ofKind.OrderByDescending(MeanGain)];
        if (!ranked.Any(IsAhead))
        {
            return ranked.Take(1);
        }

        // An arm that is final already is the better lead.
        Compared improver =
            ranked.Where(IsAhead).MaxBy(each => each.Runs.Outcome(each.Entry.Group) == ArmOutcome.Better)!;
        return MeanGain(ranked[0]) > Math.Max(0, MeanGain(improver)) ? [ranked[0], improver] : [improver];
    }

    private void Search(GroupCandidate[] candidates)
    {
        best.AddRange(BestOfEachKind(candidates, 0, 0.35));
        ILookup<int, Compared> singles = best.ToLookup(each => each.Entry.Group[0]);
        GroupCandidate[] mixed = [.. singles.SelectMany(Mix)];
        int before = tried;
        best.AddRange(BestOfEachKind(mixed, 0.35, 0.5).Where(each => Beats(each, singles[each.Entry.Group[0]])));
        mixedTried = tried - before;
    }

    private Compared[] BestOfEachKind(GroupCandidate[] candidates, double from, double to)
    {
        int firstLook = Math.Min(scenario.Rewards.IsNoisy ? 2 : 1, scenario.Runs - 1);
        Report(from, (from + to) / 2);
        Dictionary<GroupCandidate, Comparison> kept = [];
        List<Compared> ofKind = [];
        void CloseKind()
        {
            // A player that reads some lies has heard the others too, and just had no use for them.
            if (ofKind.All(each => each.Runs.IsLieUnread))
            {
                ofKind.RemoveAll(each => !each.Runs.HasArrived);
            }

            tried += ofKind.Count;
            foreach ((GroupCandidate entry, Comparison compared) in WithoutClearLosers(ofKind))
            {
                kept[entry] = compared;
            }

            ofKind.Clear();
        }

        foreach (Compared each in runs.Compare(scenario with { Runs = firstLook }, candidates))
        {
            (each.Runs.IsLieUnread ? unread : read).Add(KindOf(each));
            if (ofKind.Count > 0 && KindOf(ofKind[0]) != KindOf(each))
            {
                CloseKind();
            }

            ofKind.Add(each);
        }

        CloseKind();
        Report((from + to) / 2, to);
        return [.. runs.Compare(scenario, [.. kept.Keys], firstLook)
            .Select(more => more with { Runs = kept[more.Entry].With(more.Runs) })
            .GroupBy(KindOf)
            .SelectMany(BestOf)];

        static (int, string) KindOf(Compared each) => (each.Entry.Group[0], each.Entry.Candidate.Kind);
    }

    private IEnumerable<GroupCandidate> Mix(IEnumerable<Compared> ofGroup)
    {
        var mixed = new MixedCandidates(
            [.. ofGroup.OrderByDescending(MeanGain).Select(each => each.Entry.Candidate).DistinctBy(each => each.Kind)],
            scenario.Horizon);
        List<DeviationCandidate> chosen = [];
        if (audit.TriesCombinations)
        {
            chosen.AddRange(mixed.Combinations.Take(audit.MostPerKind));
        }

        if (audit.TriesSwitching)
        {
            chosen.AddRange(mixed.Switches.Take(audit.MostPerKind));
        }

        return chosen.Select(candidate => new GroupCandidate(ofGroup.First().Entry.Group, candidate));
    }

    // The best of many noisy results is flattered, so each is measured again, and a sure gain at three horizons.
    private void Confirm()
    {
        Report(0.5, 0.6);
        runs.CompareUntilClear(
            again, [fresh], [.. best.Select(each => each.Entry)], Audit.Looks, IsClear, audit.KeepsEveryGain);
        GroupCandidate[] entries = [.. again.Keys];
        Comparison FreshOf(GroupCandidate entry) => again[entry][0];

        Report(0.6, 0.72);
        Scenario[] horizons = [fresh, Longer(fresh), Longer(Longer(fresh))];
        bool hasRoom = audit.JudgesGrowth && horizons[2].Horizon == (long)Judge.Factor * Judge.Factor * fresh.Horizon;
        runs.CompareUntilClear(
            growth,
            horizons,
            [.. entries.Where(entry => hasRoom && FreshOf(entry).IntervalOf(entry.Group, Rivals).IsAboveZero)],
            GrowthVerdict.Looks,
            (entry, byHorizon) =>
                new GrowthVerdict(byHorizon, entry.Group, FreshOf(entry).Gain(entry.Group).Mean).IsClear);

        Report(0.72, 0.78);
        GroupCandidate[] promising = [.. entries.Where(entry => !growth.ContainsKey(entry)
            && horizons[1].Horizon > fresh.Horizon
            && (FreshOf(entry).Gain(entry.Group).Mean > 0 || FreshOf(entry).IsAhead(entry.Group)))];
        foreach ((GroupCandidate entry, Comparison compared) in runs.Compare(horizons[1], promising))
        {
            later[entry] = compared;
        }

        Report(0.78, 0.8);
        foreach (GroupCandidate entry in entries.Where(entry => FreshOf(entry).IsAhead(entry.Group)))
        {
            Settle(entry);
        }

        areArmsJudged = true;
        foreach (Finding find in Findings().Where(finding => finding.IsFind))
        {
            machines.RequireRepeat(new(find.Reproduction));
        }
    }

    private bool IsClear(GroupCandidate entry, Comparison[] sofar) =>
        sofar[0].IntervalOf(entry.Group, Rivals) is var gain && (gain.IsAboveZero || gain.IsAtMostZero
            || gain.High < Negligible * sofar[0].Jump(entry.Group)
            || sofar[0].Gains(entry.Group).All(each => each == 0));

    // An arm that is better so far is followed to longer horizons, until it is lost or the judge calls it final.
    private void Settle(GroupCandidate entry)
    {
        Scenario setting = fresh with { Runs = Math.Min(fresh.Runs, FurtherRuns) };
        var judge = new Judge(PairedRuns.Playing(fresh, entry));
        Comparison? earlier = again[entry][0];
        Comparison? last = LongerOf(entry);
        while (last is { Open: { } open } && last.IsAhead(entry.Group) && last.Outcome(entry.Group) != ArmOutcome.Better
            && judge.NextHorizon(earlier.Open, open) is { } horizon)
        {
            earlier = last;
            last = growth.GetValueOrDefault(entry)?.FirstOrDefault(each => each.Horizon == horizon)
                ?? runs.Compare(setting with { Horizon = horizon }, [entry]).SingleOrDefault()?.Runs;
            if (last is not null)
            {
                last.Settle(earlier, judge);
                settled[entry] = last;
            }
        }
    }

    private Comparison? LongerOf(GroupCandidate entry) =>
        growth.GetValueOrDefault(entry)?[1] ?? later.GetValueOrDefault(entry);

    private IEnumerable<Finding> Findings() =>
        from each in best
        where again.ContainsKey(each.Entry)
        let measured = again[each.Entry][0]
        let reproduction = PairedRuns.Playing(fresh with { Runs = measured.Runs }, each.Entry)
        select new Finding(each.Entry, each.Runs, measured, LongerOf(each.Entry), reproduction, Rivals)
        {
            ByHorizon = growth.GetValueOrDefault(each.Entry),
            Settled = settled.GetValueOrDefault(each.Entry),
            IsArmJudged = areArmsJudged,
        };

    private AuditResult Result(ArmAudit? arms)
    {
        ImmutableArray<Finding> findings = [.. Findings()];
        IEnumerable<int> unsettled = findings.SelectMany(
            finding => finding.Group.Where(player => finding.Fresh.FinalArms(player).Honest is null));
        List<(string, string)> untried = [];
        (int Leader, string Kind)[] ignored = [.. unread.Except(read)
            .Where(each => scenario.Market.Preferences.Rankings[each.Leader].Order.Length > 1 || findings.IsEmpty)];
        foreach (IGrouping<string, int> kind in ignored.GroupBy(each => each.Kind, each => each.Leader))
        {
            string who = UserText.Clip(string.Join(", ", kind.Select(player => scenario.Market.PlayerNames[player])));
            untried.Add((kind.Key, $"needs a player that ranks arms by `beliefs`, whose means {who} never read"));
        }

        if (arms is not null && ofArms is null)
        {
            untried.Add((ArmAudit.Kind, "needs arms with rankings, and honest play that settles"));
        }

        return new(scenario, tried, findings, [.. unsettled.Distinct()])
        {
            MixedTried = mixedTried,
            ArmsTried = ofArms is null ? 0 : arms!.Candidates.Length,
            ArmsUndecided = arms?.Undecided ?? 0,
            ArmFindings = [.. ofArms ?? []],
            Untried = [.. untried],
            IsPartlyTried = findings.Any(each => ignored.Contains((each.Group[0], each.Candidate.Kind))),
            Failed = runs.Failed,
            Failures = [.. runs.Failures.Values],
        };
    }

    // Runs are added as needed, so a later call's share may start below an earlier one's.
    private void Report(double from, double to)
    {
        double reached = from;
        runs.Progress = share =>
        {
            reached = Math.Max(reached, from + ((to - from) * share));
            audit.Progress(reached);
        };
    }
}

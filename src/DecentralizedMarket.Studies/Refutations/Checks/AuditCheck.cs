using DecentralizedMarket.Experiments.Scenarios;
using DecentralizedMarket.Hocon.Text;
using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation;
using DecentralizedMarket.Studies.Audits;
using DecentralizedMarket.Studies.Verdicts;

namespace DecentralizedMarket.Studies.Refutations.Checks;

/// <summary>
/// The claims <c>no-better-arm</c> and <c>no-lasting-gain</c>. A market is screened with one short run of some
/// deviations, and an <see cref="Audit"/> of the best one has the last word.
/// </summary>
internal sealed class AuditCheck(bool isOfArm, IReadOnlyList<DeviationKind> kinds, SearchRunner runner)
    : ClaimCheck(runner)
{
    private const string NoFinalArm = "honest play gave no final arm to compare with";
    private const int ScreenedPerKind = 8;
    private const int MostScreenedPlayers = 4;
    private const int ShortestScreen = 2000;

    // From a quarter to a half to the whole of a run, the increases of a lasting gain double.
    private const double SuspectGrowth = 1.85;
    private const double LeastGainPerRound = 1e-4;

    private readonly HashSet<string> tried = [];
    private readonly Dictionary<string, string> obstacles = [];

    public override int DefaultBudget => 300;

    public override bool IsOfIncentives => true;

    public override IEnumerable<(string Kind, string Reason)> Untried =>
        obstacles.Where(each => !tried.Contains(each.Key)).Select(each => (each.Key, each.Value));

    public override double? LearningDeadline(Scenario scenario) => Extended(scenario, scenario.Horizon);

    public override double LeastNearnessAfter(Screening find) =>
        find.Nearness >= Screening.Clear ? Screening.Clear : Screening.Moving;

    public override int LastFaultRound(Scenario scenario) => Math.Min(scenario.Horizon, ShortestScreen / 2);

    public override Screening[] Screen(IReadOnlyList<Scenario> scenarios, Screening? parent) =>
        [.. scenarios.Zip(
            PlayOnce(scenarios), (scenario, honest) => Screen(scenario, honest, parent?.Deviation?.Kind))];

    // Audits measure on the seed after their own, so each attempt takes two.
    public override Judgement Confirm(Screening suspect, int attempt) =>
        AuditOne(suspect.Scenario.WithOtherSeeds(2 * attempt), suspect.Deviation!, Rivals(attempt));

    // The scenario's own deviations come first, since a find that was written out has one. If they gain nothing, they
    // must not stay as the honest play that others are compared with.
    public override Judgement TestAlone(Scenario scenario)
    {
        Deviation[] own = [.. scenario.Deviations.Where(each => kinds.Any(kind => kind.Name == each.Kind.Name))];
        Judgement[] ofOwn = [.. own.Select(deviation => AuditOne(scenario, deviation, own.Length))];
        Judgement found = ofOwn.FirstOrDefault(each => each.Breach is not null);
        if (found.Breach is null)
        {
            Scenario honest = scenario with { Deviations = [.. scenario.Deviations.Except(own)] };
            found = Conclude(new Audit(honest) { Kinds = kinds, JudgesGrowth = !isOfArm });
        }

        return found.Breach is null ? new(null, found.WhyUndecided ?? ofOwn.Max(each => each.WhyUndecided)) : found;
    }

    private Screening Screen(Scenario scenario, RunResult honest, DeviationKind? only)
    {
        bool hasEnded =
            honest.Stop is not null || (honest.IsSettled && Comparison.IsFinal(honest, new(scenario)));
        if (isOfArm && !hasEnded)
        {
            return new(scenario, 0) { WhyUndecided = NoFinalArm };
        }

        double learning = hasEnded
            ? 2.0 * (honest.Stop?.Round ?? honest.SettledOutsideVisitsAt ?? honest.SettledAt)
            : LearningTime.Of(scenario);
        Scenario setting = scenario with
        {
            Horizon = (int)Math.Min(scenario.Horizon, Math.Max(4 * learning, ShortestScreen)),
            Runs = 1,
        };
        Compared[] arrived = [.. Compare(setting, Candidates(setting, only)).Where(HasArrived)];
        GroupCandidate[] candidates = [.. arrived.Select(each => each.Entry)];
        Comparison[] whole = [.. arrived.Select(each => each.Runs)];
        double[] nearness = [.. candidates.Zip(whole, (entry, compared) => Nearness(setting, entry, compared))];
        int[] gaining = isOfArm
            ? []
            : [.. Enumerable.Range(0, whole.Length).Where(place => nearness[place] > LeastGainPerRound)];
        IEnumerable<double> GainsAt(int horizon) =>
            Compare(setting with { Horizon = Math.Max(1, horizon) }, [.. gaining.Select(place => candidates[place])])
                .Select(each => each.Runs.Gain(each.Entry.Group).Mean);

        foreach ((int place, double half, double quarter) in
            gaining.Zip(GainsAt(setting.Horizon / 2), GainsAt(setting.Horizon / 4)))
        {
            double late = whole[place].Gain(candidates[place].Group).Mean - half;
            bool seemsToLast = half > quarter && late > SuspectGrowth * (half - quarter)
                && late > LeastGainPerRound * setting.Horizon;
            nearness[place] += seemsToLast ? Screening.Clear : 0;
        }

        return nearness.Length > 0 && nearness.Index().MaxBy(each => each.Item) is (int best, double most)
            ? new(scenario, most) { Deviation = candidates[best].Candidate.Deviations[0] }
            : new(scenario, 0) { WhyUndecided = "no deviation could be tried" };
    }

    private Compared[] Compare(Scenario setting, GroupCandidate[] candidates)
    {
        var runs = new PairedRuns(Runner);
        Compared[] compared = [.. runs.Compare(setting, candidates)];
        return runs.Failures.Count > 0 ? throw new FailedRunException(runs.Failures.GetAt(0).Value) : compared;
    }

    private bool HasArrived(Compared each)
    {
        string kind = each.Entry.Candidate.Kind;
        if (each.Runs.IsLieUnread)
        {
            obstacles[kind] = "needs a player that ranks arms by `beliefs`, whose means these never read";
        }
        else
        {
            tried.Add(kind);
        }

        return each.Runs.HasArrived;
    }

    // A player with its best arm in every stable matching has the least to gain, so the others come first.
    private GroupCandidate[] Candidates(Scenario setting, DeviationKind? only)
    {
        Market market = setting.Market;
        var generator = new CandidateGenerator(
            setting, only is null ? kinds : [only], only is null ? ScreenedPerKind : Audit.DefaultMostPerKind);
        foreach ((string kind, string reason) in generator.Untried(tried))
        {
            obstacles.TryAdd(kind, reason);
        }

        return [.. Enumerable.Range(0, market.PlayerCount)
            .OrderByDescending(player => market.Preferences.Rankings[player].RankOf(market.PlayerPessimal[player]))
            .Take(MostScreenedPlayers)
            .SelectMany(
                player => generator.For([player]).Select(candidate => new GroupCandidate([player], candidate)))];
    }

    private double Nearness(Scenario setting, GroupCandidate entry, Comparison compared)
    {
        double gain = BelowOne(compared.Gain(entry.Group).Mean / setting.Horizon);
        return !isOfArm ? gain : compared.Outcome(entry.Group) switch
        {
            ArmOutcome.Better => Screening.Clear + gain,
            ArmOutcome.BetterSoFar => Screening.Moving + (gain / 2),
            _ => gain / 2,
        };
    }

    // An audit tries a scenario's own deviation first, so with one try it is the only one.
    private Judgement AuditOne(Scenario scenario, Deviation deviation, int rivals)
    {
        Scenario with = scenario with
        {
            Deviations = [.. scenario.Deviations.Where(each => each.Player != deviation.Player), deviation],
        };
        return Conclude(new Audit(with)
        {
            Groups = [[deviation.Player]],
            Kinds = [deviation.Kind],
            MostPerKind = 1,
            JudgesGrowth = !isOfArm,
            Rivals = rivals,
        });
    }

    private Judgement Conclude(Audit plan)
    {
        AuditResult audit = plan.Search(Runner);
        Runner.Cancellation.ThrowIfCancellationRequested();
        if (audit.Failures is [var failed, ..])
        {
            throw new FailedRunException(failed);
        }

        tried.UnionWith(audit.Findings.Where(each => !each.Search.IsLieUnread).Select(each => each.Candidate.Kind));
        foreach ((string kind, string reason) in audit.Untried)
        {
            obstacles[kind] = reason;
        }

        Finding? find = audit.Findings.Where(each => isOfArm ? each.ImprovesArm : each.Growth == GainGrowth.Lasting)
            .MaxBy(each => each.Gain.Mean);
        if (find is null)
        {
            return new(null, WhyUndecided(audit));
        }

        Market market = audit.Scenario.Market;
        int player = find.Group[0];
        string name = market.PlayerNames[player];
        string Arm(int? arm) => arm is { } some ? market.ArmName(some) ?? "no arm" : "no settled arm";
        string Gain(Comparison runs) => Words.Amount(runs.Gain(find.Group).Mean);
        (int? honest, int? deviating) = find.Fresh.FinalArms(player);
        int better = find.Fresh.Outcomes(find.Group).Count(each => each >= ArmOutcome.BetterSoFar);
        string effect = isOfArm
            ? $"{name} ends with {Arm(deviating)} in place of {Arm(honest)} in {better} of {find.Fresh.Runs} runs, and "
                + $"also at {Audit.HorizonFactor} T. It likes that better, and gains {Gain(find.Fresh)} in reward."
            : $"{name} gains {Gain(find.ByHorizon![0])} at T = {find.Fresh.Horizon:N0}, {Gain(find.ByHorizon[1])} at "
                + $"{Judge.Factor} T and {Gain(find.ByHorizon[2])} at {Judge.Factor * Judge.Factor} T.";
        string deed = $"It deviates by {new ScenarioWriter(find.Reproduction).Write(find.Deviations[0])}.";
        return new(new(find.Reproduction, Party.Player(player), [effect, deed]) { Deviation = find.Deviations[0] });
    }

    private string? WhyUndecided(AuditResult audit)
    {
        if (audit.Findings.IsEmpty)
        {
            return "no deviation could be tried";
        }

        if (audit.IsPartlyTried)
        {
            return "no false order of the arms reached a player";
        }

        if (!isOfArm)
        {
            return audit.NoLastingGain == SearchVerdict.Undecided
                ? "a gain may or may not last; a longer horizon or more runs may tell"
                : null;
        }

        if (audit.Findings.Any(each => each.ImprovesArmSoFar))
        {
            return "a deviator holds a better arm so far, in runs that may still change";
        }

        return audit.Unsettled.IsEmpty ? null : NoFinalArm;
    }
}

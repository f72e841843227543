using DecentralizedMarket.Matching;
using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation;
using DecentralizedMarket.Studies.Verdicts;

namespace DecentralizedMarket.Studies.Audits;

/// <summary>A misreport by which an arm ends with players that it likes better.</summary>
/// <param name="Misreport">What it does.</param>
/// <param name="Honest">Its commonest final players under honest play.</param>
/// <param name="Deviating">The same under the misreport.</param>
/// <param name="Reproduction">The scenario whose runs showed it.</param>
public sealed record ArmFinding(
    ArmMisreport Misreport, ImmutableArray<int> Honest, ImmutableArray<int> Deviating, Scenario Reproduction);

/// <summary>
/// Looks for a profitable misreport of each arm. Most arms are not paid, so only final players count. One set of them
/// is better than another if the arm, offered both, would choose exactly the one.
/// </summary>
internal sealed class ArmAudit(Scenario scenario, PairedRuns runs, int mostPerArm)
{
    public const string Kind = "arm-misreport";

    // A misreport that pays in none of so many runs is dropped.
    private const int FirstLook = 3;

    public ArmMisreport[] Candidates { get; } =
        [.. Enumerable.Range(0, scenario.Market.ArmCount).SelectMany(arm => LiesOf(scenario, arm, mostPerArm))];

    /// <summary>The arms that did better in runs that may still change, and have no find.</summary>
    public int Undecided { get; private set; }

    /// <summary>At most one for each arm, or null if honest play gives no arm final players to compare with.</summary>
    /// <param name="confirmations">The settings in all of which a misreport must also pay.</param>
    public ArmFinding[]? Run(params Scenario[] confirmations)
    {
        var judge = new Judge(scenario);
        RunResult[] honest = runs.PlayHonest(scenario);
        if (2 * honest.Count(run => run.IsSettled && Comparison.IsFinal(run, judge)) <= honest.Length)
        {
            return null;
        }

        Action<double> progress = runs.Progress;
        runs.Progress = share => progress(0.8 * share);
        Scenario brief = scenario with { Runs = Math.Min(scenario.Runs, FirstLook) };
        ArmMisreport[] open = [.. Play(brief, Candidates)
            .Where(each => Ends(brief, each.Lie, honest, each.Runs, IsResting).Better.Length > 0)
            .Select(each => each.Lie)];
        runs.Progress = share => progress(0.8 + (0.2 * share));
        ArmFinding[] finds = [];
        foreach ((int stage, Scenario setting) in confirmations.Prepend(scenario).Index())
        {
            honest = stage == 0 || open.Length == 0 ? honest : runs.PlayHonest(setting);
            (ArmMisreport Lie, RunResult[] Runs)[] played = [.. Play(setting, open)];
            ArmFinding[] Paying(Func<RunResult, bool> isFinal) =>
                [.. played.Select(each => FindingOf(setting, each.Lie, honest, each.Runs, isFinal))
                    .OfType<ArmFinding>()];

            // The few best of each arm go on, in case the first owes its place to chance.
            ArmFinding[] paying = [.. Paying(IsResting).GroupBy(ArmOf).SelectMany(own => own.Take(3))];
            if (stage == confirmations.Length)
            {
                ArmFinding[] final = Paying(run => judge.WhyOpen(run.Outlook) is null);
                Undecided = paying.Select(ArmOf).Except(final.Select(ArmOf)).Count();
                paying = final;
            }

            open = [.. paying.Select(find => find.Misreport)];
            finds = stage <= 1 ? paying : [.. finds.Where(find => open.Contains(find.Misreport))];
        }

        return [.. finds.DistinctBy(ArmOf)];
    }

    private static int ArmOf(ArmFinding find) => find.Misreport.Arm;

    private static bool IsResting(RunResult run) => run.Outlook.Pending != Pending.Doubt;

    private static IEnumerable<ArmMisreport> LiesOf(Scenario scenario, int arm, int most)
    {
        ChoiceFunction truth = scenario.Market.Preferences.Choices[arm];
        if (((truth as ResponsiveChoice)?.Ranking ?? (truth as QuotaChoice)?.Ranking) is not { } ranking)
        {
            return [];
        }

        int seats = Math.Min(truth.Capacity, scenario.Market.PlayerCount);
        return Enumerable.Range(1, Math.Max(0, seats - 1)).Reverse().Take(Math.Max(1, most / 4))
            .Select(capacity => new ArmMisreport(arm) { Capacity = capacity })
            .Concat(FalseRankings.Of(ranking.Order, most, new Dice(scenario.Seed, run: 0, "arm audit", arm))
                .Where(order => order.Length > 0)
                .Select(order => new ArmMisreport(arm) { Ranking = [.. order] }))
            .Take(most);
    }

    // The earlier of two misreports applies, so this one replaces any that the scenario has.
    private static Scenario Playing(Scenario setting, ArmMisreport lie) =>
        setting with { ArmMisreports = [lie, .. setting.ArmMisreports] };

    private static int[] FinalPlayers(RunResult run, int arm) =>
        [.. Enumerable.Range(0, run.Players.Length).Where(player => run.FinalMatching[player] == arm)];

    // The arm's final players in the pairs of runs where the lie did better, and how many ended alike.
    private static ((int[] Was, int[] Now)[] Better, int Same) Ends(
        Scenario setting, ArmMisreport lie, RunResult[] honest, RunResult[] lying, Func<RunResult, bool> isFinal)
    {
        var judge = new Judge(setting);

        // Players that it likes equally are interchangeable.
        Market market = setting.LastMarketOf(honest[0]);
        ChoiceFunction truth = market.Preferences.Choices[lie.Arm];
        bool AreAlike(int[] some, int[] others) => truth is ResponsiveChoice { Ranking: var ranking }
            ? some.Select(ranking.TierOf).Order().SequenceEqual(others.Select(ranking.TierOf).Order())
            : some.SequenceEqual(others);

        (int[] Was, int[] Now)[] ended = [..
            from pair in honest.Zip(lying)
            where pair.First.IsSettled && Comparison.IsFinal(pair.First, judge)
            where pair.Second.IsSettled && isFinal(pair.Second)
            select (FinalPlayers(pair.First, lie.Arm), FinalPlayers(pair.Second, lie.Arm))];
        (int[] Was, int[] Now)[] better = Array.FindAll(
            ended, pair => !AreAlike(pair.Was, pair.Now) && AreAlike(truth.Choose(pair.Was.Union(pair.Now)), pair.Now));
        return (better, ended.Count(pair => AreAlike(pair.Was, pair.Now)));
    }

    private static ArmFinding? FindingOf(
        Scenario setting, ArmMisreport lie, RunResult[] honest, RunResult[] lying, Func<RunResult, bool> isFinal)
    {
        ((int[] Was, int[] Now)[] better, int same) = Ends(setting, lie, honest, lying, isFinal);
        if (!Comparison.AreEnough(better.Length, same, honest.Length, setting.LastMarketOf(honest[0]).HasTies))
        {
            return null;
        }

        (int[] before, int[] after) = better
            .GroupBy(pair => $"{string.Join(',', pair.Was)};{string.Join(',', pair.Now)}")
            .MaxBy(alike => alike.Count())!.First();
        return new(lie, [.. before], [.. after], Playing(setting, lie));
    }

    private IEnumerable<(ArmMisreport Lie, RunResult[] Runs)> Play(Scenario setting, ArmMisreport[] lies) =>
        from each in lies.Zip(runs.Play(setting, [.. lies.Select(lie => (Kind, Playing(setting, lie)))]))
        where each.Second is not null
        select (each.First, each.Second);
}

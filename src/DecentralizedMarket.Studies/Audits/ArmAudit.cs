using DecentralizedMarket.Matching;
using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation;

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

    public ArmMisreport[] Candidates { get; } =
        [.. Enumerable.Range(0, scenario.Market.ArmCount).SelectMany(arm => LiesOf(scenario, arm, mostPerArm))];

    /// <summary>At most one for each arm, or null if honest play gives no arm final players to compare with.</summary>
    /// <param name="confirmations">The settings in all of which a misreport must also pay.</param>
    public ArmFinding[]? Run(params Scenario[] confirmations)
    {
        ArmFinding[] finds = [];
        ArmMisreport[] open = Candidates;
        foreach ((int stage, Scenario setting) in confirmations.Prepend(scenario).Index())
        {
            RunResult[] honest = open.Length == 0 ? [] : runs.Play(setting, [setting]).Single();
            if (stage == 0 && 2 * honest.Count(run => Comparison.HasFinalMatching(run, setting)) <= honest.Length)
            {
                return null;
            }

            // The few best of each arm go on, in case the first owes its place to chance.
            ArmFinding[] paying = [.. open
                .Zip(runs.Play(setting, open.Select(lie => Playing(setting, lie))))
                .Select(each => Judge(setting, each.First, honest, each.Second))
                .OfType<ArmFinding>()
                .GroupBy(find => find.Misreport.Arm)
                .SelectMany(own => own.Take(3))];
            open = [.. paying.Select(find => find.Misreport)];
            finds = stage <= 1 ? paying : [.. finds.Where(find => open.Contains(find.Misreport))];
        }

        return [.. finds.DistinctBy(find => find.Misreport.Arm)];
    }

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

    private static int[]? FinalPlayers(RunResult run, int arm, Scenario? honest = null) =>
        Comparison.HasFinalMatching(run, honest)
        ? [.. Enumerable.Range(0, run.Players.Length).Where(player => run.FinalMatching[player] == arm)]
        : null;

    private static ArmFinding? Judge(Scenario setting, ArmMisreport lie, RunResult[] honest, RunResult[] lying)
    {
        // Players that it likes equally are interchangeable.
        Market market = setting.LastMarketOf(honest[0]);
        ChoiceFunction truth = market.Preferences.Choices[lie.Arm];
        bool AreAlike(int[] some, int[] others) => truth is ResponsiveChoice { Ranking: var ranking }
            ? some.Select(ranking.TierOf).Order().SequenceEqual(others.Select(ranking.TierOf).Order())
            : some.SequenceEqual(others);

        (int[] Was, int[] Now)[] ended = [..
            from pair in honest.Zip(lying)
            let was = FinalPlayers(pair.First, lie.Arm, honest: setting)
            let now = FinalPlayers(pair.Second, lie.Arm)
            where was is not null && now is not null
            select (was, now)];
        (int[] Was, int[] Now)[] better = Array.FindAll(
            ended, pair => !AreAlike(pair.Was, pair.Now) && AreAlike(truth.Choose(pair.Was.Union(pair.Now)), pair.Now));
        int same = ended.Count(pair => AreAlike(pair.Was, pair.Now));
        if (!Comparison.AreEnough(better.Length, same, honest.Length, market.HasTies))
        {
            return null;
        }

        (int[] before, int[] after) = better
            .GroupBy(pair => $"{string.Join(',', pair.Was)};{string.Join(',', pair.Now)}")
            .MaxBy(alike => alike.Count())!.First();
        return new(lie, [.. before], [.. after], Playing(setting, lie));
    }
}

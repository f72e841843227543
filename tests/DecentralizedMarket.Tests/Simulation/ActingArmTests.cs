using DecentralizedMarket.Examples;
using DecentralizedMarket.Matching;
using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation;
using DecentralizedMarket.Tests.Messages;
using DecentralizedMarket.Tests.Support;

namespace DecentralizedMarket.Tests.Simulation;

public class ActingArmTests
{
    [Theory]
    [InlineData(new[] { 1, 0, 1 }, 1)]
    [InlineData(new[] { 0, 1, 2, 2 }, 2)]
    [InlineData(new int[0], null)]
    public void The_choice_function_picks_among_those_considered(int[] considered, int? holder)
    {
        RunResult run = new Lab { Considers = _ => considered }.For(rounds: 1).Play();
        Assert.Equal(
            Enumerable.Range(0, 3).Select(player => player == holder ? 0 : Arms.None), run.FinalMatching.ToArray());
        Assert.Equal(holder is null ? 3 : 2, run.Messages.Rejections);
    }

    [Fact]
    public void Arms_that_let_explorers_go_first_bring_any_market_to_its_optimal_matching() => Runs.ForAll(50, dice =>
    {
        Market market = RandomMarkets.Substitutable(dice);
        RunResult run =
            new Scenario(market, new NewcomersFirst()) { Horizon = 2500, Rewards = new(RewardKind.Constant) }.Play();
        Assert.Equal(market.PlayerOptimal.ToArray(), run.FinalMatching.ToArray());
    });

    [Fact]
    public void An_arm_that_lies_in_its_notices_makes_a_player_drop_it()
    {
        Scenario honest = Runs.Example("market.conf");
        int arm = honest.Market.PlayerOptimal[0];
        Assert.Equal(Verdict.Holds, honest.Play().Monitor("optimal-arm-kept").Verdict);

        var snub = new ArmDeviation(arm, new Snub())
        {
            Options = OptionValues.None.With("players", new[] { 0 }),
            Window = new(2, 2),
        };
        MonitorResult kept = (honest with { ArmDeviations = [snub] }).Play().Monitor("optimal-arm-kept");
        Assert.Equal((Verdict.Violated, 2, Party.Player(0)), (kept.Verdict, kept.Round, kept.Who));
    }

    [Fact]
    public void An_arm_that_lies_on_the_board_changes_what_is_seen_and_not_what_is_so()
    {
        var scripted = new Scripted((_, _) => new(0));
        RunResult run = new Scenario(Lab.Market, scripted)
        {
            Horizon = 2,
            ArmDeviations = [new(0, new Boast()) { Window = new(2) }],
        }.Play();
        Assert.Equal(["round 1: Rejected, 1 on the board", "round 2: Rejected, 3 on the board"], scripted.Heard);
        Assert.Equal([Arms.None, Arms.None, 0], run.FinalMatching.ToArray());
    }

    private sealed class Boast : ArmDeviationKind
    {
        public override string Name => "boast";

        public override ActingArm Wrap(ActingArm honest, ArmBriefing briefing, OptionValues options, Window window) =>
            new Arm(honest, window);

        private sealed class Arm(ActingArm honest, Window window) : ArmDeviant(honest, window)
        {
            protected override IEnumerable<int> PublishInstead(int round, IReadOnlyList<int> holders) => [2, 1, 0];
        }
    }
}

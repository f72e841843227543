using DecentralizedMarket.Experiments.Markets;
using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation;
using DecentralizedMarket.Studies.Hunts;
using DecentralizedMarket.Studies.Refutations;
using DecentralizedMarket.Studies.Verdicts;
using DecentralizedMarket.Tests.Support;

namespace DecentralizedMarket.Tests.Verdicts;

/// <summary>Bad luck is told from a flaw, and from the work of faults.</summary>
[Trait("Category", "Slow")]
public class ChanceTests
{
    [Theory]
    [InlineData(0.05, 0.05, 0, 0.005)]
    [InlineData(0.05, 0.15, 0.9, 1)]
    [InlineData(0.01, 0.01, 0, 0.005)]
    [InlineData(0.01, 0.03, 0.9, 1)]
    [InlineData(0, 0.5, 0.45, 1)]
    public void The_sequential_test_keeps_its_risk_and_its_power(double delta, double rate, double least, double most)
    {
        const int Tests = 4000;
        var dice = new Dice(1, 0, "rates");
        int excessive = Enumerable.Range(0, Tests).Count(_ =>
        {
            var test = RateTest.Of(delta, attempt: 1);
            while (!test.IsOver)
            {
                test.Add(dice.NextDouble() < rate ? Verdict.Violated : Verdict.Holds);
            }

            return test.IsExcessive;
        });
        Assert.InRange((double)excessive / Tests, least, most);
    }

    [Theory]
    [InlineData(0.05, null, false)]
    [InlineData(0.2, null, true)]
    [InlineData(0.2, 0.25, false)]
    [InlineData(0.05, 0.005, true)]
    public void A_protocol_is_broken_only_if_it_misses_more_often_than_delta(double share, double? delta, bool isBroken)
    {
        Scenario scenario = JudgeTests.Alone(Picker.Erring(share), "horizon = 40");
        RefutationResult result = new Refutation(scenario, "reaches-target")
        {
            Limits = new(MarketKind.Random, Players: 1, Arms: 2),
            Delta = delta,
            Budget = 100,
        }.Run();
        Assert.Equal(isBroken, result.Breach is not null);
        Assert.True(isBroken || result.Dismissed > 0);
    }

    [Fact]
    public void Faults_are_not_blamed_for_bounds_that_fail_by_chance()
    {
        Scenario scenario = JudgeTests.Alone(
            new((_, _, _) => null) { HasRadius = true },
            "rewards { kind = gaussian, sigma = 1 }, horizon = 200, protocol.confidence = 2.1");
        int Misses(Scenario each) => Enumerable.Range(0, 1000)
            .Count(run => each.Play(run).Monitor("means-within-bounds").Verdict == Verdict.Violated);
        Assert.InRange(Misses(scenario), 10, 50);

        HuntResult[] hunts = [.. Enumerable.Range(0, 8).Select(scenario.WithOtherSeeds)
            .Where(each => each.Play().Monitor("means-within-bounds").Verdict == Verdict.Holds)
            .Select(each => new Hunt(each) { Monitors = ["means-within-bounds"], Kinds = ["drop"] }.Run())];
        Assert.Contains(hunts, hunt => hunt.Dismissed > 0);
        Assert.All(hunts, hunt => Assert.Null(hunt.Counterexample));
    }

    [Fact]
    public void Faults_are_aimed_anew_at_the_decisions_of_each_seed()
    {
        Scenario scenario = Runs.Example("faults/stages.conf");
        Scenario find = new Hunt(scenario) { Monitors = ["pools-agree"] }.Run().Counterexample!.Scenario;
        using var machines = new LocalRunner(() => new DirectEngine());
        var aim = new FaultAim(find, new(machines, default));
        int Strikes(Func<Scenario, Scenario> faults) => Enumerable.Range(1, 30).Count(seed =>
            faults(find.WithOtherSeeds(seed)).Play().Monitor("pools-agree").Verdict == Verdict.Violated);
        Assert.True(Strikes(each => aim.OnSeedOf(each).Scenario) > 2 * Strikes(each => each));
    }
}

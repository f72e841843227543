using DecentralizedMarket.Protocols;
using DecentralizedMarket.Protocols.Baselines.Dma;
using DecentralizedMarket.Simulation;
using DecentralizedMarket.Studies.Results;

namespace DecentralizedMarket.Tests.Baselines;

/// <summary>Moves worked out from the rules in docs/baselines.md. Spaces only separate the stages.</summary>
public class RuleTests
{
    [Theory]
    [InlineData("central-etc", 3, "samples = 2", "123123 111", "231231 222")]
    [InlineData("ucb-d3", 2, "confidence = 0", "12 1 1211 21 1211 1111", "11 1 1112 22 2212 2222")]
    [InlineData("ucb-d4", 3, "confidence = 0", "12 1 123111 23 123222", "11 1 111123 23 111123")]
    [InlineData("phased-etc", 2, "", "12 2 1211 12111111", "11 1 2112 21122222")]
    [InlineData("ml-etc", 2, "confidence = 0, block = 2", "1. 1212 12. 111", "11 2121 ..1 122")]
    [InlineData("aogs", 2, "confidence = 0", "12 12 1. .. 11 1. 111", "11 21 .1 2. 2. .2 222")]
    public void Two_players_make_these_proposals(string name, int arms, string options, string first, string second)
    {
        string[] expected = [first.Replace(" ", ""), second.Replace(" ", "")];

        Assert.Equal(
            expected,
            Play.Global(2, arms, name, $"protocol {{ {options} }}\nhorizon = {expected[0].Length}").Proposals());
    }

    [Theory]
    [InlineData("kind = gaussian", 691)]
    [InlineData("kind = gaussian, sigma = 2", 2211)]
    [InlineData("kind = gaussian, sigma = 0", 1)]
    public void Central_etc_explores_for_the_published_h(string rewards, int samples)
    {
        Scenario scenario = Play.Global(5, 5, "central-etc", $"rewards {{ {rewards} }}\nhorizon = 2e4");

        // The first player loses 0 + 0.2 + ... + 0.8 in each lap.
        Assert.Equal(2.0 * samples, scenario.Run().Players[0].Earnings.OptimalRegret, 1e-6);
    }

    [Fact]
    public void Etgs_is_etda_round_for_round()
    {
        var etgs = new Scenario(Play.RandomMarket(3, 4, 1), BuiltInProtocols.Named("etgs"))
        {
            Rewards = new(RewardKind.Gaussian, 0.1),
            Horizon = 3000,
        };

        Assert.Equal((etgs with { Protocol = BuiltInProtocols.Named("etda") }).Run().Digest, etgs.Run().Digest);
    }

    [Theory]
    [InlineData("aogs")]
    [InlineData("aogs-central")]
    public void Aogs_stops_visiting_arms_that_it_has_ruled_out(string name)
    {
        Scenario scenario = Play.Global(2, 8, name, "protocol.confidence = 0.05\nhorizon = 3000");
        string visits = scenario.Proposals()[0];

        Assert.True(visits.Count(arm => arm == '2') > 4 * visits.Count(arm => arm == '8'), visits);
        Assert.Equal<int>([0, 1], scenario.Run().FinalMatching);
    }

    [Fact]
    public void The_request_learner_follows_the_update_as_written()
    {
        var learner = new RequestLearner(OptionValues.None.Resolve([RequestLearner.Eta, RequestLearner.Bias]));
        var dice = new Dice(1, 0, "losses");
        (double x, double q, int last) = (0.5, 0.5, 0);
        for (int step = 0; step < 200; step++)
        {
            int loss = dice.Next(3) - 1;
            double z = (0.02 * (loss == 0 ? last / (2 * (1 - q)) : (loss - last) / (2 * q))) + (1 / x) - (1 / (1 - x));
            double w = 0.16 * (1 - loss) / (2 + (0.16 * (1 - loss)));
            x = 2 / (2 + z + Math.Sqrt(4 + (z * z)));
            (q, last) = (((1 - w) * x) + (loss == 0 ? 0 : w), loss);
            (loss == 0 ? learner.Skipped : (Action)(() => learner.Requested(loss < 0)))();
            Assert.Equal(q, learner.Probability, 1e-9);
        }
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(2, 7)]
    [InlineData(900, 100)]
    public void Beta_draws_have_the_right_mean_and_variance(double alpha, double beta)
    {
        var dice = new Dice(1, 0, "beta");
        var draws = Statistic.Of(Enumerable.Range(0, 100_000).Select(_ => dice.NextBeta(alpha, beta)));
        double mean = alpha / (alpha + beta);

        Assert.Equal(mean, draws.Mean, 4 * draws.StandardError!.Value);
        Assert.Equal(1, draws.SquaredDeviations / draws.Count / (mean * (1 - mean) / (alpha + beta + 1)), 0.02);
    }
}

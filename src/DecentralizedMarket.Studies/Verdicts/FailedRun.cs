using DecentralizedMarket.Experiments.Markets;
using DecentralizedMarket.Experiments.Scenarios;
using DecentralizedMarket.Hocon.Text;
using DecentralizedMarket.Simulation;

namespace DecentralizedMarket.Studies.Verdicts;

/// <summary>A run that could not finish, with what it was played on.</summary>
internal sealed record FailedRun(RunRequest Request, RunFailedException Failure)
{
    // A larger market would bury the rest.
    private const int MostPairsShown = 100;

    /// <summary>The scenario whose last run is this one.</summary>
    public Scenario Scenario => Request.Scenario with { Runs = Request.Run + 1 };

    /// <summary>The failure, its stack trace, and the faults, deviations and market that led to it.</summary>
    public string Account
    {
        get
        {
            var writer = new ScenarioWriter(Scenario);
            Market market = Scenario.MarketOf(Request.Run);
            List<string> lines = [Failure.Message];
            if (Failure.Trace is { } trace)
            {
                lines.Add(trace);
            }

            lines.Add($"It happened in run {Request.Run} of seed {Scenario.Seed}, with T = {Scenario.Horizon:N0} and "
                + $"{Describe(Scenario.Rewards)}.");
            lines.AddRange(Scenario.Faults.Select(fault => $"  Fault: {writer.Write(fault)}"));
            lines.AddRange(writer.AllDeviations().Select(deviation => $"  Deviation: {deviation}"));
            if ((long)market.PlayerCount * market.ArmCount <= MostPairsShown)
            {
                lines.Add(MarketWriter.Write(market).TrimEnd());
            }

            return string.Join('\n', lines);
        }
    }

    /// <summary>Such as "Gaussian (sigma 1, 0.3) or Bernoulli rewards".</summary>
    public static string Describe(params IEnumerable<Rewards> rewards)
    {
        IEnumerable<string> kinds = rewards.GroupBy(each => each.Kind).Select(alike => alike.Key switch
        {
            RewardKind.Gaussian =>
                $"Gaussian (sigma {string.Join(", ", alike.Select(each => Words.Amount(each.Sigma)).Distinct())})",
            RewardKind.Bernoulli => "Bernoulli",
            _ => "constant",
        });
        return $"{string.Join(" or ", kinds)} rewards";
    }

    /// <summary>What the public classes throw.</summary>
    public RunFailedException ToException() => new(Account, Failure);
}

/// <summary>Carries an exception of a participant to the search, for which it is a find.</summary>
internal sealed class FailedRunException(FailedRun run) : Exception(null, run.Failure)
{
    public FailedRun Run => run;

    public override string Message => run.Account;
}

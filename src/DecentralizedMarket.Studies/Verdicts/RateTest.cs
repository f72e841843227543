using DecentralizedMarket.Simulation;

namespace DecentralizedMarket.Studies.Verdicts;

/// <summary>
/// Wald's sequential test of whether runs fail more often than they may. By Ville's inequality, it says so of runs
/// that do not with a probability of at most its risk, however long it goes on.
/// </summary>
/// <param name="allowed">The share of runs that may fail.</param>
/// <param name="excessive">A share that it should find at least 9 times in 10.</param>
/// <param name="risk">The chance of a false alarm.</param>
internal sealed class RateTest(double allowed, double excessive, double risk)
{
    /// <summary>That of all tests of one search together.</summary>
    public const double TotalRisk = 0.01;

    /// <summary>Past so many runs it is undecided. At δ = 0.05, a test takes about a tenth of them.</summary>
    public const int MostRuns = 1000;

    // Half of the one in ten. The rest is for the limit on runs.
    private const double MissRisk = 0.05;

    public int Runs { get; private set; }

    public int Failures { get; private set; }

    public int Undecided { get; private set; }

    public bool IsExcessive => LogRatio(Failures) >= -Math.Log(risk);

    /// <summary>Whether further runs would hardly show an excess. Undecided runs count as passing.</summary>
    public bool IsOver => IsExcessive || LogRatio(Failures) <= Math.Log(MissRisk) || Runs >= MostRuns;

    /// <summary>Whether there is no excess even if all undecided runs would have failed.</summary>
    public bool IsWithin => LogRatio(Failures + Undecided) <= Math.Log(MissRisk);

    /// <summary>The test of δ against 3 δ.</summary>
    /// <param name="delta">The share of runs that may fail.</param>
    /// <param name="attempt">The number of this test in its search, from 1.</param>
    public static RateTest Of(double delta, int attempt) =>
        new(delta, Math.Min(Math.Max(3 * delta, 1e-9), (1 + delta) / 2), RiskOf(attempt));

    /// <summary>The n-th test takes a share 1 / (n (n + 1)) of the risk, and these add up to 1.</summary>
    public static double RiskOf(int attempt) => TotalRisk / attempt / (attempt + 1);

    /// <summary>Counts a run, unless the test is over.</summary>
    public void Add(Verdict verdict)
    {
        if (!IsOver)
        {
            Runs++;
            Failures += verdict == Verdict.Violated ? 1 : 0;
            Undecided += verdict == Verdict.Undecided ? 1 : 0;
        }
    }

    private double LogRatio(int failures)
    {
        double ofPasses = (Runs - failures) * Math.Log((1 - excessive) / (1 - allowed));
        return failures == 0 ? ofPasses : ofPasses + (failures * Math.Log(excessive / allowed));
    }
}

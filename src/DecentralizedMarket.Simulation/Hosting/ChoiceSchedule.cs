using DecentralizedMarket.Matching;
using DecentralizedMarket.Protocols;

namespace DecentralizedMarket.Simulation.Hosting;

/// <summary>
/// The choice function that an arm acts on in each round: a misreport if one applies, or else its true one.
/// </summary>
internal sealed class ChoiceSchedule(RunPlan plan, int arm)
{
    private readonly ChoiceFunction truth = plan.WithTiesDrawn(plan.Market.Preferences.Choices[arm], arm);
    private readonly (Window Window, ChoiceFunction Choice)[] misreports =
        [.. plan.Misreports[arm].Select(lie => (lie.Window, plan.WithTiesDrawn(lie.ChoiceIn(plan.Market)!, arm)))];

    public ChoiceFunction In(int round)
    {
        foreach ((Window window, ChoiceFunction choice) in misreports)
        {
            if (window.Contains(round))
            {
                return choice;
            }
        }

        return truth;
    }

    /// <summary>The last round up to which the choice is sure to stay that of this one.</summary>
    public int LastRoundLike(int round) =>
        misreports.Length == 0 ? int.MaxValue : misreports.Min(lie => lie.Window.LastRoundLike(round));
}

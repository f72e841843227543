using DecentralizedMarket.Hocon.Text;
using DecentralizedMarket.Protocols;
using DecentralizedMarket.Protocols.Paper.Aetda;
using DecentralizedMarket.Simulation;

namespace DecentralizedMarket.Studies.Results;

/// <summary>Says in one line why a run ended as it did.</summary>
internal static class Diagnosis
{
    /// <summary>Null if the run settled, or if the reason cannot be known.</summary>
    public static string? WhyUnsettled(Scenario scenario, RunResult run)
    {
        if (run.IsSettled || run.Stop is not null)
        {
            return null;
        }

        if (run.Outlook.Pending == Pending.Stop)
        {
            return $"{scenario.Protocol.Name} had not stopped by the horizon.";
        }

        if (run.Disruptions.LastOrDefault(each => each.Event == Disruption.Changed) is { } change
            && change.Round >= RunResult.LastTenthOf(run.Horizon))
        {
            return $"the market itself changed in round {change.Round:N0}, within the last tenth of the run.";
        }

        if (run.Hindrance is { } open)
        {
            return Explain(
                scenario, open, scenario.LastMarketOf(run), faultsFired: run.FaultFirings.Any(count => count > 0));
        }

        if (run.FaultFirings.Any(count => count > 0) || scenario.DeviationWindows.Any())
        {
            return null;
        }

        if (!scenario.Commits())
        {
            return $"{scenario.Protocol.Name} never stops exploring, so judge it by its unstable rounds and regret.";
        }

        if (TiedLearner(scenario.LastMarketOf(run)) is { } tied)
        {
            return $"{tied} likes two players equally, and no number of samples can tell it so.";
        }

        if (run.Outlook.Pending == Pending.Undeclared)
        {
            return $"{run.Outlook.Reason}. It may only need a longer horizon.";
        }

        return run.Arms.IsEmpty
            ? "No player lacked samples at the end, but the protocol was under way until too late to call it settled: "
                + "raise the horizon."
            : "No player lacked samples at the end, but arms may: raise the horizon.";
    }

    /// <summary>The caution for runs whose final matching is that of a visit.</summary>
    public static string EndOnVisit(long count, long runs) =>
        $"The last tenth of {(runs == 1 ? "the run" : $"{count:N0} of {runs:N0} runs")} has only visits, so the final "
        + "matching, and whether it is stable, describe a visit. Choose another horizon.";

    private static string? TiedLearner(Market market) => market.LearningArms
        .Where(arm => market.RankingOf(Party.Arm(arm))!.HasTies).Select(arm => market.ArmNames[arm]).FirstOrDefault();

    private static string Explain(Scenario scenario, Hindrance open, Market market, bool faultsFired)
    {
        string player = market.PlayerNames[open.Player];
        if (open.IsStalling)
        {
            return $"{player} deviates, and does not decide between its arms.";
        }

        if (open.UntilRound is { } last)
        {
            string until = last >= scenario.Horizon ? "for the whole run" : $"until round {last:N0}";
            return $"{scenario.Protocol.Name} explores {until} by its schedule: raise the horizon, or shorten that by "
                + "its options.";
        }

        if (open.Better == open.Worse)
        {
            return $"{player} has only {market.ArmNames[open.Better]} left, and takes it when the phase ends: raise "
                + "the horizon.";
        }

        if (open.IsTie(market))
        {
            return $"{player} likes {market.ArmNames[open.Better]} and {market.ArmNames[open.Worse]} equally, and "
                + $"{scenario.Protocol.Name} goes on trying to tell them apart.";
        }

        double gap = market.Mean(open.Player, open.Better) - market.Mean(open.Player, open.Worse);
        if (scenario.Protocol.ConfidenceIn(scenario.ResolvedOptions, scenario.Rewards.NoiseScale) is null)
        {
            return $"{player} has yet to tell {market.ArmNames[open.Better]} from {market.ArmNames[open.Worse]} (gap "
                + $"{Words.Amount(gap)}), and has {Words.Count(open.SamplesTaken, "sample")} of the less sampled.";
        }

        string need =
            $"{player} needs about {Rounded(open.SamplesNeeded)} {(open.SamplesNeeded == 1 ? "sample" : "samples")} " +
                $"each of {market.ArmNames[open.Better]} and " +
                $"{market.ArmNames[open.Worse]} (gap {Words.Amount(gap)}) at this confidence, and has "
                    + $"{open.SamplesTaken:N0}";
        OptionValues options = scenario.ResolvedOptions;
        IReadOnlyList<Option> declared = scenario.Protocol.Options;
        if (declared.Contains(Option.SampleWindow) && options.Has(Option.SampleWindow.Name))
        {
            return $"{need} within its window. A player that forgets never stops exploring.";
        }

        if (open.SamplesTaken >= open.SamplesNeeded)
        {
            return $"{need}, but has not had its next turn to decide: raise the horizon.";
        }

        if (faultsFired)
        {
            return $"{need}; the faults may be what holds it back.";
        }

        return declared.Contains(AetdaProtocol.Seats) && options.Word(AetdaProtocol.Seats.Name) == "all"
            ? $"{need}: with `seats = all` it may lose every collision, so try `open`."
            : $"{need}: raise the horizon or lower `confidence`.";
    }

    private static string Rounded(double samples)
    {
        double unit = Math.Pow(10, Math.Max(0, Math.Floor(Math.Log10(Math.Max(samples, 1))) - 1));
        return samples > 1e12 ? $"{samples:0.0e0}" : $"{Math.Round(samples / unit) * unit:N0}";
    }
}

using DecentralizedMarket.Simulation.Leaping;

namespace DecentralizedMarket.Simulation.Measuring;

// How rounds that the leap engine skips are measured: one period of them is shown for many.
internal sealed partial class Recorder
{
    public bool IsLeaping { get; private set; }

    /// <summary>How many rounds the present one stands for.</summary>
    public int Weight { get; private set; } = 1;

    public bool NeedsEveryRound => roundListeners.Any(listener => listener.NeedsEveryRound);

    /// <summary>The last round before the market changes, or the platform may come or go.</summary>
    public int LastQuietRound => disruptions?.NextDue - 1 ?? int.MaxValue;

    /// <summary>Measures the skipped rounds, in which the period that was just played is repeated.</summary>
    public void Leap(RecordedPeriod period, LeapPayments payments, int rounds)
    {
        int start = Round;
        int end = start + rounds;
        double[] paidBefore = [.. regret.Paid];
        if (!IsVisiting)
        {
            disruptions?.Repeat(
                start + 1,
                [.. Enumerable.Range(0, period.Length).Select(offset => period.StabilityAt(offset).AmongPresent)],
                rounds / period.Length);
        }

        IsLeaping = true;
        while (Round < end)
        {
            // Sampled rounds must be seen on their own, and so must the start of the last tenth.
            int sampled = curveRounds.TryPeek(out int due) ? due : int.MaxValue;
            int beforeTail = RunResult.LastTenthOf(plan.Rules.Horizon) - 1;
            int stop = Math.Min(Math.Min(end, sampled), beforeTail > Round ? beforeTail : end);
            if (stop == end || stop == sampled)
            {
                paidBefore.CopyTo(regret.Paid);
                payments.AddUpTo(stop - start, regret.Paid);
            }

            (int periods, int rest) = Math.DivRem(stop - Round, period.Length);
            if (periods > 0)
            {
                // The accumulator would credit the rounds jumped over to each player's present arm.
                int jumped = (periods - 1) * period.Length;
                regret.Adjust(-jumped);
                Round += jumped;
                Show(period, start, period.Length, weight: periods);
            }

            Show(period, start, rest, weight: 1);
        }

        IsLeaping = false;
    }

    private void Show(RecordedPeriod period, int start, int rounds, int weight)
    {
        Weight = weight;
        for (int count = 0; count < rounds; count++)
        {
            int offset = (Round - start) % period.Length;
            period.Replay(offset, RoundRecord);
            Close(period.StabilityAt(offset));
        }
    }
}

using DecentralizedMarket.Matching;
using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation.Faults.Injection;
using DecentralizedMarket.Simulation.Recording;

namespace DecentralizedMarket.Simulation.Hosting;

/// <summary>Whom one arm accepts in a round, and what it pays them. The memory is reused in the next round.</summary>
internal sealed class Seats(RunPlan plan, int arm, HostEventBuffer log)
{
    private readonly TieBreaker? ties = plan.Timeline.HasTies ? new(plan.Briefings.DiceFor("ties", arm)) : null;
    private readonly PaymentInjector? paymentFaults = PaymentInjector.For(plan);
    private RewardSampler rewards = new(plan, "payment", arm, (market, player) => market.Mean(player, arm));
    private int[] unheard = [];
    private int[] holders = new int[1];
    private double[] payments = new double[1];
    private int count;

    /// <summary>Whom it accepted, in ascending order.</summary>
    public ReadOnlySpan<int> Holders => holders.AsSpan(0, count);

    public Observation Observation => new(holders, count);

    /// <summary>What it paid each of its holders.</summary>
    public ReadOnlySpan<double> Payments => payments.AsSpan(0, count);

    /// <summary>The proposers whose proposals did not reach it in time, and who get no answer.</summary>
    public ReadOnlySpan<int> Unheard => unheard;

    /// <summary>How many it has accepted in all rounds that were played.</summary>
    public long Acceptances { get; private set; }

    /// <summary>The rounds so far in which it drew lots.</summary>
    public long Draws => ties?.Draws ?? 0;

    public void AddTo(RoundRecord record) => record.AddChoice(arm, count, holders, payments, unheard);

    public void Fill(ChoiceFunction choice, ReadOnlySpan<int> proposers)
    {
        MakeRoom(proposers.Length);
        count = proposers.IsEmpty ? 0 : choice.Choose(proposers, holders);
        ties?.Redraw(choice, proposers, holders.AsSpan(0, count));
    }

    public void Fill(LearningArm learning, int round, int capacity, ReadOnlySpan<int> proposers)
    {
        MakeRoom(proposers.Length);
        count = learning.Choose(round, capacity, proposers, holders);
    }

    /// <summary>
    /// Settles who is answered, given who proposed in this round and whom the arm heard, or null if it heard just
    /// those. A late proposal competes like any other, but its sender has moved on: a seat that it wins stays empty.
    /// </summary>
    public void KeepToRound(ReadOnlySpan<int> proposers, SortedSet<int>? heard)
    {
        if (heard is null)
        {
            // Storing a reference costs more than testing it.
            if (unheard.Length > 0)
            {
                unheard = [];
            }

            return;
        }

        int[] onTime = [.. proposers];
        int[] seated = [.. holders.Take(count).Intersect(onTime)];
        seated.CopyTo(holders, 0);
        count = seated.Length;
        unheard = [.. onTime.Except(heard)];
    }

    /// <summary>The arm is away, and answers nobody.</summary>
    public void LeaveEmpty(ReadOnlySpan<int> proposers)
    {
        count = 0;
        unheard = [.. proposers];
    }

    public void Pay(int round)
    {
        rewards.Follow(round);
        if (count == 1)
        {
            // By far the commonest case, and cheaper than a loop.
            payments[0] = rewards.Pay(holders[0]);
        }
        else
        {
            PayEach();
        }

        Acceptances += count;
        paymentFaults?.Strike(round, Holders, payments, log);
    }

    /// <summary>Pays a player for so many skipped rounds.</summary>
    public PaymentTotal PayMany(int player, int rounds) => rewards.PayMany(player, arm, rounds);

    /// <summary>Takes an adversary's order to shift a payment of the round at hand.</summary>
    public void Shift(FaultOrder order) => paymentFaults!.Add(order);

    private void PayEach()
    {
        for (int place = 0; place < count; place++)
        {
            payments[place] = rewards.Pay(holders[place]);
        }
    }

    private void MakeRoom(int proposers)
    {
        if (proposers > holders.Length)
        {
            holders = new int[2 * proposers];
            payments = new double[2 * proposers];
        }
    }
}

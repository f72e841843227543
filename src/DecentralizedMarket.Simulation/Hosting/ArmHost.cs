using System.Runtime.InteropServices;
using DecentralizedMarket.Matching;
using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation.Faults.Injection;
using DecentralizedMarket.Simulation.Messaging;

namespace DecentralizedMarket.Simulation.Hosting;

/// <summary>Runs one arm: it passes the proposals and claims that reach it to its choice and its behaviour.</summary>
internal sealed partial class ArmHost : Host
{
    private readonly ChoiceSchedule choice;
    private readonly RewardSampler rewards;
    private readonly TieBreaker? ties;
    private readonly PaymentInjector? paymentFaults;
    private readonly List<int> unheard = [];
    private int[] holders = new int[1];
    private double[] payments = new double[1];
    private int holderCount;
    private int lastRoundOfMarket;
    private long acceptances;
    private long rejections;
    private long roundsPresent;

    public ArmHost(RunPlan plan, int arm)
        : base(plan, Party.Arm(arm))
    {
        choice = new ChoiceSchedule(plan, arm);
        rewards = plan.RewardsOf(arm);
        income = plan.Market.Learns(arm) ? plan.IncomeOf(arm) : null;
        lastRoundOfMarket = plan.Timeline.LastRoundLike(1);
        ties = plan.TieBreakerOf(arm);
        paymentFaults = PaymentInjector.For(plan);
        actsInRounds = plan.ActsInRounds(arm);
        create = plan.ArmFactory(arm, CreateJournal());
        StartBlank();
    }

    /// <summary>Whether the arm was there in the last round, and so published an observation.</summary>
    public bool IsPresent => !IsAway;

    /// <summary>Whom it accepted in the last round, in ascending order. The memory is reused in the next.</summary>
    public ReadOnlySpan<int> Holders => holders.AsSpan(0, holderCount);

    /// <summary>Whom it published instead, if it lied.</summary>
    public int[]? FalseHolders { get; private set; }

    /// <summary>What the board shows of it.</summary>
    public ReadOnlyMemory<int> Observation => IsAway ? BoardSnapshot.NoObservation
        : FalseHolders is { } shown ? shown
        : holders.AsMemory(0, holderCount);

    /// <summary>What it paid each of its holders.</summary>
    public ReadOnlySpan<double> Payments => payments.AsSpan(0, holderCount);

    /// <summary>The proposers whose proposals did not reach it in time, and who get no answer.</summary>
    public ReadOnlySpan<int> Unheard => CollectionsMarshal.AsSpan(unheard);

    public override Traffic Sent => new(
        new MessageCounts
        {
            Acceptances = acceptances,
            Rejections = rejections,
            Observations = Plan.IsPublic ? roundsPresent : 0,
            Notices = notices.Count,
            Announcements = announcements,
        },
        (acceptances * MessageSizes.Acceptance) + (rejections * MessageSizes.Rejection) + notices.BytesIn(Plan)
        + (Plan.IsPublic ? MessageSizes.Lists(roundsPresent, acceptances + extraShown) : 0)
            + MessageSizes.Lists(announcements, announcedPlayers));

    /// <summary>The rounds so far in which lots or samples decided whom it took.</summary>
    public long ChanceRounds => (ties?.Draws ?? 0) + contests;

    public override void Take(FaultOrder order)
    {
        if (order.Fate == Fate.Corrupted)
        {
            paymentFaults!.Take(order);
        }
        else
        {
            base.Take(order);
        }
    }

    /// <summary>Plays a round with the players that sent a proposal, in ascending order.</summary>
    public void Choose(int round, ReadOnlySpan<int> proposers)
    {
        if (round > lastRoundOfMarket)
        {
            FollowMarket(round);
        }

        if (FaultInjector is null && OutageSchedule is null && !actsInRounds && income is null)
        {
            Accept(round, proposers);
        }
        else
        {
            ChooseAmongHeard(round, proposers);
        }

        for (int place = 0; place < holderCount; place++)
        {
            payments[place] = rewards.Pay(holders[place]);
        }

        paymentFaults?.Strike(round, Holders, payments, Log);
        acceptances += holderCount;
        rejections += proposers.Length - unheard.Count - holderCount;
    }

    public override FinalReport Finish(int lastRound) => Close() with { Paid = paid };

    private void FollowMarket(int round)
    {
        (Market market, int arm) = (Plan.Timeline.In(round), Log.Owner.Number);
        rewards.Follow(player => market.Mean(player, arm));
        income?.Follow(player => market.ArmMean(arm, player));
        lastRoundOfMarket = Plan.Timeline.LastRoundLike(round);
    }

    private void Accept(int round, ReadOnlySpan<int> proposers)
    {
        if (proposers.Length > holders.Length)
        {
            holders = new int[2 * proposers.Length];
            payments = new double[2 * proposers.Length];
        }

        roundsPresent++;
        if (income is not null && choice.In(round) is ResponsiveChoice { Learns: true } truth)
        {
            holderCount = ChooseBySamples(round, truth.Capacity, proposers);
            return;
        }

        holderCount = proposers.IsEmpty ? 0 : choice.In(round).Choose(proposers, holders);
        ties?.Redraw(choice.In(round), proposers, holders.AsSpan(0, holderCount));
    }

    private void ChooseAmongHeard(int round, ReadOnlySpan<int> proposers)
    {
        bool isPresent = Enter(round, Steps.Proposal);
        unheard.Clear();
        Dictionary<Party, Delivery>? carriers =
            FaultInjector is not null && Receiver?.CountAt(Steps.Proposal) > 0 ? [] : null;
        SortedSet<int>? heard =
            FaultInjector?.AdmitSenders(MessageKind.Proposal, round, 0, proposers, IsAway, carriers);
        Receiver?.Deliver(Steps.Proposal, round, 0, Receive, carriers);
        if (!isPresent)
        {
            unheard.AddRange(proposers);
            holderCount = 0;
            return;
        }

        if (Plan.Request.Watch is { Picks: { } picks } && picks(round))
        {
            ReportState();
        }

        ReadOnlySpan<int> candidates = heard is null ? proposers : heard.ToArray();
        Accept(round, actsInRounds ? Consider(candidates) : candidates);
        if (heard is not null)
        {
            // A late proposal competes like any other, but its sender has moved on: a seat that it wins stays empty.
            int[] onTime = [.. proposers];
            int[] seated = [.. holders.Take(holderCount).Intersect(onTime)];
            seated.CopyTo(holders, 0);
            holderCount = seated.Length;
            unheard.AddRange(onTime.Except(heard));
        }

        if (income is not null)
        {
            Learn(round);
        }

        if (actsInRounds)
        {
            Answer(proposers);
        }

        if (income is not null && Plan.HasAnnouncements)
        {
            Announce(round);
        }
    }
}

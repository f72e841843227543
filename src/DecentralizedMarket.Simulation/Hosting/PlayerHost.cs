using DecentralizedMarket.Matching;
using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation.Messaging;

namespace DecentralizedMarket.Simulation.Hosting;

/// <summary>Runs one player's behaviour, and holds it to the rules of the market.</summary>
internal sealed partial class PlayerHost : Host
{
    private readonly int player;
    private readonly bool seesBoard;
    private readonly Watch? stateWatch;
    private readonly Func<PlayerBehaviour> create;
    private PlayerBehaviour behaviour;
    private AnnouncementReceiver? announcements;
    private ImmutableArray<double> trueMeans;
    private int lastRoundOfMeans;
    private Estimates? boundsToCheck;
    private double boundsWidth;
    private Proposal proposal;
    private Claim? checkedClaim;
    private long proposals;
    private long claims;
    private long claimBytes;
    private int claimSize;
    private Action<Envelope>? receive;

    public PlayerHost(RunPlan plan, int player)
        : base(plan, Party.Player(player))
    {
        this.player = player;
        trueMeans = plan.Market.MeanRow(player);
        NoticesPerPass = plan.IsCentral ? 1 : plan.Market.Preferences.Rankings[player].Order.Length;
        seesBoard = plan.IsPublic;
        stateWatch = plan.Request.Watch is { States: true } watch && watch.Covers(Log.Owner) ? watch : null;
        create = plan.PlayerFactory(player, CreateJournal());
        Start();
    }

    /// <summary>
    /// How many hosts send this player a notice, or word that they have none, in each pass of a run that is not open.
    /// </summary>
    public int NoticesPerPass { get; }

    public bool ClaimsToPlatform => Plan.IsCentral;

    public override Traffic Sent =>
        new(new() { Proposals = proposals, Claims = claims }, (proposals * MessageSizes.Proposal) + claimBytes);

    private Action<Envelope>? Receive => IsAway ? null : receive;

    public void Prepare(int round)
    {
        Round = round;
        Step = Steps.Move;
        if (Enter(round))
        {
            behaviour.Prepare(round);
        }
    }

    public Proposal Propose(int round)
    {
        Round = round;
        Step = Steps.Move;
        if (!Enter(round))
        {
            return proposal = Proposal.None;
        }

        proposal = behaviour.Propose(round);
        if (proposal.Arm != Arms.None)
        {
            proposals++;
            RequireTaken(proposal.Arm);
            if (Sender is not null)
            {
                Attach(Sender);
            }
        }

        if (stateWatch is not null && stateWatch.Covers(round))
        {
            ReportState(withSamples: stateWatch.Picks is not null);
        }

        return proposal;
    }

    public void Observe(Reply reply, double payment, BoardSnapshot board)
    {
        Step = Steps.Observation;
        var answer = new Answer(Round, proposal.Arm, reply, payment, proposal.IsSilent);
        if (announcements?.Take(Round, board, IsAway) is { } choices)
        {
            behaviour.Revise(choices);
        }

        if (FaultInjector is not null)
        {
            ObserveThrough(FaultInjector, answer, board);
            return;
        }

        Receiver?.Deliver(Steps.Answer, Round, 0, Receive);
        if (!IsAway)
        {
            behaviour.Observe(answer, new Board(seesBoard ? board : null));
            CheckBounds(answer);
        }
    }

    public Claim? Claim(int round, int pass)
    {
        Round = round;
        Step = Steps.InPass(Steps.Claim, pass);
        Claim? claim = Enter(round) ? behaviour.Claim(round) : null;
        if (claim is not null && !ReferenceEquals(claim, checkedClaim))
        {
            claim = Checked(claim);
        }

        if (claim is not null)
        {
            claims++;
            claimBytes += claimSize;
        }

        if (Sender is not null)
        {
            Send(Sender);
        }

        Step += Steps.Notice - Steps.Claim;
        return claim;
    }

    public void Hear(int pass, Party from, Notice notice)
    {
        if (FaultInjector is not null)
        {
            HearThrough(FaultInjector, pass, from, notice);
        }
        else if (!IsAway)
        {
            behaviour.Hear(notice);
        }
    }

    public override bool EndPass(int pass)
    {
        if (FaultInjector is not null)
        {
            HearLate(FaultInjector, pass);
        }

        Receiver?.Deliver(Steps.Notice, Round, pass, Receive);
        return Report(!IsAway && behaviour.EndPass() && Plan.HearsPlayers, pass);
    }

    public override Recommendation? Recommend() => OutageSchedule is { IsGone: true } ? new(Log.Owner, [])
        : !IsAway && behaviour.Recommendation is { } arm ? Checked([arm], count: 1)
        : null;

    /// <summary>Hands over what the player was paid in the rounds that were skipped, up to the given one.</summary>
    public void Leap(int lastRound, ReadOnlySpan<PaymentTotal> payments)
    {
        Round = lastRound;
        Step = Steps.Observation;
        behaviour.Leap(payments);
        foreach (PaymentTotal total in payments)
        {
            CheckBounds(new Answer(lastRound, total.Arm, Reply.Accepted));
        }
    }

    public override FinalReport Finish(int lastRound)
    {
        behaviour.Finish();
        Log.MarkDisturbed(behaviour.LastRoundOfCountedPhases);
        return Close(IsAway || behaviour.Learner is not { } learner
            ? null
            : Hindrance.Of(learner, player, Plan.Timeline.In(lastRound)));
    }

    public override void Dispose() => (behaviour as IDisposable)?.Dispose();

    protected override void StartBlank() => Start();

    protected override Cycle? CycleOfBehaviour(int round) =>
        behaviour.Learner is { Forgets: true } ? null : behaviour.CycleFrom(round);

    [System.Diagnostics.CodeAnalysis.MemberNotNull(nameof(behaviour))]
    private void Start()
    {
        behaviour = create();
        announcements = Plan is { HasAnnouncements: true, PlayersKnowChoices: true }
            ? new(Plan, Log.Owner, FaultInjector)
            : null;
        receive = Receiver is null ? null : behaviour.Receive;
        LearningPlayer? promising = Plan.Protocol.Promises.HasFlag(Promises.BoundsHold) ? behaviour.Learner : null;
        boundsToCheck = promising?.Samples;
        boundsWidth = promising?.HorizonWidth ?? 0;
    }

    private void ReportState(bool withSamples) => Log.Add(new State(Round, Log.Owner, [.. behaviour.Describe()])
    {
        Learned = withSamples && behaviour.Learner is { } learner
            ? new(learner.CopySamples(), learner.IsProxy ? null : learner.WidthUnder(Plan.Protocol, Round))
            : null,
    });

    private void Attach(MessageSender sender)
    {
        if (behaviour.Attach(Round, proposal.Arm) is { } message)
        {
            sender.Attach(Round, Carrier.Proposal, Party.Arm(proposal.Arm), message);
        }
    }

    private void Send(MessageSender sender)
    {
        if (!IsAway)
        {
            sender.Collect(Round, behaviour, static (player, round, outbox) => player.Send(round, outbox));
        }
    }

    // An arm hears only of a claim to itself, so without a platform no other kind goes anywhere.
    private Claim? Checked(Claim claim)
    {
        foreach (int arm in claim is RankingClaim ranking ? ranking.Arms.AsSpan() : [((FocusClaim)claim).Arm])
        {
            RequireTaken(arm);
        }

        if (claim is not FocusClaim && !Plan.IsCentral)
        {
            return null;
        }

        claimSize = MessageSizes.Kind + claim.Size() + (Plan.StampsMessages ? MessageSizes.Stamp : 0);
        return checkedClaim = claim;
    }

    private void RequireTaken(int arm)
    {
        if ((uint)arm >= (uint)trueMeans.Length || trueMeans[arm] <= 0)
        {
            throw NotTaken(arm);
        }
    }

    private RunFailedException NotTaken(int arm) =>
        new($"player {Plan.Market.PlayerNames[player]} asked for arm number {arm} in round {Round}, which is not one "
            + "that it would take");

    // Only the host has both the estimates and the truth, so it makes this test for the monitor.
    private void CheckBounds(in Answer answer)
    {
        if (answer.IsAccepted && boundsToCheck is not null
            && boundsToCheck.Misses(answer.Arm, TrueMeanOf(answer.Arm), boundsWidth))
        {
            boundsToCheck = null;
            Log.Note(Round, Step, Note.BoundsMissed, answer.Arm);
        }
    }

    private double TrueMeanOf(int arm)
    {
        if (Round > lastRoundOfMeans)
        {
            (trueMeans, lastRoundOfMeans) =
                (Plan.Timeline.In(Round).MeanRow(player), Plan.Timeline.LastRoundLike(Round));
        }

        return trueMeans[arm];
    }
}

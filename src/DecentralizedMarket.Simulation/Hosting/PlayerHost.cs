using System.Diagnostics.CodeAnalysis;
using System.Runtime.InteropServices;
using DecentralizedMarket.Matching;
using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation.Messaging;
using DecentralizedMarket.Simulation.Rounds;

namespace DecentralizedMarket.Simulation.Hosting;

/// <summary>Runs one player's behaviour, and holds it to the rules of the market.</summary>
internal sealed class PlayerHost : Host
{
    // A change of the market never adds or removes an arm that it would take.
    private readonly double[] firstMeans;
    private readonly bool seesBoard;
    private readonly bool claimsToPlatform;
    private readonly bool mayAskForPass;
    private readonly bool hearsOnlyAnswer;
    private readonly Watch? stateWatch;
    private readonly Func<PlayerBehaviour> create;
    private PlayerBehaviour behaviour;
    private Action<Envelope> receive;
    private KnownChoices? knownChoices;
    private BoundsCheck bounds;
    private bool checksBounds;
    private Proposal proposal;
    private Claim? checkedClaim;
    private long proposals;
    private long claims;
    private long claimBytes;
    private int claimSize;

    public PlayerHost(RunPlan plan, int player)
        : base(plan, Party.Player(player))
    {
        firstMeans = ImmutableCollectionsMarshal.AsArray(plan.Market.MeanRow(player))!;
        seesBoard = plan.Program.HolderReaders.Has(Role.Player);
        claimsToPlatform = plan.Program.ClaimsGoTo == Role.Platform;
        mayAskForPass = plan.Declared.Schedule is not { HearsPlayers: false };
        stateWatch = plan.Request.Watch is { States: true } watch && watch.Covers(Party) ? watch : null;
        create = plan.Briefings.PlayerFactory(player, CreateJournal(), RequireDeclared);
        StartBlank();
        hearsOnlyAnswer = IsUndisturbed && Sender is null && knownChoices is null;
    }

    public override Traffic Sent =>
        new(new() { Proposals = proposals, Claims = claims }, (proposals * MessageSizes.Proposal) + claimBytes);

    public override int RepliesDue(int eventStep)
    {
        if (eventStep == EventSteps.Answer)
        {
            return proposal.Arm == Arms.None ? 0 : 1;
        }

        return claimsToPlatform ? 1 : Plan.Market.Preferences.Rankings[Party.Number].Order.Length;
    }

    public void Prepare(int round)
    {
        if (BeginStep(round, EventSteps.Move))
        {
            behaviour.Prepare(round);
        }
    }

    public Proposal Propose(int round)
    {
        if (!BeginStep(round, EventSteps.Move))
        {
            proposal = Proposal.None;
            return proposal;
        }

        Proposal move = behaviour.Propose(round);
        proposal = move;
        if (move.Arm != Arms.None)
        {
            proposals++;
            RequireTaken(move.Arm);
            if (Sender is not null && behaviour.Attach(round, move.Arm) is { } rider)
            {
                Sender.Attach(round, Carrier.Proposal, Party.Arm(move.Arm), rider);
            }
        }

        if (stateWatch is not null && stateWatch.Covers(round))
        {
            ReportState(withSamples: stateWatch.Picks is not null);
        }

        return move;
    }

    public void Observe(Reply reply, double payment, BoardSnapshot? board)
    {
        EventStep = EventSteps.Observation;
        var answer = new Answer(Round, proposal.Arm, reply, payment, proposal.IsSilent);
        if (hearsOnlyAnswer)
        {
            behaviour.Observe(answer, new Board(seesBoard ? board : null));
            CheckBounds(answer);
        }
        else
        {
            ObserveWithInbox(answer, board);
        }
    }

    public Claim? Claim(int round, int pass)
    {
        if (!BeginStep(round, EventSteps.InPass(EventSteps.Claim, pass)))
        {
            return null;
        }

        Claim? claim = behaviour.Claim(round);
        if (claim is not null && !ReferenceEquals(claim, checkedClaim))
        {
            claim = CheckClaim(claim);
        }

        if (claim is not null)
        {
            claims++;
            claimBytes += claimSize;
        }

        Sender?.Collect(round, behaviour, static (player, round, outbox) => player.Send(round, outbox));
        return claim;
    }

    public Party ReceiverOf(Claim claim) => claimsToPlatform ? Party.Platform : Party.Arm(((FocusClaim)claim).Arm);

    public override bool Hear(int pass)
    {
        EventStep = EventSteps.InPass(EventSteps.Notice, pass);
        Inbox.DeliverNotices(Round, pass, behaviour);
        if (Sender is not null)
        {
            Inbox.DeliverPackets(EventSteps.Notice, Round, pass, receive);
        }

        return AskForPass(!IsAway && behaviour.EndPass() && mayAskForPass, pass);
    }

    public override Recommendation? Recommend()
    {
        if (Outages is { IsGone: true })
        {
            return new(Party, []);
        }

        return !IsAway && behaviour.Recommendation is { } arm ? RecommendationOf([arm], count: 1) : null;
    }

    /// <summary>Hands over what the player was paid in the rounds that were skipped, up to the given one.</summary>
    public void Leap(int lastRound, ReadOnlySpan<PaymentTotal> payments)
    {
        Round = lastRound;
        EventStep = EventSteps.Observation;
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
        if (behaviour.Learner is not { } learner)
        {
            return CreateFinalReport();
        }

        return CreateFinalReport(IsAway
            ? new(learner.DeclaresDoubts, learner.IgnoresFalseBeliefs, Hindrance: null, Lacking: [])
            : LearningReport.Of(learner, Party.Number, Plan.Timeline.In(lastRound), Plan.Declared.Width));
    }

    public override void Dispose() => (behaviour as IDisposable)?.Dispose();

    [MemberNotNull(nameof(behaviour), nameof(receive))]
    protected override void StartBlank()
    {
        behaviour = create();
        receive = behaviour.Receive;
        knownChoices = KnownChoices.For(Plan, this);
        checksBounds = Plan.Declared.Promises.HasFlag(Promises.BoundsHold) && behaviour.Learner is not null;
        bounds = checksBounds ? new(Plan.Timeline, Party.Number, behaviour.Learner!) : default;
    }

    protected override Cycle? CycleOfBehaviour(int round) =>
        behaviour.Learner is { Forgets: true } ? null : behaviour.CycleFrom(round);

    private void ObserveWithInbox(Answer answer, BoardSnapshot? board)
    {
        if (knownChoices?.Revise(Round, board!.Announcements!) is { } choices)
        {
            behaviour.Revise(choices);
        }

        int copies = 1;
        if (Inbox.MayDisturb(MessageKind.Acceptance, Round) || Inbox.MayDisturb(MessageKind.Observation, Round))
        {
            ObserveLate();
            (answer, copies) = Admit(answer);
        }

        Inbox.DeliverPackets(EventSteps.Answer, Round, pass: 0, receive);
        if (IsAway)
        {
            return;
        }

        List<Delivery>? repeats = null;
        behaviour.Observe(answer, new Board(seesBoard ? Admit(board!, ref repeats) : null));
        CheckBounds(answer);
        for (int copy = 1; copy < copies; copy++)
        {
            behaviour.ObserveStray(answer);
        }

        foreach (Delivery repeat in CollectionsMarshal.AsSpan(repeats))
        {
            ObserveStray(repeat);
        }
    }

    private void ObserveLate()
    {
        foreach (Delivery late in Inbox.Late(MessageKind.Acceptance, Round))
        {
            behaviour.ObserveStray(late.Answer!.Value);
            CheckBounds(late.Answer.Value);
        }

        foreach (Delivery late in Inbox.Late(MessageKind.Observation, Round))
        {
            ObserveStray(late);
        }
    }

    private void ObserveStray(Delivery observation) => behaviour.ObserveStray(
        observation.SentRound, observation.From.Number, observation.Holders.GetValueOrDefault().AsSpan());

    /// <summary>The answer as the player gets it now, and how often.</summary>
    private (Answer Answer, int Copies) Admit(Answer answer)
    {
        if (IsAway || answer.Reply == Reply.None)
        {
            return (answer, 1);
        }

        Delivery message = Inbox.Admit(
            Delivery.Sent(MessageKind.Acceptance, Party.Arm(answer.Arm), Party, Round) with { Answer = answer });
        return message.CopiesNow > 0
            ? (message.Answer!.Value, message.CopiesNow)
            : (answer with { Reply = Reply.None, Payment = 0 }, 1);
    }

    /// <summary>The board as the player gets it now. All share one, so it is copied before any change.</summary>
    private BoardSnapshot Admit(BoardSnapshot board, ref List<Delivery>? repeats)
    {
        if (!Inbox.MayDisturb(MessageKind.Observation, Round))
        {
            return board;
        }

        BoardSnapshot? changed = null;
        for (int arm = 0; arm < board.ArmCount; arm++)
        {
            if (!board.HasObservationOf(arm))
            {
                continue;
            }

            var sent = Delivery.Sent(MessageKind.Observation, Party.Arm(arm), Party, Round);
            Delivery message = Inbox.Admit(sent with { Holders = board.CopyOf(arm) });
            if (message.Fate != Fate.Delivered)
            {
                changed ??= board.Copy();
                changed.Post(arm, Observation.Of(message.CopiesNow == 0 ? [] : [.. message.Holders!.Value]));
            }

            for (int copy = 1; copy < message.CopiesNow; copy++)
            {
                (repeats ??= []).Add(message);
            }
        }

        return changed ?? board;
    }

    private void CheckBounds(in Answer answer)
    {
        if (answer.IsAccepted && checksBounds && bounds.Misses(answer.Arm, Round))
        {
            checksBounds = false;
            Log.Note(Round, EventStep, Note.BoundsMissed, answer.Arm);
        }
    }

    private void ReportState(bool withSamples) => Log.Add(new State(Round, Party, [.. behaviour.Describe()])
    {
        Learned = withSamples && behaviour.Learner is { } learner
            ? new(learner.CopySamples(), learner.IsProxy ? null : learner.WidthBy(Plan.Declared.TimeInRadius, Round))
            : null,
    });

    // An arm hears only of a claim to itself, so without a platform no other kind goes anywhere.
    private Claim? CheckClaim(Claim claim)
    {
        ReadOnlySpan<int> arms = claim is RankingClaim ranking ? ranking.Arms.AsSpan() : [((FocusClaim)claim).Arm];
        foreach (int arm in arms)
        {
            RequireTaken(arm);
        }

        if (claim is not FocusClaim && !claimsToPlatform)
        {
            return null;
        }

        claimSize = MessageSizes.Kind + claim.Size() + (Plan.Declared.StampsMessages ? MessageSizes.Stamp : 0);
        checkedClaim = claim;
        return claim;
    }

    private void RequireTaken(int arm)
    {
        double[] means = firstMeans;
        if ((uint)arm >= (uint)means.Length || means[arm] <= 0)
        {
            throw NotTaken(arm);
        }
    }

    private RunFailedException NotTaken(int arm) =>
        new($"{Party.TitleIn(Plan.Market)} asked for arm number {arm} in round {Round}, which is not one "
            + "that it would take")
        {
            IsOfParticipant = true,
        };

    // A run that is not open would never call these methods, and nobody would notice.
    private void RequireDeclared(PlayerBehaviour honest)
    {
        if (Sender is not null || honest.IsProxy)
        {
            return;
        }

        if (Overrides.Has(honest, nameof(honest.Send), typeof(int), typeof(Outbox))
            || Overrides.Has(honest, nameof(honest.Attach), typeof(int), typeof(int)))
        {
            throw new NotSupportedException(
                $"it sends messages, so {Plan.Protocol.Name} must declare them in Messages");
        }

        if (Overrides.Has(honest, $"get_{nameof(honest.Recommendation)}"))
        {
            throw new NotSupportedException($"it recommends, so {Plan.Protocol.Name} must declare Stops");
        }
    }
}

using System.Diagnostics.CodeAnalysis;
using DecentralizedMarket.Protocols;

namespace DecentralizedMarket.Simulation.Hosting;

// The calls to an arm's behaviour, in rounds and in passes, and the checks of what it returns.
internal sealed partial class ArmHost
{
    private readonly Func<Estimates?, ActingArm> create;
    private readonly bool actsInRounds;
    private ActingArm behaviour;
    private Action<Envelope> receive;
    private (ImmutableArray<int> Players, IReadOnlyList<int> Boxed) lastProposers = ([], []);
    private NoticeCounter notices;

    // The players that its observations have shown, less those that it really held.
    private long extraShown;

    /// <summary>The players that would take this arm, in ascending order: those that it speaks to in a pass.</summary>
    public int[] Audience => field ??= Plan.Market.Preferences.WillingFor(Log.Owner.Number);

    /// <summary>False if <see cref="NoticeFor"/> is sure to give none in this pass.</summary>
    public bool MayGiveNotices => !Plan.IsCentral && behaviour.MayGiveNotices;

    private Action<Envelope>? Receive => IsAway ? null : receive;

    /// <summary>Takes in a pass with the players that sent a claim, in ascending order.</summary>
    public void Decide(int round, int pass, ReadOnlySpan<int> claimants)
    {
        bool isPresent = Enter(round, Steps.InPass(Steps.Claim, pass));
        if (isPresent)
        {
            behaviour.BeginPass(round);
        }

        while (FaultInjector is not null && Plan.StampsMessages
            && FaultInjector.NextLate(MessageKind.Claim, round, pass, IsAway) is not null)
        {
            // It is of an earlier round, so it is ignored.
        }

        SortedSet<int>? heard = FaultInjector?.AdmitSenders(MessageKind.Claim, round, pass, claimants, IsAway);
        Receiver?.Deliver(Steps.Claim, round, pass, Receive);
        if (!isPresent)
        {
            return;
        }

        if (!Plan.IsCentral)
        {
            behaviour.Decide(heard is null ? claimants : heard.ToArray(), ChoiceAfter(round));
        }

        Sender?.Collect(round, behaviour, static (arm, round, outbox) => arm.Send(round, outbox));
    }

    public Notice? NoticeFor(int player)
    {
        Notice? notice = IsAway ? null : behaviour.NoticeFor(player);
        notices.Add(notice);
        return notice;
    }

    public override bool EndPass(int pass)
    {
        Step = Steps.InPass(Steps.Notice, pass);
        Receiver!.Deliver(Steps.Notice, Round, pass, Receive);
        return Report(!IsAway && behaviour.EndPass(), pass);
    }

    public override void Dispose() => (behaviour as IDisposable)?.Dispose();

    [MemberNotNull(nameof(behaviour), nameof(receive))]
    protected override void StartBlank()
    {
        learner = income is null ? null : new ArmLearner(Plan, Log.Owner.Number, round => behaviour!.Rank(round));
        behaviour = create(learner?.Samples);
        receive = behaviour.Receive;
    }

    // Only passes through a platform can be skipped, and an arm has no part in those.
    protected override Cycle? CycleOfBehaviour(int round) =>
        lastAnnouncement is null && behaviour.CycleFrom(round) is { } cycle
        ? cycle.EndingBy(choice.LastRoundLike(round)) with { SpansPasses = true }
        : null;

    private bool Enter(int round, int step)
    {
        Round = round;
        Step = step;
        bool isPresent = Enter(round);
        behaviour.Enter(round);
        return isPresent;
    }

    private void ReportState() => Log.Add(
        new State(Round, Log.Owner, [.. choice.MisreportIn(Round)?.Describe() ?? [], .. behaviour.Describe()])
        {
            Learned = learner is null ? null : new(learner.Samples.Copy(), learner.WidthIn(Round)),
        });

    private ReadOnlySpan<int> Consider(ReadOnlySpan<int> proposers)
    {
        // Most rounds have the last one's proposers, and most arms consider them all.
        if (!proposers.SequenceEqual(lastProposers.Players.AsSpan()))
        {
            ImmutableArray<int> all = [.. proposers];
            lastProposers = (all, all);
        }

        IEnumerable<int> picked = behaviour.Consider(Round, lastProposers.Boxed);
        if (ReferenceEquals(picked, lastProposers.Boxed))
        {
            return proposers;
        }

        int[] considered = [.. picked.Distinct().Order()];
        foreach (int player in considered)
        {
            if (proposers.BinarySearch(player) < 0)
            {
                throw new InvalidOperationException($"it considers player number {player}, who did not propose to it");
            }
        }

        return considered;
    }

    private void Answer(ReadOnlySpan<int> proposers)
    {
        Step = Steps.Answer;
        behaviour.Observe(Round, Holders);
        foreach (int player in proposers)
        {
            if (unheard.BinarySearch(player) < 0
                && behaviour.Attach(Round, player, isAccepted: Holders.BinarySearch(player) >= 0) is { } message)
            {
                Sender!.Attach(Round, Carrier.Answer, Party.Player(player), message);
            }
        }

        if (Plan.IsPublic)
        {
            Publish();
        }
    }

    private void Publish()
    {
        FalseHolders = behaviour.FalseHolders(Round, Holders.ToArray())?.Distinct().Order().ToArray();
        if (FalseHolders is [.., int last] && (FalseHolders[0] < 0 || last >= Plan.Rules.PlayerCount))
        {
            throw new InvalidOperationException("it publishes a player that does not exist");
        }

        extraShown += (FalseHolders?.Length ?? holderCount) - holderCount;
    }
}

using System.Diagnostics.CodeAnalysis;
using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation.Faults.Injection;

namespace DecentralizedMarket.Simulation.Hosting;

/// <summary>Runs the platform.</summary>
internal sealed class PlatformHost : Host
{
    private readonly Func<PlatformBehaviour> create;
    private PlatformBehaviour behaviour;
    private ActingPlatform? acting;
    private AnnouncementReceiver? announcements;
    private NoticeCounter notices;

    public PlatformHost(RunPlan plan)
        : base(plan, Party.Platform)
    {
        create = plan.PlatformFactory(CreateJournal());
        StartBlank();
    }

    public override Traffic Sent => new(new() { Notices = notices.Count }, notices.BytesIn(Plan));

    private Action<Envelope>? Receive => IsAway || acting is null ? null : acting.Receive;

    /// <summary>Takes in a pass with each player's claim or null, and the board of the round before it.</summary>
    public void Decide(int round, int pass, ReadOnlySpan<Claim?> claims, BoardSnapshot? board)
    {
        Round = round;
        Step = Steps.InPass(Steps.Claim, pass);
        bool isPresent = Enter(round);
        if (announcements is not null && round > 0 && pass == 1
            && announcements.Take(round, board!, IsAway) is { } choices)
        {
            behaviour.Revise(choices);
        }

        if (FaultInjector is not null && FaultInjector.Concerns(MessageKind.Claim, round))
        {
            claims = Admit(FaultInjector, round, pass, claims);
        }

        Receiver?.Deliver(Steps.Claim, round, pass, Receive);
        if (!isPresent)
        {
            return;
        }

        behaviour.Decide(round, claims);
        if (acting is not null)
        {
            Sender!.Collect(round, acting, static (platform, round, outbox) => platform.Send(round, outbox));
        }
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
        return Report(!IsAway && acting?.EndPass() == true, pass);
    }

    public override Recommendation? Recommend() =>
        !IsAway && acting?.Recommendation is { } arms ? Checked(arms, Plan.Rules.PlayerCount) : null;

    public override FinalReport Finish(int lastRound)
    {
        // It takes no part in rounds, so an outage since its last pass is yet to be counted.
        OutageSchedule?.AdvanceTo(lastRound);
        return Close();
    }

    public override void Dispose() => (acting as IDisposable)?.Dispose();

    [MemberNotNull(nameof(behaviour))]
    protected override void StartBlank()
    {
        behaviour = create();
        announcements = Plan.HasAnnouncements ? new(Plan, Log.Owner, FaultInjector) : null;
        acting = behaviour as ActingPlatform;
        if (acting is not null && !Plan.PlatformActs)
        {
            throw new NotSupportedException(
                $"an {nameof(ActingPlatform)} must come from CreatePlatform({nameof(PlatformBriefing)})");
        }
    }

    protected override Cycle? CycleOfBehaviour(int round) => Cycle.Steady with { SpansPasses = behaviour.IsIdempotent };

    // A late claim stands only if it has no stamp, and no fresh one arrives from the same player.
    private Claim?[] Admit(FaultInjector injector, int round, int pass, ReadOnlySpan<Claim?> claims)
    {
        var heard = new Claim?[claims.Length];
        while (injector.NextLate(MessageKind.Claim, round, pass, IsAway) is { } late)
        {
            heard[late.From.Number] = Plan.StampsMessages ? null : late.Claim;
        }

        for (int player = 0; player < claims.Length && !IsAway; player++)
        {
            if (claims[player] is { } claim
                && injector.Admit(
                    Incoming(MessageKind.Claim, Party.Player(player), round, pass) with { Claim = claim })
                    is { CopiesNow: > 0 } message)
            {
                heard[player] = message.Claim;
            }
        }

        return heard;
    }
}

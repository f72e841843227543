using System.Runtime.InteropServices;
using DecentralizedMarket.Matching;
using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation.Faults.Injection;
using DecentralizedMarket.Simulation.Hosting;
using DecentralizedMarket.Simulation.Measuring;
using DecentralizedMarket.Simulation.Messaging;

namespace DecentralizedMarket.Simulation;

/// <summary>One run of the direct engine: the steps of the actors' clock, as calls in place of messages.</summary>
internal sealed class DirectRun(RunPlan plan) : IDisposable
{
    private static readonly Party Nobody = Party.Clock;

    private readonly PlayerHost[] players = new PlayerHost[plan.Rules.PlayerCount];
    private readonly ArmHost[] arms = new ArmHost[plan.Rules.ArmCount];
    private readonly Recorder recorder = new(plan);
    private readonly PassCounter passes = new(plan);
    private readonly PlayersByArm senders = new(plan.Rules.PlayerCount, plan.Rules.ArmCount);
    private readonly Claim?[] claims = new Claim?[plan.Rules.PlayerCount];
    private readonly BoardSnapshot board = new(new ReadOnlyMemory<int>[plan.Rules.ArmCount]);
    private readonly List<Host> hosts = [];
    private PlatformHost? platform;

    // The participant being called, so that a failure can name it.
    private Party busy = Nobody;

    public int Round { get; private set; }

    public string DigestSoFar => recorder.Digest.ToString();

    public Recorder Recorder => recorder;

    public IReadOnlyList<Host> Hosts => hosts;

    public ArmHost[] ArmHosts => arms;

    /// <summary>Makes a run and plays it in some way. A failure names the participant and the round.</summary>
    public static RunResult Play(RunPlan plan, Func<DirectRun, RunResult> play)
    {
        DirectRun? run = null;
        try
        {
            return play(run = new DirectRun(plan));
        }
        catch (Exception failure) when (failure is not (RunFailedException or OperationCanceledException))
        {
            throw run?.Explain(failure) ?? RunFailedException.From(failure, "the run", 0);
        }
        finally
        {
            run?.Dispose();
        }
    }

    public RunResult Play(CancellationToken cancellation)
    {
        CreateHosts();
        while (BeginRound(cancellation))
        {
            PlayRound();
        }

        return Finish();
    }

    /// <summary>Makes the passes that are due, and moves on to the next round, if there is one.</summary>
    public bool BeginRound(CancellationToken cancellation)
    {
        if (!MakePasses(cancellation) || Round == plan.Rules.Horizon)
        {
            return false;
        }

        StartRound(cancellation);
        return true;
    }

    public void StartRound(CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        Round++;
        for (int player = 0; plan.IsBatched && player < players.Length; player++)
        {
            Player(player).Prepare(Round);
        }
    }

    /// <summary>What the host promises from the next round on.</summary>
    public Cycle? CycleOf(Host host)
    {
        busy = host.Log.Owner;
        Cycle? cycle = host.CycleFrom(Round + 1);
        busy = cycle is not { Period: < 1 }
            ? Nobody
            : throw new InvalidOperationException("the period of a cycle must be at least 1");
        return cycle;
    }

    /// <summary>Moves on past rounds that are not played, and tells the players what they were paid in them.</summary>
    public void Skip(int rounds, IEnumerable<(int Player, ReadOnlyMemory<PaymentTotal> Totals)> payments)
    {
        Round += rounds;
        foreach ((int player, ReadOnlyMemory<PaymentTotal> totals) in payments)
        {
            Player(player).Leap(Round, totals.Span);
        }
    }

    public RunResult Finish()
    {
        busy = Nobody;
        return recorder.Finish([.. hosts.Select(host => host.Finish(Round))]);
    }

    /// <summary>The failure, with the participant and the round in which it happened.</summary>
    public Exception Explain(Exception failure) =>
        RunFailedException.From(failure, busy == Nobody ? "the run" : busy.TitleIn(plan.Market), Round);

    public void Dispose() => hosts.ForEach(host => host.Dispose());

    public void CreateHosts()
    {
        for (int player = 0; player < players.Length; player++)
        {
            busy = Party.Player(player);
            hosts.Add(players[player] = new PlayerHost(plan, player));
        }

        for (int arm = 0; arm < arms.Length; arm++)
        {
            busy = Party.Arm(arm);
            hosts.Add(arms[arm] = new ArmHost(plan, arm));
        }

        if (plan.HasPlatform)
        {
            busy = Party.Platform;
            hosts.Add(platform = new PlatformHost(plan));
        }

        busy = Nobody;
    }

    public void PlayRound()
    {
        int round = Round;
        RoundRecord record = recorder.RoundRecord;
        senders.Clear();
        for (int player = 0; player < players.Length; player++)
        {
            PlayerHost host = Player(player);
            Proposal proposal = host.Propose(round);
            record.AddProposal(player, proposal);
            Collect(host);
            if (proposal.Arm != Arms.None)
            {
                senders.Add(proposal.Arm, player);
            }
        }

        if (plan.IsOpen || recorder.HasAdversaries)
        {
            CarryAttachmentsAndOrders();
        }

        for (int arm = 0; arm < arms.Length; arm++)
        {
            ArmHost host = Arm(arm);
            host.Choose(round, senders[arm]);
            record.AddChoice(arm, host.Holders, host.Payments, host.Unheard);
            Collect(host);
            if (plan.IsPublic)
            {
                board.Post(arm, host.Observation);
            }

            if (plan.HasAnnouncements)
            {
                board.Post(arm, host.Announcement);
            }
        }

        busy = Nobody;
        if (plan.IsOpen)
        {
            Carry(arms);
        }

        recorder.CloseRound();
        for (int player = 0; player < players.Length; player++)
        {
            Player(player).Observe(record.Replies[player], record.Payments[player], board);
        }
    }

    private void CarryAttachmentsAndOrders()
    {
        busy = Nobody;
        Carry(players);
        foreach (FaultOrder order in recorder.AskAdversaries())
        {
            HostOf(order.Place).Take(order);
        }
    }

    /// <summary>Makes the passes that are due, and says whether the run goes on.</summary>
    public bool MakePasses(CancellationToken cancellation)
    {
        busy = Nobody;
        bool isDue = passes.IsDueAfter(Round);
        for (int pass = 1; isDue; pass++)
        {
            cancellation.ThrowIfCancellationRequested();
            recorder.BeginPass();
            if (plan.IsCentral)
            {
                ClaimToPlatform(pass);
            }
            else
            {
                ClaimToArms(pass);
            }

            if (plan.IsOpen)
            {
                Carry(players);
            }

            if (plan.IsOpen || !plan.IsCentral)
            {
                AskArms(pass);
            }

            if (platform is not null)
            {
                Ask(platform, pass);
            }

            bool changed = plan.IsOpen ? EndOpenPass(pass) : EndPass(pass);
            busy = Nobody;
            if (recorder.EndPass())
            {
                return false;
            }

            isDue = passes.NeedsAnother(pass, changed);
        }

        return true;
    }

    private void ClaimToArms(int pass)
    {
        senders.Clear();
        for (int player = 0; player < players.Length; player++)
        {
            if (Player(player).Claim(Round, pass) is FocusClaim focus)
            {
                senders.Add(focus.Arm, player);
            }
        }
    }

    private void ClaimToPlatform(int pass)
    {
        for (int player = 0; player < players.Length; player++)
        {
            // Most claims are the last one again, and storing a reference costs more than comparing it.
            Claim? claim = Player(player).Claim(Round, pass);
            if (!ReferenceEquals(claims[player], claim))
            {
                claims[player] = claim;
            }
        }
    }

    private void AskArms(int pass)
    {
        for (int arm = 0; arm < arms.Length; arm++)
        {
            Arm(arm).Decide(Round, pass, plan.IsCentral ? [] : senders[arm]);
            foreach (int player in arms[arm].MayGiveNotices ? arms[arm].Audience : [])
            {
                if (Arm(arm).NoticeFor(player) is { } notice)
                {
                    Player(player).Hear(pass, Party.Arm(arm), notice);
                }
            }
        }
    }

    private void Ask(PlatformHost platform, int pass)
    {
        busy = Party.Platform;
        platform.Decide(Round, pass, claims, board);
        for (int player = 0; player < players.Length; player++)
        {
            busy = Party.Platform;
            if (platform.NoticeFor(player) is { } notice)
            {
                Player(player).Hear(pass, Party.Platform, notice);
            }
        }

        Collect(platform);
    }

    private bool EndPass(int pass)
    {
        bool changed = false;
        for (int player = 0; player < players.Length; player++)
        {
            changed |= Player(player).EndPass(pass);
        }

        return changed;
    }

    private bool EndOpenPass(int pass)
    {
        Carry(CollectionsMarshal.AsSpan(hosts)[players.Length..]);
        bool changed = false;
        foreach (Host host in hosts)
        {
            busy = host.Log.Owner;
            changed |= host.EndPass(pass);
            recorder.Take(host.Recommend());
            Collect(host);
        }

        return changed;
    }

    private void Carry(ReadOnlySpan<Host> from)
    {
        foreach (Host host in from)
        {
            if (host.Sender?.Outgoing is { Count: > 0 } outgoing)
            {
                foreach ((Party to, Packet packet) in outgoing)
                {
                    HostOf(to).Receiver!.Add(packet);
                }

                outgoing.Clear();
            }
        }
    }

    private Host HostOf(Party party) => party.Role switch
    {
        Role.Player => players[party.Number],
        Role.Arm => arms[party.Number],
        _ => platform!,
    };

    private PlayerHost Player(int player)
    {
        busy = Party.Player(player);
        return players[player];
    }

    private ArmHost Arm(int arm)
    {
        busy = Party.Arm(arm);
        return arms[arm];
    }

    private void Collect(Host host)
    {
        if (host.Log.HasEvents)
        {
            recorder.Take(host.Log.TakeEvents());
        }
    }
}

using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation.Hosting;

namespace DecentralizedMarket.Simulation.Rounds;

/// <summary>
/// What participants do in each step. The direct engine has all hosts in one group, and each actor has a group of one.
/// </summary>
/// <typeparam name="TNetwork">A struct, so that its calls are compiled into the loops over hosts.</typeparam>
internal sealed class HostGroup<TNetwork>(IReadOnlyList<Host> hosts, TNetwork network)
    where TNetwork : struct, INetwork
{
    private readonly PlayerHost[] players = [.. hosts.OfType<PlayerHost>()];
    private readonly ArmHost[] arms = [.. hosts.OfType<ArmHost>()];
    private readonly Seats[] seats = [.. hosts.OfType<ArmHost>().Select(arm => arm.Seats)];
    private readonly Host[] all = [.. hosts];
    private readonly PlatformHost? platform = hosts.OfType<PlatformHost>().SingleOrDefault();
    private TNetwork network = network;

    public ref TNetwork Network => ref network;

    /// <summary>The participant being called, so that a failure can name it. Between steps it is the clock.</summary>
    public Party Busy { get; private set; } = Party.Clock;

    public void Play(RoundStep step, int round, int pass)
    {
        switch (step.Kind)
        {
            case StepKind.Prepare:
                Prepare(round);
                break;
            case StepKind.Propose:
                Propose(round);
                break;
            case StepKind.Choose:
                Choose(round);
                break;
            case StepKind.Observe:
                Observe();
                break;
            case StepKind.Claim:
                Claim(round, pass);
                break;
            case StepKind.Decide:
                Decide(step, round, pass);
                break;
            case StepKind.Hear:
                Hear(step, pass);
                break;
            case StepKind.Finish:
                Finish(round);
                break;
        }

        Busy = Party.Clock;
    }

    private void Prepare(int round)
    {
        foreach (PlayerHost player in players)
        {
            Busy = player.Party;
            player.Prepare(round);
        }
    }

    private void Propose(int round)
    {
        foreach (PlayerHost player in players)
        {
            Busy = player.Party;
            Proposal proposal = player.Propose(round);
            SendPackets(player);
            network.Propose(player.Party.Number, proposal);
        }
    }

    private void Choose(int round)
    {
        foreach (ArmHost arm in arms)
        {
            Busy = arm.Party;
            arm.Choose(round);
        }

        Busy = Party.Clock;

        // Each draw is a long chain of arithmetic. In a loop of their own, the processor works on several at once.
        foreach (Seats each in seats)
        {
            each.Pay(round);
        }

        foreach (ArmHost arm in arms)
        {
            SendPackets(arm);
            network.Answer(arm);
        }
    }

    private void Observe()
    {
        BoardSnapshot? board = network.Board;
        foreach (PlayerHost player in players)
        {
            Busy = player.Party;
            (Reply reply, double payment) = network.AnswerTo(player.Party.Number);
            player.Observe(reply, payment, board);
        }
    }

    private void Claim(int round, int pass)
    {
        foreach (PlayerHost player in players)
        {
            Busy = player.Party;
            if (player.Claim(round, pass) is { } claim)
            {
                network.Claim(player.Party.Number, player.ReceiverOf(claim), claim);
            }

            SendPackets(player);
        }
    }

    private void Decide(RoundStep step, int round, int pass)
    {
        if (step.Who.Has(Role.Arm))
        {
            bool mustReply = step.ReaderOf(EventSteps.Notice).Cue != Cue.Tick;
            foreach (ArmHost arm in arms)
            {
                Busy = arm.Party;
                arm.Decide(round, pass);
                if (arm.MayGiveNotices || mustReply)
                {
                    Notify(arm);
                }

                SendPackets(arm);
            }
        }

        if (platform is not null)
        {
            Busy = platform.Party;
            platform.Decide(round, pass, network.Board);
            for (int player = 0; player < platform.PlayerCount; player++)
            {
                network.Notify(platform.Party, player, platform.NoticeFor(player));
            }

            SendPackets(platform);
        }
    }

    private void Notify(ArmHost arm)
    {
        foreach (int player in arm.Audience)
        {
            network.Notify(arm.Party, player, arm.NoticeFor(player));
        }
    }

    private void Hear(RoundStep step, int pass)
    {
        if (step.Who == Roles.Players)
        {
            foreach (PlayerHost player in players)
            {
                Busy = player.Party;
                network.EndPass(player.Hear(pass), recommendation: null);
            }

            return;
        }

        foreach (Host host in all)
        {
            Busy = host.Party;
            bool asksForAnother = host.Hear(pass);
            network.EndPass(asksForAnother, host.Recommend());
        }
    }

    private void Finish(int lastRound)
    {
        foreach (Host host in all)
        {
            Busy = host.Party;
            network.Finish(host.Finish(lastRound));
        }
    }

    // A custom message that rides on a proposal or an answer must be sent ahead of it, since it is not counted.
    private void SendPackets(Host host)
    {
        if (host.Sender is { Outgoing: { Count: > 0 } outgoing })
        {
            for (int place = 0; place < outgoing.Count; place++)
            {
                network.Send(outgoing[place].To, outgoing[place].Packet);
            }

            outgoing.Clear();
        }
    }
}

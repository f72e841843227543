using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation.Faults.Injection;
using DecentralizedMarket.Simulation.Messaging;

namespace DecentralizedMarket.Simulation.Hosting;

/// <summary>
/// The messages to one receiver. A network adds fresh ones, and the host takes them out in the step that reads them.
/// Late messages come first, a repeat follows its original, and what arrives while the receiver is away is lost.
/// </summary>
/// <param name="plan">The run.</param>
/// <param name="owner">The receiver.</param>
/// <param name="injector">Null if no message to it is ever struck or watched.</param>
/// <param name="outages">Null if it is never away.</param>
internal sealed class Inbox(RunPlan plan, Party owner, FaultInjector? injector, OutageSchedule? outages)
{
    // The platform's last claim from each player. Most are the one before again, and so need not be stored.
    private readonly Claim?[]? claims = owner == Party.Platform ? new Claim?[plan.Rules.PlayerCount] : null;
    private readonly List<Packet>?[] packets = new List<Packet>?[EventSteps.Count];
    private readonly DelayedMessages? delayed = injector is null ? null : new();
    private int[] senders = [];
    private int senderCount;
    private int sendersTaken;
    private (Party From, Notice Notice)[] notices = [];
    private int noticeCount;

    // What became of the step's proposals or answers, whose riders share their fate.
    private Dictionary<Party, Delivery>? carriers;

    /// <summary>What <see cref="TakeSenders"/> last gave, until another sender is added.</summary>
    public ReadOnlySpan<int> LastSenders => senders.AsSpan(0, sendersTaken);

    private bool IsAway => outages is { IsAway: true };

    /// <summary>Adds a player whose proposal or claim has come.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddSender(int player)
    {
        int place = senderCount++;
        if (place == senders.Length)
        {
            Array.Resize(ref senders, (2 * place) + 4);
        }

        senders[place] = player;
    }

    public void AddClaim(int player, Claim claim)
    {
        AddSender(player);
        if (claims is not null && !ReferenceEquals(claims[player], claim))
        {
            claims[player] = claim;
        }
    }

    public void AddNotice(Party from, Notice? notice)
    {
        if (notice is null)
        {
            return;
        }

        if (noticeCount == notices.Length)
        {
            Array.Resize(ref notices, (2 * noticeCount) + 1);
        }

        // Most notices are the one before again, and storing a reference costs more than comparing it.
        ref (Party From, Notice Notice) entry = ref notices[noticeCount++];
        entry.From = from;
        if (!ReferenceEquals(entry.Notice, notice))
        {
            entry.Notice = notice;
        }
    }

    public void AddPacket(Packet packet) => (packets[packet.StepAt(owner)] ??= []).Add(packet);

    /// <summary>Puts the fresh messages in the order of their senders, for a network that does not keep it.</summary>
    public void Sort(int step)
    {
        senders.AsSpan(0, senderCount).Sort();
        notices.AsSpan(0, noticeCount).Sort(static (left, right) => OrderOf(left.From).CompareTo(OrderOf(right.From)));
        if (packets[step] is { Count: > 1 } several)
        {
            // OrderBy keeps the order of one sender's packets, and List.Sort does not.
            packets[step] = [.. several.OrderBy(packet => OrderOf(packet.From))];
        }
    }

    /// <summary>Who has sent a proposal or a claim, whatever becomes of it. The memory is reused.</summary>
    public ReadOnlySpan<int> TakeSenders()
    {
        (sendersTaken, senderCount) = (senderCount, 0);
        return LastSenders;
    }

    /// <summary>The players whose proposals or claims arrive now, or null if those are just the senders.</summary>
    public SortedSet<int>? HeardOf(ReadOnlySpan<int> sent, MessageKind kind, int round, int pass) =>
        MayDisturb(kind, round) ? AdmitSenders(sent.ToArray(), kind, round, pass) : null;

    /// <summary>Takes the claims that reach the platform, by player. A fresh one replaces a late one.</summary>
    public ReadOnlySpan<Claim?> TakeClaims(int round, int pass)
    {
        ReadOnlySpan<int> claimants = TakeSenders();
        if (claimants.Length < claims!.Length)
        {
            for (int player = 0, place = 0; player < claims.Length; player++)
            {
                if (place < claimants.Length && claimants[place] == player)
                {
                    place++;
                }
                else
                {
                    claims[player] = null;
                }
            }
        }

        if (!MayDisturb(MessageKind.Claim, round))
        {
            return claims;
        }

        var heard = new Claim?[claims.Length];
        foreach (Delivery message in Receive(MessageKind.Claim, round, pass, SentClaims(round, pass)))
        {
            heard[message.From.Number] = message.Claim;
        }

        return heard;
    }

    public void DeliverNotices(int round, int pass, PlayerBehaviour player)
    {
        if (MayDisturb(MessageKind.Notice, round))
        {
            foreach (Delivery message in Receive(MessageKind.Notice, round, pass, SentNotices(round, pass)))
            {
                player.Hear(message.Notice!);
            }
        }
        else if (!IsAway)
        {
            foreach ((_, Notice notice) in notices.AsSpan(0, noticeCount))
            {
                player.Hear(notice);
            }
        }

        noticeCount = 0;
    }

    /// <summary>Delivers the custom messages of one of the <see cref="EventSteps"/>.</summary>
    public void DeliverPackets(int step, int round, int pass, Action<Envelope> receive)
    {
        List<Packet>? fresh = packets[step];
        if (fresh is { Count: > 0 } || injector is not null)
        {
            DeliverPackets(fresh, step, round, pass, receive);
        }
    }

    /// <summary>False if no message of the kind is late, and each fresh one arrives as sent and unwatched.</summary>
    public bool MayDisturb(MessageKind kind, int round) =>
        injector is not null && (injector.Concerns(kind, round) || delayed!.Has(kind));

    /// <summary>What is heard now: the late messages, and then the fresh ones that get through.</summary>
    public IEnumerable<Delivery> Receive(MessageKind kind, int round, int pass, IEnumerable<Delivery> sent) =>
        Late(kind, round, pass).Concat(Admit(sent));

    /// <summary>The delayed messages that are heard now, each as often as it is heard.</summary>
    public IEnumerable<Delivery> Late(MessageKind kind, int round, int pass = 0) =>
        delayed?.Has(kind) == true ? Late(kind, kind.Route().Step, round, pass) : [];

    /// <summary>Gives a fresh message its fate, and keeps it if that is to be late.</summary>
    public Delivery Admit(Delivery sent)
    {
        Delivery? carrier = sent.Kind == MessageKind.Custom ? carriers?.GetValueOrDefault(sent.From) : null;
        Delivery message = injector!.Admit(sent, carrier);
        if (message.Fate == Fate.Delayed)
        {
            delayed!.Add(message);
        }

        if (sent.Kind is MessageKind.Proposal or MessageKind.Acceptance && packets[sent.Step]?.Count > 0)
        {
            (carriers ??= [])[message.From] = message;
        }

        return message;
    }

    private static Policy PolicyOf(MessageKind kind) => kind switch
    {
        MessageKind.Proposal => new(MayBeStamped: false, HearsRepeats: false),
        MessageKind.Acceptance => new(MayBeStamped: false, HearsRepeats: true),
        MessageKind.Observation => new(MayBeStamped: false, HearsRepeats: true),
        MessageKind.Announcement => new(MayBeStamped: false, HearsRepeats: false),
        MessageKind.Claim => new(MayBeStamped: true, HearsRepeats: false),
        MessageKind.Notice => new(MayBeStamped: true, HearsRepeats: true),
        MessageKind.Report => new(MayBeStamped: false, HearsRepeats: false),
        MessageKind.Custom => new(MayBeStamped: false, HearsRepeats: true),
    };

    private static IEnumerable<Delivery> AsOftenAsHeard(Delivery message) => Enumerable.Repeat(
        message, PolicyOf(message.Kind).HearsRepeats ? message.CopiesNow : Math.Min(1, message.CopiesNow));

    private static long OrderOf(Party sender) => ((long)sender.Role << 32) + sender.Number;

    private void DeliverPackets(List<Packet>? fresh, int step, int round, int pass, Action<Envelope> receive)
    {
        if (MayDisturb(MessageKind.Custom, round) || carriers is not null)
        {
            IEnumerable<Delivery> sent = SentPackets(fresh ?? [], step, round, pass);
            foreach (Delivery message in Late(MessageKind.Custom, step, round, pass).Concat(Admit(sent)))
            {
                receive(new Envelope(message.From.ToPeer(), plan.Messages.Decode(message.Packet!), message.SentRound));
            }
        }
        else if (!IsAway)
        {
            foreach (Packet packet in CollectionsMarshal.AsSpan(fresh))
            {
                receive(new Envelope(packet.From.ToPeer(), plan.Messages.Decode(packet), round));
            }
        }

        fresh?.Clear();
        carriers = null;
    }

    // Both sequences are lazy, so that a trace shows each message just before what the behaviour makes of it.
    private IEnumerable<Delivery> Admit(IEnumerable<Delivery> sent) =>
        IsAway ? [] : sent.Select(Admit).SelectMany(AsOftenAsHeard);

    private IEnumerable<Delivery> Late(MessageKind kind, int step, int round, int pass)
    {
        bool isIgnored = PolicyOf(kind).MayBeStamped && plan.Declared.StampsMessages;
        while (delayed!.TakeDue(kind, step, round) is { } due)
        {
            if (IsAway)
            {
                continue;
            }

            Delivery message = injector!.ArriveLate(due, round, pass);
            if (isIgnored)
            {
                continue;
            }

            foreach (Delivery copy in AsOftenAsHeard(message))
            {
                yield return copy;
            }
        }
    }

    private SortedSet<int> AdmitSenders(int[] sent, MessageKind kind, int round, int pass)
    {
        IEnumerable<Delivery> fresh =
            sent.Select(player => Delivery.Sent(kind, Party.Player(player), owner, round, pass));
        return [.. Receive(kind, round, pass, fresh).Select(message => message.From.Number)];
    }

    private IEnumerable<Delivery> SentClaims(int round, int pass) => claims!.Index()
        .Where(each => each.Item is not null)
        .Select(each =>
            Delivery.Sent(MessageKind.Claim, Party.Player(each.Index), owner, round, pass) with { Claim = each.Item });

    private IEnumerable<Delivery> SentNotices(int round, int pass) => notices.Take(noticeCount).Select(
        each => Delivery.Sent(MessageKind.Notice, each.From, owner, round, pass) with { Notice = each.Notice });

    private IEnumerable<Delivery> SentPackets(List<Packet> fresh, int step, int round, int pass)
    {
        Dictionary<(Party From, int Type), int> earlier = [];
        foreach (Packet packet in fresh)
        {
            int ordinal = earlier.GetValueOrDefault((packet.From, packet.Type));
            earlier[(packet.From, packet.Type)] = ordinal + 1;
            yield return new Delivery(round, EventSteps.InPass(step, pass), MessageKind.Custom, packet.From, owner)
            {
                Pass = pass,
                SentRound = round,
                MessageName = plan.Messages.All[packet.Type].Name,
                Packet = packet,
                Ordinal = ordinal,
            };
        }
    }

    /// <param name="MayBeStamped">Whether a late one is ignored under a schedule that stamps messages.</param>
    /// <param name="HearsRepeats">Whether a repeat is heard again, or makes no difference.</param>
    private readonly record struct Policy(bool MayBeStamped, bool HearsRepeats);
}

using DecentralizedMarket.Simulation.Hosting;

namespace DecentralizedMarket.Simulation.Faults.Injection;

/// <summary>
/// Applies the message faults to what is sent to one receiver, and shows those messages to a trace. A host without
/// faults or a trace has none, and hands messages straight to its behaviour.
/// </summary>
internal sealed class FaultInjector(FaultIndex faults, Party receiver, Watch? watch, HostEventBuffer log)
{
    // One per built-in kind and then one per step for custom messages, by the round due and then the order sent.
    private readonly PriorityQueue<Delivery, (int Due, long Sent)>?[] delayed =
        new PriorityQueue<Delivery, (int, long)>?[MessageKinds.All.Length + Steps.Notice + 1];

    private Dictionary<(Party From, MessageFilter Message), FaultOrder>? orders;
    private int roundOfOrders = -1;
    private long sent;

    public static FaultInjector? For(FaultIndex faults, Watch? watch, HostEventBuffer log) =>
        faults.MayStrikeAt(log.Owner) || watch is not null ? new FaultInjector(faults, log.Owner, watch, log) : null;

    /// <summary>False if every message of the kind passes untouched and unseen in this round.</summary>
    public bool Concerns(MessageKind kind, int round) =>
        faults.IsDue(receiver, kind, round)
        || delayed[(int)kind]?.Count > 0
        || roundOfOrders == round
        || (watch is { FaultsOnly: false } && watch.Covers(round));

    /// <summary>Takes an adversary's order. Of two for the same messages, the first applies.</summary>
    public void Take(FaultOrder order)
    {
        if (roundOfOrders != order.Round)
        {
            roundOfOrders = order.Round;
            orders = [];
        }

        orders!.TryAdd((order.From, new MessageFilter(order.Kind, order.MessageName)), order);
    }

    /// <summary>The message as it arrives now, with its fate, which may be that it does not.</summary>
    /// <param name="message">The message as it was sent.</param>
    /// <param name="carrier">The proposal or answer that it rides on, whose fate it shares.</param>
    public Delivery Admit(Delivery message, Delivery? carrier = null)
    {
        if (carrier?.Fate != Fate.Dropped)
        {
            message = Obey(Strike(message));
        }

        if (carrier is { Fate: not Fate.Delivered } && message.Fate != Fate.Dropped)
        {
            message = message with
            {
                Fate = carrier.Fate > message.Fate ? carrier.Fate : message.Fate,
                Fault = carrier.Fate > message.Fate ? carrier.Fault : message.Fault,
                Copies = Math.Max(carrier.Copies, message.Copies),
                Lateness = carrier.Lateness + message.Lateness,
            };
        }

        if (message.Fate == Fate.Delayed)
        {
            Hold(message);
        }

        return Record(message);
    }

    /// <summary>The players whose messages arrive now, late ones included, or null if all arrive as sent.</summary>
    /// <remarks><paramref name="fates"/> is given what became of each fresh one.</remarks>
    public SortedSet<int>? AdmitSenders(
        MessageKind kind,
        int round,
        int pass,
        ReadOnlySpan<int> senders,
        bool isAway,
        Dictionary<Party, Delivery>? fates = null)
    {
        if (!Concerns(kind, round))
        {
            return null;
        }

        SortedSet<int> heard = [];
        while (NextLate(kind, round, pass, isAway) is { } late)
        {
            heard.Add(late.From.Number);
        }

        foreach (int sender in isAway ? [] : senders)
        {
            Delivery message = Admit(Delivery.Sent(kind, Party.Player(sender), receiver, round, pass));
            fates?.Add(message.From, message);
            if (message.CopiesNow > 0)
            {
                heard.Add(sender);
            }
        }

        return heard;
    }

    /// <summary>Takes out the next delayed message that is due, or null. It is lost if the receiver is away.</summary>
    public Delivery? NextLate(MessageKind kind, int round, int pass, bool isAway) =>
        delayed[(int)kind] is { } queue ? NextLate(queue, round, pass, isAway) : null;

    /// <summary>The same for the custom messages of a step.</summary>
    public Delivery? NextLateCustom(int step, int round, int pass, bool isAway) =>
        delayed[MessageKinds.All.Length + step] is { } queue ? NextLate(queue, round, pass, isAway) : null;

    /// <summary>Hands the message to the listeners, if it is watched.</summary>
    public Delivery Record(Delivery message)
    {
        if (watch?.Covers(message) == true)
        {
            log.Add(message);
        }

        return message;
    }

    private Delivery Strike(Delivery message)
    {
        foreach (FaultStage stage in faults.Stages)
        {
            // Payments are struck at the arm.
            // The clock is on no side of a partition, so ReportChannel deals with those.
            bool actsHere = stage != FaultStage.Payment && (stage != FaultStage.Partition || receiver != Party.Clock);
            if (!actsHere || faults.FirstStriking(stage, message) is not { } seeded)
            {
                continue;
            }

            log.CountFiring(seeded.Index, message.Round);
            var fault = seeded.Fault as MessageFault;
            message = (fault?.Apply(message) ?? message with { Fate = Fate.Dropped }) with { Fault = seeded.Index };
            if (message.CopiesNow == 0)
            {
                break;
            }
        }

        return message;
    }

    // An adversary strikes what the other faults have let through.
    private Delivery Obey(Delivery message)
    {
        if (roundOfOrders != message.Round || message.CopiesNow == 0
            || !orders!.TryGetValue((message.From, new(message.Kind, message.MessageName)), out FaultOrder? order))
        {
            return message;
        }

        log.CountFiring(order.Fault, message.Round);
        return message with
        {
            Fate = order.Fate,
            Fault = order.Fault,
            Copies = order.Fate == Fate.Duplicated ? 2 : message.Copies,
            Lateness = order.Lateness,
        };
    }

    private Delivery? NextLate(PriorityQueue<Delivery, (int Due, long Sent)> queue, int round, int pass, bool isAway)
    {
        while (queue.TryPeek(out _, out (int Due, long) when) && when.Due <= round)
        {
            Delivery message = queue.Dequeue();
            if (!isAway)
            {
                log.MarkDisturbed(round);
                int step = Steps.InPass(Steps.InFirstPass(message.Step), pass);
                return Record(message with { Round = round, Step = step, Pass = pass, Fate = Fate.ArrivedLate });
            }
        }

        return null;
    }

    private void Hold(Delivery message)
    {
        int queue = message.Kind == MessageKind.Custom
            ? MessageKinds.All.Length + Steps.InFirstPass(message.Step)
            : (int)message.Kind;
        (delayed[queue] ??= new()).Enqueue(message, (message.Round + message.Lateness, sent++));
        log.MarkDisturbed(message.Round + message.Lateness);
    }
}

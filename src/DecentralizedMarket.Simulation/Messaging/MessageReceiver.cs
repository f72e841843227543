using System.Runtime.InteropServices;
using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation.Faults.Injection;
using DecentralizedMarket.Simulation.Hosting;

namespace DecentralizedMarket.Simulation.Messaging;

/// <summary>
/// Holds the custom messages that have come for one participant until their step, and then delivers them in one fixed
/// order: late ones first, then by sender, and each sender's as it sent them.
/// </summary>
internal sealed class MessageReceiver(RunPlan plan, Party owner, FaultInjector? injector)
{
    private readonly List<Packet>?[] waiting = new List<Packet>?[Steps.Notice + 1];
    private Dictionary<int, int>? ordinals;

    public void Add(Packet packet) => (waiting[packet.StepAt(owner)] ??= []).Add(packet);

    public int CountAt(int step) => waiting[step]?.Count ?? 0;

    /// <summary>Delivers the messages of a step, through any faults.</summary>
    /// <param name="step">The step, as of the first pass.</param>
    /// <param name="round">The round, or the one that the pass follows.</param>
    /// <param name="pass">The pass, or 0.</param>
    /// <param name="receive">The behaviour's method, or null while the participant is away.</param>
    /// <param name="carriers">By sender, the proposals or the answer that a fault may have struck.</param>
    public void Deliver(
        int step, int round, int pass, Action<Envelope>? receive, IReadOnlyDictionary<Party, Delivery>? carriers = null)
    {
        while (injector?.NextLateCustom(step, round, pass, isAway: receive is null) is { } late)
        {
            Hand(late, late.Copies, receive!);
        }

        if (waiting[step] is not { Count: > 0 } packets)
        {
            return;
        }

        if (receive is not null)
        {
            SortBySender(packets);
            if (carriers is null && injector?.Concerns(MessageKind.Custom, round) != true)
            {
                foreach (Packet packet in packets)
                {
                    receive(new Envelope(packet.From.ToPeer(), plan.Messages.Decode(packet), round));
                }
            }
            else
            {
                DeliverThroughFaults(packets, Steps.InPass(step, pass), round, pass, receive, carriers);
            }
        }

        packets.Clear();
    }

    private static void SortBySender(List<Packet> packets)
    {
        static long Key(Packet packet) => ((long)packet.From.Role << 32) + packet.From.Number;
        for (int place = 1; place < packets.Count; place++)
        {
            if (Key(packets[place]) < Key(packets[place - 1]))
            {
                // OrderBy is stable, and List.Sort is not.
                packets.OrderBy(Key).ToArray().CopyTo(CollectionsMarshal.AsSpan(packets));
                return;
            }
        }
    }

    private void DeliverThroughFaults(
        List<Packet> packets,
        int step,
        int round,
        int pass,
        Action<Envelope> receive,
        IReadOnlyDictionary<Party, Delivery>? carriers)
    {
        ordinals ??= [];
        for (int place = 0; place < packets.Count; place++)
        {
            Packet packet = packets[place];
            if (place == 0 || packet.From != packets[place - 1].From)
            {
                ordinals.Clear();
            }

            var message = new Delivery(round, step, MessageKind.Custom, packet.From, owner)
            {
                Pass = pass,
                SentRound = round,
                MessageName = plan.Messages.All[packet.Type].Name,
                Packet = packet,
                Ordinal = CollectionsMarshal.GetValueRefOrAddDefault(ordinals, packet.Type, out _)++,
            };
            message = injector!.Admit(message, carriers?.GetValueOrDefault(packet.From));
            Hand(message, message.CopiesNow, receive);
        }
    }

    private void Hand(Delivery message, int copies, Action<Envelope> receive)
    {
        for (int copy = 0; copy < copies; copy++)
        {
            receive(new Envelope(message.From.ToPeer(), plan.Messages.Decode(message.Packet!), message.SentRound));
        }
    }
}

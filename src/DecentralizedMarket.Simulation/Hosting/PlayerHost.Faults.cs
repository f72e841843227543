using System.Runtime.InteropServices;
using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation.Faults.Injection;

namespace DecentralizedMarket.Simulation.Hosting;

// How a player's messages reach it when faults or a trace lie in the way. Late ones come first, and repeats last.
internal sealed partial class PlayerHost
{
    private void ObserveThrough(FaultInjector injector, Answer answer, BoardSnapshot board)
    {
        ObserveLate(injector);
        int copies = 1;
        Dictionary<Party, Delivery>? carriers = null;
        if (!IsAway && answer.Reply != Reply.None && injector.Concerns(MessageKind.Acceptance, Round))
        {
            Delivery message =
                injector.Admit(Incoming(MessageKind.Acceptance, Party.Arm(answer.Arm), Round) with { Answer = answer });
            copies = message.CopiesNow;
            answer = copies > 0 ? message.Answer!.Value : answer with { Reply = Reply.None, Payment = 0 };
            carriers = Receiver?.CountAt(Steps.Answer) > 0 ? new() { [message.From] = message } : null;
        }

        Receiver?.Deliver(Steps.Answer, Round, 0, Receive, carriers);
        if (IsAway)
        {
            return;
        }

        List<Delivery>? repeats = null;
        behaviour.Observe(answer, new Board(seesBoard ? Admit(injector, board, ref repeats) : null));
        CheckBounds(answer);
        for (int copy = 1; copy < copies; copy++)
        {
            behaviour.ObserveStray(answer);
        }

        foreach (Delivery repeat in CollectionsMarshal.AsSpan(repeats))
        {
            behaviour.ObserveStray(Round, repeat.From.Number, repeat.Holders.GetValueOrDefault().AsSpan());
        }
    }

    private BoardSnapshot Admit(FaultInjector injector, BoardSnapshot board, ref List<Delivery>? repeats)
    {
        BoardSnapshot received = board;
        int arms = injector.Concerns(MessageKind.Observation, Round) ? board.ArmCount : 0;
        for (int arm = 0; arm < arms; arm++)
        {
            if (!board.HasObservationOf(arm))
            {
                continue;
            }

            Delivery message = injector.Admit(
                Incoming(MessageKind.Observation, Party.Arm(arm), Round) with { Holders = board.CopyOf(arm) });
            if (message.Fate != Fate.Delivered)
            {
                received = received == board ? board.Copy() : received;
                received.Post(arm, message.CopiesNow == 0 ? default : message.Holders.GetValueOrDefault().AsMemory());
            }

            for (int copy = 1; copy < message.CopiesNow; copy++)
            {
                (repeats ??= []).Add(message);
            }
        }

        return received;
    }

    private void ObserveLate(FaultInjector injector)
    {
        while (injector.NextLate(MessageKind.Acceptance, Round, 0, IsAway) is { Answer: { } answer } message)
        {
            for (int copy = 0; copy < message.Copies; copy++)
            {
                behaviour.ObserveStray(answer);
            }

            CheckBounds(answer);
        }

        while (injector.NextLate(MessageKind.Observation, Round, 0, IsAway) is { Holders: { } holders } message)
        {
            for (int copy = 0; copy < message.Copies; copy++)
            {
                behaviour.ObserveStray(message.SentRound, message.From.Number, holders.AsSpan());
            }
        }
    }

    private void HearThrough(FaultInjector injector, int pass, Party from, Notice notice)
    {
        HearLate(injector, pass);
        if (IsAway)
        {
            return;
        }

        Delivery? message = injector.Concerns(MessageKind.Notice, Round)
            ? injector.Admit(Incoming(MessageKind.Notice, from, Round, pass) with { Notice = notice })
            : null;
        Repeat(message?.Notice ?? notice, message?.CopiesNow ?? 1);
    }

    private void HearLate(FaultInjector injector, int pass)
    {
        while (injector.NextLate(MessageKind.Notice, Round, pass, IsAway) is { Notice: { } notice } message)
        {
            Repeat(notice, Plan.StampsMessages ? 0 : message.Copies);
        }
    }

    private void Repeat(Notice notice, int copies)
    {
        for (int copy = 0; copy < copies; copy++)
        {
            behaviour.Hear(notice);
        }
    }
}

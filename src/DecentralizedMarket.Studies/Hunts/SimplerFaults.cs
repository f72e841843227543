using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation;
using DecentralizedMarket.Studies.Verdicts;

namespace DecentralizedMarket.Studies.Hunts;

/// <summary>The schedules that a search tries in place of one that goes wrong.</summary>
internal static class SimplerFaults
{
    private const int MostSingleFaults = 5000;

    /// <summary>As in delta debugging: without half of the faults, then without a quarter, down to each one.</summary>
    public static IEnumerable<ImmutableArray<Fault>> Fewer(ImmutableArray<Fault> faults)
    {
        for (int size = (faults.Length + 1) / 2; size > 0; size = size == 1 ? 0 : (size + 1) / 2)
        {
            for (int first = 0; first < faults.Length; first += size)
            {
                yield return faults.RemoveRange(first, Math.Min(size, faults.Length - first));
            }
        }
    }

    /// <summary>With one fault made shorter or gentler.</summary>
    public static IEnumerable<ImmutableArray<Fault>> Milder(ImmutableArray<Fault> faults) =>
        faults.SelectMany((fault, place) => Milder(fault).Select(milder => faults.SetItem(place, milder)));

    /// <summary>The fault aimed at one message.</summary>
    public static MessageFault Striking(MessageFault fault, Delivery message) => fault with
    {
        Message = message.Kind,
        MessageName = message.MessageName,
        Senders = [message.From],
        Receivers = message.Kind == MessageKind.Report ? [] : [message.To],
        Pass = message.Pass > 0 ? message.Pass : null,
        Window = Window.Always,
        Rounds = [Math.Max(1, message.Round)],
        Probability = 1,
    };

    /// <summary>One fault for each message that was struck, or null if those are too many.</summary>
    public static ImmutableArray<Fault>? AsSingleMessages(Scenario scenario, SearchRunner runner)
    {
        var struck = new StruckMessages();
        try
        {
            runner.PlayHere(new(scenario) { Listener = struck, Watch = new(Window.Always) { FaultsOnly = true } });
        }
        catch (FailedRunException)
        {
            // The exception is what is being shrunk, and the messages before it have been heard.
        }

        if (struck.Messages.Count > MostSingleFaults)
        {
            return null;
        }

        return
        [
            .. scenario.Faults.Where(fault => fault is Outage or MessageFault { Stage: FaultStage.Payment }),
            .. struck.Messages.Select(
                message => Striking(scenario.Faults[message.Fault!.Value] as MessageFault ?? new Drop(), message)),
        ];
    }

    private static IEnumerable<Fault> Milder(Fault fault)
    {
        (int from, int to) = fault.Window;
        if (to > from && to < int.MaxValue)
        {
            int middle = from + ((to - from) / 2);
            yield return fault with { Window = new Window(from, middle) };
            yield return fault with { Window = new Window(middle + 1, to) };
        }

        foreach (Fault milder in fault.Milder())
        {
            yield return milder;
        }

        if (fault.Probability < 1 && to == from)
        {
            yield return fault with { Probability = 1 };
        }
    }

    private sealed class StruckMessages : RunListener
    {
        public List<Delivery> Messages { get; } = [];

        public override void OnEvent(RunEvent happened)
        {
            if (happened is Delivery { Fate: not Fate.ArrivedLate } message && Messages.Count <= MostSingleFaults)
            {
                Messages.Add(message);
            }
        }
    }
}

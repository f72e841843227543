using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation;

namespace DecentralizedMarket.Studies.Hunts;

/// <summary>
/// Reduces a failing schedule until removing any one fault makes the same monitor's violation go away.
/// </summary>
internal sealed class Shrinker(IRunner runner, CancellationToken cancellation)
{
    private const int MostSingleFaults = 5000;

    private Scenario scenario = null!;
    private MonitorResult violation = null!;
    private int runs;

    public Counterexample Shrink(Scenario failing, MonitorResult seen)
    {
        scenario = failing;
        violation = seen;
        RemoveFaults();
        TakeFirstFailing([AsSingleMessages()]);
        do
        {
            RemoveFaults();
        }
        while (TakeFirstFailing(scenario.Faults.SelectMany(
            (fault, place) => Milder(fault).Select(milder => scenario.Faults.SetItem(place, milder)))));

        return new Counterexample(scenario, violation, runs);
    }

    public static IEnumerable<Fault> Milder(Fault fault)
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
    }

    /// <summary>The fault aimed at one message.</summary>
    public static MessageFault Striking(MessageFault fault, Delivery message) => fault with
    {
        Message = message.Kind,
        MessageName = message.MessageName,
        Senders = [message.From],
        Receivers = [message.To],
        Pass = message.Pass > 0 ? message.Pass : null,
        Window = Window.Always,
        Rounds = [Math.Max(1, message.Round)],
        Probability = 1,
    };

    // Delta debugging: drop ever smaller chunks, and end only when no single fault can go.
    private void RemoveFaults()
    {
        for (int size = (scenario.Faults.Length + 1) / 2; scenario.Faults.Length > 1;)
        {
            ImmutableArray<Fault> faults = scenario.Faults;
            int chunk = size;
            bool removed = TakeFirstFailing(Enumerable.Range(0, (faults.Length + chunk - 1) / chunk)
                .Select(part => faults.RemoveRange(part * chunk, Math.Min(chunk, faults.Length - (part * chunk)))));
            if (!removed && size == 1)
            {
                return;
            }

            size = removed ? Math.Min(size, (scenario.Faults.Length + 1) / 2) : (size + 1) / 2;
        }
    }

    /// <summary>
    /// The schedule with each fault that strikes messages replaced by one fault for each message that it struck.
    /// </summary>
    private ImmutableArray<Fault> AsSingleMessages()
    {
        var struck = new StruckMessages();
        runs++;
        runner.RunHere(
            new RunRequest(scenario) { Listener = struck, Watch = new Watch(Window.Always) { FaultsOnly = true } },
            cancellation);
        return struck.Messages.Count > MostSingleFaults
            ? scenario.Faults
            : [
                .. scenario.Faults.Where(fault => fault is Outage or MessageFault { Stage: FaultStage.Payment }),
                .. struck.Messages.Select(
                message => Striking(scenario.Faults[message.Fault!.Value] as MessageFault ?? new Drop(), message)),
            ];
    }

    private bool TakeFirstFailing(IEnumerable<ImmutableArray<Fault>> schedules)
    {
        Scenario[] attempts = [.. schedules.Select(faults => scenario with { Faults = faults })];
        foreach ((int place, RunResult run) in runner.RunAll(
            attempts.Select(attempt => new RunRequest(attempt)), cancellation)
            .Index())
        {
            runs++;
            if (run.Monitors
                .FirstOrDefault(monitor => monitor.Name == violation.Name) is { Verdict: Verdict.Violated } still)
            {
                scenario = attempts[place];
                violation = still;
                return true;
            }
        }

        return false;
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

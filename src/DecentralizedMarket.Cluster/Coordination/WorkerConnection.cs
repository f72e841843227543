using DecentralizedMarket.Cluster.Wire;

namespace DecentralizedMarket.Cluster.Coordination;

/// <summary>A scenario ready to send. It is told apart by identity.</summary>
internal sealed class ScenarioPayload(string text, string[] monitors)
{
    public ImmutableDictionary<string, string> Files { get; init; } = [];

    public CacheScenario Into(int slot) => new(slot, text, monitors) { Files = Files };
}

/// <summary>
/// A worker as its coordinator sees it, from admission until it is lost. If it comes back, it is another.
/// </summary>
internal sealed class WorkerConnection(Link link, Hello hello)
{
    private readonly ScenarioPayload?[] slots = new ScenarioPayload?[CacheScenario.Slots];
    private int oldest;

    public string Name => hello.Name;

    public int Threads => hello.Threads;

    public void Send(object message) => link.Send(message);

    /// <summary>
    /// Sends a message that names the scenario by its slot, after the scenario itself unless the worker still has it.
    /// </summary>
    public void Send(ScenarioPayload scenario, Func<int, object> message)
    {
        lock (slots)
        {
            int slot = Array.IndexOf(slots, scenario);
            if (slot < 0)
            {
                link.Send(scenario.Into(oldest));
                slot = oldest;
                slots[oldest] = scenario;
                oldest = (oldest + 1) % slots.Length;
            }

            link.Send(message(slot));
        }
    }

    public override string ToString() => $"{Name} ({link.Address.Host}:{link.Address.Port})";
}

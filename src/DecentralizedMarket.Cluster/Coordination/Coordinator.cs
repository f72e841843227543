using System.Runtime.CompilerServices;
using Akka.Actor;
using DecentralizedMarket.Cluster.Nodes;
using DecentralizedMarket.Simulation;

namespace DecentralizedMarket.Cluster.Coordination;

/// <summary>Gives the workers something to do. It is called on the coordinator's actor, so it must not block.</summary>
internal interface IJobScheduler
{
    void OnJoined(WorkerConnection worker);

    void OnMessage(WorkerConnection worker, object message);

    /// <summary>Nothing more will come from the worker.</summary>
    void OnLost(WorkerConnection worker, string reason);
}

/// <summary>The node that founds the cluster, and that workers join.</summary>
internal sealed class Coordinator : IDisposable
{
    private readonly ConditionalWeakTable<Scenario, ScenarioPayload> payloads = [];
    private readonly CoordinatorSettings settings;
    private readonly IActorRef endpoint;
    private int untrustedPeers;

    public Coordinator(CoordinatorSettings settings, IJobScheduler scheduler)
    {
        this.settings = settings;
        Node = new ClusterNode(settings.Node, OnUntrustedPeer);
        WorkerRegistry = new WorkerRegistry(settings, Node.Address);
        endpoint = Node.Open(() => new CoordinatorActor(settings, WorkerRegistry, scheduler));
    }

    public ClusterNode Node { get; }

    public WorkerRegistry WorkerRegistry { get; }

    /// <summary>
    /// The same object for as long as the scenario is in use, so that it is written once and sent once to each worker.
    /// </summary>
    public ScenarioPayload PayloadOf(Scenario scenario) =>
        payloads.GetValue(
            scenario,
            each => new ScenarioPayload(settings.Write(each), [.. each.Monitors.Select(create => create().Name)])
            {
                Files = each.Files,
            });

    public void Dispose()
    {
        // A worker that misses the closing frame notices by its timeout, so it is not worth a long wait.
        Task.WaitAny([endpoint.Ask(new CoordinatorActor.Shutdown())], TimeSpan.FromSeconds(5));
        Node.Dispose();
    }

    private void OnUntrustedPeer()
    {
        if (Interlocked.Exchange(ref untrustedPeers, 1) == 0)
        {
            settings.Node.Say("Refused a caller that does not have this cluster's keys.");
        }
    }
}

using Akka.Actor;
using Akka.Event;
using DecentralizedMarket.Simulation;
using DecentralizedMarket.Simulation.Faults.Injection;
using DecentralizedMarket.Simulation.Hosting;
using DecentralizedMarket.Simulation.Messaging;

namespace DecentralizedMarket.Actors;

/// <summary>
/// What players, arms and the platform have in common: a crash in the scenario makes the actor throw, and its
/// supervisor restarts it. The state is kept in the host, which survives the restart and is reset only by a blank
/// crash. The actor of a participant that is away keeps running with no behaviour,
/// because the others still wait for its reports.
/// </summary>
internal abstract class ParticipantActor(Host host, ActorDirectory directory, Market market) : UntypedActor
{
    protected Host Host => host;

    protected ActorDirectory ActorDirectory => directory;

    /// <summary>The round being played, for naming it in a failure.</summary>
    protected int Round { get; set; }

    protected static void Send(IActorRef receiver, object message) => receiver.Tell(message, ActorRefs.NoSender);

    protected sealed override void OnReceive(object message)
    {
        try
        {
            Handle(message);
        }
        catch (Exception failure) when (failure is not InjectedCrashException)
        {
            throw RunFailedException.From(failure, host.Log.Owner.TitleIn(market), Round);
        }
    }

    /// <summary>Takes what may come for a participant of any kind.</summary>
    protected virtual void Handle(object message)
    {
        switch (message)
        {
            case Packet packet:
                host.Receiver!.Add(packet);
                break;
            case FaultOrder order:
                host.Take(order);
                break;
            default:
                Unhandled(message);
                break;
        }
    }

    /// <summary>Sends on the custom messages that the behaviour has just made, and returns where each went.</summary>
    protected Party[]? SendPackets()
    {
        if (host.Sender?.Outgoing is not { Count: > 0 } outgoing)
        {
            return null;
        }

        Party[] receivers = [.. outgoing.Select(each => each.To)];
        outgoing.ForEach(each => Send(directory[each.To], each.Packet));
        outgoing.Clear();
        return receivers;
    }

    protected void EndOpenPass(int pass)
    {
        bool changed = host.EndPass(pass);
        Recommendation? recommendation = host.Recommend();
        Send(directory.Clock, new PassReport(changed, host.Log.TakeEvents(), recommendation));
    }

    /// <summary>
    /// Fails if a crash is due. The new actor then starts with <paramref name="resumption"/>, as its first message.
    /// </summary>
    protected void CrashIfDue(int round, object resumption)
    {
        Round = round;
        if (host.CrashesIn(round))
        {
            throw new InjectedCrashException(round, resumption);
        }
    }

    protected override void PostRestart(Exception reason)
    {
        var crash = (InjectedCrashException)reason;
        Context.GetLogger().Debug("Restarted by its supervisor after a crash in round {0}", crash.Round);
        Send(Self, crash.Resumption);
    }
}

/// <summary>A crash that the scenario asked for. Any other exception in an actor ends the run.</summary>
internal sealed class InjectedCrashException(int round, object resumption)
    : Exception($"Crash injected in round {round}.")
{
    public int Round => round;

    public object Resumption => resumption;
}

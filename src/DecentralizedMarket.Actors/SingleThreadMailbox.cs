using Akka.Actor;
using Akka.Configuration;
using Akka.Dispatch;
using Akka.Dispatch.MessageQueues;

namespace DecentralizedMarket.Actors;

/// <summary>
/// The mailbox of an actor that is written to only from the thread of its <see cref="SingleThreadExecutor"/>, and so
/// needs no locks.
/// </summary>
internal sealed class SingleThreadMailbox(Settings settings, Config config)
    : MailboxType(settings, config), IProducesMessageQueue<SingleThreadMailbox.MessageQueue>
{
    public override IMessageQueue Create(IActorRef owner, ActorSystem system) => new MessageQueue();

    internal sealed class MessageQueue : Queue<Envelope>, IMessageQueue, IUnboundedMessageQueueSemantics
    {
        public bool HasMessages => Count > 0;

        public void Enqueue(IActorRef receiver, Envelope envelope) => Enqueue(envelope);

        public void CleanUp(IActorRef owner, IMessageQueue deadletters)
        {
            while (TryDequeue(out Envelope envelope))
            {
                deadletters.Enqueue(owner, envelope);
            }
        }
    }
}

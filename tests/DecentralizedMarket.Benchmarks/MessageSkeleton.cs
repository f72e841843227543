using Akka.Actor;
using DecentralizedMarket.Actors;

namespace DecentralizedMarket.Benchmarks;

/// <summary>
/// The messages of a round with nothing behind them, on the engine's own dispatcher and mailboxes: every player
/// proposes and is accepted, and nobody learns, is paid or is measured.
/// </summary>
internal static class MessageSkeleton
{
    public static void Play(ActorSystem system, Size size, int rounds)
    {
        var done = new TaskCompletionSource();
        system.ActorOf(ParticipantSpawner.PropsOf(() => new Parent(size, rounds, done))
            .WithDispatcher(ActorSettings.SingleThread));
        done.Task.Wait();
    }

    private static Props OfChild<TActor>(Func<TActor> create)
        where TActor : ActorBase => ParticipantSpawner.PropsOf(create, ActorSettings.SingleThread);

    private static void Send(IActorRef receiver, object message) => receiver.Tell(message, ActorRefs.NoSender);

    private sealed record ClockSignal(int Round, Seen[] Board);

    private sealed record Ask(int Player);

    private sealed record Went(int Arm);

    private sealed record Await(int Count);

    private sealed record Yes(double Payment);

    private sealed record Seen(int Arm, int[] Holders);

    // As in a run, the clock is a child, which is what lets it have a mailbox without locks.
    private sealed class Parent(Size size, int rounds, TaskCompletionSource done) : UntypedActor
    {
        protected override void PreStart() =>
            Context.Watch(Context.ActorOf(OfChild(() => new Clock(size, rounds, done))));

        protected override void OnReceive(object message) => Context.Stop(Self);
    }

    private sealed class Clock(Size size, int rounds, TaskCompletionSource done) : UntypedActor
    {
        private readonly IActorRef[] players = new IActorRef[size.Players];
        private readonly IActorRef[] arms = new IActorRef[size.Arms];
        private readonly int[] counts = new int[size.Arms];
        private Seen[] board = [];
        private int reports;
        private int round;

        protected override void PreStart()
        {
            IActorRef self = Self;
            foreach (int arm in Enumerable.Range(0, arms.Length))
            {
                arms[arm] = Context.ActorOf(OfChild(() => new Arm(arm, players, self)));
            }

            foreach (int player in Enumerable.Range(0, players.Length))
            {
                players[player] = Context.ActorOf(OfChild(() => new Player(player, arms, self)));
            }

            NextRound();
        }

        protected override void PostStop() => done.SetResult();

        protected override void OnReceive(object message)
        {
            reports++;
            if (message is Went went)
            {
                counts[went.Arm]++;
                for (int arm = 0; reports == players.Length && arm < arms.Length; arm++)
                {
                    Send(arms[arm], new Await(counts[arm]));
                    counts[arm] = 0;
                }
            }
            else if (message is Seen seen)
            {
                board[seen.Arm] = seen;
                if (reports == players.Length + arms.Length)
                {
                    NextRound();
                }
            }
        }

        private void NextRound()
        {
            if (round == rounds)
            {
                Context.Stop(Self);
                return;
            }

            var cue = new ClockSignal(++round, board);
            reports = 0;
            board = new Seen[arms.Length];
            foreach (IActorRef player in players)
            {
                Send(player, cue);
            }
        }
    }

    private sealed class Player(int number, IActorRef[] arms, IActorRef clock) : UntypedActor
    {
        private readonly Ask ask = new(number);
        private bool isAnswered = true;
        private ClockSignal? cue;

        protected override void OnReceive(object message)
        {
            isAnswered |= message is Yes;
            cue = message as ClockSignal ?? cue;
            if (isAnswered && cue is not null)
            {
                int arm = (number + cue.Round) % arms.Length;
                isAnswered = false;
                cue = null;
                Send(arms[arm], ask);
                Send(clock, new Went(arm));
            }
        }
    }

    private sealed class Arm(int number, IActorRef[] players, IActorRef clock) : UntypedActor
    {
        private readonly List<int> proposers = [];
        private int? expected;

        protected override void OnReceive(object message)
        {
            if (message is Ask ask)
            {
                proposers.Add(ask.Player);
            }
            else
            {
                expected = ((Await)message).Count;
            }

            if (proposers.Count == expected)
            {
                foreach (int player in proposers)
                {
                    Send(players[player], new Yes(1));
                }

                Send(clock, new Seen(number, [.. proposers]));
                proposers.Clear();
                expected = null;
            }
        }
    }
}

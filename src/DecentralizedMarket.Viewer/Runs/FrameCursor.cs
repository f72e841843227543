using System.Runtime.ExceptionServices;
using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation;

namespace DecentralizedMarket.Viewer.Runs;

/// <summary>
/// A run that waits on a thread of its own, and plays on when it is asked for later frames. Behaviours cannot be
/// copied, so going back takes another cursor. One thread at a time may use it.
/// </summary>
internal sealed class FrameCursor : RunListener, IDisposable
{
    private readonly CancellationTokenSource ended = new();
    private readonly object gate = new();
    private readonly Scenario scenario;
    private readonly MarketTimeline timeline;
    private readonly Action<Frame> take;
    private readonly Dictionary<int, FrameBuilder> builders = [];
    private readonly Thread thread;
    private IReadOnlySet<Party> away = ImmutableHashSet<Party>.Empty;
    private HashSet<Party> awayInRound = [];
    private ExceptionDispatchInfo? failure;
    private volatile int round;
    private volatile int firstWatched = int.MaxValue;
    private volatile int lastWanted;
    private int previous;
    private bool isPlaying;

    /// <param name="request">The run.</param>
    /// <param name="leaps">Whether to play it on the leap engine.</param>
    /// <param name="take">Is given each frame, on the cursor's thread.</param>
    public FrameCursor(RunRequest request, bool leaps, Action<Frame> take)
    {
        (scenario, timeline, this.take) = (request.Scenario, request.Scenario.TimelineOf(request.Run), take);
        var watch = new Watch(Window.Always)
        {
            States = true,
            Messages = [.. MessageKinds.All],
            Picks = number => Math.Max(number, 1) >= firstWatched,
        };
        thread = new(() => Play(request with { Listener = this, Watch = watch }, leaps)) { IsBackground = true };
    }

    public override bool NeedsEveryRound => false;

    /// <summary>The last round that it has played.</summary>
    public int Round => round;

    public bool IsFinished { get; private set; }

    /// <summary>Whether it can still give the frame of a round.</summary>
    public bool Reaches(int wanted) => !IsFinished && (wanted > round || (firstWatched <= round && wanted > previous));

    /// <summary>Starts to play on, until it has given the first frame from a round on.</summary>
    /// <param name="first">From where to give frames, as far as it still can.</param>
    /// <param name="last">The round. If it is before <paramref name="first"/>, the cursor only moves there.</param>
    public void Start(int first, int last)
    {
        Pause();
        lock (gate)
        {
            firstWatched = first <= round && firstWatched <= round ? firstWatched : Math.Max(first, round + 1);
            (lastWanted, isPlaying) = (last, !IsFinished);
            if (firstWatched > round)
            {
                builders.Clear();
            }

            if (thread.ThreadState.HasFlag(ThreadState.Unstarted))
            {
                thread.Start();
            }

            Monitor.PulseAll(gate);
        }
    }

    /// <summary>Waits until it is there. If the wait is given up, it stays where it has got to.</summary>
    /// <exception cref="RunFailedException">A participant failed on the way.</exception>
    public void Wait(CancellationToken cancellation)
    {
        using (cancellation.Register(() => lastWanted = 0))
        {
            AwaitRest();
        }

        cancellation.ThrowIfCancellationRequested();
        failure?.Throw();
    }

    /// <summary>Stops it after the round under way.</summary>
    public void Pause()
    {
        lastWanted = 0;
        AwaitRest();
    }

    public void Dispose()
    {
        lock (gate)
        {
            ended.Cancel();
            Monitor.PulseAll(gate);
        }

        if (thread.IsAlive)
        {
            thread.Join();
        }

        ended.Dispose();
    }

    public override void OnEvent(RunEvent happened) => BuilderOf(Math.Max(happened.Round, 1))?.Add(happened);

    // A round's answers and passes are announced with the next round, so only now is the last one whole.
    public override void OnRound(RoundView view)
    {
        if (view.IsSkipped)
        {
            return;
        }

        Give();
        (previous, round, away) = (round, view.Number, view.Away);
        if (BuilderOf(round) is { } builder)
        {
            builder.Add(view);
            awayInRound = [.. away];
        }

        if (previous >= lastWanted)
        {
            Rest();
        }
    }

    private FrameBuilder? BuilderOf(int number) => number < firstWatched ? null
        : builders.GetValueOrDefault(number) ?? (builders[number] = new(scenario.Market, scenario.TargetOfRegret()));

    private void Give()
    {
        if (builders.Count > 0 && builders.Remove(round, out FrameBuilder? builder))
        {
            // The platform's outages are told only with its passes.
            awayInRound.Remove(Party.Platform);
            awayInRound.UnionWith(away.Where(party => party == Party.Platform));
            take(builder.Build(round, previous, timeline.FirstRoundLike(round), awayInRound));
        }
    }

    private void Rest()
    {
        lock (gate)
        {
            isPlaying = false;
            Monitor.PulseAll(gate);
            while (!isPlaying && !ended.IsCancellationRequested)
            {
                Monitor.Wait(gate);
            }
        }
    }

    private void AwaitRest()
    {
        lock (gate)
        {
            while (isPlaying)
            {
                Monitor.Wait(gate);
            }
        }
    }

    private void Play(RunRequest request, bool leaps)
    {
        try
        {
            Runners.RunHere(request, leaps, ended.Token);
            Give();
        }
        catch (Exception thrown)
        {
            failure = ExceptionDispatchInfo.Capture(thrown);
        }

        lock (gate)
        {
            (IsFinished, isPlaying) = (true, false);
            Monitor.PulseAll(gate);
        }
    }
}

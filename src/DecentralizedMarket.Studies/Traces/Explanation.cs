using DecentralizedMarket.Experiments;
using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation;

namespace DecentralizedMarket.Studies.Traces;

/// <summary>Why one player moved as it did in one round.</summary>
/// <param name="Player">The player.</param>
/// <param name="Round">The round.</param>
/// <param name="Earlier">Its last decisions before the rounds of <paramref name="Events"/>.</param>
/// <param name="Events">
/// Its messages and decisions in the rounds leading up to the move, and the proposal itself.
/// </param>
/// <param name="State">Its local state as it moved, or null if it was away.</param>
/// <param name="Move">The move.</param>
/// <param name="Reply">What the arm answered.</param>
internal sealed record Explanation(
    int Player, int Round, ImmutableArray<Note> Earlier, ImmutableArray<RunEvent> Events, State? State, Proposal Move,
    Reply Reply)
{
    private const int MostEarlier = 5;

    /// <summary>
    /// Plays the run up to the round, watching the player for <paramref name="lookBack"/> rounds before it.
    /// </summary>
    public static Explanation Of(RunRequest run, int player, int round, int lookBack, CancellationToken cancellation)
    {
        var window = new Window(Math.Max(1, round - lookBack), round);
        using var enough = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var listener = new MoveListener(player, window, enough);
        using var engine = new DirectEngine();
        RunResult? result = null;
        try
        {
            var watch = new Watch(window) { Parties = [Party.Player(player)], States = true };
            result = engine.Run(run with { Listener = listener, Watch = watch }, enough.Token);
        }
        catch (OperationCanceledException) when (listener.Explanation is not null)
        {
            // The rest of the run has no bearing on the move.
        }

        return listener.Explanation
            ?? throw new InputException($"there is no round {round:N0}: the run ended with round {result!.Horizon:N0}");
    }

    private sealed class MoveListener(int player, Window window, CancellationTokenSource enough) : RunListener
    {
        private readonly List<Note> earlier = [];
        private readonly List<RunEvent> events = [];
        private State? state;

        public Explanation? Explanation { get; private set; }

        public override void OnEvent(RunEvent happened)
        {
            switch (happened)
            {
                case State current:
                    state = current.Round == window.To ? current : state;
                    break;
                case Note note when !note.Concerns.Contains(Party.Player(player)):
                    break;
                case Note note when !window.Contains(note.Round):
                    earlier.AddRange(note.Topic == Journal.PhaseEnded ? [] : [note]);
                    earlier.RemoveRange(0, Math.Max(0, earlier.Count - MostEarlier));
                    break;
                default:
                    events.Add(happened);
                    break;
            }
        }

        public override void OnRound(RoundView round)
        {
            if (round.Number == window.To)
            {
                Explanation = new(
                    player,
                    round.Number,
                    [.. earlier],
                    [.. events],
                    state,
                    round.Proposals[player],
                    round.Replies[player]);
                enough.Cancel();
            }
        }
    }
}

using System.Collections.Concurrent;
using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation;

namespace DecentralizedMarket.Studies.Traces;

/// <summary>Plays two runs side by side, to find where they part.</summary>
internal static class Divergence
{
    private const int RoundsAtOnce = 1024;
    private const int ChunksAhead = 4;

    /// <summary>
    /// The first round in which a proposal, a match, a payment or a stop differs, or null if none does.
    /// </summary>
    public static int? FirstRound(RunRequest one, RunRequest other, bool leaps, CancellationToken cancellation)
    {
        using IEnumerator<(int Round, ulong Hash)> first = Rounds(one, leaps, cancellation).GetEnumerator();
        using IEnumerator<(int Round, ulong Hash)> second = Rounds(other, leaps, cancellation).GetEnumerator();
        while (true)
        {
            switch (first.MoveNext(), second.MoveNext())
            {
                case (false, false):
                    return null;
                case (true, true) when first.Current != second.Current:
                    return Math.Min(first.Current.Round, second.Current.Round);
                case (bool goesOn, bool alsoGoesOn) when goesOn != alsoGoesOn:
                    return (goesOn ? first : second).Current.Round;
            }
        }
    }

    private static IEnumerable<(int, ulong)> Rounds(RunRequest request, bool leaps, CancellationToken cancellation)
    {
        using var enough = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        using var chunks = new BlockingCollection<(int, ulong)[]>(ChunksAhead);
        Task playing = Task.Factory.StartNew(Play, TaskCreationOptions.LongRunning);
        try
        {
            foreach ((int, ulong) round in chunks.GetConsumingEnumerable(cancellation).SelectMany(chunk => chunk))
            {
                yield return round;
            }

            playing.GetAwaiter().GetResult();
        }
        finally
        {
            enough.Cancel();
            Task.WaitAny([playing], CancellationToken.None);
        }

        void Play()
        {
            var hasher = new Hasher(chunk => chunks.Add(chunk, enough.Token));
            try
            {
                if (Runners.RunHere(request with { Listener = hasher }, leaps, enough.Token).Stop is { } stop)
                {
                    hasher.Add(stop);
                }
            }
            catch (RunFailedException)
            {
                // A run that fails parts from the other there, at the latest.
            }
            finally
            {
                if (!enough.IsCancellationRequested)
                {
                    hasher.Flush();
                }

                chunks.CompleteAdding();
            }
        }
    }

    private sealed class Hasher(Action<(int, ulong)[]> take) : RunListener
    {
        private readonly List<(int, ulong)> pending = [];

        public override bool NeedsEveryRound => false;

        public override void OnRound(RoundView round)
        {
            if (round.IsSkipped)
            {
                return;
            }

            ulong hash = 0;
            for (int player = 0; player < round.Payments.Length; player++)
            {
                ulong arms = ((ulong)round.Matching[player] << 32) | (uint)round.Proposals[player].Arm;
                hash = Dice.Combine(Dice.Combine(hash, arms), BitConverter.DoubleToUInt64Bits(round.Payments[player]));
            }

            pending.Add((round.Number, hash));
            if (pending.Count == RoundsAtOnce)
            {
                Flush();
            }
        }

        public void Add(Stop stop) =>
            pending.Add((stop.Round, stop.Recommendation.Aggregate(0UL, (hash, arm) => Dice.Combine(hash, (uint)arm))));

        public void Flush()
        {
            take([.. pending]);
            pending.Clear();
        }
    }
}

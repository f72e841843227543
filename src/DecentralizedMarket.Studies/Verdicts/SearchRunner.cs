using DecentralizedMarket.Simulation;

namespace DecentralizedMarket.Studies.Verdicts;

/// <summary>How a run ended: with a result, or with an exception of a participant.</summary>
internal readonly record struct Attempt(RunResult? Result, FailedRun? Failed);

/// <summary>Plays a search's runs. It tells which request a failure belongs to, and counts the rounds.</summary>
internal sealed class SearchRunner(IRunner runner, CancellationToken cancellation)
{
    public bool Leaps => runner.Leaps;

    public CancellationToken Cancellation => cancellation;

    /// <summary>The rounds played for all results so far. Unlike time, it is the same on every machine.</summary>
    public double Rounds { get; private set; }

    /// <exception cref="FailedRunException">A participant threw.</exception>
    public IEnumerable<RunResult> PlayAll(IEnumerable<RunRequest> requests) =>
        TryAll(requests).Select(attempt => attempt.Result ?? throw new FailedRunException(attempt.Failed!));

    /// <summary>Plays a run in this process, where it can be listened to.</summary>
    /// <exception cref="FailedRunException">A participant threw.</exception>
    public RunResult PlayHere(RunRequest request)
    {
        try
        {
            RunResult result = runner.RunHere(request, cancellation);
            Rounds += result.Horizon - result.SkippedRounds;
            return result;
        }
        catch (RunFailedException failure) when (!cancellation.IsCancellationRequested)
        {
            throw new FailedRunException(Attribute(new(request.Scenario, request.Run), failure));
        }
    }

    /// <summary>One attempt for each request, in order. A failure that is no participant's is thrown.</summary>
    public IEnumerable<Attempt> TryAll(IEnumerable<RunRequest> requests)
    {
        using IEnumerator<RunRequest> source = requests.GetEnumerator();
        Queue<RunRequest> underWay = [];
        while (true)
        {
            using (IEnumerator<RunResult> results = runner.RunAll(Resume(), cancellation).GetEnumerator())
            {
                while (Next(results) is { } result)
                {
                    Rounds += result.Horizon - result.SkippedRounds;
                    underWay.Dequeue();
                    yield return new(result, null);
                }
            }

            if (!underWay.TryDequeue(out RunRequest? failed))
            {
                yield break;
            }

            yield return PlayAlone(failed);
        }

        IEnumerable<RunRequest> Resume()
        {
            foreach (RunRequest abandoned in underWay.ToArray())
            {
                yield return abandoned;
            }

            while (source.MoveNext())
            {
                underWay.Enqueue(source.Current);
                yield return source.Current;
            }
        }

        // Null after the last result, or after a participant's failure.
        RunResult? Next(IEnumerator<RunResult> results)
        {
            try
            {
                return results.MoveNext() ? results.Current : null;
            }
            catch (RunFailedException failure) when (underWay.Count > 0 && !cancellation.IsCancellationRequested)
            {
                Attribute(underWay.Peek(), failure);
                return null;
            }
        }
    }

    /// <summary>Plays the run twice, one after the other, so that state left by the first can show.</summary>
    /// <exception cref="RunFailedException">The two differ.</exception>
    /// <exception cref="FailedRunException">A participant threw.</exception>
    public RunResult RequireRepeat(RunRequest request)
    {
        RunResult first = PlayAll([request]).Single();
        Attempt second = TryAll([request]).Single();
        return second.Result is { } again && AreSame(first, again) ? first : throw DoesNotRepeat(request);
    }

    // The leap engine has no digest.
    private static bool AreSame(RunResult one, RunResult other) =>
        (one.Digest, one.Horizon, one.SettledAt, one.UnstableRounds, one.Messages, one.BytesSent)
            == (other.Digest, other.Horizon, other.SettledAt, other.UnstableRounds, other.Messages, other.BytesSent)
        && one.Players.SequenceEqual(other.Players)
        && one.Monitors.SequenceEqual(other.Monitors);

    private static RunFailedException DoesNotRepeat(RunRequest request) => new FailedRun(request, new(
        "the run does not repeat: one scenario and seed gave two results, so no find could be trusted. Draw only "
        + "from a generator made from the briefing's seed, and keep no state between runs")).ToException();

    private static FailedRun Attribute(RunRequest request, RunFailedException failure) =>
        failure.IsOfParticipant ? new(request, failure) : throw new FailedRun(request, failure).ToException();

    // Runs that are played in step fail together, so only playing one alone tells whose failure it was.
    private Attempt PlayAlone(RunRequest request)
    {
        try
        {
            RunResult result = runner.RunAll([request], cancellation).Single();
            return Lockstep.MostWith(request) > 1 ? new(result, null) : throw DoesNotRepeat(request);
        }
        catch (RunFailedException failure) when (failure.IsOfParticipant)
        {
            return new(null, new(request, failure));
        }
    }
}

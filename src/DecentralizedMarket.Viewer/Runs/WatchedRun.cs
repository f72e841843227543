using DecentralizedMarket.Experiments;
using DecentralizedMarket.Simulation;
using DecentralizedMarket.Studies.Traces;

namespace DecentralizedMarket.Viewer.Runs;

/// <summary>One run on the page: the original, or one with edits. Its survey begins at once.</summary>
internal sealed class WatchedRun : IDisposable
{
    public const int MostPairs = 250_000;

    /// <summary>The most rounds without leaps. Going back to the last takes as long as playing them all.</summary>
    public const int MostRounds = 100_000_000;

    private readonly CancellationTokenSource ended = new();
    private readonly FrameStore frames;
    private readonly int originalFaults;
    private readonly Task surveying;
    private readonly Task<int?> parting;

    /// <param name="request">The run.</param>
    /// <param name="leaps">Whether to play it on the leap engine.</param>
    /// <param name="original">The run that it is an edit of, if any.</param>
    public WatchedRun(RunRequest request, bool leaps, RunRequest? original = null)
    {
        Market market = request.Scenario.Market;
        if ((long)market.PlayerCount * market.ArmCount > MostPairs)
        {
            throw new InputException($"watch takes at most {MostPairs:N0} pairs of a player and an arm");
        }

        if (!leaps && request.Scenario.Horizon > MostRounds)
        {
            throw new InputException($"watch takes at most {MostRounds:N0} rounds, or more with --engine leap");
        }

        (Request, Leaps, Timeline) = (request, leaps, request.Scenario.TimelineOf(request.Run));
        (Survey, frames) = (new(request, leaps), new(request, leaps));
        originalFaults = (original ?? request).Scenario.Faults.Length;
        CancellationToken cancellation = ended.Token;
        surveying = Task.Factory.StartNew(() => Survey.Play(cancellation), TaskCreationOptions.LongRunning);
        parting = original is null ? Task.FromResult<int?>(null) : Task.Factory.StartNew(
            () => Divergence.FirstRound(original, request, leaps, cancellation), TaskCreationOptions.LongRunning);
    }

    public RunRequest Request { get; }

    public bool Leaps { get; }

    public MarketTimeline Timeline { get; }

    public Survey Survey { get; }

    /// <summary>Ends once the survey is whole, and it is known where the run parts from the original.</summary>
    public Task Done => field ??= Task.WhenAll(surveying, parting);

    /// <summary>The first round that differs from the original's, if one has been found.</summary>
    public int? PartsAt => parting.IsCompletedSuccessfully ? parting.Result : null;

    /// <summary>How many of the faults that edits have added never fired, once the run has ended.</summary>
    public int UnfiredEdits => Survey.Result?.FaultFirings.Skip(originalFaults).Count(count => count == 0) ?? 0;

    /// <summary>
    /// The last round that can be shown, as far as is known. A failure leaves its last round unfinished.
    /// </summary>
    public int LastRound =>
        Survey.Result?.Horizon ?? (Survey.Failure is null ? Request.Scenario.Horizon : Survey.Played - 1);

    /// <inheritdoc cref="FrameStore.Reached"/>
    public int? Reached => frames.Reached;

    /// <inheritdoc cref="FrameStore.Get"/>
    public Frame FrameOf(int round, CancellationToken cancellation)
    {
        using var either = CancellationTokenSource.CreateLinkedTokenSource(cancellation, ended.Token);
        return frames.Get(Math.Clamp(round, 1, Math.Max(1, LastRound)), either.Token);
    }

    public void Dispose()
    {
        ended.Cancel();
        frames.Dispose();
        Task.WaitAny(Done);
        ended.Dispose();
    }
}

using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation;
using DecentralizedMarket.Studies.Sweeps;

namespace DecentralizedMarket.Viewer.Runs;

/// <summary>What can be jumped to.</summary>
internal enum Mark
{
    Decision,
    Phase,
    Fault,
    Violation,
}

/// <summary>The greatest regret of any player by some round.</summary>
internal readonly record struct RegretPoint(int Round, double Regret);

/// <summary>Plays a run once to its end, for its timeline. Other threads may read it meanwhile.</summary>
internal sealed class Survey(RunRequest request, bool leaps) : RunListener
{
    private const int MostPoints = 400;
    private const int MostSamples = 200_000;

    private readonly Lock gate = new();
    private readonly RoundSet[] marks = [.. Enum.GetValues<Mark>().Select(_ => new RoundSet())];
    private readonly List<RegretPoint> regret = [];
    private readonly Target target = request.Scenario.TargetOfRegret();
    private volatile int played;

    public override bool NeedsEveryRound => false;

    public int Played => played;

    public RunResult? Result { get; private set; }

    /// <summary>Why the run ended early, if a participant failed.</summary>
    public string? Failure { get; private set; }

    public void Play(CancellationToken cancellation)
    {
        Scenario scenario = request.Scenario;
        int points = Math.Clamp(MostSamples / scenario.Market.PlayerCount, 2, MostPoints);
        foreach (Window window in scenario.DeviationWindows.Where(each => each.From <= scenario.Horizon))
        {
            Add(Mark.Fault, window.From);
        }

        try
        {
            RunResult result = Runners.RunHere(
                request with
                {
                    Listener = this,
                    CurveRounds = new Sampling(points, 0).Rounds(scenario.Horizon),
                    Watch =
                        scenario.Faults.All(fault => fault is Outage) ? null : new(Window.Always) { FaultsOnly = true },
                },
                leaps,
                cancellation);

            // The curve of a run that has stopped goes on to the horizon.
            Take([.. result.Curve.Select(point => point with { Round = Math.Min(point.Round, result.Horizon) })]);
            Array.ForEach([.. result.Monitors.Select(each => each.Round).OfType<int>()], at => Add(Mark.Violation, at));
            Result = result with { Curve = [] };
        }
        catch (Exception failure) when (failure is RunFailedException or InvalidScenarioException)
        {
            Failure = failure.Message;
        }
    }

    public RegretPoint[] Regret()
    {
        lock (gate)
        {
            return [.. regret];
        }
    }

    /// <inheritdoc cref="RoundSet.Next"/>
    public int? Next(Mark mark, int round, int direction)
    {
        lock (gate)
        {
            return marks[(int)mark].Next(round, direction);
        }
    }

    public override void OnEvent(RunEvent happened) => Add(
        happened switch
        {
            Note { Topic: Journal.PhaseEnded or Journal.PoolsChanged or Journal.EnteredDeferredAcceptance } =>
                Mark.Phase,
            Note { Topic: Note.BoundsMissed } => null,
            Note { Topic: Note.Away or Note.Back or Note.Gone or Note.PaidWrongly } or Delivery => Mark.Fault,
            _ => Mark.Decision,
        },
        happened.Round);

    public override void OnRound(RoundView round)
    {
        played = round.Number;
        Add(round.HasMarketChanged ? Mark.Fault : null, round.Number);
        if (round.Curve.Count > regret.Count)
        {
            Take(round.Curve);
        }
    }

    private void Add(Mark? mark, int round)
    {
        if (mark is { } kind)
        {
            lock (gate)
            {
                marks[(int)kind].Add(Math.Max(round, 1));
            }
        }
    }

    private void Take(IReadOnlyList<CurvePoint> curve)
    {
        lock (gate)
        {
            regret.AddRange([.. curve.Skip(regret.Count).Select(point => new RegretPoint(
                point.Round, point.Players.Max(player => target.RegretIn(player.Earnings))))]);
        }
    }
}

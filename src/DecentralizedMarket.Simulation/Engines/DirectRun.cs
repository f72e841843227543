using System.Runtime.CompilerServices;
using DecentralizedMarket.Simulation.Hosting;
using DecentralizedMarket.Simulation.Recording;
using DecentralizedMarket.Simulation.Rounds;

namespace DecentralizedMarket.Simulation;

/// <summary>
/// A run whose hosts are called in a loop, as far as its user asks. A failure names the participant and the round.
/// </summary>
internal sealed class DirectRun : IDisposable
{
    private readonly RunPlan plan;
    private readonly List<Host> hosts = [];
    private readonly Run run;
    private readonly HostGroup<DirectNetwork> group;
    private RoundStep? next;

    /// <summary>Makes the hosts. Nothing is played yet.</summary>
    public DirectRun(RunPlan plan)
    {
        this.plan = plan;
        var byParty = new ByParty<Host>(plan);
        var inboxes = new ByParty<Inbox>(plan);
        run = RunFailedException.Guard("the run", () => new Run(plan, order => byParty[order.Place].Obey(order)));
        try
        {
            foreach (Party party in byParty.Parties)
            {
                var host = Host.Create(plan, party);
                hosts.Add(host);
                (byParty[party], inboxes[party]) = (host, host.Inbox);
                host.Log.ForwardTo(Recorder.Take);
            }

            group = new(hosts, new DirectNetwork(run, inboxes, plan.Program.HolderReaders != Roles.None));
            next = RunFailedException.Guard("the run", () => run.Advance(played: null));
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public Recorder Recorder => run.Recorder;

    /// <summary>The players, the arms, and any platform.</summary>
    public IReadOnlyList<Host> Hosts => hosts;

    /// <summary>The rounds that have been played or skipped.</summary>
    public int Played => Recorder.Round;

    /// <summary>Whether there is nothing left to do but to <see cref="Finish"/>.</summary>
    public bool IsAtEnd => next == plan.Program.End;

    /// <summary>Whether the last round and the passes after it are over.</summary>
    public bool IsBetweenRounds => next == plan.Program.Round || IsAtEnd;

    /// <summary>Plays one step.</summary>
    public void Advance(CancellationToken cancellation) => Play(steps: 1, stop: null, cancellation);

    /// <summary>Plays the next round with the passes after it, or the passes before round 1.</summary>
    public void PlayRound(CancellationToken cancellation) => Play(long.MaxValue, plan.Program.Round, cancellation);

    /// <summary>Moves on past rounds that were measured without being played.</summary>
    public void Skip(int rounds) => run.Skip(rounds);

    /// <summary>Plays whatever is left.</summary>
    public RunResult Finish(CancellationToken cancellation)
    {
        while (run.Result is null)
        {
            // A loop that is entered often is compiled better than one that is never left.
            Play(steps: 1024, stop: null, cancellation);
        }

        return run.Result;
    }

    public void Dispose() => hosts.ForEach(host => host.Dispose());

    /// <summary>Plays so many steps, or fewer if the given one or the end comes next. A failure ends the run.</summary>
    private void Play(long steps, RoundStep? stop, CancellationToken cancellation)
    {
        try
        {
            PlaySteps(steps, stop, cancellation);
        }
        catch (Exception failure) when (failure is not (RunFailedException or OperationCanceledException))
        {
            throw RunFailedException.From(failure, group.Busy, plan.Market, run.Round);
        }
    }

    // Outside the try block, its variables can stay in registers.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void PlaySteps(long steps, RoundStep? stop, CancellationToken cancellation)
    {
        RoundStep end = plan.Program.End;
        RoundStep? step = next;
        for (long played = 0; played < steps; played++)
        {
            cancellation.ThrowIfCancellationRequested();
            group.Play(step!, run.Round, run.Pass);
            step = run.Advance(step);
            if (step is null || step == stop || step == end)
            {
                break;
            }
        }

        next = step;
    }
}

using System.Numerics;
using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation.Hosting;

namespace DecentralizedMarket.Simulation.Leaping;

/// <summary>
/// Plays a direct run, and skips ahead wherever all its participants promise a cycle. Where it leaps depends on the run
/// alone, and not on which rounds are sampled.
/// </summary>
internal sealed class LeapRun(RunPlan plan, DirectRun run)
{
    // One period is played to record it, and one to see that it repeats. Skipping fewer would not pay.
    private const int FewestPeriods = 4;
    private const int FewestRounds = 24;

    private readonly DisturbedRounds disturbed = new(plan);
    private readonly RecordedPeriod period = new(plan.Rules.PlayerCount);
    private readonly Dice curveDice = new(plan.RewardSeed, plan.Request.Run, "sampled payment");
    private int nextTry;
    private int lastRefuser;

    public RunResult Play(CancellationToken cancellation)
    {
        run.CreateHosts();
        bool mayLeap = !run.Recorder.NeedsEveryRound && plan.Messages.Links.All(link => link.Carrier == Carrier.Pass);
        bool goesOn = run.MakePasses(cancellation);
        while (goesOn && run.Round < plan.Rules.Horizon)
        {
            if (mayLeap && run.Round >= nextTry && JointCycle() is { } cycle)
            {
                TryLeap(cycle, cancellation);
            }

            goesOn = Step(cancellation);
        }

        return run.Finish();
    }

    private static int CommonPeriod(int one, int other) => one % other == 0
        ? one
        : (int)Math.Min(int.MaxValue, one / (long)BigInteger.GreatestCommonDivisor(one, other) * other);

    /// <summary>Plays a round and the passes after it, and says whether the run goes on.</summary>
    private bool Step(CancellationToken cancellation)
    {
        run.StartRound(cancellation);
        run.PlayRound();
        return run.MakePasses(cancellation);
    }

    /// <summary>What all promise from the next round on, with nothing in the way.</summary>
    private Cycle? JointCycle()
    {
        int round = run.Round + 1;

        // Passes can be skipped only if nothing but claims and notices happens in them.
        bool takesPasses = plan is { IsCentral: true, IsOpen: false, Schedule.IsAfterEveryRound: true };
        int nextPass = takesPasses ? int.MaxValue : plan.Schedule?.NextDue(round) ?? int.MaxValue;
        Cycle joint = new Cycle(Period: 1, Math.Min(nextPass, plan.Rules.Horizon))
            .EndingBy(disturbed.Next(round) - 1)
            .EndingBy(run.Recorder.LastQuietRound);

        // The platform comes last, and matters only in passes. Whoever refused before is likely to again, so is first.
        int count = run.Hosts.Count - (plan.HasPlatform && !takesPasses ? 1 : 0);
        for (int asked = 0; asked < count && HasRoom(joint); asked++)
        {
            int place = (lastRefuser + asked) % count;
            if (run.CycleOf(run.Hosts[place]) is not { } own || (takesPasses && !own.SpansPasses))
            {
                lastRefuser = place;
                return null;
            }

            joint = joint.EndingBy(own.LastRound) with { Period = CommonPeriod(joint.Period, own.Period) };
        }

        return joint;
    }

    private bool HasRoom(Cycle cycle) => cycle.LastRound - (long)run.Round > FewestRounds + (2L * cycle.Period);

    // The last round of a promise is always played, so that all is up to date when it ends.
    private void TryLeap(Cycle cycle, CancellationToken cancellation)
    {
        if (!HasRoom(cycle) || (cycle.LastRound - 1 - run.Round) / cycle.Period < FewestPeriods
            || !Record(cycle.Period, cancellation))
        {
            nextTry = (int)Math.Min(cycle.LastRound, (2L * run.Round) + FewestRounds);
            return;
        }

        (Traffic Sent, long Notes)[] before = [.. run.Hosts.Select(host => (host.Sent, host.Log.NoteCount))];

        long draws = run.ArmHosts.Sum(arm => arm.ChanceRounds);

        // Lots and samples may repeat by chance, a note would be lost in a leap, and a reply may have ended a promise.
        if (Repeats(cancellation) && run.ArmHosts.Sum(arm => arm.ChanceRounds) == draws
            && run.Hosts.Select(host => host.Log.NoteCount).SequenceEqual(before.Select(each => each.Notes))
            && JointCycle() is { } still && HasRoom(still) && cycle.Period % still.Period == 0
            && (Math.Min(cycle.LastRound, still.LastRound) - 1 - run.Round) / cycle.Period is > 0 and int periods)
        {
            foreach ((Host host, (Traffic sent, _)) in run.Hosts.Zip(before))
            {
                host.CountLeap(host.Sent.Plus(sent, times: -1), periods);
            }

            Leap(periods);
        }
    }

    private bool Record(int length, CancellationToken cancellation)
    {
        period.Clear();
        while (period.Length < length && !period.IsFull)
        {
            Step(cancellation);
            period.Add(run.Recorder.RoundRecord, run.Recorder.Stability);
        }

        return !period.IsFull;
    }

    private bool Repeats(CancellationToken cancellation)
    {
        for (int offset = 0; offset < period.Length; offset++)
        {
            Step(cancellation);
            if (!period.Matches(offset, run.Recorder.RoundRecord))
            {
                return false;
            }
        }

        return true;
    }

    private void Leap(int periods)
    {
        var payments = new LeapPayments(period, periods, run.ArmHosts, plan.Request.Scenario.Rewards, curveDice);
        int rounds = periods * period.Length;
        run.Recorder.Leap(period, payments, rounds);
        run.Skip(rounds, payments.ByPlayer());
    }
}

using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation.Recording;

namespace DecentralizedMarket.Simulation.Monitors;

/// <summary>The monitors that apply to a protocol, by what it promises.</summary>
internal static class BuiltInMonitors
{
    public static IEnumerable<RunMonitor> For(Protocol protocol, AbsenceTracker absences, bool commits)
    {
        (Promises Promise, RunMonitor Monitor)[] all =
        [
            (Promises.None, new CapacityMonitor()),
            (Promises.BoundsHold, new BoundsMonitor()),
            (Promises.KeepsOptimalArm, new OptimalArmMonitor()),
            (Promises.PoolsAgree, new AgreementMonitor(
                "pools-agree", Journal.PoolsChanged, "hold different pools", absences)),
            (Promises.NoRejectionInStages, new StageRejectionMonitor()),
            (Promises.EnterTogether, new AgreementMonitor(
                "enter-together", Journal.EnteredDeferredAcceptance, "are not both in deferred acceptance", absences)),
            (Promises.None, new TargetMonitor(absences, commits)),
        ];
        return all.Where(each => protocol.Promises.HasFlag(each.Promise)).Select(each => each.Monitor);
    }
}

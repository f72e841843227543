using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation;
using DecentralizedMarket.Studies.Audits;
using DecentralizedMarket.Studies.Sweeps;

namespace DecentralizedMarket.Examples;

public static class StudySnippets
{
    public static bool Audited(Scenario scenario)
    {
        AuditResult audit = new Audit(scenario) { Kinds = [BuiltInDeviations.Named("misreport")] }.Run();
        bool lyingPays = audit.Findings.Any(finding => finding.ImprovesArm);
        return lyingPays;
    }

    public static Dictionary<string, double> Swept(string path, string folder)
    {
        var sweep = new Sweep(path) { Overrides = ["sweep.protocol.name=[aetda, oda]", "runs=5"] };
        Dictionary<string, double> unstableRounds = sweep.Run()
            .GroupBy(run => run.Scenario.Protocol.Name, run => run.Result.UnstableRounds)
            .ToDictionary(runs => runs.Key, runs => runs.Average());
        sweep.WriteTo(folder); // or, with tables and a report
        return unstableRounds;
    }
}

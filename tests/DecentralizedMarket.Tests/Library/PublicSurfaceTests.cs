using System.Reflection;
using System.Runtime.CompilerServices;
using DecentralizedMarket.Examples;
using DecentralizedMarket.Experiments;
using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation;
using DecentralizedMarket.Studies.Audits;
using DecentralizedMarket.Studies.Hunts;
using DecentralizedMarket.Studies.Sweeps;
using DecentralizedMarket.Tests.Folders;
using DecentralizedMarket.Tests.Support;

namespace DecentralizedMarket.Tests.Library;

public sealed class PublicSurfaceTests : IDisposable
{
    private readonly Dmarket dmarket = new();

    [Fact]
    public void Every_built_in_protocol_plays_the_same_when_it_is_compiled_as_a_plug_in()
    {
        const string Outside = "DecentralizedMarket.BuiltInsAsPlugin";
        Assert.DoesNotContain(
            typeof(Protocol).Assembly.GetCustomAttributes<InternalsVisibleToAttribute>(),
            friend => friend.AssemblyName == Outside);
        foreach (Protocol builtIn in BuiltInProtocols.All)
        {
            var copy = (Protocol)Activator.CreateInstance(
                Assembly.Load(Outside).GetType(builtIn.GetType().FullName!, throwOnError: true)!)!;
            Runs.ForAll(3, dice =>
            {
                Scenario scenario = RandomScenarios.Draw(dice, builtIn);
                Assert.Equal(Runs.Whole(scenario.Play()), Runs.Whole((scenario with { Protocol = copy }).Play()));
            });
        }
    }

    [Fact]
    public void An_audit_from_code_finds_the_lie_that_pays_under_oda()
    {
        bool LyingPays(string protocol) => StudySnippets.Audited(Runs.Example(
            "incentives/truncation.conf", $"protocol.name={protocol}", "rewards.sigma=0.05", "horizon=3000", "runs=2"));
        Assert.Equal((true, false), (LyingPays("oda"), LyingPays("aetda")));
    }

    [Fact]
    public void A_sweep_from_code_gives_the_folder_of_the_command()
    {
        string file =
            dmarket.PathOf(dmarket.Write("m.conf", "market.generate { players = 3, arms = 3 }, horizon = 500"));
        Dictionary<string, double> unstable = StudySnippets.Swept(file, dmarket.PathOf("code"));
        Assert.Equal(0, dmarket.Run(
            "sweep", file, "--set", "sweep.protocol.name=[aetda, oda]", "--runs", "5", "--out", "command").Status);
        Assert.Equal(Results.Contents(dmarket.PathOf("command")), Results.Contents(dmarket.PathOf("code")));
        Assert.Equal(
            double.Parse(Results.Rows(dmarket.PathOf("code"), "cells.csv")[1]["unstable_rounds"], provider: null),
            unstable["oda"],
            1e-9);
    }

    [Fact]
    public void A_sweep_from_code_does_not_take_a_folder_that_other_code_wrote()
    {
        string file = dmarket.PathOf(dmarket.Write("m.conf", "market.generate { players = 2, arms = 2 }, horizon = 5"));
        new Sweep(file).WriteTo(dmarket.PathOf("o"));
        Catalog catalog = Catalog.BuiltIn with { Protocols = [.. BuiltInProtocols.All, new TakeTurns()] };
        var other = new Sweep(file) { Catalog = catalog };
        Assert.Contains(
            "plug-ins differ", Assert.Throws<InputException>(() => other.WriteTo(dmarket.PathOf("o"))).Message);
    }

    [Fact]
    public void Studies_refuse_settings_that_would_test_nothing()
    {
        Scenario scenario = Runs.Example("faults/stages.conf");
        Assert.Contains(
            "drop", Assert.Throws<InputException>(() => new Hunt(scenario) { Kinds = ["dorp"] }.Run()).Message);
        Assert.Throws<InputException>(() => new Hunt(scenario) { Kinds = [] }.Run());
        Assert.Throws<ArgumentOutOfRangeException>(() => new Hunt(scenario) { Budget = 0 }.Run());
        var partly = new Hunt(scenario with { Horizon = 20 }) { Monitors = ["pools-agree", "reaches-target"] };
        Assert.Contains("reaches-target is undecided", Assert.Throws<InputException>(() => partly.Run()).Message);
        Assert.Throws<InputException>(() => new Audit(scenario) { Groups = [[99]] }.Run());
    }

    public void Dispose() => dmarket.Dispose();
}

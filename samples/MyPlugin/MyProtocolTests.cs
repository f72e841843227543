using DecentralizedMarket.Experiments;
using DecentralizedMarket.Simulation;
using DecentralizedMarket.Studies.Hunts;
using Xunit;

namespace MyPlugin;

public sealed class MyProtocolTests
{
    [Fact]
    public void NoScheduleOf500BreaksMyProtocol()
    {
        Scenario scenario = ScenarioFile.Read(
            Path.Combine(AppContext.BaseDirectory, "my-market.conf"),
            catalog: Catalog.BuiltIn.With(typeof(MyProtocol).Assembly));

        // Add "crash" or "leave" to the kinds, and the hunt shows what breaks it.
        HuntResult hunt = new Hunt(scenario)
        {
            Budget = 500,
            Kinds = ["drop", "duplicate"],
            Monitors = ["reaches-target"],
        }.Run();

        Assert.True(hunt.Counterexample is null, hunt.Counterexample?.ToString());
    }
}

using DecentralizedMarket.Experiments;
using DecentralizedMarket.Simulation;
using DecentralizedMarket.Tests.Support;

namespace DecentralizedMarket.Tests.Python;

/// <summary>A scratch folder with a scenario and the user's mine.py.</summary>
internal sealed class PythonFiles : IDisposable
{
    public static readonly Catalog Trusting = Catalog.BuiltIn with { AllowsExternal = true };

    public Dmarket Program { get; } = new();

    /// <summary>The interpreter as a key, with numpy if any has it.</summary>
    public static string Interpreter => $"python = {Quoted(Programs.Numpy ?? Programs.Python!)}";

    public static string Quoted(string path) => $"\"{path.Replace('\\', '/')}\"";

    /// <summary>A class of the examples, such as backoff.py:Backoff.</summary>
    public static string Example(string reference) => Quoted(Dmarket.Example($"python/{reference}"));

    /// <summary>Three players and arms, for 300 rounds.</summary>
    public static string Text(string protocol, string rest = "") => $$"""
        market.generate { players = 3, arms = 3 }
        horizon = 300
        protocol { name = python, {{Interpreter}}, {{protocol}} }
        {{rest}}
        """;

    public static Scenario Parse(string protocol, string rest = "") =>
        ScenarioFile.Parse(Text(protocol, rest), catalog: Trusting);

    public string Write(string code, string protocol = "player = \"mine.py:Mine\"", string rest = "")
    {
        Program.Write("mine.py", $"import dmarket\n{code}\n");
        return Program.PathOf(Program.Write("mine.conf", Text(protocol, rest)));
    }

    public Scenario Read(string code, string protocol = "player = \"mine.py:Mine\"", string rest = "") =>
        ScenarioFile.Read(Write(code, protocol, rest), catalog: Trusting);

    public void Dispose() => Program.Dispose();
}

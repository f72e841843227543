using System.Collections.Concurrent;
using System.Text.Json;
using DecentralizedMarket.Interop.Python.Transport;
using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation;

namespace DecentralizedMarket.Interop.Python;

/// <summary>A class that a scenario names, with what it declares.</summary>
internal sealed class PythonClass
{
    /// <summary>In place of a file, for a class of the script that started this program.</summary>
    public const string CallerFile = "caller";

    private static readonly ConcurrentDictionary<(Interpreter, string, string, string), PythonClass> Known = [];

    private readonly JsonElement description;
    private readonly HashSet<string> overrides;

    private PythonClass(Interpreter interpreter, string file, string name, string role, JsonElement description)
    {
        Interpreter = interpreter;
        File = file;
        Name = name;
        Role = role;
        this.description = description;
        overrides = description.GetProperty("overrides").Deserialize<HashSet<string>>()!;
        Files = FilesOf(description);
    }

    public Interpreter Interpreter { get; }

    public string File { get; }

    public string Name { get; }

    /// <summary>The part that it plays, as _loader.py has them.</summary>
    public string Role { get; }

    /// <summary>As a scenario names it.</summary>
    public string Reference => $"{File}:{Name}";

    /// <summary>The SHA-256 of its file and of those beside it that it imports, by path.</summary>
    public ImmutableDictionary<string, string> Files { get; }

    public bool IsLearningPlayer => description.GetProperty("learns").GetBoolean();

    public bool AllowsTies => description.GetProperty("allowsTies").GetBoolean();

    public bool AllowsLearningArms => description.GetProperty("allowsLearningArms").GetBoolean();

    /// <summary>Its options with their defaults, or null if it takes any.</summary>
    public JsonElement? Defaults =>
        description.GetProperty("defaults") is { ValueKind: JsonValueKind.Object } given ? given : null;

    public string MeasureName => description.GetProperty("name").GetString()!;

    public IEnumerable<MessageType> Links => description.GetProperty("links").EnumerateArray().Select(link =>
    {
        string Field(string name) => link.GetProperty(name).ToString();
        bool isAlongGraph = Field("carrier") == "graph";
        return MessageType.Foreign(
            Field("name"),
            Enum.Parse<Side>(Field("sender"), ignoreCase: true),
            Enum.Parse<Side>(Field("receiver"), ignoreCase: true),
            isAlongGraph ? Carrier.Pass : Enum.Parse<Carrier>(Field("carrier"), ignoreCase: true),
            isAlongGraph);
    });

    /// <summary>Imports the class, unless that has been done and its files are as they were.</summary>
    /// <exception cref="PythonException">It cannot be imported, or is not fit for the role.</exception>
    public static PythonClass Load(Interpreter interpreter, string file, string name, string role)
    {
        // Any class of this interpreter may share a changed module with the one asked for.
        foreach (var stale in Known.Where(each => each.Value.Interpreter == interpreter && each.Value.HasChanged()))
        {
            Known.TryRemove(stale);
            PythonPool.Retire(interpreter);
        }

        return Known.GetOrAdd((interpreter, file, name, role), _ =>
            new(interpreter, file, name, role, Describe(interpreter, ["describe_class", file, name, role])));
    }

    /// <summary>A class attribute that may be a declaration: a number, or a list of texts. Otherwise null.</summary>
    public JsonElement? Attribute(string name) =>
        description.GetProperty("attributes").TryGetProperty(name, out JsonElement value) ? value : null;

    public bool Overrides(string method) => overrides.Contains(method);

    /// <summary>Calls a static method, which takes the rules after any market.</summary>
    /// <param name="method">Its name in Python.</param>
    /// <param name="expected">What it must return, in words.</param>
    /// <param name="rules">Those of the run.</param>
    /// <param name="read">Reads the result, and throws if it is something else.</param>
    /// <param name="market">The fields of a dmarket.Market, or null.</param>
    public T AskStatic<T>(string method, string expected, Rules rules, Func<JsonElement, T> read, object? market = null)
    {
        var session = new PythonSession(Interpreter, rules.Cohort.IsTrial);
        int id = session.Add($"{Name}.{method}");
        try
        {
            session.Verify(id, this);
            session.Tell(id, 0, ["rules", PythonValues.Of(rules)]);
            return read(session.Ask(id, 0, ["static", File, Name, method, market]));
        }
        catch (Exception wrong) when (wrong is InvalidOperationException or FormatException or KeyNotFoundException)
        {
            throw new InvalidOperationException($"{Name}.{method} must return {expected}");
        }
        finally
        {
            session.Drop(id);
        }
    }

    public void RequireSameFiles(JsonElement later)
    {
        ImmutableDictionary<string, string> now = FilesOf(later);
        if (Files.Keys.FirstOrDefault(file => now.GetValueOrDefault(file) != Files[file]) is { } changed)
        {
            PythonPool.Retire(Interpreter);
            throw new RunFailedException($"{changed} was changed after the scenario was read");
        }
    }

    private static ImmutableDictionary<string, string> FilesOf(JsonElement description) =>
        description.GetProperty("files").Deserialize<ImmutableDictionary<string, string>>()!;

    private static JsonElement Describe(Interpreter interpreter, object?[] call)
    {
        var session = new PythonSession(interpreter);
        int? id = null;
        try
        {
            id = session.Add("it");
            return session.Ask(id.Value, 0, call);
        }
        catch (Exception failure) when (failure is RunFailedException or IOException)
        {
            // The process keeps what it has imported so far, and the user is about to mend that.
            PythonPool.Retire(interpreter);
            throw failure.InnerException as PythonException ?? new PythonException(failure.Message);
        }
        finally
        {
            session.Drop(id ?? -1);
        }
    }

    private bool HasChanged() => File != CallerFile && Files.Any(file => CodeFiles.HashOf(file.Key) != file.Value);
}

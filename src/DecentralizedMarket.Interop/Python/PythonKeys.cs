using DecentralizedMarket.Hocon;
using DecentralizedMarket.Hocon.Text;
using DecentralizedMarket.Interop.External;
using DecentralizedMarket.Interop.Python.Transport;
using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation;

namespace DecentralizedMarket.Interop.Python;

/// <summary>
/// Reads the keys that name Python classes, and imports those. Paths become whole, so that a written scenario works
/// from any folder.
/// </summary>
internal static class PythonKeys
{
    public const string Name = "python";

    public static readonly Option Player = new("player", OptionKind.Text, "FILE.py:CLASS of a dmarket.Player");

    public static readonly Option Population =
        new("population", OptionKind.Text, "in place of player: the same for a dmarket.Population");

    public static readonly Option Options = new("options", OptionKind.Json, "anything, for briefing.options");

    private static readonly Option Arm = new("arm", OptionKind.Text, "FILE.py:CLASS of a dmarket.Arm");

    private static readonly Option Platform = new("platform", OptionKind.Text, "FILE.py:CLASS of a dmarket.Platform");

    private static readonly Option Confidence =
        new(Option.ConfidenceName, OptionKind.Number, "short for options.confidence") { Most = 1e30 };

    private static readonly Option Class =
        new("class", OptionKind.Text, "FILE.py:CLASS of the deviation") { IsRequired = true };

    private static readonly Option Program = new("python", OptionKind.Text, "the interpreter");

    public static ImmutableArray<Option> OfProtocol { get; } =
        [Player, Population, Arm, Platform, Options, Confidence, Program, ExternalOptions.Timeout];

    public static ImmutableArray<Option> OfDeviation { get; } = [Class, Options, Program, ExternalOptions.Timeout];

    public static bool IsReference(string text) => text.Contains(':');

    public static NotSupportedException Unread() => new("Python classes must be named in a scenario's text");

    public static (Protocol, OptionValues) ReadProtocol(Section section, OptionValues values, Action<string> warn)
    {
        Option main = (section.Find(Player.Name), section.Find(Population.Name)) switch
        {
            (not null, null) => Player,
            (null, not null) => Population,
            _ => throw section.Error("give either player or population, as in player = \"mine.py:Mine\""),
        };
        PythonClass players = Load(section.Require(main.Name), main.Name, section, beside: null);

        PythonClass? Other(Option key)
        {
            if (section.Find(key.Name) is not { } named)
            {
                return null;
            }

            PythonClass type = Load(named, key.Name, section, players);
            if (type.Interpreter != players.Interpreter)
            {
                throw named.Error("a protocol's classes are either all in files, or all in the calling script");
            }

            return type;
        }

        if (section.Find(Confidence.Name) is { } confidence)
        {
            values = values.Only([.. new PythonProtocol().Options.Except([Confidence])]);
            if (players.Defaults?.TryGetProperty(Confidence.Name, out _) == false)
            {
                warn(confidence.Say($"{players.Name} has no such option, so it is ignored"));
            }
            else
            {
                section = new(section.Value.With($"{Options.Name}.{Confidence.Name}", confidence.Value), section.Path);
            }
        }

        values = PythonDeclarations.AddAttributes(values, players, warn);
        var protocol = new PythonProtocol(values) { Players = players, Arm = Other(Arm), Platform = Other(Platform) };
        return Problem(protocol) is { } problem
            ? throw section.Error(problem)
            : (protocol, protocol.Classes.Aggregate(
                Completed(values, section, players), (sofar, type) => sofar.With(type.Role, type.Reference)));
    }

    /// <summary>The class of a deviation's entry, and its options in full.</summary>
    public static (PythonClass, OptionValues) ReadDeviation(
        Section entry, OptionValues values, string role, Protocol protocol)
    {
        PythonClass type = Load(entry.Require(Class.Name), role, entry, (protocol as PythonProtocol)?.Players);
        return (type, Completed(values, entry, type).With(Class.Name, type.Reference));
    }

    public static Func<RunMeasure> ReadMeasure(Setting named, Protocol protocol)
    {
        PythonClass type = Load(named, "measure", section: null, (protocol as PythonProtocol)?.Players);
        return () => new PythonMeasure(type);
    }

    private static OptionValues Completed(OptionValues values, Section section, PythonClass type)
    {
        values = values.With(Options.Name, PythonOptions.Read(section.Find(Options.Name), type.Defaults));
        return ProgramIn(section) is { } program ? values.With(Program.Name, program) : values;
    }

    // The path of an environment's interpreter is a link, which must not be followed.
    private static string? ProgramIn(Section? section)
    {
        if (section?.Find(Program.Name) is not { } named)
        {
            return null;
        }

        return named.AsText().AsSpan().ContainsAny('/', '\\') ? WholePath(named, named.AsText()) : named.AsText();
    }

    private static string WholePath(Setting place, string path) => path.Any(char.IsControl)
        ? throw place.Error($"{UserText.Show(path)} holds a control character; write / between folders")
        : Path.GetFullPath(Path.IsPathRooted(path) ? path : place.Origin.Locate(path));

    // A class joins the protocol's process, where it can import the same messages, unless it names another.
    private static PythonClass Load(Setting named, string role, Section? section, PythonClass? beside)
    {
        string text = named.AsText();
        int colon = text.LastIndexOf(':');
        if (colon < 1 || text.AsSpan(colon + 1) is var rest && (rest.IsEmpty || rest.ContainsAny('/', '\\')))
        {
            throw named.Error(
                $"expected a file and a class, such as \"mine.py:Mine\", but found {UserText.Show(text)}");
        }

        string file = text[..colon];
        Interpreter interpreter = Interpreter.Caller;
        if (file != PythonClass.CallerFile)
        {
            file = WholePath(named, file);
            interpreter = File.Exists(file)
                ? InterpreterOf(section, file, beside?.Interpreter)
                : throw named.Error($"there is no file {UserText.Escape(file)}");
        }

        try
        {
            return PythonClass.Load(interpreter, file, text[(colon + 1)..], role);
        }
        catch (PythonException failure)
        {
            throw named.Error(
                failure.Message.Contains('\n') ? $"importing it failed:\n{failure.Message}" : failure.Message);
        }
    }

    private static Interpreter InterpreterOf(Section? section, string file, Interpreter? ofProtocol)
    {
        Option timeout = ExternalOptions.Timeout;
        double seconds = section?.Find(timeout.Name)?.AsNumber(timeout.Least, timeout.Most) ?? (double)timeout.Default!;
        var own = new Interpreter(ProgramIn(section), Path.GetDirectoryName(file)!, TimeSpan.FromSeconds(seconds));
        return ofProtocol is not null && ofProtocol != Interpreter.Caller
            && (own.Program ?? ofProtocol.Program) == ofProtocol.Program
            ? ofProtocol
            : own;
    }

    // The same mistakes as in a C# protocol, in Python's words.
    private static string? Problem(PythonProtocol protocol)
    {
        PythonClass players = protocol.Players!;
        bool Involves(Side side) => protocol.Messages.Any(link => link.From == side || link.To == side);
        bool needsPasses = protocol.Stops || protocol.Platform is not null
            || protocol.Messages.Any(link => link.Carrier == Carrier.Pass)
            || protocol.Classes.Any(type => type.Overrides("end_pass"));
        PythonClass? sender =
            protocol.Classes.FirstOrDefault(type => type.Overrides("send") || type.Overrides("attach"));
        if (players.Role == Population.Name && (needsPasses || sender is not null))
        {
            return "a population has no passes or messages; write the protocol as a dmarket.Player";
        }

        if (sender is not null && protocol.Messages.Count == 0)
        {
            return $"{sender.Name} sends messages, so {players.Name} must list their classes in messages";
        }

        if (needsPasses && !players.Overrides("passes"))
        {
            return $"sending and stopping happen in passes, so {players.Name} needs a static method passes";
        }

        if (Involves(Side.Arm) && protocol.Arm is null)
        {
            return "it has messages from or to arms, so it needs an arm class";
        }

        if (Involves(Side.Platform) && protocol.Platform is null)
        {
            return "it has messages from or to a platform, so it needs a platform class";
        }

        return Simulation.Hosting.Declarations.ProblemOf(protocol);
    }
}

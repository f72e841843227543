using System.CommandLine;
using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using DecentralizedMarket.Cli.Options;
using DecentralizedMarket.Experiments;
using DecentralizedMarket.Hocon.Text;
using DecentralizedMarket.Protocols;
using DecentralizedMarket.Studies.Results;
using Option = DecentralizedMarket.Protocols.Option;

namespace DecentralizedMarket.Cli.Verbs;

internal sealed class ProtocolsVerb : Verb
{
    private readonly Argument<string?> name = new("NAME")
    {
        Description = "One protocol to show in detail",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private readonly CatalogOptions catalog;
    private readonly Option<bool> json;

    public ProtocolsVerb()
        : base(
            "protocols",
            "List the protocols with their assumptions, options and regret bounds",
            "dmarket protocols ucb-d4")
    {
        Add(name);
        catalog = new CatalogOptions(this);
        json = this.AddJson();
    }

    protected override int Execute(ParseResult parsed, CancellationToken cancellation)
    {
        ImmutableArray<Protocol> all = catalog.Load(parsed).Protocols;
        Protocol? chosen = parsed.GetValue(name) is { } wanted ? Find(wanted, all) : null;
        if (parsed.GetValue(json))
        {
            Terminal.Json(
                new JsonObject { ["protocols"] = ResultJson.List((chosen is null ? all : [chosen]).Select(Json)) });
        }
        else if (chosen is null)
        {
            PrintList(all);
        }
        else
        {
            PrintDetail(chosen);
        }

        return ExitStatus.Done;
    }

    private static Protocol Find(string wanted, ImmutableArray<Protocol> all) =>
        all.FirstOrDefault(protocol => protocol.Name == wanted || protocol.Aliases.Contains(wanted))
        ?? throw new InputException($"there is no protocol {UserText.Show(wanted)}; " +
            Spelling.Hint(wanted, all.SelectMany(protocol => protocol.Aliases.Prepend(protocol.Name))));

    private static void PrintList(ImmutableArray<Protocol> all)
    {
        foreach (Protocol protocol in all)
        {
            PrintHead(protocol);
            PrintField("options", string.Join(", ", protocol.Options.Select(option =>
                option.Default is null ? option.Name : $"{option.Name} = {Default(option)}")));
            Terminal.Line();
        }

        Terminal.Line("`dmarket protocols NAME` explains the options of one.");
    }

    private static void PrintDetail(Protocol protocol)
    {
        PrintHead(protocol);

        PrintField("aliases", string.Join(", ", protocol.Aliases));
        PrintField("messages", string.Join(", ", protocol.Messages.Select(Describe)));
        PrintField("stops", protocol.Stops ? "yes, with a recommendation" : "");
        PrintField("leaps", protocol.Leaps ? "yes, under --engine leap" : "");
        PrintField("promises", string.Join(", ", PromisesOf(protocol)));
        PrintField("claims", string.Join(", ", ClaimsOf(protocol)));
        PrintField(
            "caution",
            protocol.IsReconstruction ? "built from a description that was not checked against the paper" : "");
        if (protocol.Options.Count > 0)
        {
            Terminal.Table(
                ["option", "default", "values", "meaning"],
                protocol.Options.Select(
                    option => new[] { option.Name, Default(option), Values(option), option.Meaning }),
                int.MaxValue);
        }
    }

    private static void PrintHead(Protocol protocol)
    {
        string mark = protocol.IsReconstruction ? ", a reconstruction" : "";
        Terminal.Line(
            $"{protocol.Name} ({Words.Of(protocol.Feedback)} feedback, target {Words.Of(protocol.Target)}{mark})");
        PrintField("rule", protocol.Summary);
        PrintField("assumes", protocol.Assumptions);
        PrintField("regret", protocol.RegretBound);
        PrintField("source", protocol.Source);
        PrintField("basis", protocol.Basis switch
        {
            Basis.Unstated => "",
            Basis.Paper => "the paper",
            Basis.Own => "our own design, from no paper and without proof",
            Basis.AuthorsCode => "the authors' code, without the paper's text",
            Basis.Description => "a description only, without the paper's text",
        });
    }

    private static void PrintField(string label, string text)
    {
        if (text.Length > 0)
        {
            Terminal.Line($"  {label,-9} {text}");
        }
    }

    private static string Describe(MessageType link) =>
        $"{link.Name} ({Words.Of(link.From)} to {Words.Of(link.To)}, " + link.Carrier switch
        {
            Carrier.Pass => link.IsAlongGraph ? "along the graph)" : "in passes)",
            Carrier.Proposal => "on proposals)",
            Carrier.Answer => "on answers)",
        };

    private static string Default(Option option) => option switch
    {
        { IsRequired: true } => "required",
        { Default: null } => "-",
        { Default: double or int or long or string } =>
            string.Create(
                CultureInfo.InvariantCulture, $"{option.Default}{(option.ScalesWithVariance ? " sigma^2" : "")}"),
        _ => JsonSerializer.Serialize(option.Default),
    };

    private static string Values(Option option) => option.Kind switch
    {
        OptionKind.Number => $"{Limit(option.Least)} to {Limit(option.Most)}",
        OptionKind.Count => $"whole, {Limit(option.Least)} to {Limit(option.Most)}",
        OptionKind.Word => string.Join(", ", option.Words),
        _ => Words.Of(option.Kind),
    };

    private static string Limit(double value) =>
        value.ToString(Math.Abs(value) < 1e6 ? "G" : "0.###e0", CultureInfo.InvariantCulture);

    private static IEnumerable<string> PromisesOf(Protocol protocol) =>
        Enum.GetValues<Promises>().Where(promise => promise != Promises.None && protocol.Promises.HasFlag(promise))
            .Select(Words.Of);

    private static IEnumerable<string> ClaimsOf(Protocol protocol) => Enum.GetValues<Checks>()
        .Where(check => check != Checks.None && protocol.Claims.HasFlag(check))
        .Select(Words.Of);

    private static JsonArray Texts(IEnumerable<string> texts) => ResultJson.List(texts.Select(text => (JsonNode)text));

    private static JsonObject Json(Protocol protocol) => new()
    {
        ["name"] = protocol.Name,
        ["aliases"] = Texts(protocol.Aliases),
        ["summary"] = protocol.Summary,
        ["source"] = protocol.Source,
        ["basis"] = Words.Of(protocol.Basis),
        ["feedback"] = Words.Of(protocol.Feedback),
        ["target"] = Words.Of(protocol.Target),
        ["assumptions"] = protocol.Assumptions,
        ["regretBound"] = protocol.RegretBound,
        ["isReconstruction"] = protocol.IsReconstruction,
        ["promises"] = Texts(PromisesOf(protocol)),
        ["claims"] = Texts(ClaimsOf(protocol)),
        ["delta"] = protocol.Delta,
        ["messages"] = Texts(protocol.Messages.Select(link => link.Name).Distinct()),
        ["stops"] = protocol.Stops,
        ["options"] = ResultJson.List(protocol.Options.Select(Json)),
    };

    private static JsonObject Json(Option option)
    {
        bool isNumeric = option.Kind is OptionKind.Number or OptionKind.Count;
        return new()
        {
            ["name"] = option.Name,
            ["kind"] = Words.Of(option.Kind),
            ["meaning"] = option.Meaning,
            ["default"] = JsonSerializer.SerializeToNode(option.Default),
            ["scalesWithVariance"] = option.ScalesWithVariance,
            ["isRequired"] = option.IsRequired,
            ["least"] = isNumeric ? option.Least : null,
            ["most"] = isNumeric ? option.Most : null,
            ["words"] = Texts(option.Words),
        };
    }
}

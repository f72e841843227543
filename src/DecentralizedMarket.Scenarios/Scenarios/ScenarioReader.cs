using DecentralizedMarket.Experiments.Markets;
using DecentralizedMarket.Hocon;
using DecentralizedMarket.Hocon.Text;
using DecentralizedMarket.Interop;
using DecentralizedMarket.Interop.External;
using DecentralizedMarket.Interop.Python;
using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation;

namespace DecentralizedMarket.Experiments.Scenarios;

/// <summary>Turns HOCON into a scenario that can be run, or says where and why it is not one.</summary>
internal sealed class ScenarioReader(Catalog catalog, Action<string> warn)
{
    /// <summary>
    /// The version of the scenario format. A file without a <c>format</c> key is taken to be of version 1.
    /// </summary>
    public const int Format = 1;

    public const int MostEntries = 100_000;

    public static readonly ImmutableArray<string> Keys =
    [
        "format", "description", "define", "market", "protocol", "rewards", "horizon", "runs", "seed", "deviations",
        "faults", "graph", "monitors", "measures", "sweep", "placement", ArmLearningKeys.Key,
        ChangeKeys.Key,
    ];

    private readonly CodeFiles codeFiles = new();

    public MarketSource ReadMarket(HoconObject document) =>
        MarketReader.Read(Open(document).Require("market").AsSection(), warn, catalog.Choices);

    /// <param name="document">The whole file.</param>
    /// <param name="source">Its market, if that has been read already.</param>
    /// <param name="mustFit">False to let a protocol through that refuses the market, for a caller that reports that
    /// itself.</param>
    public Scenario Read(HoconObject document, MarketSource? source = null, bool mustFit = true)
    {
        Section root = Open(document);
        source ??= ReadMarket(document);
        Market market = source.Market;
        var names = new PartyNames(market);
        (Protocol protocol, OptionValues options) = ReadProtocol(root, names, market, mustFit);
        var scenario = new Scenario(market, protocol)
        {
            Description = root.Find("description")?.AsText() ?? "",
            Options = options,
            ArmLearning = ArmLearningKeys.Read(root.Find(ArmLearningKeys.Key), market, warn),
            MarketForRun = source.MarketForRun,
            MarketGenerator = source.Generator,
            Graph = GraphKeys.Read(root.Find("graph"), names, market),
            Placement = PlacementReader.Read(root.Find("placement"), names),
        };
        scenario = new DeviationReader(scenario, names, catalog).Read(Entries(root, "deviations"));
        scenario = ListenerKeys.Read(root, catalog, scenario) with
        {
            Rewards = root.Find("rewards") is { } rewards ? ReadRewards(rewards.AsSection(), market) : scenario.Rewards,
            Horizon = (int?)root.Find("horizon")?.AsInteger(1, Scenario.LongestHorizon) ?? scenario.Horizon,
            Runs = (int?)root.Find("runs")?.AsInteger(1, Scenario.MostRuns) ?? scenario.Runs,
            Seed = root.Find("seed")?.AsInteger(long.MinValue, long.MaxValue) ?? scenario.Seed,
            Faults = [.. Entries(root, "faults").Select(entry => entry.Checked(
                new FaultReader(entry, names, protocol, catalog).Read(), fault => fault.Problem(market)))],
        };
        scenario = ChangeKeys.Read(root, names, scenario, warn);
        if (ScenarioCheck.WindowProblem(scenario) is { } tooLong)
        {
            throw root.Require("protocol").AsSection().Require(Option.SampleWindow.Name).Error(tooLong);
        }

        if (root.Find("graph") is { } graph && GraphKeys.Warning(scenario.Graph, protocol) is { } idle)
        {
            warn(graph.Say(idle));
        }

        if (SameMarketsWarning(root, scenario) is { } reuse)
        {
            warn(reuse);
        }

        if (ScenarioCheck.JoinAfterLeaving(scenario.Faults) is { } place)
        {
            throw Entries(root, "faults")[place].Error(ScenarioCheck.NoRejoining);
        }

        if (ScenarioCheck.Warning(scenario) is { } warning)
        {
            warn(warning);
        }

        return scenario with { Files = codeFiles.Of(scenario) };
    }

    private static Section Open(HoconObject document)
    {
        var root = Section.Root(document);
        if (root.Find("format") is { } format && format.AsInteger(1, int.MaxValue) > Format)
        {
            throw format.Error(
                $"this file is from a later release; dmarket {ProgramVersion.Current} reads formats up to {Format}");
        }

        root.AllowOnly(Keys);
        return root;
    }

    // A file that sets both seeds means to, but one seed changed from outside it is easily taken for both.
    private static string? SameMarketsWarning(Section root, Scenario scenario)
    {
        if (scenario.MarketForRun is null || root.Find("seed") is not { } seed)
        {
            return null;
        }

        Setting? own = root.Require("market").AsSection().Find(GeneratedMarket.Key)?.AsSection().Find("seed");
        bool isSwept = root.Find("sweep")?.AsSection().Find("seed") is { IsList: true } values
            && values.AsList().Any(value => value.Origin == seed.Origin);
        bool isOwnFixed = own is null || (!own.Origin.IsOverride && (seed.Origin.IsOverride || isSwept));
        return isOwnFixed && scenario.Seed != (own?.AsInteger(long.MinValue, long.MaxValue) ?? 1)
            ? seed.Say(
                "this changes the draws, but the fresh markets stay the same as under any other seed; for new ones, "
                + "set market.generate.seed too")
            : null;
    }

    private static Section[] Entries(Section root, string key) => root.Find(key) switch
    {
        null => [],
        { } list when list.AsList().Count > MostEntries =>
            throw list.Error($"there are more than the limit of {MostEntries}"),
        { } list => [.. list.AsList().Select(entry => entry.AsSection())],
    };

    private static Rewards ReadRewards(Section rewards, Market market)
    {
        rewards.AllowOnly("kind", "sigma", "seed");
        var read = new Rewards(
            rewards.Find("kind")?.AsEnum<RewardKind>() ?? RewardKind.Gaussian,
            rewards.Find("sigma")?.AsNumber(0, Rewards.GreatestSigma) ?? 1)
        {
            Seed = rewards.Find("seed")?.AsInteger(long.MinValue, long.MaxValue),
        };
        return rewards.Checked(read, each => ScenarioCheck.Problem(each, market));
    }

    private (Protocol, OptionValues) ReadProtocol(Section root, PartyNames names, Market market, bool mustFit)
    {
        Section section = root.Find("protocol") switch
        {
            { IsSection: false, IsList: false } word =>
                throw word.Error($"write protocol.name = {UserText.Clip(word.AsText())}"),
            { } block => block.AsSection(),
            null => new Section(new HoconObject(root.Origin, []), "protocol"),
        };

        // An external protocol may be spelt just as the deviation is.
        string nameKey = section.Find("name") is null && section.Find("kind")?.AsText() == ExternalOptions.Name
            ? "kind"
            : "name";
        Setting? name = section.Find(nameKey);
        string chosen = name is null ? "aetda" : NameOfProtocol(name);
        Protocol protocol = catalog.Protocols.First(each => each.Name == chosen || each.Aliases.Contains(chosen));
        catalog.RequireAllowed(section.Error, protocol.Name);
        RequireFit();
        string[] leftOver = name is { Origin.IsOverride: true } ? OptionsOfOthers(section, protocol) : [];
        OptionValues options = OptionReader.Read(section, protocol.Options, names, [nameKey, .. leftOver]);
        if (protocol is ScenarioDeclaredProtocol)
        {
            // Only now is it known which markets it is for.
            (protocol, options) = protocol is PythonProtocol
                ? PythonKeys.ReadProtocol(section, options, warn)
                : (new ExternalProtocol(options), options);
            RequireFit();
        }

        return (protocol, options);

        void RequireFit()
        {
            if (mustFit && ScenarioCheck.Problem(protocol, market) is { } misfit)
            {
                throw name?.Error(misfit) ?? section.Error(misfit);
            }
        }
    }

    private string NameOfProtocol(Setting name)
    {
        try
        {
            return name.AsWord(catalog.Protocols.SelectMany(each => each.Aliases.Prepend(each.Name)));
        }
        catch (InputException unknown) when (catalog.Assemblies.IsEmpty)
        {
            throw new InputException($"{unknown.Message} (a protocol from a plug-in needs --plugin DLL)");
        }
    }

    // A file's options for its own protocol must not stop a user from trying another on it.
    private string[] OptionsOfOthers(Section section, Protocol protocol)
    {
        string[] keys = [.. section.Keys
            .Intersect(catalog.Protocols.SelectMany(other => other.Options).Select(option => option.Name))
            .Except(protocol.Options.Select(option => option.Name))];
        Array.ForEach(
            keys, key => warn(section.Require(key).Say($"{protocol.Name} has no such option, so it is ignored")));
        return keys;
    }
}

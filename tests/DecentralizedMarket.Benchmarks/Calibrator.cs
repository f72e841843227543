using System.Text.Json;
using DecentralizedMarket.Experiments;
using DecentralizedMarket.Experiments.Markets;
using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation;
using DecentralizedMarket.Studies.Hunts;
using DecentralizedMarket.Studies.Locality;
using DecentralizedMarket.Studies.Refutations;
using DecentralizedMarket.Studies.Verdicts;

namespace DecentralizedMarket.Benchmarks;

/// <summary>A sound protocol or a planted bug of tests/DecentralizedMarket.Calibration.</summary>
/// <param name="Name">Its name in cases.json.</param>
/// <param name="Protocol">Its protocol block.</param>
internal sealed record CalibrationCase(string Name, string Protocol)
{
    /// <summary>The checks that it claims to pass. A bug claims what its parent does.</summary>
    public string[] Claims { get; init; } = [];

    public string? Parent { get; init; }

    /// <summary>Of a bug: tuned or untuned.</summary>
    public string? Half { get; init; }
}

/// <summary>
/// The searches that an author would run for a protocol's claims. They are the same for a bug as for its parent.
/// </summary>
internal sealed class Calibrator
{
    private const string ReachesTarget = "reaches-target";

    // Every case can run on it, and it has two stable matchings.
    private const string Market = """
        market.players { p1 = [a1, a2, a3], p2 = [a2, a1, a3], p3 = [a1, a2, a3] }
        market.arms { a1 = [p2, p1, p3], a2 = [p1, p2, p3], a3 = [p1, p2, p3] }
        rewards.sigma = 0.2
        """;

    private static readonly MarketGenerator Limits = new(MarketKind.Random, Players: 5, Arms: 5) { Capacity = 2 };

    private static readonly Catalog Catalog =
        Catalog.BuiltIn.With(typeof(Calibration.Sound.Etgs).Assembly) with { AllowsExternal = true };

    private readonly string folder;

    public Calibrator(string folder)
    {
        this.folder = Path.GetFullPath(folder);
        Dictionary<string, CalibrationCase[]> lists = JsonSerializer.Deserialize<Dictionary<string, CalibrationCase[]>>(
            File.ReadAllText(Path.Combine(folder, "cases.json")), JsonSerializerOptions.Web)!;
        Sound = lists["sound"];
        var claims = Sound.ToDictionary(each => each.Name, each => each.Claims);
        Bugs = [.. lists["bugs"].Select(bug => bug with { Claims = claims[bug.Parent!] })];
    }

    public CalibrationCase[] Sound { get; }

    public CalibrationCase[] Bugs { get; }

    /// <summary>Runs the searches one by one, the cheapest first, and gives the name and the verdict of each.</summary>
    public IEnumerable<(string Search, SearchVerdict Verdict, string Account)> Try(CalibrationCase subject, int seed)
    {
        Scenario scenario = Read(subject, seed);
        bool isSlow = scenario.Protocol.Batching != Batching.None;
        bool ends = scenario.Protocol.Stops || scenario.Protocol.Promises.HasFlag(Promises.Commits);
        int budget = isSlow || !ends ? 64 : 256;
        string claim = ends ? ReachesTarget : Refutation.RegretFlattens;
        Refutation Refute(string name, int tries) => new(scenario, name)
        {
            Limits = Limits,
            DrawsRewards = true,
            Budget = tries,
            Kinds = [BuiltInDeviations.Named("misreport")],
        };

        Hunt HuntWith(params string[] kinds) => new(scenario) { Kinds = kinds, Budget = budget, Monitors = [claim] };

        (string Check, string Name, Func<(SearchVerdict, string)> Run)[] searches =
        [
            ("local", "locality", () => Locality(scenario)),
            ("learning", $"refute {claim}", () => Outcome(Refute(claim, budget).Search(default))),
            ("message-faults", "hunt messages", () => Outcome(HuntWith("drop", "delay", "duplicate"))),
            ("outages", "hunt outages", () => Outcome(HuntWith("crash", "partition"))),
            ("misreports", "refute no-better-arm",
                () => Outcome(Refute(Refutation.NoBetterArm, budget / 2).Search(default))),
        ];
        foreach ((string check, string name, Func<(SearchVerdict, string)> run) in searches)
        {
            if (subject.Claims.Contains(check))
            {
                (SearchVerdict verdict, string account) = Guard(run);
                yield return (name, verdict, account);
            }
        }
    }

    private static (SearchVerdict, string) Guard(Func<(SearchVerdict, string)> search)
    {
        try
        {
            return search();
        }
        catch (RunFailedException failure)
        {
            return (SearchVerdict.Broken, failure.Message);
        }
        catch (InputException refusal)
        {
            return (SearchVerdict.NotTested, refusal.Message);
        }
    }

    private static (SearchVerdict, string) Locality(Scenario scenario) =>
        new LocalityCheck(scenario, LocalityCheck.DefaultRounds).Run(_ => { }, default).IsLocal
            ? (SearchVerdict.NoneFound, "")
            : (SearchVerdict.Broken, "players share state, or a run does not repeat");

    private static (SearchVerdict, string) Outcome(Hunt hunt) => Outcome(hunt.Search(default).Search);

    private static (SearchVerdict, string) Outcome(RefutationResult result) => (
        result.Verdict,
        result.Failure?.Account ?? result.Breach?.Account[0]
            ?? $"{result.Tried} tried, {result.Undecided} undecided, {result.Dismissed} dismissed");

    private Scenario Read(CalibrationCase subject, int seed)
    {
        string python = $"\"{folder.Replace('\\', '/')}/python/";
        string protocol = subject.Protocol.Replace("\"python/", python, StringComparison.Ordinal);
        int horizon = protocol == subject.Protocol ? 8_000 : 3_000;
        return ScenarioFile.Parse(
            $"{Market}\nprotocol {protocol}\nhorizon = {horizon}, seed = {seed}", catalog: Catalog);
    }
}

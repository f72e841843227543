using System.Text.Json;
using DecentralizedMarket.Interop.External;
using DecentralizedMarket.Interop.Python.Behaviours;
using DecentralizedMarket.Protocols;

namespace DecentralizedMarket.Interop.Python;

/// <summary>A protocol made of Python classes. The catalog holds one without any, which only lists the keys.</summary>
internal sealed class PythonProtocol(OptionValues? given = null) : ScenarioDeclaredProtocol(given), IWrittenInPython
{
    private int mixesRuns;

    /// <summary>A dmarket.Player, or a dmarket.Population.</summary>
    public PythonClass? Players { get; init; }

    public PythonClass? Arm { get; init; }

    public PythonClass? Platform { get; init; }

    public IEnumerable<PythonClass> Classes => new[] { Players, Arm, Platform }.OfType<PythonClass>();

    public override string Name => PythonKeys.Name;

    public override string Summary => "Players, and any arms and platform, are Python classes of your own";

    public override IReadOnlyList<Option> Options => [.. PythonKeys.OfProtocol, .. Declarations];

    public override IReadOnlyList<MessageType> Messages => field ??= [.. Players?.Links ?? []];

    public override bool Stops => Classes.Any(type => type.Overrides("recommendation"));

    public override bool PlayersActOnBeliefs => Players?.IsLearningPlayer == true;

    internal override Batching Batching => IsPopulation && mixesRuns == 0 ? Batching.Runs : Batching.Players;

    internal override bool MayDeclareLearningTime => Players?.Overrides(PythonDeclarations.Time) == true;

    public override bool HasActingArms => Arm is not null;

    public override bool HasActingPlatform => Platform is not null;

    public override bool AllowsTies => Players?.AllowsTies == true;

    public override bool AllowsLearningArms => Players?.AllowsLearningArms == true;

    public override bool Leaps => Players?.Overrides("cycle_from") == true;

    private bool IsPopulation => Players?.Role == PythonKeys.Population.Name;

    public override PlayerBehaviour CreatePlayer(Briefing briefing) => IsPopulation
        ? briefing.Rules.Cohort.Shared(() => new PythonPopulation(Players!, briefing.Rules)).Add(briefing)
        : new PythonPlayer(Players ?? throw PythonKeys.Unread(), briefing);

    public override IReadOnlyList<double>? RegretBounds(TrueMarket market, Rules rules) =>
        Players?.Overrides(PythonDeclarations.Bound) == true
            ? PythonDeclarations.BoundOf(Players, market, rules)
            : null;

    public override double? LearningTime(TrueMarket market, Rules rules) =>
        MayDeclareLearningTime ? PythonDeclarations.LearningTimeOf(Players!, market, rules) : null;

    public override double? ConfidenceIn(OptionValues options, double noiseScale)
    {
        if (!options.Has(PythonKeys.Options.Name))
        {
            return null;
        }

        using var own = JsonDocument.Parse(options.Word(PythonKeys.Options.Name));
        return own.RootElement.TryGetProperty(Option.ConfidenceName, out JsonElement given)
            && given.ValueKind == JsonValueKind.Number
            ? AmpleFor(given.GetDouble(), noiseScale)
            : null;
    }

    public override PassSchedule? CreateSchedule(Rules rules) =>
        Players?.Overrides("passes") == true ? PythonSchedule.Of(Players, rules) : null;

    public override ArmBehaviour CreateArm(Rules rules, int arm) => new PassiveArm(create: null);

    public override ActingArm CreateArm(ArmBriefing briefing) =>
        Arm is null ? base.CreateArm(briefing) : new PythonArm(Arm, briefing);

    public override ActingPlatform CreatePlatform(PlatformBriefing briefing) => new PythonPlatform(Platform!, briefing);

    internal override void StopBatchingRuns()
    {
        if (Interlocked.Exchange(ref mixesRuns, 1) == 0)
        {
            Serilog.Log.Warning(
                "the moves of {Class:l} in one run depend on its other runs, as when they share a generator. So each "
                + "run is played alone, which is slow. Draw from dmarket.ArrayDice(briefing.seed), and give "
                + "where= to a draw that is not made in every round",
                Players!.Name);
        }
    }
}

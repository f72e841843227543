using System.CommandLine;
using DecentralizedMarket.Experiments;
using DecentralizedMarket.Experiments.Markets;
using DecentralizedMarket.Hocon.Text;
using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation;
using DecentralizedMarket.Studies.Hunts;
using DecentralizedMarket.Studies.Refutations;
using Option = System.CommandLine.Option;

namespace DecentralizedMarket.Cli.Options;

/// <summary>What <c>refute</c> tries to break, and how it searches.</summary>
internal sealed class ClaimOptions
{
    private const string OfIncentives = $"{Refutation.NoBetterArm} or {Refutation.NoLastingGain}";

    private readonly CatalogOptions catalog;
    private readonly Option<string?> claim;
    private readonly Option<int?> budget;
    private readonly Option<double?> delta;
    private readonly Option<string?> target;
    private readonly Option<string[]> kinds;
    private readonly Option<bool> faults;
    private readonly Option<string[]> faultKinds;
    private readonly Option<bool> exhaustive;
    private readonly Option<int?> from;
    private readonly Option<int?> to;

    public ClaimOptions(Command verb, CatalogOptions catalog)
    {
        this.catalog = catalog;
        claim = verb.AddText(
            "--claim", "CLAIM",
            $"A monitor's name, {Refutation.WithinBound}, {Refutation.RegretFlattens}, {OfIncentives}");
        claim.Required = true;
        budget = verb.AddCount(
            "--budget", 1, Scenario.MostRuns, "How many scenarios to try [default: 1,000, or 300 about deviations]");
        delta = verb.AddDelta();
        target = verb.AddWord(
            "--target", Words.All<Target>(), "What regret that flattens is measured against [default: the protocol's]");
        kinds = verb.AddTexts("--kinds", "a,b", "Try only these kinds of deviation");
        faults = verb.AddSwitch("--faults", "Search schedules of faults as well");
        faultKinds = verb.AddWords("--fault-kinds", FaultKind.Names, "The faults to use, by default those of a hunt");
        exhaustive = verb.AddSwitch("--exhaustive", "Try every profile of rankings, and with --faults every loss");
        from = verb.AddCount("--from-round", 1, Scenario.LongestHorizon, "The first round of losses [default: 1]");
        to = verb.AddCount("--to-round", 1, Scenario.LongestHorizon, "The last of them [default: the tenth]");
    }

    /// <summary>The flags with which a find is confirmed.</summary>
    public string[] Arguments(ParseResult parsed)
    {
        List<string> flags = [claim.Name, parsed.GetValue(claim)!];
        if (parsed.GetValue(target) is { } word)
        {
            flags.AddRange([target.Name, word]);
        }

        return [.. flags, .. Flags.Given(parsed, delta)];
    }

    public Refutation Create(
        ParseResult parsed,
        (Scenario Scenario, MarketGenerator? Limits, bool NamesRewards) input,
        IRunner? machines,
        Action<double> report)
    {
        RefuseIdleFlags(parsed);
        (Scenario scenario, MarketGenerator? limits, bool namesRewards) = input;
        int first = parsed.GetValue(from) ?? 1;
        var window = new Window(first, Math.Min(parsed.GetValue(to) ?? first + 9, scenario.Horizon));
        return new(scenario, parsed.GetValue(claim)!, machines)
        {
            Limits = limits,
            Delta = parsed.GetValue(delta),

            // A bound is for the noise that its theorem assumes.
            DrawsRewards = !namesRewards && parsed.GetValue(claim) != Refutation.WithinBound,
            Budget = parsed.GetValue(budget),
            Target = parsed.GetValue(target) is { } word ? Words.Parse<Target>(word) : null,
            Kinds = catalog.Deviations(parsed, Flags.SplitAtCommas(parsed.GetValue(kinds))),
            FaultKinds = parsed.GetValue(faults) ? KindsOfFault() : [],
            IsExhaustive = parsed.GetValue(exhaustive),
            LossWindow = window.From <= window.To
                ? window
                : throw new InputException($"--from-round {first} is after the last round to try, {window.To}"),
            Progress = report,
        };

        IReadOnlyList<string> KindsOfFault() =>
            parsed.GetValue(faultKinds) is { Length: > 0 } some ? some : Hunt.DefaultKinds;
    }

    private void RefuseIdleFlags(ParseResult parsed)
    {
        string name = parsed.GetValue(claim)!;
        bool triesLosses = parsed.GetValue(exhaustive) && parsed.GetValue(faults);
        (Option Flag, bool Applies, string Need)[] rules =
        [
            (target, name == Refutation.RegretFlattens, $"goes with --claim {Refutation.RegretFlattens}"),
            (kinds, name is Refutation.NoBetterArm or Refutation.NoLastingGain,
                $"goes with --claim {OfIncentives}; for faults, use --fault-kinds"),
            (faultKinds, parsed.GetValue(faults) && !triesLosses, "needs --faults, without --exhaustive"),
            (delta, name is not (Refutation.WithinBound or Refutation.NoBetterArm or Refutation.NoLastingGain),
                $"goes with a monitor's name or {Refutation.RegretFlattens}"),
            (budget, !parsed.GetValue(exhaustive), "does not go with --exhaustive"),
            (from, triesLosses, "needs --exhaustive and --faults"),
            (to, triesLosses, "needs --exhaustive and --faults"),
        ];
        foreach ((Option flag, bool applies, string need) in rules)
        {
            if (!applies && parsed.GetResult(flag) is { Implicit: false })
            {
                throw new InputException($"{flag.Name} {need}");
            }
        }
    }
}

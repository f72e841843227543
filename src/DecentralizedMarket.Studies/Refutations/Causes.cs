using DecentralizedMarket.Hocon.Text;
using DecentralizedMarket.Matching;
using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation;
using DecentralizedMarket.Simulation.Monitors;
using DecentralizedMarket.Studies.Verdicts;

namespace DecentralizedMarket.Studies.Refutations;

/// <summary>Says why a find goes wrong, by playing it again and listening.</summary>
internal static class Causes
{
    /// <summary>The breach with some more sentences in its account.</summary>
    /// <param name="breach">What was found.</param>
    /// <param name="blamesFaults">Whether the run is sound without its faults.</param>
    /// <param name="runner">Where to play.</param>
    public static Breach Explain(Breach breach, bool blamesFaults, SearchRunner runner)
    {
        if (breach.Shown is not { } request)
        {
            return breach;
        }

        var heard = new Listener();
        RunResult run = runner.PlayHere(request with { Listener = heard });
        Market market = request.Scenario.LastMarketOf(run);
        List<string> sentences = [];
        if (breach.Violation!.Name is TargetMonitor.Title or Refutation.RegretFlattens)
        {
            if (run.Gone.IsEmpty && (run.Stop is not null || (run.IsSettled && run.Outlook.Pending != Pending.Stop)))
            {
                Target target = market.HasTies ? Target.AnyStable : breach.Target;
                sentences.AddRange(OfMatching(market, run.Stop?.Recommendation ?? run.FinalMatching, target, heard));
            }

            sentences.AddRange(StillLearning(market, run));
        }

        if (blamesFaults && !request.Scenario.Faults.IsEmpty)
        {
            var sound = new Listener();
            runner.PlayHere(request with { Scenario = request.Scenario with { Faults = [] }, Listener = sound });
            sentences.AddRange(FirstOtherDecision(market, sound.Decisions, heard.Decisions));
        }

        return breach with { Account = breach.Account.InsertRange(1, sentences) };
    }

    /// <summary>A sentence on who had yet to decide when the run ended, or none.</summary>
    public static IEnumerable<string> StillLearning(Market market, RunResult run)
    {
        if (run.Hindrance is { IsStalling: false, UntilRound: null } open && open.Better != open.Worse
            && !open.IsTie(market))
        {
            double gap = market.Mean(open.Player, open.Better) - market.Mean(open.Player, open.Worse);
            yield return $"At the end of run {run.Run}, {market.PlayerNames[open.Player]} still cannot tell "
                + $"{market.ArmNames[open.Better]} from {market.ArmNames[open.Worse]} (gap {Words.Amount(gap)}), with "
                + $"{Words.Count(open.SamplesTaken, "sample")} of the less sampled.";
        }
    }

    private static IEnumerable<string> OfMatching(
        Market market, ImmutableArray<int> matching, Target target, Listener heard)
    {
        (int Player, int Arm)? blocking = null;
        var stability = new StabilityCheck(market.Preferences);
        stability.FindBlockingPairs(matching.AsSpan(), (player, arm) => blocking ??= (player, arm));
        if (blocking is (int blocker, int wanted))
        {
            (string who, string arm) = (market.PlayerNames[blocker], market.ArmNames[wanted]);
            yield return $"The final matching is not stable: {who} prefers {arm} to "
                + $"{market.ArmName(matching[blocker]) ?? "having no arm"}, and {arm} would accept {who}.";
            if (matching[blocker] != Arms.None)
            {
                yield return heard.Compare(market, blocker, wanted, matching[blocker]);
            }
        }
        else if (!stability.IsStable(matching.AsSpan()))
        {
            yield return "The final matching is not stable: somebody is given a partner that would not keep it.";
        }
        else if (target != Target.AnyStable && !matching.SequenceEqual(market.StableArmsOf(target)))
        {
            yield return $"The final matching is stable, but not {Words.Of(target)}.";
        }
    }

    // Decisions are compared in each participant's own order, since one that only comes later is the same decision.
    private static IEnumerable<string> FirstOtherDecision(Market market, List<Note> sound, List<Note> faulty)
    {
        var expected = sound.GroupBy(note => note.Who).ToDictionary(own => own.Key, own => new Queue<Note>(own));
        foreach (Note note in faulty)
        {
            Note? without = null;
            expected.GetValueOrDefault(note.Who)?.TryDequeue(out without);
            if ((without?.Topic, without?.Value) != (note.Topic, note.Value))
            {
                string own = Spell(note, market);
                string other = without is null ? "nothing more" : Spell(without, market);
                yield return $"The first decision that differs is in round {note.Round:N0}: {note.Who.NameIn(market)} "
                    + $"notes {own}, and without the faults {(other == own ? "another such" : other)}.";
                yield break;
            }
        }
    }

    private static string Spell(Note note, Market market) => note.Topic switch
    {
        Journal.Focused or Journal.Dropped or Journal.RuledOut when note.Value >= 0 && note.Value < market.ArmCount =>
            $"`{note.Topic} {market.ArmNames[(int)note.Value]}`",
        Journal.PoolsChanged => $"`{note.Topic}`",
        _ => $"`{note.Topic} {note.Value}`",
    };

    private sealed class Listener : RunListener
    {
        private const int MostDecisions = 100_000;

        private readonly Dictionary<(int Player, int Arm), (long Count, double Sum)> samples = [];
        private bool hasLeapt;

        public List<Note> Decisions { get; } = [];

        public override bool NeedsEveryRound => false;

        public override void OnEvent(RunEvent happened)
        {
            if (happened is Note { IsDecision: true } note && Decisions.Count < MostDecisions)
            {
                Decisions.Add(note);
            }
        }

        public override void OnRound(RoundView round)
        {
            hasLeapt |= round.IsSkipped;
            for (int player = 0; player < round.Matching.Length; player++)
            {
                if (round.Matching[player] != Arms.None && !round.Proposals[player].IsSilent)
                {
                    (long count, double sum) = samples.GetValueOrDefault((player, round.Matching[player]));
                    samples[(player, round.Matching[player])] =
                        (count + round.Weight, sum + (round.IsSkipped ? 0 : round.Payments[player]));
                }
            }
        }

        public string Compare(Market market, int player, int better, int worse)
        {
            string Samples(int arm)
            {
                (long count, double sum) = samples.GetValueOrDefault((player, arm));
                string mean = count == 0 || hasLeapt ? "" : $" (mean {Words.Amount(sum / count)})";
                return $"{Words.Count(count, "sample")} of {market.ArmNames[arm]}{mean}";
            }

            double gap = market.Mean(player, better) - market.Mean(player, worse);
            return $"The gap between the two is {Words.Amount(gap)}, and {market.PlayerNames[player]} had "
                + $"{Samples(better)} and {Samples(worse)}.";
        }
    }
}

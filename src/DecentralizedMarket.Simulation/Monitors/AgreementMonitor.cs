using DecentralizedMarket.Simulation.Recording;

namespace DecentralizedMarket.Simulation.Monitors;

/// <summary>
/// After each round, all players that are there must have last noted the same value on a topic. It starts at 0.
/// </summary>
internal sealed class AgreementMonitor(string name, string topic, string disagreement, AbsenceTracker absences)
    : RunMonitor
{
    private long[] values = [];
    private int? uncheckedRound;

    public override string Name => name;

    public override bool IsInvariant => true;

    public override bool NeedsEveryRound => false;

    public override void OnEvent(RunEvent happened)
    {
        if (happened is not Note { Who.Role: Role.Player } note || IsViolated)
        {
            return;
        }

        if (note.Round > uncheckedRound)
        {
            Check();
        }

        if (note.Topic == topic || note.Topic == Note.Back)
        {
            if (note.Topic == topic)
            {
                values[note.Who.Number] = note.Value;
            }
            else if (note.Value != 0)
            {
                // It is back blank.
                values[note.Who.Number] = 0;
            }

            uncheckedRound = note.Round;
        }
    }

    public override void OnRound(RoundView round) => Check();

    internal override void Begin(Scenario scenario, MarketTimeline timeline)
    {
        base.Begin(scenario, timeline);
        values = new long[Market.PlayerCount];
    }

    protected override string? Conclude(Ending ending)
    {
        Check();
        return null;
    }

    private void Check()
    {
        if (uncheckedRound is { } round)
        {
            uncheckedRound = null;
            Compare(round);
        }
    }

    // The smallest camp is named, since it is most likely the one that went wrong.
    private void Compare(int round)
    {
        int[] camps = [.. Enumerable.Range(0, values.Length).Where(player => !absences.IsAway(player))
            .GroupBy(player => values[player]).OrderBy(camp => camp.Count()).Select(camp => camp.First())];
        if (camps.Length > 1)
        {
            Violate(round, Party.Player(camps[0]),
                $"{Market.PlayerNames[camps[0]]} and {Market.PlayerNames[camps[^1]]} {disagreement}");
        }
    }
}

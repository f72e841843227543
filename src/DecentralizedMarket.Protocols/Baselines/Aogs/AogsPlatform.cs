using DecentralizedMarket.Matching;

namespace DecentralizedMarket.Protocols.Baselines.Aogs;

/// <summary>
/// Goes by the claims of the present pass alone: a focus, or the arms that an explorer wants to visit.
/// </summary>
internal sealed class AogsPlatform(ImmutableArray<ChoiceFunction> choices, int playerCount) : PlatformBehaviour
{
    private readonly VisitPlanner planner = new(playerCount, choices.Length);
    private readonly FocusTable focuses = new(choices);
    private readonly ImmutableArray<int>[] visits = new ImmutableArray<int>[playerCount];
    private int firstRound;

    public override void Revise(ImmutableArray<ChoiceFunction> choices) => focuses.Choices = choices;

    public override void Decide(int round, ReadOnlySpan<Claim?> claims)
    {
        firstRound = round + 1;
        planner.BeginBlock();
        focuses.Clear();
        for (int player = 0; player < playerCount; player++)
        {
            visits[player] = claims[player] is RankingClaim wanted ? [.. planner.Plan(wanted.Arms)] : [];
            if (claims[player] is FocusClaim focus)
            {
                focuses.Add(player, focus.Arm);
            }
        }
    }

    public override Notice NoticeFor(int player) => new Timetable(firstRound, visits[player], focuses.LostTo(player));
}

using DecentralizedMarket.Matching;
using DecentralizedMarket.Protocols;

namespace DecentralizedMarket.Calibration.Sound;

/// <summary>
/// Explore, then Gale-Shapley. Epochs of exploring double in length, and each ends with a roll call on the board. Once
/// every player shows there that it knows its ranking, all start deferred acceptance in the same round.
/// </summary>
public class Etgs : Protocol
{
    public override string Name => "cal-etgs";

    public override Feedback Feedback => Feedback.Public;

    public override Target Target => Target.PlayerOptimal;

    public override Promises Promises => Promises.Commits;

    public override string? Refusal(Preferences market) => Preconditions.OneToOne(market);

    public override PlayerBehaviour CreatePlayer(Briefing briefing) => new EtgsPlayer(briefing);
}

internal class EtgsPlayer(Briefing briefing) : LearningPlayer(briefing)
{
    private long epochLength = 4L * briefing.Rules.ArmCount;
    private long rollCall = (4L * briefing.Rules.ArmCount) + 1;
    private bool isRollCall;
    private int[] ranking = [];
    private int rejections;

    public override Doubt? Doubt =>
        IsMatching ? null : new Doubt(Beliefs.Arms, Math.Min(Rules.PlayerCount, Beliefs.Arms.Length));

    protected bool IsMatching { get; private set; }

    protected Rules Rules => Briefing.Rules;

    protected virtual Estimates Evidence => Beliefs;

    public override Proposal Propose(int round)
    {
        if (IsMatching)
        {
            return new(rejections < ranking.Length ? ranking[rejections] : Arms.None, IsSilent: true);
        }

        while (round > rollCall)
        {
            epochLength *= 2;
            rollCall += epochLength + 1;
        }

        isRollCall = round == rollCall;
        if (!isRollCall)
        {
            return new((Briefing.Player + round) % Rules.ArmCount);
        }

        return IsSure(Rank()) ? new(Briefing.Player, IsSilent: true) : Proposal.None;
    }

    public override Cycle? CycleFrom(int round)
    {
        if (IsMatching)
        {
            return Cycle.Steady;
        }

        return round < rollCall ? new Cycle(Period: Rules.ArmCount).EndingBy(rollCall - 1) : null;
    }

    protected override void Learn(in Answer answer, Board board)
    {
        if (IsMatching)
        {
            if (MovesOn(answer))
            {
                rejections++;
            }
        }
        else if (isRollCall && AllAreSure(board))
        {
            ranking = Rank();
            IsMatching = true;
        }
    }

    protected virtual int[] Rank() => [.. Evidence.Arms.OrderByDescending(Evidence.Mean)];

    // The literature's constant, whatever the noise. Two bounds part wrongly with probability T^-1.5 at sigma = 2.
    protected virtual double Radius(int arm) => Estimates.Width(6, Rules.Horizon) * Evidence.Spread(arm);

    protected virtual bool AllAreSure(Board board) => board.MatchedCount == Rules.PlayerCount;

    protected virtual bool MovesOn(Answer answer) => answer.IsRejected;

    // Nobody is rejected by N arms, so only the first N places matter.
    protected virtual bool IsSure(int[] order)
    {
        for (int place = 0; place < Math.Min(Rules.PlayerCount, order.Length); place++)
        {
            double lower = Evidence.Mean(order[place]) - Radius(order[place]);
            if (order.Skip(place + 1).Any(worse => Evidence.Mean(worse) + Radius(worse) >= lower))
            {
                return false;
            }
        }

        return true;
    }
}

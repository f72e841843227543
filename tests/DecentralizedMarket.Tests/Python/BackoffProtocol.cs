using DecentralizedMarket.Matching;
using DecentralizedMarket.Protocols;

namespace DecentralizedMarket.Tests.Python;

/// <summary>The rule of hocon/python/backoff.py in C#.</summary>
internal sealed class BackoffProtocol : Protocol
{
    public override string Name => "backoff";

    public override Feedback Feedback => Feedback.Own;

    public override Target Target => Target.AnyStable;

    public override PlayerBehaviour CreatePlayer(Briefing briefing) => new Player(briefing);

    private sealed class Player(Briefing briefing) : LearningPlayer(briefing)
    {
        private readonly Dice dice = new(briefing.Dice.Next(int.MaxValue), 0, "");
        private readonly double[] wait = [.. briefing.Rules.Capacities.Select(_ => 1.0)];
        private readonly int[] freeFrom = new int[briefing.Rules.ArmCount];

        public override Proposal Propose(int round) => new(Beliefs.Arms.Where(arm => freeFrom[arm] <= round)
            .OrderByDescending(arm => Beliefs.Upper(arm, Estimates.Width(1.5, round)))
            .FirstOrDefault(Arms.None));

        protected override void Learn(in Answer answer, Board board)
        {
            if (answer.IsAccepted)
            {
                wait[answer.Arm] = 1;
            }
            else if (answer.IsRejected)
            {
                wait[answer.Arm] = Math.Min(wait[answer.Arm] * 2, Briefing.Rules.Horizon);
                freeFrom[answer.Arm] = answer.Round + 1 + (int)(dice.NextDouble() * wait[answer.Arm]);
            }
        }
    }
}

using DecentralizedMarket.Matching;

namespace DecentralizedMarket.Protocols.Deviations;

internal sealed class Visit : DeviationKind
{
    public override string Name => "visit";

    public override string Summary => "claim honestly, but for ever take each turn to explore an arm that pays more";

    public override PlayerBehaviour Wrap(
        PlayerBehaviour honest, Briefing briefing, OptionValues options, Window window) =>
        new Visitor(honest, window, briefing);

    private sealed class Visitor(PlayerBehaviour honest, Window window, Briefing briefing) : Deviant(honest, window)
    {
        private readonly Estimates samples = new(briefing.Rules.ArmCount, briefing.Arms);

        public override void Observe(in Answer answer, Board board)
        {
            if (answer.IsAccepted)
            {
                samples.Add(answer.Arm, answer.Payment);
            }

            base.Observe(answer, board);
        }

        protected override Proposal ProposeInstead(int round, Proposal honestProposal)
        {
            int turn = TurnOf(round) ?? RoundRobin(round);
            bool paysMore = turn != Arms.None && samples.Takes(turn) && !honestProposal.IsSilent
                && (honestProposal.Arm == Arms.None || Hope(turn, round) > samples.Mean(honestProposal.Arm));
            return paysMore ? new(turn) : honestProposal;
        }

        // Some optimism, so that one unlucky payment does not keep it from a good arm for good.
        private double Hope(int arm, int round) =>
            samples.Upper(arm, Estimates.Width(briefing.Rules.NoiseScale * briefing.Rules.NoiseScale, round));

        private int RoundRobin(int round) =>
            (briefing.Player + round - 1) % Math.Max(briefing.Rules.PlayerCount, briefing.Rules.ArmCount) is var place
                && place < briefing.Rules.ArmCount ? place : Arms.None;
    }
}

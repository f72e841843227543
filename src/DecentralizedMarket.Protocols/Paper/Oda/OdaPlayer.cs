using DecentralizedMarket.Matching;

namespace DecentralizedMarket.Protocols.Paper.Oda;

/// <summary>
/// A player of ODA, as in docs/protocols.md. It repeats these steps.
/// <para>1. Probe: in a silent round for each arm whose pool has shrunk, it finds out whether the arm would choose
/// it.</para>
/// <para>2. Its plausible arms are those that would.</para>
/// <para>3. Stage: it tries them in turn and rules out the clearly worse, until two rounds show the same
/// matching.</para>
/// <para>4. It removes from each pool the players that were seen with the arm and have left it.</para>
/// </summary>
internal sealed class OdaPlayer : LearningPlayer
{
    // The arms j with this player in Ch_j(pool_j), in ascending order,
    // and those of them not yet ruled out in this stage.
    private readonly List<int> offers = [];
    private readonly List<int> plausible = [];
    private ImmutableArray<ChoiceFunction> choices;
    private PoolState pools;
    private ImmutableArray<int> toProbe;
    private int probed;
    private int cursor = Arms.None;
    private ulong? lastMatching;

    public OdaPlayer(Briefing briefing)
        : base(briefing)
    {
        choices = briefing.Choices;
        pools = briefing.Rules.Shared(rules => new PoolState(rules.PlayerCount, rules.ArmCount));
        FindOffers([.. Enumerable.Range(0, briefing.Rules.ArmCount)]);
    }

    public override Doubt? Doubt => plausible.Count > 1 ? new([.. plausible]) : null;

    private bool IsProbing => probed < toProbe.Length;

    public override Proposal Propose(int round) => IsProbing ? Probe() : TryNextPlausibleArm();

    // Like an answer to a probe, what it has worked out stands until the pool changes.
    public override void Revise(ImmutableArray<ChoiceFunction> choices) => this.choices = choices;

    // With one offer there is nothing to rule out, and a stage takes two rounds.
    public override Cycle? CycleFrom(int round) => !IsProbing && offers.Count <= 1 ? new(Period: 2) : null;

    public override IEnumerable<Fact> Describe() =>
    [
        IsProbing ? Fact.OfArms("still to probe", toProbe[probed..]) : Fact.OfArms("plausible", plausible),
        Fact.OfArms("chosen by", offers),
        Fact.OfArms("cursor", cursor),
        .. from arm in Enumerable.Range(0, Briefing.Rules.ArmCount)
           let size = pools.PoolOf(arm).Members.Count()
           select new Fact("pool", [arm], size == 1 ? "1 player" : $"{size} players"),
        .. base.Describe(),
    ];

    protected override void Learn(in Answer answer, Board board)
    {
        if (IsProbing)
        {
            SetOffer(toProbe[probed++], answer.IsAccepted);
            StartStageUnlessProbing();
            return;
        }

        if (plausible is not [int only] || !Beliefs.Takes(only))
        {
            RuleOutWorseArms();
        }

        pools = pools.Seeing(board);
        if (lastMatching == board.Fingerprint)
        {
            EndStage(board);
        }
        else
        {
            lastMatching = board.Fingerprint;
        }
    }

    // Step 1.
    private Proposal Probe()
    {
        int arm = toProbe[probed];
        bool takesPart = pools.PoolOf(arm).Contains(Briefing.Player) && Beliefs.Takes(arm);
        return takesPart ? new(arm, IsSilent: true) : Proposal.None;
    }

    // Step 3, before a round.
    private Proposal TryNextPlausibleArm()
    {
        if (plausible.Count == 0)
        {
            return Proposal.None;
        }

        cursor = FirstPlausibleAfterCursor();
        return new(cursor);
    }

    private int FirstPlausibleAfterCursor()
    {
        foreach (int arm in plausible)
        {
            if (arm > cursor)
            {
                return arm;
            }
        }

        return plausible[0];
    }

    // Step 3, after a round.
    private void RuleOutWorseArms()
    {
        double greatestLower = double.NegativeInfinity;
        foreach (int arm in plausible)
        {
            greatestLower = double.MaxNative(greatestLower, Beliefs.Lower(arm, HorizonWidth));
        }

        for (int place = plausible.Count - 1; place >= 0; place--)
        {
            // Even a misreporter, who is sure at once, visits an arm first:
            // others can only see it leave where it has been.
            int arm = plausible[place];
            if ((Beliefs.Upper(arm, HorizonWidth) < greatestLower || !Beliefs.Takes(arm)) && Samples.Count(arm) > 0)
            {
                plausible.RemoveAt(place);
                Briefing.Journal.Note(Journal.RuledOut, arm);
            }
        }
    }

    // Step 4.
    private void EndStage(Board lastRound)
    {
        PoolState before = pools;
        pools = pools.WithoutLeavers(lastRound);
        if (pools != before)
        {
            Briefing.Journal.Note(Journal.PoolsChanged, (long)pools.Fingerprint);
            FindOffers(pools.JustShrunk);
        }
        else if (plausible.Count < offers.Count)
        {
            StartStageUnlessProbing();
        }
        else
        {
            // The next stage begins as this one did.
            lastMatching = null;
        }
    }

    // Step 1 begins. A player that knows the choices works the answers out, and spends no round.
    private void FindOffers(ImmutableArray<int> arms)
    {
        bool knowsChoices = !choices.IsEmpty;
        toProbe = arms;
        probed = knowsChoices ? arms.Length : 0;
        if (knowsChoices)
        {
            foreach (int arm in arms)
            {
                SetOffer(arm, pools.PoolOf(arm).ChosenBy(choices[arm]).Contains(Briefing.Player));
            }
        }

        StartStageUnlessProbing();
    }

    private void SetOffer(int arm, bool isChosen)
    {
        int place = offers.BinarySearch(arm);
        if (isChosen && place < 0)
        {
            offers.Insert(~place, arm);
        }
        else if (!isChosen && place >= 0)
        {
            offers.RemoveAt(place);
        }
    }

    // Step 2.
    private void StartStageUnlessProbing()
    {
        lastMatching = null;
        plausible.Clear();
        if (!IsProbing)
        {
            plausible.AddRange(offers);
        }
    }
}

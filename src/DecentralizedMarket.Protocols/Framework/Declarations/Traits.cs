namespace DecentralizedMarket.Protocols;

/// <summary>What a protocol's players are told, beside their own answers.</summary>
public enum Feedback
{
    /// <summary>They get bandit feedback only, and see nothing of the others.</summary>
    Own,

    /// <summary>The board of every round.</summary>
    Public,

    /// <summary>The notices of a platform, and no board.</summary>
    Central,
}

/// <summary>The matching that a protocol heads for.</summary>
public enum Target
{
    /// <summary>The player-optimal stable matching.</summary>
    PlayerOptimal,

    /// <summary>The player-pessimal stable matching.</summary>
    PlayerPessimal,

    /// <summary>Any stable matching will do.</summary>
    AnyStable,
}

/// <summary>What a protocol's code was written from.</summary>
public enum Basis
{
    /// <summary>The protocol does not say.</summary>
    Unstated,

    /// <summary>The text of its paper.</summary>
    Paper,

    /// <summary>The code that its authors published, without the paper's text.</summary>
    AuthorsCode,

    /// <summary>Only slides, abstracts or other people's code, without the paper's text.</summary>
    Description,

    /// <summary>It is this project's own, from no paper, and nothing about it is proved.</summary>
    Own,
}

/// <summary>Knowledge that only some protocols assume.</summary>
[Flags]
public enum Knowledge
{
    /// <summary>Participants know the rules and no more.</summary>
    None = 0,

    /// <summary>Players get <see cref="Briefing.Choices"/>.</summary>
    ArmChoices = 1,

    /// <summary>Everybody gets <see cref="Rules.SmallestGap"/>.</summary>
    SmallestGap = 2,
}

/// <summary>What a protocol's proof says of every run, on a perfect network and with honest players.</summary>
[Flags]
public enum Promises
{
    /// <summary>It promises nothing beyond its target.</summary>
    None = 0,

    /// <summary>The true means lie within bounds of <see cref="LearningPlayer.HorizonWidth"/>.</summary>
    BoundsHold = 1,

    /// <summary>All players note the same <see cref="Journal.PoolsChanged"/> at the same time.</summary>
    PoolsAgree = 2,

    /// <summary>Only silent proposals are ever rejected.</summary>
    NoRejectionInStages = 4,

    /// <summary>All players note <see cref="Journal.EnteredDeferredAcceptance"/> at the same time.</summary>
    EnterTogether = 8,

    /// <summary>No player notes that it <see cref="Journal.Dropped"/> its optimal stable arm.</summary>
    KeepsOptimalArm = 16,

    /// <summary>Players stop exploring for good once they have no <see cref="LearningPlayer.Doubt"/>.</summary>
    Commits = 32,
}

/// <summary>A set of distributions of payments.</summary>
[Flags]
public enum RewardKinds
{
    /// <summary>Normal around the mean.</summary>
    Gaussian = 1,

    /// <summary>1 or 0.</summary>
    Bernoulli = 2,

    /// <summary>The mean itself.</summary>
    Constant = 4,

    /// <summary>Any of them.</summary>
    All = Gaussian | Bernoulli | Constant,
}

/// <summary>What a protocol may claim to withstand.</summary>
[Flags]
public enum Checks
{
    /// <summary>It claims nothing.</summary>
    None = 0,

    /// <summary>One scenario gives one result.</summary>
    Repeatable = 1,

    /// <summary>Players share no state.</summary>
    Local = 2,

    /// <summary>Without faults it reaches its target, stops if it should, and its regret flattens.</summary>
    Learning = 4,

    /// <summary>Its regret keeps to <see cref="Protocol.RegretBounds"/>, where it has those.</summary>
    Bound = 8,

    /// <summary>It learns after losses, delays and repeats that end.</summary>
    MessageFaults = 16,

    /// <summary>It learns after a crash, a partition, a join or a leave.</summary>
    Outages = 32,

    /// <summary>No lone player wins a better final arm by a false ranking.</summary>
    Misreports = 64,

    /// <summary>No lone player wins a better final arm or a lasting gain in any way.</summary>
    Deviations = 128,
}

/// <summary>How many moves are worked out at once, which pays when the players are in another process.</summary>
internal enum Batching
{
    None,

    /// <summary>Those of all players of a run.</summary>
    Players,

    /// <summary>Those of all players of a <see cref="Cohort"/>.</summary>
    Runs,
}

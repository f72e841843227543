namespace DecentralizedMarket.Studies.Verdicts;

/// <summary>How a search for what breaks a claim ends.</summary>
public enum SearchVerdict
{
    /// <summary>There is evidence against the claim.</summary>
    Broken,

    /// <summary>What was tried did not break it. A search never says that a claim holds.</summary>
    NoneFound,

    /// <summary>What was tried neither broke it nor cleared it.</summary>
    Undecided,

    /// <summary>Nothing could be tried.</summary>
    NotTested,
}

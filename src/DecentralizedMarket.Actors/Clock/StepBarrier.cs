namespace DecentralizedMarket.Actors.Clock;

/// <summary>Finds the end of a step by counting reports.</summary>
internal sealed class StepBarrier
{
    private int awaited;

    /// <summary>Reports may arrive before they are expected, and then count towards this number.</summary>
    public void Expect(int reports) => awaited += reports;

    /// <summary>Counts one report, and says whether it was the last of the step.</summary>
    public bool Arrive() => --awaited == 0;
}

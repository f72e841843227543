using DecentralizedMarket.Simulation.Hosting;

namespace DecentralizedMarket.Simulation.Recording;

/// <summary>The hosts' final reports, added up. They may come in any order.</summary>
internal sealed class ReportTotals(RunPlan plan, IReadOnlyList<FinalReport> reports)
{
    public MessageCounts Messages => reports.Aggregate(default(MessageCounts), (sum, each) => sum.Plus(each.Sent));

    public ImmutableArray<CustomMessageCount> CustomMessages =>
    [
        .. plan.Messages.All.Select(type => new CustomMessageCount(
            type.Name,
            reports.Sum(each => each.Custom[type.Number].Count),
            reports.Sum(each => each.Custom[type.Number].Bytes))),
    ];

    public IEnumerable<long> BytesOfPlayers =>
        reports.Where(each => each.Who.Role == Role.Player)
            .OrderBy(each => each.Who.Number)
            .Select(each => each.Bytes);

    private Dictionary<int, double> PaidToArms => field ??=
        reports.Where(each => each.Who.Role == Role.Arm).ToDictionary(each => each.Who.Number, each => each.Paid);

    public int LastFaultRound => reports.Max(each => each.LastFaultRound);

    /// <summary>By player, and null for one that is no <see cref="Protocols.LearningPlayer"/>.</summary>
    public ImmutableArray<LearningReport?> Learning { get; } =
    [
        .. reports.Where(each => each.Who.Role == Role.Player)
            .OrderBy(each => each.Who.Number)
            .Select(each => each.Learning),
    ];

    public ImmutableArray<Hindrance> Hindrances => [.. Learning.Select(each => each?.Hindrance).OfType<Hindrance>()];

    public ImmutableArray<long> Firings
    {
        get
        {
            long[] firings = new long[plan.Request.Scenario.Faults.Length];
            foreach ((int fault, long count) in reports.SelectMany(each => each.Firings))
            {
                firings[fault] += count;
            }

            return [.. firings];
        }
    }

    public double PaidToArm(int arm) => PaidToArms[arm];
}

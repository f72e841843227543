using DecentralizedMarket.Matching;
using DecentralizedMarket.Protocols;
using DecentralizedMarket.Protocols.Baselines.CentralUcb;
using DecentralizedMarket.Tests.Support;

namespace DecentralizedMarket.Tests.Baselines;

/// <summary>
/// The vector code against plain loops, at sizes that fill vectors and leave remainders, with many ties.
/// </summary>
public class BoundOrderTests
{
    [Fact]
    public void Arms_stay_sorted_by_upper_bound() => Runs.ForAll(300, dice =>
    {
        int count = 1 + dice.Next(21);
        var beliefs = new Estimates(count, [.. Enumerable.Range(0, count).Where(_ => dice.Next(5) > 0)]);
        var order = new UpperBoundOrder(beliefs, count);
        double[] uppers = new double[count];
        for (int step = 1; step <= 80; step++)
        {
            int arm = dice.Next(count);
            beliefs.Add(arm, dice.Next(2));
            order.Refresh(arm);
            int[] before = [.. order.Arms];
            double width = Estimates.Width(0.5, step);
            int[] expected = [.. beliefs.Arms.OrderByDescending(each => beliefs.Upper(each, width))];
            Assert.Equal(!before.SequenceEqual(expected), order.Sort(width));
            Assert.Equal(expected, order.Arms);
            beliefs.WriteUppers(width, uppers);
            Assert.Equal(Enumerable.Range(0, count).Select(each => beliefs.Upper(each, width)), uppers);
        }
    });

    [Fact]
    public void The_best_plausible_arm_is_the_first_with_the_highest_index() => Runs.ForAll(2000, dice =>
    {
        const int Players = 8;
        int count = 1 + dice.Next(21);
        ImmutableArray<ChoiceFunction> choices = [.. Enumerable.Range(0, count).Select(_ =>
            new ResponsiveChoice(dice.Next(3), dice.Shuffled(Enumerable.Range(0, Players)).Skip(dice.Next(4))))];
        ImmutableArray<int> arms = [.. Enumerable.Range(0, count).Where(_ => dice.Next(5) > 0)];
        int[] matching = [.. Enumerable.Range(0, Players).Select(_ => dice.Next(count + 1) - 1)];
        double[] indices = [.. choices.Select(_ => dice.Next(9) == 0 ? double.PositiveInfinity : dice.Next(4) - 2)];
        var rules = new Rules(Players, [.. choices.Select(choice => choice.Capacity)], 10, OptionValues.None);
        var plausible = new PlausibleArms(new Briefing(rules, 0, arms, dice) { Choices = choices }, arms);
        Assert.Equal(
            arms.Where(arm => Board.Showing(count, matching).WouldAccept(arm, choices[arm], 0))
                .OrderByDescending(arm => indices[arm]).FirstOrDefault(Arms.None),
            plausible.Best(Board.Showing(count, matching), indices));
    });
}

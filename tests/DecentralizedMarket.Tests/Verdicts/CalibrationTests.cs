using DecentralizedMarket.Benchmarks;
using DecentralizedMarket.Studies.Verdicts;
using DecentralizedMarket.Tests.Support;

namespace DecentralizedMarket.Tests.Verdicts;

/// <summary>The quick part of <c>build.ps1 bench calibrate</c>.</summary>
[Trait("Category", "Slow")]
public class CalibrationTests
{
    private static readonly Calibrator Calibrator =
        new(Path.Combine(Dmarket.Repository, "tests", "DecentralizedMarket.Calibration"));

    [Theory]
    [InlineData("t04")]
    [InlineData("t06")]
    [InlineData("t07")]
    [InlineData("t08")]
    [InlineData("t11")]
    public void A_planted_bug_is_found(string name) => Assert.Contains(
        Calibrator.Try(Calibrator.Bugs.Single(bug => bug.Name == name), seed: 1),
        search => search.Verdict == SearchVerdict.Broken);

    [Fact]
    public void A_sound_protocol_raises_no_alarm() => Assert.DoesNotContain(
        Calibrator.Try(Calibrator.Sound.Single(each => each.Name == "cal-etgs"), seed: 1),
        search => search.Verdict == SearchVerdict.Broken);
}

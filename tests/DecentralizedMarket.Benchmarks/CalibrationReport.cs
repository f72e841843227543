using System.Diagnostics;
using DecentralizedMarket.Studies.Verdicts;

namespace DecentralizedMarket.Benchmarks;

/// <summary>Measures the searches as a classifier: bugs found, false alarms, and time.</summary>
internal static class CalibrationReport
{
    /// <param name="seeds">How many seeds to try each case on.</param>
    /// <param name="filters">Names of cases, or sound, tuned or untuned. Empty for all.</param>
    /// <returns>Whether there was no false alarm.</returns>
    public static bool Print(int seeds, string[] filters)
    {
        var calibrator = new Calibrator("tests/DecentralizedMarket.Calibration");
        bool IsAsked(CalibrationCase each) =>
            filters is [] || filters.Contains(each.Name) || filters.Contains(each.Half ?? "sound");

        List<SearchVerdict> ofSound = [];
        List<(string Half, bool IsFound, double Seconds)> ofBugs = [];
        foreach (int seed in Enumerable.Range(1, seeds))
        {
            foreach (CalibrationCase subject in calibrator.Sound.Concat(calibrator.Bugs).Where(IsAsked))
            {
                var clock = Stopwatch.StartNew();
                List<SearchVerdict> verdicts = [];
                foreach ((string search, SearchVerdict verdict, string account) in calibrator.Try(subject, seed))
                {
                    // What a search says of an untuned bug would give it away.
                    string detail = subject.Half == "untuned" ? "" : $" {account.Split('\n')[0]}";
                    double seconds = clock.Elapsed.TotalSeconds;
                    Console.WriteLine($"{subject.Name}, seed {seed}, {seconds:0.0} s: {search}: {verdict}.{detail}");
                    verdicts.Add(verdict);
                    if (verdict == SearchVerdict.Broken && subject.Half is not null)
                    {
                        break;
                    }
                }

                if (subject.Half is { } half)
                {
                    ofBugs.Add((half, verdicts.Contains(SearchVerdict.Broken), clock.Elapsed.TotalSeconds));
                }
                else
                {
                    ofSound.AddRange(verdicts);
                }
            }
        }

        Console.WriteLine();
        foreach (string half in ofBugs.Select(each => each.Half).Distinct())
        {
            double[] times = [.. from bug in ofBugs where bug.Half == half && bug.IsFound select bug.Seconds];
            Array.Sort(times);
            Console.WriteLine($"{half}: {times.Length} of {ofBugs.Count(bug => bug.Half == half)} found, "
                + $"in a median of {times.ElementAtOrDefault(times.Length / 2):0.0} s "
                + $"and at most {times.LastOrDefault():0.0} s");
        }

        int Count(SearchVerdict verdict) => ofSound.Count(each => each == verdict);
        Console.WriteLine($"sound: {Count(SearchVerdict.Broken)} false alarms in {ofSound.Count} searches; "
            + $"{Count(SearchVerdict.Undecided)} undecided, {Count(SearchVerdict.NotTested)} not tested");
        return !ofSound.Contains(SearchVerdict.Broken);
    }
}

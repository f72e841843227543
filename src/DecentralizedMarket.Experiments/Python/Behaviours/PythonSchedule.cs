using System.Text.Json;
using DecentralizedMarket.Experiments.Python.Transport;
using DecentralizedMarket.Protocols;

namespace DecentralizedMarket.Experiments.Python.Behaviours;

/// <summary>The passes that a dmarket.Player's class asks for.</summary>
internal sealed class PythonSchedule(Func<int, long> nextDue, int mostPasses) : PassSchedule
{
    public override bool Repeats => mostPasses > 1;

    public override int? MostPasses => mostPasses;

    public static PythonSchedule? Of(PythonClass type, Rules rules)
    {
        var session = new PythonSession(type.Interpreter, rules.Cohort.IsTrial);
        int id = session.Add($"{type.Name}.passes");
        try
        {
            session.Verify(id, type);
            session.Tell(id, 0, ["rules", PythonValues.Of(rules)]);
            JsonElement passes = session.Ask(id, 0, ["passes", type.File, type.Name]);
            return passes.IsNone() ? null : new(RoundsOf(passes), passes.GetProperty("most").GetInt32());
        }
        catch (Exception wrong) when (wrong is InvalidOperationException or FormatException or KeyNotFoundException)
        {
            throw new InvalidOperationException(
                $"{type.Name}.passes must return None, or dmarket.Passes with whole numbers");
        }
        finally
        {
            session.Drop(id);
        }
    }

    public override bool IsDueAfter(int round) => nextDue(round) == round;

    public override int NextDue(int round) => (int)Math.Min(nextDue(round), int.MaxValue);

    private static Func<int, long> RoundsOf(JsonElement passes)
    {
        if (passes.TryGetProperty("after", out JsonElement listed))
        {
            long[] rounds = [.. listed.EnumerateArray().Select(round => round.GetInt64()).Order(), long.MaxValue];
            return round => Array.BinarySearch(rounds, round) is < 0 and var place ? rounds[~place] : round;
        }

        long Field(string name) => passes.GetProperty(name).GetInt64();
        (long first, long period, long end) = (Field("first"), Field("period"), Field("end"));
        return round => (round <= first ? first : round + ((period - ((round - first) % period)) % period)) is var next
            && next < end ? next : long.MaxValue;
    }
}

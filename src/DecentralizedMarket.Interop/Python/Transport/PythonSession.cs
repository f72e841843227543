using System.Numerics;
using System.Runtime.ExceptionServices;
using System.Text.Json;
using DecentralizedMarket.Simulation;

namespace DecentralizedMarket.Interop.Python.Transport;

/// <summary>
/// A set of objects in one Python process, such as the participants of a run. Calls are queued until one needs an
/// answer. The process is given back when the last object is dropped. Callers hold <see cref="Gate"/>.
/// </summary>
/// <param name="interpreter">Where the objects live.</param>
/// <param name="isTrial">Whether what they print is dropped.</param>
internal sealed class PythonSession(Interpreter interpreter, bool isTrial = false)
{
    private readonly Dictionary<int, string> titles = [];
    private readonly Dictionary<int, List<(string Topic, long Value)>> notes = [];
    private readonly List<long> moves = [];
    private readonly Queue<Action<long>> movers = new();
    private PythonChannel? channel;
    private ExceptionDispatchInfo? failure;
    private int number;
    private int nextId;
    private int lastRound;
    private long exchanges;

    public Lock Gate { get; } = new();

    public PythonRequest Request { get; } = new();

    /// <summary>Whether it has objects, and so a process.</summary>
    public bool HasProcess => channel is not null;

    /// <summary>The board that Python has, by round and identity.</summary>
    public (int Round, object? Identity) Board { get; set; }

    /// <summary>The moves of the last reply.</summary>
    public List<long> Moves => moves;

    /// <summary>Makes room for an object, and returns its number.</summary>
    /// <param name="title">What a failure calls it, such as "player ann".</param>
    public int Add(string title)
    {
        failure?.Throw();
        if (channel is null)
        {
            channel = PythonPool.Take(interpreter);
            number = channel.NewSessionNumber();
            Board = default;
        }

        titles[nextId] = title;
        return nextId++;
    }

    /// <summary>Refuses a process that has other files than the scenario had when it was read.</summary>
    public void Verify(int who, PythonClass type)
    {
        lock (channel!.Gate)
        {
            if (!channel.Verified.Contains(type))
            {
                type.RequireSameFiles(Ask(who, 0, ["describe_class", type.File, type.Name, type.Role]));
                channel.Verified.Add(type);
            }
        }
    }

    public void Tell(int who, int round, object?[] call)
    {
        lastRound = round;
        Request.Add(Operation.Call, who, round);
        Request.AddItem(call);
        FlushIfLong();
    }

    /// <param name="who">The object.</param>
    /// <param name="round">The round, for a failure.</param>
    /// <param name="call">As _session.py takes it.</param>
    /// <param name="answer">Answers the questions that Python asks during the call.</param>
    /// <param name="data">Arrays that belong to the call.</param>
    public JsonElement Ask(
        int who, int round, object?[] call, Func<string, object>? answer = null, ReadOnlySpan<byte> data = default)
    {
        lastRound = round;
        Request.Add(Operation.Call, who, round);
        Request.AddItem(call);
        return Send(RequestOptions.None, data, answer);
    }

    /// <summary>Queues the question of a player's move. The answer is passed on with the next reply.</summary>
    public void AskMove(int who, int round, Action<long> take)
    {
        lastRound = round;
        Request.Add(Operation.Propose, who, round);
        movers.Enqueue(take);
    }

    /// <summary>What the object has noted in the calls that were carried out, since this was last asked.</summary>
    public List<(string Topic, long Value)>? TakeNotes(int who) =>
        notes.Count > 0 && notes.Remove(who, out List<(string, long)>? taken) ? taken : null;

    public void Flush(int round, ReadOnlySpan<byte> data = default, bool isFinal = false)
    {
        lastRound = round;
        failure?.Throw();
        if (!Request.IsEmpty)
        {
            Send(isFinal ? RequestOptions.ChecksGenerators : RequestOptions.None, data);
        }
    }

    /// <summary>
    /// It never throws. A failure of the calls still queued is kept for the next that needs an answer.
    /// </summary>
    public void Drop(int who)
    {
        if (!titles.ContainsKey(who))
        {
            return;
        }

        Request.Add(Operation.Call, who, lastRound);
        Request.AddItem<string[]>(["drop"]);
        if (titles.Count == 1)
        {
            Close();
        }

        titles.Remove(who);
    }

    private void KeepNotes(JsonElement noted)
    {
        foreach (JsonElement note in noted.EnumerateArray())
        {
            int who = note[0].GetInt32();
            notes.TryAdd(who, []);
            notes[who].Add((note[1].GetString()!, note[2].GetInt64()));
        }
    }

    private void FlushIfLong()
    {
        if (Request.IsLong)
        {
            Send(RequestOptions.None, []);
        }
    }

    private void Close()
    {
        try
        {
            if (failure is null)
            {
                Send(RequestOptions.IsLast, []);
            }
            else if (!channel!.IsBroken)
            {
                Exchange(new PythonRequest(), RequestOptions.IsLast, [], null);
            }
        }
        catch (Exception thrown)
        {
            failure ??= ExceptionDispatchInfo.Capture(thrown);
        }

        PythonPool.Return(channel!);
        channel = null;
    }

    private JsonElement Send(RequestOptions options, ReadOnlySpan<byte> data, Func<string, object>? answer = null)
    {
        failure?.Throw();

        // Comparing the generators takes as long as a round, so it is done ever more rarely.
        exchanges++;
        options |= BitOperations.IsPow2(exchanges) ? RequestOptions.ChecksGenerators : RequestOptions.None;
        try
        {
            JsonElement? reply = Exchange(Request, options | (isTrial ? RequestOptions.IsTrial : 0), data, answer);
            if (reply?.TryGetProperty("error", out JsonElement error) == true)
            {
                throw Failure(reply.Value.GetProperty("who").GetInt32(), reply.Value.GetProperty("round").GetInt32(),
                    error.GetString()!, reply.Value.GetProperty("isException").GetBoolean());
            }

            if (reply?.TryGetProperty("notes", out JsonElement noted) == true)
            {
                KeepNotes(noted);
            }

            for (int place = 0; movers.TryDequeue(out Action<long>? take); place++)
            {
                take(moves[place]);
            }

            return reply?.GetProperty("result") ?? default;
        }
        catch (Exception thrown)
        {
            failure = ExceptionDispatchInfo.Capture(
                thrown is IOException ? Failure(who: -1, lastRound, thrown.Message) : thrown);
            failure.Throw();
            throw;
        }
    }

    private JsonElement? Exchange(
        PythonRequest request, RequestOptions options, ReadOnlySpan<byte> data, Func<string, object>? answer)
    {
        lock (channel!.Gate)
        {
            ExceptionDispatchInfo? refusal = null;
            options |= channel.Polls ? RequestOptions.Polls : RequestOptions.None;
            JsonElement? reply = channel.Exchange(request.Take(number, options, data), moves);
            while (reply?.TryGetProperty("question", out JsonElement question) == true)
            {
                // Python waits for an answer in any case, and must be ready for its next run.
                try
                {
                    request.AddItem(answer!(question.GetString()!));
                }
                catch (RunFailedException thrown)
                {
                    refusal ??= ExceptionDispatchInfo.Capture(thrown);
                    request.AddItem<int[]>([]);
                }

                reply = channel.Exchange(request.Take(number, RequestOptions.None, []), moves);
            }

            refusal?.Throw();
            return reply;
        }
    }

    private RunFailedException Failure(int who, int round, string text, bool isException = false)
    {
        string title = titles.GetValueOrDefault(who, "the Python code");
        string when = RunFailedException.When(who < 0 ? lastRound : round);
        bool hasTraceback = text.Contains('\n');
        return new($"{title} failed {when}:{(hasTraceback ? '\n' : ' ')}{text}", new PythonException(text))
        {
            IsOfParticipant = who >= 0 && isException,
        };
    }
}

/// <summary>What Python said: a traceback, or a refusal in words.</summary>
internal sealed class PythonException(string message) : Exception(message);

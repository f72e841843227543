using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation;
using DecentralizedMarket.Simulation.Hosting;
using DecentralizedMarket.Studies.Verdicts;

namespace DecentralizedMarket.Studies.Hunts;

/// <summary>A run without faults, as far as it tells in which rounds a fault is likely to matter.</summary>
internal sealed class FaultlessRun : RunListener
{
    private const int MostLandmarks = 10_000;
    private const int MostSendRounds = 1_000_000;

    // A rejection after so many rounds without one is a sign that something new has begun.
    private const int CalmRounds = 20;
    private const int MostRejections = 50;

    private readonly Dictionary<string, List<int>> sendRounds = [];
    private readonly OrderedDictionary<(string Name, Party From, Party To), Delivery[]> firstAndLast = [];
    private int lastRejection = -CalmRounds;
    private int rejections;

    public FaultlessRun(Scenario scenario, SearchRunner runner)
    {
        // Watching would keep a run from leaping, and a protocol that leaps keeps a journal.
        Protocol protocol = scenario.Protocol;
        bool hasPasses = new RunPlan(new(scenario)).Declared.Schedule is not null;
        Watch? watch = protocol.Messages.Count > 0 || (hasPasses && !protocol.Leaps)
            ? new(Window.Always) { Messages = [MessageKind.Claim, MessageKind.Notice, MessageKind.Custom] }
            : null;
        Result = runner.PlayHere(new(scenario) { Listener = this, Watch = watch });
        End = Result.Stop?.Round ?? (Result.IsSettled ? Result.SettledOutsideVisitsAt ?? Result.SettledAt : null);
    }

    public RunResult Result { get; }

    /// <summary>The round in which it stopped or settled, if it did.</summary>
    public int? End { get; }

    /// <summary>The first round of each decision and kind of message, and of rejections after a calm.</summary>
    public OrderedDictionary<(string What, Party Who, long Value), int> Landmarks { get; } = [];

    /// <summary>The first and the last message of each kind and way, of those that were watched.</summary>
    public IEnumerable<Delivery> KeyMessages => firstAndLast.Values.SelectMany(both => both);

    public override bool NeedsEveryRound => false;

    public override void OnEvent(RunEvent happened)
    {
        int round = Math.Max(1, happened.Round);
        if (happened is Note note && Landmarks.Count < MostLandmarks)
        {
            Landmarks.TryAdd((note.Topic, note.Who, note.Value), round);
        }
        else if (happened is Delivery message)
        {
            string name = message.MessageName ?? message.Kind.Route().Word;
            Landmarks.TryAdd((name, message.From, 0), round);
            if (firstAndLast.TryGetValue((name, message.From, message.To), out Delivery[]? known))
            {
                known[1] = message;
            }
            else if (firstAndLast.Count < MostLandmarks)
            {
                firstAndLast[(name, message.From, message.To)] = [message, message];
            }

            sendRounds.TryAdd(name, [round]);
            if (sendRounds[name] is { Count: < MostSendRounds } rounds && rounds[^1] != round)
            {
                rounds.Add(round);
            }
        }
    }

    public override void OnRound(RoundView round)
    {
        if (round.Replies.Contains(Reply.Rejected))
        {
            if (round.Number > lastRejection + CalmRounds && rejections < MostRejections && !round.IsSkipped)
            {
                Landmarks.TryAdd((nameof(Reply.Rejected), Party.Clock, rejections++), round.Number);
            }

            lastRejection = round.Number;
        }
    }

    /// <summary>The first round from this one on in which the message is sent, or else the last.</summary>
    public int NextSendRound(string message, int round)
    {
        if (!sendRounds.TryGetValue(message, out List<int>? rounds))
        {
            return round;
        }

        int found = rounds.BinarySearch(round);
        int place = found >= 0 ? found : ~found;
        if (place < rounds.Count)
        {
            return rounds[place];
        }

        return rounds.Count == MostSendRounds ? round : rounds[^1];
    }
}

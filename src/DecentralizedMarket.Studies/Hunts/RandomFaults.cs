using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation;
using DecentralizedMarket.Simulation.Hosting;

namespace DecentralizedMarket.Studies.Hunts;

/// <summary>Draws fault schedules for a scenario.</summary>
/// <param name="scenario">What the faults are for.</param>
/// <param name="messages">The kinds to strike, from <see cref="MessagesOf"/>.</param>
/// <param name="decisionRounds">
/// Rounds in which something was decided without faults. Protocols are most fragile there.
/// </param>
/// <param name="dice">The source of chance.</param>
internal sealed class RandomFaults(
    Scenario scenario, MessageRoute[] messages, IReadOnlyList<int> decisionRounds, Dice dice)
    : IFaultRandom
{
    private const int MostFaults = 4;

    private readonly Market market = scenario.Market;

    public IReadOnlyList<MessageRoute> Messages => messages;

    /// <summary>Given a kind of message and a round, a round near it in which that message is sent.</summary>
    public Func<string, int, int> NextSendRound { get; init; } = (_, round) => round;

    /// <summary>The messages that the scenario's protocol may send.</summary>
    public static MessageRoute[] MessagesOf(Scenario scenario)
    {
        var plan = new RunPlan(new RunRequest(scenario));
        return
        [
            .. MessageKinds.BetweenParticipants.Select(kind => kind.Route()).Where(route => route.IsSent(plan)),
            .. plan.Messages.All.Select(message => message.Route),
        ];
    }

    public ImmutableArray<Fault> Schedule(IReadOnlyList<string> kinds)
    {
        ImmutableArray<Fault> faults =
            [.. Enumerable.Range(0, 1 + dice.Next(MostFaults))
                .Select(_ => Timed(FaultKind.Named(Pick(kinds)).Draw(this), Window()))];
        while (ScenarioCheck.JoinAfterLeaving(faults) is { } place)
        {
            faults = faults.RemoveAt(place);
        }

        return faults;
    }

    /// <summary>Two faults in one round and its passes. Most strike the same kind of message of two senders.</summary>
    public ImmutableArray<Fault> Pair(IReadOnlyList<string> kinds)
    {
        Window window = Window();
        Fault first = Timed(FaultKind.Named(Pick(kinds)).Draw(this), window with { To = window.From });
        Fault second = FaultKind.Named(Pick(kinds)).Draw(this);
        if (first is MessageFault { Message: not null } aimed && dice.Next(3) > 0)
        {
            MessageRoute route =
                messages.FirstOrDefault(each => each.Word == aimed.Filter.Word) ?? aimed.Message.Value.Route();
            bool isByReceiver = route.Receivers.Contains(Role.Player) && !route.Senders.Contains(Role.Player);
            int[] players = dice.Shuffled(Enumerable.Range(0, market.PlayerCount));
            MessageFault Of(int player) => isByReceiver
                ? aimed with { Senders = [], Receivers = [Party.Player(player)] }
                : aimed with { Senders = [Party.Player(player)], Receivers = [] };
            if (isByReceiver || route.Senders.Contains(Role.Player))
            {
                (first, second) = (Of(players[0]), Of(players[^1]));
            }
        }

        int round = first.Window.From;
        ImmutableArray<Fault> pair = [.. new[] { first, second }.Select(fault =>
            fault with { Window = fault.HappensOnce ? new(round) : new(round, round), Probability = 1 })];
        return ScenarioCheck.JoinAfterLeaving(pair) is { } place ? pair.RemoveAt(place) : pair;
    }

    public T Pick<T>(IReadOnlyList<T> items) => items[dice.Next(items.Count)];

    public ImmutableHashSet<Party> OneOrNone(Role role) => dice.Next(2) == 0 ? [] : [One(role)];

    public Party Anybody() => scenario.Protocol.HasPlatform && dice.Next(4) == 0
        ? Party.Platform
        : One(Pick([Role.Player, Role.Arm]));

    public MessageFault Aim(MessageFault fault, MessageRoute route)
    {
        fault = fault with { Message = route.Kind, MessageName = route.Name };
        if (route.Kind == MessageKind.Report)
        {
            return fault with { Senders = OneOrNone(Role.Player), Probability = PickProbability() };
        }

        if (route.Kind == MessageKind.Custom)
        {
            return fault with
            {
                Senders = OneOrNone(Pick(route.Senders)),
                Receivers = OneOrNone(Pick(route.Receivers)),
                Probability = PickProbability(),
            };
        }

        bool viaPlatform = scenario.Protocol.Feedback == Feedback.Central && route.IsInPass;
        ImmutableHashSet<Party> players = OneOrNone(Role.Player);
        ImmutableHashSet<Party> others = viaPlatform ? [] : OneOrNone(Role.Arm);
        bool isFromPlayer = route.Senders.Contains(Role.Player);
        return fault with
        {
            Senders = isFromPlayer ? players : others,
            Receivers = isFromPlayer ? others : players,
            Probability = PickProbability(),
        };
    }

    private Fault Timed(Fault fault, Window window)
    {
        // A message may be sent in only a few rounds, which a random window would miss.
        if (fault.Filter.Word is { } message && (fault.Filter.Name is null || dice.Next(4) > 0))
        {
            int start = NextSendRound(message, window.From);
            window = new Window(start, start + window.To - window.From);
        }

        return fault with { Window = fault.HappensOnce ? new Window(window.From) : window };
    }

    private double PickProbability() => Pick([1, 1, 0.5, 0.1]);

    // Early rounds matter as much as the many late ones, so any other start is drawn on a log scale.
    private Window Window()
    {
        int start = decisionRounds.Count > 0 && dice.Next(3) > 0
            ? Pick(decisionRounds) - 2 + dice.Next(4)
            : (int)Math.Pow(scenario.Horizon, dice.NextDouble());
        start = Math.Clamp(start, 1, scenario.Horizon);
        return new Window(start, Math.Min(start + Pick([0, 0, 1, 3, 10, 100]), scenario.Horizon));
    }

    private Party One(Role role) => role == Role.Platform
        ? Party.Platform
        : new(role, dice.Next(role == Role.Player ? market.PlayerCount : market.ArmCount));
}

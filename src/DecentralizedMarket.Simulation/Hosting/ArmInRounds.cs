using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation.Messaging;
using DecentralizedMarket.Simulation.Rounds;

namespace DecentralizedMarket.Simulation.Hosting;

/// <summary>The part of a host whose arm has a say in rounds. It checks what the behaviour returns.</summary>
internal sealed class ArmInRounds(RunPlan plan, MessageSender sender)
{
    private readonly bool publishes = plan.Program.HolderReaders != Roles.None;
    private (ImmutableArray<int> Players, IReadOnlyList<int> Boxed) lastProposers = ([], []);

    /// <summary>Whom it published in the last round in place of its holders, if it lied.</summary>
    public int[]? FalseHolders { get; private set; }

    /// <summary>The players that its observations have shown, less those that it really held.</summary>
    public long ExtraShown { get; private set; }

    /// <summary>The proposers that the behaviour lets its choice pick from.</summary>
    public ReadOnlySpan<int> Consider(ActingArm behaviour, int round, ReadOnlySpan<int> proposers)
    {
        // Most rounds have the last one's proposers, and most arms consider them all.
        if (!proposers.SequenceEqual(lastProposers.Players.AsSpan()))
        {
            ImmutableArray<int> all = [.. proposers];
            lastProposers = (all, all);
        }

        IEnumerable<int> picked = behaviour.Consider(round, lastProposers.Boxed);
        if (ReferenceEquals(picked, lastProposers.Boxed))
        {
            return proposers;
        }

        int[] considered = [.. picked.Distinct().Order()];
        foreach (int player in considered)
        {
            if (proposers.BinarySearch(player) < 0)
            {
                throw new InvalidOperationException($"it considers player number {player}, who did not propose to it");
            }
        }

        return considered;
    }

    /// <summary>Shows the behaviour its holders, and takes what it adds to its answers and observation.</summary>
    public void Answer(ActingArm behaviour, int round, ReadOnlySpan<int> proposers, Seats seats)
    {
        behaviour.Observe(round, seats.Holders);
        foreach (int player in proposers)
        {
            if (!Has(seats.Unheard, player)
                && behaviour.Attach(round, player, isAccepted: Has(seats.Holders, player)) is { } rider)
            {
                sender.Attach(round, Carrier.Answer, Party.Player(player), rider);
            }
        }

        if (publishes)
        {
            Publish(behaviour, round, seats.Holders);
        }
    }

    // Most lists have one player or none, and for those a search costs more than a look.
    private static bool Has(ReadOnlySpan<int> sorted, int player) => sorted switch
    {
        [] => false,
        [int only] => only == player,
        _ => sorted.BinarySearch(player) >= 0,
    };

    private void Publish(ActingArm behaviour, int round, ReadOnlySpan<int> holders)
    {
        FalseHolders = behaviour.FalseHolders(round, holders.ToArray())?.Distinct().Order().ToArray();
        if (FalseHolders is [.., int last] && (FalseHolders[0] < 0 || last >= plan.Rules.PlayerCount))
        {
            throw new InvalidOperationException("it publishes a player that does not exist");
        }

        ExtraShown += (FalseHolders?.Length ?? holders.Length) - holders.Length;
    }
}

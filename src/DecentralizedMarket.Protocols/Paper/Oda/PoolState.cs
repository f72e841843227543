namespace DecentralizedMarket.Protocols.Paper.Oda;

/// <summary>
/// One player's copy of each arm's pool, and of who has been seen with it. A copy is immutable, and remembers what each
/// board turns it into. So players that saw the same boards hold the same object, and the work and the memory are spent
/// once instead of N times. Nothing flows between players that way: the result is a function of the copy and the board.
/// </summary>
internal sealed class PoolState
{
    private readonly int playerCount;
    private readonly PlayerSet[] pools;
    private readonly PlayerSet[] seen;
    private readonly Transition seeing;
    private readonly Transition leaving;

    public PoolState(int playerCount, int armCount)
        : this(
            playerCount,
            [.. Enumerable.Range(0, armCount)
                .Select(_ => PlayerSet.Empty(playerCount).With([.. Enumerable.Range(0, playerCount)]))],
            [.. Enumerable.Repeat(PlayerSet.Empty(playerCount), armCount)])
    {
    }

    private PoolState(int playerCount, PlayerSet[] pools, PlayerSet[] seen)
    {
        this.playerCount = playerCount;
        this.pools = pools;
        this.seen = seen;
        seeing = new Transition(this, AddSeen);
        leaving = new Transition(this, RemoveLeavers);
    }

    /// <summary>A hash of the pools, which is 0 while they are full.</summary>
    public ulong Fingerprint { get; private init; }

    /// <summary>The arms whose pools shrank when this copy came from <see cref="WithoutLeavers"/>.</summary>
    public ImmutableArray<int> JustShrunk { get; private init; } = [];

    public PlayerSet PoolOf(int arm) => pools[arm];

    /// <summary>The copy after a round of a stage.</summary>
    public PoolState Seeing(Board board) => seeing.After(board);

    /// <summary>
    /// Removes from each pool those seen with the arm before and not in this round. The same object if there are none.
    /// </summary>
    public PoolState WithoutLeavers(Board lastRound) => leaving.After(lastRound);

    private PoolState AddSeen(Board board)
    {
        PlayerSet[]? more = null;
        for (int arm = 0; arm < seen.Length; arm++)
        {
            if (!seen[arm].ContainsAll(board[arm]))
            {
                more ??= [.. seen];
                more[arm] = seen[arm].With(board[arm]);
            }
        }

        return more is null ? this : new PoolState(playerCount, pools, more) { Fingerprint = Fingerprint };
    }

    private PoolState RemoveLeavers(Board lastRound)
    {
        PlayerSet[] smaller = [.. pools];
        List<int> shrunk = [];
        ulong fingerprint = Fingerprint;
        for (int arm = 0; arm < pools.Length; arm++)
        {
            PlayerSet gone = seen[arm].Except(PlayerSet.Empty(playerCount).With(lastRound[arm]));
            int[] leavers = [.. gone.Members.Where(pools[arm].Contains)];
            if (leavers.Length > 0)
            {
                smaller[arm] = pools[arm].Except(gone);
                shrunk.Add(arm);
                fingerprint =
                    leavers.Aggregate(fingerprint, (sum, player) => sum + Board.FingerprintOf(player, arm));
            }
        }

        return shrunk.Count == 0
            ? this
            : new PoolState(playerCount, smaller, seen) { Fingerprint = fingerprint, JustShrunk = [.. shrunk] };
    }

    private sealed class Transition(PoolState from, Func<Board, PoolState> compute)
    {
        // Weak, so that an old copy does not keep all later ones alive.
        private ImmutableDictionary<ulong, WeakReference<PoolState>> changes = [];
        private ulong lastWithoutEffect = ulong.MaxValue;

        public PoolState After(Board board) => board.Fingerprint == lastWithoutEffect ? from : LookUp(board);

        // Threads that race here compute equal copies, and at worst stop sharing one.
        private PoolState LookUp(Board board)
        {
            if (!changes.IsEmpty && changes.TryGetValue(board.Fingerprint, out WeakReference<PoolState>? known)
                && known.TryGetTarget(out PoolState? next))
            {
                return next;
            }

            next = compute(board);
            if (next == from)
            {
                lastWithoutEffect = board.Fingerprint;
            }
            else
            {
                changes = changes.SetItem(board.Fingerprint, new(next));
            }

            return next;
        }
    }
}

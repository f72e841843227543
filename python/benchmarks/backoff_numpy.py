"""The rule of hocon/python/backoff.py as a stand-alone numpy script, which also counts regret and unstable rounds.

Usage: backoff_numpy.py SIZE RUNS HORIZON. It plays all runs at once, on a random market with one seat per arm.
"""

import math
import sys

import numpy as np

GROWTH, CONFIDENCE = 2.0, 1.5


def optimal_means(means: list[list[float]], ranks: list[list[int]]) -> list[float]:
    """Each player's mean in the player-optimal stable matching."""
    untried = [sorted(range(len(row)), key=row.__getitem__) for row in means]
    holder: dict[int, int] = {}
    free = list(range(len(means)))
    while free:
        player = free.pop()
        arm = untried[player].pop()
        rivals = sorted({player, holder.get(arm, player)}, key=lambda each: ranks[each][arm])
        holder[arm] = rivals[0]
        free.extend(rivals[1:])
    return [means[player][arm] for player, arm in sorted((player, arm) for arm, player in holder.items())]


def main(size: int, runs: int, horizon: int) -> None:
    rng = np.random.default_rng(1)
    true_means = np.array([rng.permutation(size) + 1 for _ in range(size)]) / size
    ranks = np.array([rng.permutation(size) for _ in range(size)]).T.copy()
    best_means = np.array(optimal_means(true_means.tolist(), ranks.tolist()))

    shape = (runs, size, size)
    counts, means, spreads, wait = np.zeros(shape), np.zeros(shape), np.full(shape, np.inf), np.ones(shape)
    free_from = np.zeros(shape, np.int64)
    rows = np.arange(0, counts.size, size).reshape(runs, size)
    own_rows, run_rows = np.arange(size) * size, np.arange(runs)[:, None] * size
    regret, unstable = np.zeros((runs, size)), np.zeros(runs, np.int64)
    for round in range(1, horizon + 1):
        width = max(math.sqrt(CONFIDENCE * math.log(round)), 1e-150)
        upper = np.where(free_from <= round, means + width * spreads, -np.inf)
        arm = upper.argmax(axis=2)
        places = rows + arm
        proposes = upper.take(places) > -np.inf

        offers = np.full(shape, size)
        rank = np.where(proposes, ranks.take(own_rows + arm), size)
        offers.put(places, rank)
        holder_rank = offers.min(axis=1)
        accepted = proposes & (holder_rank.take(run_rows + arm) == rank)

        earned = true_means.take(own_rows + arm) * accepted
        regret += best_means - earned
        unstable += ((true_means > earned[:, :, None]) & (ranks < holder_rank[:, None, :])).any(axis=(1, 2))

        paid = places[accepted]
        count, mean = counts.take(paid) + 1, means.take(paid)
        share = 1 / count
        counts.put(paid, count)
        means.put(paid, mean + (earned[accepted] + rng.standard_normal(len(paid)) - mean) * share)
        spreads.put(paid, np.sqrt(share))
        wait.put(paid, 1)
        lost = places[proposes & ~accepted]
        if len(lost):
            longer = np.minimum(wait.take(lost) * GROWTH, horizon)
            wait.put(lost, longer)
            free_from.put(lost, round + 1 + (rng.random(len(lost)) * longer).astype(int))
    print(f"max optimal regret {regret.max(axis=1).mean():.1f}, unstable rounds {unstable.mean():.1f}")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))

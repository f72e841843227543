import unittest

import numpy as np

import dmarket


class DiceTests(unittest.TestCase):
    def test_array_dice_draw_what_each_player_would_alone(self):
        seeds = np.arange(6).reshape(2, 3) * 1000
        together = dmarket.ArrayDice(seeds)
        alone = [dmarket.Dice(int(seed)) for seed in seeds.flat]
        choose = np.random.default_rng(1)
        for _ in range(200):
            where = choose.random(seeds.shape) < 0.5 if choose.random() < 0.2 else None
            count = int(choose.integers(0, 9))
            drawn = together.integers(count, where) if count else together.random(where)
            for place in range(6) if where is None else np.flatnonzero(where):
                self.assertEqual(alone[place].integers(count) if count else alone[place].random(), drawn.flat[place])

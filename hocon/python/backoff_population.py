"""The rule of backoff.py for all players of many runs at once. It gives the same runs, and needs numpy."""

from typing import Any, Optional

import numpy as np

import dmarket


class Backoffs(dmarket.Population):
    defaults = {"growth": 2.0, "confidence": 1.5}

    def __init__(self, briefing: dmarket.PopulationBriefing) -> None:
        super().__init__(briefing)
        shape = briefing.takes.shape  # [run, player, arm]
        self.dice = dmarket.ArrayDice(briefing.seed)
        self.counts = np.zeros(shape)
        self.means = np.zeros(shape)
        self.spreads = np.full(shape, np.inf)
        self.wait = np.ones(shape)
        self.last_answered = np.zeros(shape[:2], int)
        self.free_from = np.where(briefing.takes, 0, briefing.horizon + 1)

    def propose(self, round: int) -> Any:
        width = dmarket.Estimates.width(self.briefing.options["confidence"], round)
        upper = np.where(self.free_from <= round, self.means + width * self.spreads, -np.inf)
        best = upper.argmax(axis=2)
        return np.where(upper.take(self.briefing.place_of(best)) > -np.inf, best, -1)

    def observe(self, answers: dmarket.Answers, board: Optional[dmarket.Boards]) -> None:
        places = self.briefing.place_of(answers.arm)
        paid = places[answers.accepted]
        counts, means = self.counts.take(paid) + 1, self.means.take(paid)
        share = 1 / counts
        self.counts.put(paid, counts)
        self.means.put(paid, means + (answers.payment[answers.accepted] - means) * share)
        self.spreads.put(paid, np.sqrt(share))
        self.wait.put(paid, 1)
        answered = answers.arm >= 0
        self.last_answered[answered] = answers.round

        rejected = answered ^ answers.accepted
        lost = places[rejected]
        if len(lost):
            wait = np.minimum(self.wait.take(lost) * self.briefing.options["growth"], self.briefing.horizon)
            self.wait.put(lost, wait)
            self.free_from.put(lost, answers.round + 1 + (self.dice.random(rejected)[rejected] * wait).astype(int))

    def observe_stray(self, run: int, player: int, answer: dmarket.Answer) -> None:
        """Under faults: a late payment is a sample, and a repeated one is not."""
        if answer.accepted and answer.round != self.last_answered[run, player]:
            place = run, player, answer.arm
            self.counts[place] += 1
            self.means[place] += (answer.payment - self.means[place]) * (1 / self.counts[place])
            self.spreads[place] = np.sqrt(1 / self.counts[place])
        self.last_answered[run, player] = answer.round

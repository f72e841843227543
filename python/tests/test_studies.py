"""The verbs as a script calls them. They need the program: install the wheel, or set DMARKET_PROGRAM."""

import contextlib
import io
import os
import sys
import tempfile
import unittest
import warnings
from pathlib import Path

import numpy as np
import pandas as pd

import dmarket

sys.path.insert(0, str(Path(__file__).parents[2] / "hocon" / "python"))
from backoff import Backoff  # noqa: E402
from backoff_population import Backoffs  # noqa: E402
import matchmaker  # noqa: E402

# Each player's favourite arm prefers the other player, so there are two stable matchings.
CROSSED = {"means": np.array([[0.9, 0.4], [0.4, 0.9]]), "scores": np.array([[1, 2], [2, 1]])}


class First(dmarket.Player):
    def propose(self, round):
        return 0


class StudyTests(unittest.TestCase):
    def test_solve_joins_frames_by_their_labels(self):
        means = pd.DataFrame(CROSSED["means"], ["=ann", "NA"], ["north", "007"])
        scores = pd.DataFrame(CROSSED["scores"], means.index, means.columns).iloc[::-1]
        solved = dmarket.solve({"means": means, "scores": scores})
        self.assertEqual([["=ann", "north", "007"], ["NA", "007", "north"]], solved.values.tolist())

    def test_equal_scores_can_be_kept(self):
        tied = {"means": [[0.9, 0.4], [0.9, 0.4]], "ties": "keep"}
        for arms in ({"scores": np.ones((2, 2))}, {"rankings": [[[0, 1]], [0, 1]]}):
            self.assertEqual([["p1", "a1", "a2"], ["p2", "a1", "a2"]], dmarket.solve({**tied, **arms}).values.tolist())

    def test_a_table_has_names_as_text_and_exact_regret(self):
        means = pd.DataFrame(CROSSED["means"], ["=ann", "NA"], ["north", "007"])
        players = dmarket.run({"means": means, "rankings": [[1, 0], [0, 1]]}, First, horizon=10, table="players")
        self.assertEqual(["=ann", "NA"], players["player"].tolist())
        np.testing.assert_allclose(players["optimal_regret"], [9, 5])

    def test_a_mean_of_zero_rules_the_arm_out_with_a_warning_at_the_callers_line(self):
        market = {"means": np.tile(np.linspace(0.9, 0, 2), (2, 1)), "rankings": [[0, 1], [0, 1]]}
        for verb in (dmarket.run, dmarket.sweep):
            with self.assertWarnsRegex(dmarket.DmarketWarning, "player 'p1' would not take arm 'a2'") as caught:
                players = verb(market, First, horizon=10, table="players")
            self.assertEqual(__file__, caught.filename)
            self.assertEqual([False, True], players["optimal_arm"].isna().tolist())
        with warnings.catch_warnings():
            warnings.simplefilter("error", dmarket.DmarketWarning)
            self.assertRaises(dmarket.DmarketWarning, dmarket.solve, market)
            dmarket.solve({**market, "means": [[0.9, np.nan], [0.9, 1e-9]]})

    def test_swept_text_stays_text_in_every_table(self):
        texts = {"tag": ["007", "7"], "word": ["=x", "'=x", "NA", ""], "mixed": [1, "-a"]}
        others = {"number": [-1.5], "flag": [True]}
        over = {f"options.{key}": values for key, values in {**texts, **others}.items()}
        with tempfile.TemporaryDirectory() as folder, contextlib.redirect_stderr(io.StringIO()):
            dmarket.sweep(CROSSED, First, over=over, horizon=10, out=folder)
            for table in ("runs", "players", "cells", "curves"):
                frame = dmarket.read(folder, table)
                for key, values in texts.items():
                    self.assertEqual(list(map(str, values)), frame[f"protocol.options.{key}"].unique().tolist())
                for key, values in others.items():
                    self.assertEqual(values, frame[f"protocol.options.{key}"].unique().tolist())

    def test_a_table_without_its_manifest_keeps_names_and_digests_as_text(self):
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "monitors.csv").write_text("monitor,who,digest,round\n007,NA,12e3,1\n'=x,true,0012,2\n")
            rows = dmarket.read(folder, "monitors").values.tolist()
        self.assertEqual([["007", "NA", "12e3", 1], ["=x", "true", "0012", 2]], rows)

    def test_a_file_of_a_player_in_a_cycle_is_flushed_when_its_run_ends(self):
        class Logging(First):
            def observe(self, answer, board):
                if answer.round == 1:
                    self.write = logs[self.briefing.player].write
                    self.cycle = self
                self.write("x")
                assert answer.round <= 10

        with tempfile.TemporaryDirectory() as folder, contextlib.ExitStack() as stack:
            logs = [stack.enter_context(open(Path(folder, name), "w")) for name in "ab"]
            dmarket.run(CROSSED, Logging, horizon=10)
            self.assertEqual("x" * 10, Path(folder, "b").read_text())
            with self.assertRaisesRegex(dmarket.DmarketError, "p1 failed in round 11"):
                dmarket.run(CROSSED, Logging, horizon=20)
            self.assertEqual("x" * 21, Path(folder, "a").read_text())

    def test_a_player_and_a_population_give_the_same_runs(self):
        digests = [dmarket.run(CROSSED, rule, horizon=400, runs=3)["digest"].tolist() for rule in (Backoff, Backoffs)]
        self.assertEqual(3, len(set(digests[0])))
        self.assertEqual(digests[0], digests[1])

    def test_a_sweep_varies_options_and_takes_a_platform_and_a_measure(self):
        runs = dmarket.sweep(
            CROSSED, matchmaker.Applicant, platform=matchmaker.Matchmaker, measures=[matchmaker.IdleRounds],
            over={"protocol.options.period": [10, 50]}, horizon=100,
        )
        self.assertEqual([20, 4], runs["sent_wishes"].tolist())
        self.assertEqual([0, 0], runs["measure_idle_rounds"].tolist())

    def test_an_audit_says_what_it_could_not_try(self):
        with contextlib.redirect_stderr(io.StringIO()):
            found = dmarket.audit(CROSSED, First, horizon=50, players=["p1"], kinds=["squat", "misreport"])
        self.assertEqual(["misreport"], [each["kind"] for each in found.attrs["untried"]])
        self.assertTrue(found["gains"].any())

    def test_a_hunt_gives_the_faults_that_it_found(self):
        found = dmarket.hunt(CROSSED, "oda", horizon=2000, rewards={"kind": "constant"}, confidence=0.01)
        self.assertGreater(len(found), 0)
        self.assertIn("kind = ", found["fault"][0])

    def test_a_hunt_that_finds_nothing_says_what_it_left_undecided(self):
        class Waiter(dmarket.Player):
            """It stays away for ever once an answer is lost, and says neither that nor that exploring ends."""

            is_waiting = False

            def propose(self, round):
                return None if self.is_waiting else self.briefing.player

            def observe(self, answer, board):
                self.is_waiting |= answer is None

        with self.assertWarnsRegex(dmarket.DmarketWarning, "of 15 are undecided"):
            found = dmarket.hunt(CROSSED, Waiter, horizon=100, budget=15, kinds=["drop"])
        self.assertEqual(0, len(found))
        self.assertGreater(found.attrs["undecided"], 0)
        self.assertIn(found.attrs["verdict"], ("none-found", "undecided"))

    def test_locality_finds_a_class_attribute(self):
        class Copycat(dmarket.Player):
            last = [0.0]

            def propose(self, round):
                return int(round > 1 and self.last[0] > 0.5)

            def observe(self, answer, board):
                if answer.accepted:
                    self.last[0] = answer.payment

        self.assertIn("payments", dmarket.locality(CROSSED, Copycat, rounds=50)["test"].tolist())
        self.assertTrue(dmarket.locality(CROSSED, Backoff, rounds=50).empty)

    def test_an_exception_has_its_player_round_and_line(self):
        class Failing(First):
            def observe(self, answer, board):
                return 1 / (answer.round - 3 * self.briefing.player)

        with self.assertRaisesRegex(dmarket.DmarketError, r"(?s)player p2 failed in round 3.*in observe.*ZeroDivision"):
            dmarket.run(CROSSED, Failing, horizon=10)

    def test_a_folder_grows_unless_the_class_has_changed(self):
        other = type("First", (dmarket.Player,), {"propose": lambda self, round: 1})
        with tempfile.TemporaryDirectory() as folder, contextlib.redirect_stderr(io.StringIO()) as said:
            dmarket.run(CROSSED, First, horizon=10, runs=2, out=folder)
            self.assertEqual(3, len(dmarket.run(CROSSED, First, horizon=10, runs=3, out=folder)))
            self.assertIn("holds 2 of 3 runs", said.getvalue())
            with self.assertRaisesRegex(dmarket.DmarketError, "caller:First has changed"):
                dmarket.run(CROSSED, other, horizon=10, runs=4, out=folder)

    def test_a_sweep_takes_a_file_two_settings_of_a_class_and_one_confidence(self):
        file = os.path.relpath(sys.modules["backoff"].__file__)
        protocols = [f"{file}:Backoff", "ca-ucb", *({"player": Backoff, "options": {"growth": g}} for g in (2, 4))]
        cells = dmarket.sweep(CROSSED, over={"protocol": protocols}, confidence=3, horizon=50, table="cells")
        self.assertEqual([3, 3, 3, 3], cells["confidence"].tolist())
        self.assertEqual(["Backoff growth=2", "Backoff growth=4"], cells["label"].tolist()[2:])

    def test_equal_scores_are_refused(self):
        with self.assertRaisesRegex(ValueError, "a1 has the same score for p1 and p2"):
            dmarket.solve({**CROSSED, "scores": np.ones((2, 2))})

    def test_a_claim_is_refuted_within_limits(self):
        found = dmarket.refute(
            {"generate": {"players": 3, "arms": 3}}, "oda", claim="within-bound", rewards={"kind": "constant"}
        )
        self.assertEqual("broken", found.attrs["verdict"])
        self.assertIn("Theorem 4", found["what"][0])

    def test_the_leap_engine_gives_no_digest(self):
        self.assertTrue(dmarket.run(CROSSED, "aetda", horizon=1e9, engine="leap")["digest"].isna().all())

import functools
import tempfile
import unittest
from pathlib import Path

import numpy as np

import dmarket
from dmarket._fingerprint import of_class
from dmarket._loader import Loader, Refusal
from dmarket._population_host import PopulationHost

USES_HELPER = "\nclass Mine:\n    def propose(self): return helper()"


class FingerprintTests(unittest.TestCase):
    def test_an_edit_inside_a_wrapper_changes_the_hash(self):
        for source in (
            "def helper(): return NUMBER" + USES_HELPER,
            "@functools.lru_cache(None)\ndef helper(): return NUMBER" + USES_HELPER,
            "@np.vectorize\ndef helper(): return NUMBER" + USES_HELPER,
            "helper = functools.partial(lambda x: x + NUMBER, 1)" + USES_HELPER,
            "class Mine:\n    @functools.cached_property\n    def arm(self): return NUMBER",
        ):
            hashes = []
            for number in "001":
                scope = {"functools": functools, "np": np, "__name__": "__main__"}
                exec(source.replace("NUMBER", number), scope)
                hashes.append(of_class(scope["Mine"]))
            self.assertTrue(hashes[0] == hashes[1] != hashes[2], source)

    def test_a_helper_on_an_added_path_counts_and_two_of_one_name_are_refused(self):
        with tempfile.TemporaryDirectory() as root:
            for folder in Path(root, "one"), Path(root, "two"):
                (folder / "lib").mkdir(parents=True)
                (folder / "near_helper.py").touch()
                (folder / "lib" / "far_helper.py").touch()
                (folder / "mine.py").write_text(
                    f"import sys; sys.path.append({str(folder / 'lib')!r})\n"
                    "import dmarket, near_helper, far_helper\nclass Mine(dmarket.Player): pass"
                )
            loader = Loader({})
            files = loader.describe(str(Path(root, "one", "mine.py")), "Mine", "player")["files"]
            self.assertEqual({"mine.py", "near_helper.py", "far_helper.py"}, {Path(file).name for file in files})
            with self.assertRaisesRegex(Refusal, "under one name"):
                loader.describe(str(Path(root, "two", "mine.py")), "Mine", "player")


class AbsenceTests(unittest.TestCase):
    def test_an_absent_player_keeps_the_rows_inside_a_helper_object(self):
        class Counting(dmarket.Population):
            def __init__(self, briefing):
                self.state = {"calls": [np.zeros(briefing.seed.shape, int)]}

            def propose(self, round):
                self.state["calls"][0] += 1
                return self.state["calls"][0]

        fields = dict(
            seeds=[1, 2], players=2, capacities=[1], horizon=9, options={}, noiseScale=1, bernoulli=False,
            runChoices=None,
        )
        host = PopulationHost(Counting, fields, bytearray(b"\1\1"))
        only_first_present = bytearray(27 * 2) + b"\1\0" + bytearray(8)
        host.propose(1, 32, only_first_present)
        self.assertEqual([4, 2], np.frombuffer(host.propose(2, 0, bytearray(64)), np.int64).tolist())

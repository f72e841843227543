"""The rule of hocon/python/backoff.py as an external program: the same class, a process for each player."""

import json
import sys
from pathlib import Path

REPOSITORY = Path(__file__).parents[2]
sys.path[:0] = [str(REPOSITORY / "python"), str(REPOSITORY / "hocon" / "python")]


def main() -> None:
    import dmarket
    from backoff import Backoff

    told = json.loads(sys.stdin.readline())
    player = Backoff(dmarket.Briefing(
        told["players"], tuple(told["capacities"]), told["horizon"], dict(Backoff.defaults), told["noiseScale"],
        told["bernoulli"], None, told["player"], tuple(told["arms"]), told["seed"],
    ))
    print('{"version": 1}', flush=True)
    for line in sys.stdin:
        message = json.loads(line)
        if message["type"] == "propose":
            print(json.dumps({"round": message["round"], "arm": player.propose(message["round"])}), flush=True)
        elif message["type"] == "observe":
            player.observe(message["answer"] and dmarket.Answer(message["round"], **message["answer"]), None)
        elif message["type"] == "stray-answer":
            player.observe_stray(dmarket.Answer(message["round"], **message["answer"]))


if __name__ == "__main__":
    main()

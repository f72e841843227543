"""The `dmarket` command of the wheel."""

import os
import subprocess
import sys

from .program import INTERPRETER, find_program


def main() -> int:
    # Python players then get the packages of the environment that the wheel is in.
    os.environ.setdefault(INTERPRETER, sys.executable)
    command = [find_program(search_path=False), *sys.argv[1:]]
    if os.name == "posix":
        os.execv(command[0], command)
    process = subprocess.Popen(command)
    while True:
        try:
            return process.wait()
        except KeyboardInterrupt:
            pass  # The program has had the same Ctrl-C, and is saving its runs.


if __name__ == "__main__":
    sys.exit(main())

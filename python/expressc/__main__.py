"""The `expressc` command, which is also `python -m expressc`."""

import signal
import sys

from ._native import run


def main() -> int:
    # Python's handler only sets a flag, which nothing would look at until the command had ended.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    return run(["expressc", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())

"""The `qap` command."""

import signal
import sys

from . import _native


def main() -> None:
    """Runs the command, and exits with its code."""
    # Python's own handler only sets a flag, which nothing would read until the command had ended.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    sys.exit(_native.command(["qap", *sys.argv[1:]], [sys.executable, "-m", "qap_solver"]))


if __name__ == "__main__":
    main()

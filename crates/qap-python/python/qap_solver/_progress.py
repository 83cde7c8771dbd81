"""Drawing the solver's line of progress, in a terminal or a notebook."""

import sys
import time

BAR_WIDTH = 20
SECONDS_BETWEEN_LINES = 0.1


class ProgressBar:
    """One line of standard error, which is written over as the search goes on."""

    def __init__(self) -> None:
        self._next_time = time.monotonic()
        self._width = 0

    def show(self, line: str, fraction_done: float | None) -> None:
        if time.monotonic() < self._next_time:
            return
        self._next_time = time.monotonic() + SECONDS_BETWEEN_LINES
        if fraction_done is not None:
            line = f"[{'#' * int(BAR_WIDTH * fraction_done):-<{BAR_WIDTH}}] {line}"
        self._write(line, end="")

    def finish(self, summary: str) -> None:
        self._write(summary, end="\n")

    def _write(self, line: str, end: str) -> None:
        print(f"\r{line:{self._width}}", end=end, file=sys.stderr, flush=True)
        self._width = len(line)

"""The line that shows a search as it goes, in a terminal or a notebook."""

import sys
import time
from typing import Any

BAR_WIDTH = 20
SECONDS_BETWEEN_LINES = 0.1


class Progress:
    """The best cost, and how much of the time limit or the proof is done."""

    def __init__(self, time_limit: float | None) -> None:
        self._time_limit = time_limit
        self._began = time.monotonic()
        self._shown = -SECONDS_BETWEEN_LINES
        self._news: dict[str, Any] = {}
        self._width = 0

    def update(self, news: dict[str, Any]) -> None:
        self._news |= news
        seconds = time.monotonic() - self._began
        if seconds >= self._shown + SECONDS_BETWEEN_LINES:
            self._shown = seconds
            self._write(self._line(seconds), end="")

    def finish(self, summary: str) -> None:
        self._write(summary, end="\n")

    def _line(self, seconds: float) -> str:
        news = self._news
        done = news.get("done", seconds / self._time_limit if self._time_limit else None)
        parts = []
        if done is not None:
            filled = "#" * int(BAR_WIDTH * min(done, 1))
            parts.append(f"[{filled:-<{BAR_WIDTH}}] {min(done, 0.99):.0%}")
        parts += [
            f"{name} {news[key]}"
            for name, key in [("best", "cost"), ("bound", "bound")]
            if key in news
        ]
        parts.append(f"{seconds:.1f} s")
        if news.get("seconds_left") is not None:
            parts.append(f"about {news['seconds_left']:.0f} s left")
        return "  ".join(parts)

    def _write(self, line: str, end: str) -> None:
        print(f"\r{line:{self._width}}", end=end, file=sys.stderr, flush=True)
        self._width = len(line)

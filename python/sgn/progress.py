"""How far some work has come, and the line that shows it."""
from __future__ import annotations

import sys
import time
from typing import Callable, NamedTuple, Union


class Progress(NamedTuple):
    done: float | None  # from 0 to 1; None in solve, spectrum and converge, which cannot tell
    time: float
    steps: int


Reporter = Union[bool, Callable[[Progress], object]]
_QUIET_SECONDS = 2


class ProgressLine:
    """Silent at first. It overwrites itself on a terminal or in a notebook, and is sparing in a log."""

    def __init__(self) -> None:
        self._started = time.monotonic()
        self._next = self._started + _QUIET_SECONDS
        self._width = 0

    def __call__(self, progress: Progress) -> None:
        now = time.monotonic()
        if now < self._next or progress.done == 0 or sys.stderr is None:
            return
        spent = now - self._started
        line = f"sgn: working, {spent:.0f} s so far" if progress.done is None else (
            f"sgn: {int(100 * progress.done)}%, t = {progress.time:.5g}, step {progress.steps}, "
            f"{spent * (1 - progress.done) / progress.done:.0f} s left")
        if sys.stderr.isatty() or "ipykernel" in sys.modules:
            print(line.ljust(self._width), end="\r", file=sys.stderr, flush=True)
            self._width, self._next = len(line), now + 0.25
        else:
            print(line, file=sys.stderr, flush=True)
            self._next = now + min(max(spent / 10, 5), 60)

    def wipe(self) -> None:
        if self._width:
            print(" " * self._width, end="\r", file=sys.stderr, flush=True)
            self._width = 0

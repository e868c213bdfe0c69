"""What the user asked for, and the two ways in which it can fail."""
from __future__ import annotations

from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Iterator

import numpy as np
import numpy.typing as npt

Array = npt.NDArray[np.float64]


class BadInput(Exception):
    """The message is one line that names the cause and the cure."""
    status = 2


class CannotWrite(Exception):
    status = 4


@contextmanager
def reading(name: object) -> Iterator[None]:
    """Around the reading of a file, and nothing else: a failure here is the file's fault, and elsewhere it is a bug."""
    try:
        yield
    except (ValueError, TypeError, LookupError, AttributeError, ArithmeticError, RuntimeError) as error:
        raise BadInput(f"{name} is damaged or incomplete ({type(error).__name__}: {error})") from error


@dataclass(frozen=True)
class Request:
    """The command line. None stands for an option that was not given."""
    file: Path
    output: Path | None
    title: str | None
    dpi: float | None
    show: str | None
    field: str | None
    times: list[float] | None
    xlim: list[float] | None
    ylim: list[float] | None
    tlim: list[float] | None
    limit: float | None
    section: float | None
    fps: float | None
    gauges: list[int] | None
    measured: list[Path] | None
    time: str | None
    column: str | None
    order: str | None
    start: str | None
    shift: list[float] | None
    datum: list[float] | None
    errors: bool | None
    fit: float | None

    def allow(self, what: str, *names: str) -> None:
        """Refuses the options that would otherwise be ignored."""
        for name, value in vars(self).items():
            if value is not None and name not in ("file", "output", "title", "dpi", *names):
                raise BadInput(f"--{name} does not apply to {what}; leave it out")


def window(values: Array, limits: list[float] | None, option: str) -> slice:
    """The part of an ascending axis that lies within the limits."""
    if limits is None:
        return slice(0, len(values))
    inside = np.flatnonzero((values >= limits[0]) & (values <= limits[1]))
    if len(inside) < 2:
        extent = f"; they run from {values[0]:.8g} to {values[-1]:.8g}" if len(values) else ""
        raise BadInput(f"{option} {limits[0]:.8g} {limits[1]:.8g} holds fewer than two of the file's points{extent}")
    return slice(int(inside[0]), int(inside[-1]) + 1)


def spread(count: int, most: int) -> list[int]:
    """At most `most` indices below count, evenly spaced, with the first and the last."""
    return [round(index) for index in np.linspace(0, count - 1, min(count, most))]

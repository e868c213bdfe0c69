"""The time that whole processes take, and Markdown tables of the results."""
import os
import resource
import sys
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Iterator, Sequence

import numpy as np


def children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


@contextmanager
def timed(times: list[tuple[float, float]]) -> Iterator[None]:
    """Appends the CPU seconds (user and system) and the wall seconds of the processes that run inside."""
    cpu, wall = children_seconds(), time.perf_counter()
    yield
    times.append((children_seconds() - cpu, time.perf_counter() - wall))


@contextmanager
def fresh_folder() -> Iterator[Path]:
    """A folder to run in. Meanwhile processes get one thread, and find no cached FFTW plans."""
    saved = dict(os.environ)
    with tempfile.TemporaryDirectory(prefix="sgn-") as name:
        os.environ.update(XDG_CACHE_HOME=name, OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")
        try:
            yield Path(name)
        finally:
            os.environ.clear()
            os.environ.update(saved)


def ratio_text(ratios: Any) -> str:
    """The median, and the range if there is one."""
    median, low, high = np.percentile(ratios, [50, 0, 100])
    digits = 1 if median > 3 else 2
    return f"{median:.{digits}f}×" + (f" ({low:.{digits}f}–{high:.{digits}f})" if np.size(ratios) > 1 else "")


def grid_text(points: Any) -> str:
    return " × ".join(map(str, np.atleast_1d(points)))


def markdown(header: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    lines = ["| " + " | ".join(cells) + " |" for cells in (header, *rows)]
    return "\n".join([lines[0], "|---" * len(header) + "|", *lines[1:]]) + "\n"


def publish(text: str, path: Path) -> None:
    print(text, flush=True)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, encoding="utf-8")
    print(f"  wrote {path}", file=sys.stderr)

"""What the benchmark drivers share: running sgn, reading its files, the plot style and progress lines."""
import argparse
import os
import sys
import tempfile
import time
from pathlib import Path
from typing import Any, Iterator, Sequence, TypeVar

import matplotlib
import numpy as np
from matplotlib.figure import Figure
from numpy.typing import NDArray

from checkout import ROOT, sgn

CASES = ROOT / "options"

RunFailed, read_table = sgn.ProgramError, sgn.read_table
read_fields, option_words = sgn.read_fields, sgn.options.words

Array = NDArray[np.float64]
Item = TypeVar("Item")

# Open MPI: allow root and more ranks than cores. The user's own settings win.
MPI_ENVIRONMENT = {
    "OMPI_ALLOW_RUN_AS_ROOT": "1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    "OMPI_MCA_rmaps_base_oversubscribe": "1",
}

# Okabe and Ito's palette, which colour-blind readers can tell apart.
COLOURS = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000", "#999999"]

matplotlib.rcParams.update({
    "axes.prop_cycle": matplotlib.rcsetup.cycler(color=COLOURS),
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.titlesize": 10,
    "font.size": 9,
    "grid.color": "0.9",
    "legend.fontsize": 8,
    "lines.linewidth": 1.3,
    "lines.markersize": 4,
    "savefig.dpi": 100,
})


class Program:
    """Times sgn.Program in a scratch folder, so give input files by absolute path.

    A case is a path, or the name of a shipped one such as "shelf.opts".
    """

    def __init__(self, path: Path) -> None:
        self.path = path.resolve()
        if not self.path.is_file():
            sys.exit(f"{path} does not exist: run scripts/build, or name the program with --sgn")

    def execute(self, folder: Path, command: str, case: str | Path | None = None, **options: Any) -> dict[str, Any]:
        """Runs in a folder of the caller's. Returns the summary, with "process_seconds" and what was "printed"."""
        program = sgn.Program(folder, self.path, {**MPI_ENVIRONMENT, **os.environ})
        start = time.perf_counter()
        printed = program(command, *([CASES / case] if case else []), **options, sgn_summary="summary.json").stdout
        seconds = time.perf_counter() - start
        return {**sgn.read_summary(folder / "summary.json"), "process_seconds": seconds, "printed": printed}

    def summary(self, command: str, case: str | Path | None = None, **options: Any) -> dict[str, Any]:
        with tempfile.TemporaryDirectory(prefix="sgn-") as folder:
            return self.execute(Path(folder), command, case, **options)

    def run(self, case: str | Path | None = None, **options: Any) -> dict[str, Any]:
        """A run's NetCDF variables, its "summary" and, if it has any, its "gauges" (time, then a column each)."""
        with tempfile.TemporaryDirectory(prefix="sgn-") as name:
            folder = Path(name)
            summary = self.execute(folder, "run", case, sgn_output="fields.nc", **options)
            gauges = {"gauges": read_table(path) for path in folder.glob("*.csv")}
            return {**sgn.read_fields(folder / "fields.nc"), "summary": summary, **gauges}


def argument_parser(description: str | None, name: str) -> argparse.ArgumentParser:
    """A parser with --sgn, --output and --quick, to which a driver adds its own."""
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--sgn", type=Path, default=ROOT / "build" / "sgn", metavar="PATH",
                        help="the program (default: build/sgn)")
    parser.add_argument("--output", type=Path, default=ROOT / "build" / "benchmarks" / name, metavar="DIR",
                        help=f"the folder for the results (default: build/benchmarks/{name})")
    parser.add_argument("--quick", action="store_true", help="fewer and smaller runs")
    return parser


def progress(label: str, items: Sequence[Item]) -> Iterator[Item]:
    """Yields the items, counting them on a terminal, and ends with a line that gives the time taken."""
    start = time.perf_counter()
    restart = "\r\033[K" if sys.stderr.isatty() else ""
    for done, item in enumerate(items):
        if restart:
            print(f"{restart}  {label}: {done + 1} of {len(items)}", end="", file=sys.stderr, flush=True)
        yield item
    print(f"{restart}  {label}: {len(items)} done in {time.perf_counter() - start:.1f} s", file=sys.stderr, flush=True)


def panels(rows: int = 1, columns: int = 1, size: tuple[float, float] = (3.6, 2.9),
           **options: Any) -> tuple[Figure, Any]:
    """A figure, and its axes in a flat array. The size is one panel's, in inches."""
    figure = Figure(figsize=(size[0] * columns, size[1] * rows), layout="constrained")
    return figure, np.ravel(np.asarray(figure.subplots(rows, columns, squeeze=False, **options)))


def save(figure: Figure, path: Path) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    figure.savefig(path)
    print(f"  wrote {path}", file=sys.stderr, flush=True)

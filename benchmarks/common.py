"""What the benchmark drivers share: running sgn, reading its files, the plot style and progress lines."""
import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any, Iterator, Sequence, TypeVar

import matplotlib
import netCDF4
import numpy as np
from matplotlib.figure import Figure
from numpy.typing import NDArray

ROOT = Path(__file__).resolve().parent.parent
CASES = ROOT / "options"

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


class RunFailed(Exception):
    """sgn ended with an error; the text is its command and message."""

    def __init__(self, command: Sequence[str], status: int, message: str) -> None:
        super().__init__(f"{' '.join(command)}\nended with status {status}: {message.strip()}")
        self.status = status


def option_words(options: dict[str, Any]) -> list[str]:
    """sgn_n=(8, 4) gives -sgn_n 8,4; True gives a bare flag and None nothing."""
    words = []
    for name, value in options.items():
        if value is None:
            continue
        words.append("-" + name)
        if isinstance(value, (list, tuple, np.ndarray)):
            words.append(",".join(map(str, value)))
        elif value is not True:
            words.append(str(value))
    return words


def read_fields(path: Path) -> dict[str, Any]:
    """Every variable of a NetCDF file, as an array."""
    with netCDF4.Dataset(path) as data:
        data.set_auto_mask(False)
        return {name: variable[...] for name, variable in data.variables.items()}


class Program:
    """Runs sgn in a scratch folder, so give input files by absolute path.

    A case is a path, or the name of a shipped one such as "shelf.opts". Other keywords are options.
    """

    def __init__(self, path: Path) -> None:
        self.path = path.resolve()
        if not self.path.is_file():
            sys.exit(f"{path} does not exist: run scripts/build, or name the program with --sgn")

    def execute(self, folder: Path, subcommand: str, case: str | Path | None = None, ranks: int = 1,
                **options: Any) -> dict[str, Any]:
        """Runs in a folder of the caller's. Returns the summary, with "process_seconds" and what was "printed"."""
        command = ["mpiexec", "-n", str(ranks)] if ranks > 1 else []
        command += [str(self.path), subcommand] + ([str(CASES / case)] if case else [])
        command += option_words({**options, "sgn_summary": "summary.json"})
        start = time.perf_counter()
        result = subprocess.run(command, cwd=folder, env={**MPI_ENVIRONMENT, **os.environ}, check=False,
                                stdin=subprocess.DEVNULL, capture_output=True, text=True, errors="replace")
        seconds = time.perf_counter() - start
        if result.returncode:
            raise RunFailed(command, result.returncode, result.stderr)
        return {**json.loads((folder / "summary.json").read_text()), "process_seconds": seconds,
                "printed": result.stdout}

    def summary(self, subcommand: str, case: str | Path | None = None, **options: Any) -> dict[str, Any]:
        """The summary of run, solve or spectrum. ranks=N runs it under mpiexec."""
        with tempfile.TemporaryDirectory(prefix="sgn-") as folder:
            return self.execute(Path(folder), subcommand, case, **options)

    def run(self, case: str | Path | None = None, **options: Any) -> dict[str, Any]:
        """A run's NetCDF variables, its "summary" and, if it has any, its "gauges" (time, then a column each)."""
        with tempfile.TemporaryDirectory(prefix="sgn-") as name:
            folder = Path(name)
            summary = self.execute(folder, "run", case, sgn_output="fields.nc", **options)
            result: dict[str, Any] = {**read_fields(folder / "fields.nc"), "summary": summary}
            for gauges in folder.glob("*.csv"):
                result["gauges"] = np.loadtxt(gauges, delimiter=",", skiprows=1, ndmin=2)
            return result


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

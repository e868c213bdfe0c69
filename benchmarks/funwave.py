#!/usr/bin/env python3
"""Times sgn against FUNWAVE-TVD on laboratory cases, as whole processes on one core, and scores both alike.

docs/validation.md says where to get the measurements. Keep the machine otherwise idle.
"""
import os
import shlex
import sys
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import funwave_run
import numpy as np
from common import Program, RunFailed, argument_parser, option_words, progress, read_fields, read_table
from funwave_cases import LABORATORY, Case, Finished
from timing import fresh_folder, grid_text, markdown, publish, ratio_text, timed


@dataclass
class Entrant:
    """One code's runs of one case: their CPU and wall seconds, and the last one's results and error."""

    times: list[tuple[float, float]] = field(default_factory=list)
    result: dict[str, Any] = field(default_factory=dict)
    error: float = np.nan

    def cells(self, points: Any) -> list[str]:
        return [grid_text(points), f"{self.error:.3f}", "{:.3g}, {:.3g}".format(*np.median(self.times, axis=0))]


def sgn_options(case: Case) -> dict[str, Any]:
    output = {"sgn_gauge_output": "gauges.csv"} if "sgn_gauge_x" in case.problem else {"sgn_output": "fields.nc"}
    return {"sgn_boundary": "wall", **case.problem, **output, **case.sgn}


def run_sgn(program: Program, case: Case, entrant: Entrant) -> None:
    options = sgn_options(case)
    with fresh_folder() as folder:
        with timed(entrant.times):
            summary = program.execute(folder, "run", **options)
        if "sgn_output" in options:
            entrant.result = read_fields(folder / "fields.nc")
        else:
            entrant.result = {"gauges": read_table(folder / "gauges.csv")}
        entrant.result["summary"] = summary


def funwave_bed(program: Program, case: Case) -> dict[str, Any]:
    """The bed, unsmoothed, at the centres of FUNWAVE's cells."""
    names = ("sgn_origin", "sgn_length", "sgn_depth", "sgn_depth_file", "sgn_shoreline")
    with fresh_folder() as folder:
        program.execute(folder, "run", sgn_n=case.funwave_cells, sgn_boundary="wall", sgn_depth_smoothing=0,
                        ts_max_time=0, sgn_output="bed.nc", **{name: case.problem.get(name) for name in names})
        fields = read_fields(folder / "bed.nc")
    return {name: fields[name] for name in ("x", "y", "depth") if name in fields}


def run_funwave(executable: Path, case: Case, bed: dict[str, Any], entrant: Entrant) -> None:
    with fresh_folder() as folder:
        funwave_run.write_inputs(folder, case.problem, bed, case.funwave)
        with timed(entrant.times):
            funwave_run.execute(executable, folder)
        entrant.result = funwave_run.read_results(folder, case.problem, bed)


def score(program: Program, case: Case, data: Path, entrant: Entrant) -> None:
    entrant.error = case.error(Finished(program, case.title, data / case.data, Path(), 1, 1, result=entrant.result))


def race(program: Program, funwave: Path | None, case: Case, data: Path, rounds: int) -> tuple[Entrant, Entrant]:
    """The codes take turns, so that a change in the machine's speed meets both."""
    ours, theirs = Entrant(), Entrant()
    bed = funwave_bed(program, case) if funwave else {}
    for _ in progress(case.title, range(rounds)):
        run_sgn(program, case, ours)
        if funwave:
            run_funwave(funwave, case, bed, theirs)
    for entrant in (ours, theirs) if funwave else (ours,):
        score(program, case, data, entrant)
    return ours, theirs


def report(races: list[tuple[Case, Entrant, Entrant]], with_funwave: bool) -> str:
    header = ["Case", "`sgn`'s grid", "Error", "CPU, wall seconds"]
    if with_funwave:
        header += ["FUNWAVE's grid", "Error", "CPU, wall seconds", "Faster: CPU", "Faster: wall", "Target"]
    rows, settings = [], []
    for case, ours, theirs in races:
        rows.append([case.title, *ours.cells(case.sgn["sgn_n"])])
        if with_funwave:
            rows[-1] += [*theirs.cells(case.funwave_cells), *map(ratio_text, np.divide(theirs.times, ours.times).T),
                         f"{case.target:g}×"]
        summary = ours.result["summary"]
        settings.append([case.title, f"`{' '.join(option_words(case.sgn))}`", str(summary["steps"]),
                         f"{summary['step_seconds']:.3g}"])
    return "\n".join([markdown(header, rows),
                      markdown(["Case", "`sgn`'s settings", "Steps", "Time loop, seconds"], settings)])


def main() -> int:
    parser = argument_parser(__doc__, "funwave")
    parser.add_argument("data", type=Path, help="the folder of measurements, with a folder for each data set")
    parser.add_argument("--funwave", type=Path, metavar="EXECUTABLE",
                        help="a serial, Cartesian build of FUNWAVE-TVD; without it sgn is timed alone")
    parser.add_argument("--only", nargs="+", choices=LABORATORY, default=list(LABORATORY), metavar="CASE",
                        help="some of the cases: " + ", ".join(LABORATORY))
    arguments = parser.parse_args()
    funwave = arguments.funwave and arguments.funwave.resolve()
    if funwave and not (funwave.is_file() and os.access(funwave, os.X_OK)):
        parser.error(f"{arguments.funwave} is not an executable file")
    cases = [LABORATORY[name] for name in arguments.only]
    missing = sorted({case.data for case in cases if not (arguments.data / case.data).is_dir()})
    if missing:
        parser.error(f"{arguments.data} has no folder {', '.join(missing)}; see docs/validation.md, or use --only")

    program, races, faults = Program(arguments.sgn), [], []
    for case in cases:
        rounds = 1 if arguments.quick else 5 if len(case.funwave_cells) == 1 else 3
        try:
            ours, theirs = race(program, funwave, case, arguments.data, rounds)
        except (RunFailed, OSError, ValueError) as error:
            faults.append(f"{case.title}: {error}")
            continue
        races.append((case, ours, theirs))
        if funwave and not ours.error <= theirs.error:
            faults.append(f"{case.title}: sgn's error of {ours.error:.4f} is not within FUNWAVE's {theirs.error:.4f}")
    publish(report(races, bool(funwave)), arguments.output / "funwave.md")
    (arguments.output / "commands.txt").write_text("".join(
        f"# {case.title}\n{shlex.join(['sgn', 'run', *option_words(sgn_options(case))])}\n" for case in cases))
    for fault in faults:
        print(f"FAILED: {fault}", file=sys.stderr)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())

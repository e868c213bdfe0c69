#!/usr/bin/env python3
"""Times a real harbour, the shoreline, two ranks and an earlier release. Keep the machine otherwise idle."""
import os
import sys
import tempfile
from dataclasses import replace
from pathlib import Path
from typing import Any, Callable

import numpy as np
from common import Program, RunFailed, argument_parser, progress, read_fields
from speed_cost import CONSTRAINTS, bump, logged
from suite import Bench, Results
from timing import fresh_folder, grid_text, markdown, publish, ratio_text, timed

HARBOUR: dict[str, Any] = dict(
    sgn_min_depth=3, sgn_boundary="wall", sgn_constraint="pressure", sgn_output="harbour.nc",
    sgn_zeta="0.2*exp(-((x-850)^2 + (y-1430)^2)/130^2)", sgn_output_interval=30)


def rounds(bench: Bench, label: str, *contenders: Callable[[], Results]) -> list[list[Results]]:
    """Each contender's runs. They take turns, so that a change in the machine's speed meets them all."""
    turns = [[run() for run in contenders] for _ in progress(label, range(1 if bench.quick else 7))]
    return [list(runs) for runs in zip(*turns)]


def step_seconds(runs: list[Results]) -> Any:
    return np.array([run["step_seconds"] / run["steps"] for run in runs])


def step_cells(runs: list[Results]) -> list[str]:
    return [f"{runs[0]['iterations'] / runs[0]['solves']:.1f}", f"{np.median(step_seconds(runs)):.3g}"]


def harbour(bench: Bench) -> str:
    """The harbour of docs/beds.md, as whole processes. The difference is between the final surfaces, relative."""
    points, duration = ((64, 48), 30) if bench.quick else ((192, 144), 90)

    def run(program: Program, **options: Any) -> Results:
        times: list[tuple[float, float]] = []
        with fresh_folder() as folder:
            with timed(times):
                summary = program.execute(folder, "run", sgn_depth_file=bench.arguments.harbour.resolve(),
                                          sgn_n=points, ts_max_time=duration, **HARBOUR, **options)
            return {**summary, "times": times[0], "zeta": read_fields(folder / "harbour.nc")["zeta"][-1]}

    release, ours = rounds(bench, "harbour", lambda: run(Program(bench.arguments.release)),
                           lambda: run(bench.sgn, sgn_accuracy=1e-3))
    before, after = (np.array([run["times"] for run in runs]) for runs in (release, ours))
    difference = np.abs(ours[0]["zeta"] - release[0]["zeta"]).max() / np.abs(release[0]["zeta"]).max()
    seconds = ["{:.3g}, {:.3g}".format(*np.median(times, axis=0)) for times in (before, after)]
    return markdown(
        [f"The harbour, {grid_text(points)}", "Steps", "CPU, wall seconds", "Difference", "Faster: CPU",
         "Faster: wall"],
        [["The release's defaults", str(release[0]["steps"]), seconds[0], "", "", ""],
         ["`-sgn_accuracy 1e-3`", str(ours[0]["steps"]), seconds[1], f"{difference:.1e}",
          *map(ratio_text, (before / after).T)]])


def island(bench: Bench, n: int, steps: int, land: bool = True, **options: Any) -> Results:
    """Standing waves between walls, round a hill that leaves 8% of the box dry, or without land is half as high.

    The shoreline measures its residual against the flow's energy, a looser test. The two tolerances
    bring the counts of iterations close.
    """
    length = n / 2
    return bench.sgn.summary(
        "run", sgn_n=(n, n), sgn_length=(length, length), sgn_boundary="wall", sgn_gravity=1,
        sgn_shoreline=land or None,
        sgn_depth=f"1 - {1.5 if land else 0.75}*exp(-((x - {length / 2})^2 + (y - {length / 2})^2)/{length / 4}^2)",
        sgn_zeta="0.05*cos(pi*x/8)*cos(pi*y/16)", sgn_constraint="pressure", ksp_rtol=1e-4 if land else 1e-2,
        ts_dt=0.1, ts_max_time=steps / 10, sgn_fftw_planning="estimate" if bench.quick else "measure", memory_view=True,
        **options)


def bytes_a_point(runs: list[Results], n: int) -> str:
    """The peak of the whole process, libraries included, summed over the ranks."""
    return f"{logged(runs[0], r'^Maximum .* process memory: +total ([^ ]+)') / n**2:.0f}"


def shoreline(bench: Bench) -> str:
    """An RK4 step with land, against the same grid without."""
    n, steps = (64, 4) if bench.quick else (512, 16)
    wet, dry = rounds(bench, "shoreline", lambda: island(bench, n, steps, land=False), lambda: island(bench, n, steps))
    return markdown([f"{n}² between walls", "Iterations a solve", "Seconds a step", "Cost"],
                    [["Without land", *step_cells(wet), ""],
                     ["With the shoreline", *step_cells(dry), ratio_text(step_seconds(dry) / step_seconds(wet))]])


def ranks(bench: Bench) -> str:
    """The same step with land on two ranks against one, and its memory."""
    n, steps = (64, 4) if bench.quick else (1024, 5)
    one, two = rounds(bench, "ranks", lambda: island(bench, n, steps), lambda: island(bench, n, steps, ranks=2))
    return markdown([f"{n}² with land", "Iterations a solve", "Seconds a step", "Peak bytes a point", "Faster"],
                    [["One rank", *step_cells(one), bytes_a_point(one, n), ""],
                     ["Two ranks", *step_cells(two), bytes_a_point(two, n),
                      ratio_text(step_seconds(one) / step_seconds(two))]])


def smooth(bench: Bench) -> str:
    """An RK4 step of B2, against the release's."""
    n, steps = (64, 4) if bench.quick else (256, 40)
    earlier, rows = replace(bench, sgn=Program(bench.arguments.release)), []
    for constraint in CONSTRAINTS:
        release, ours = rounds(bench, f"B2, {constraint}", lambda: bump(earlier, n, steps, sgn_constraint=constraint),
                               lambda: bump(bench, n, steps, sgn_constraint=constraint))
        rows.append([constraint, *step_cells(release), *step_cells(ours),
                     ratio_text(step_seconds(release) / step_seconds(ours))])
    return markdown([f"B2, {n}²", "The release: iterations a solve", "Seconds a step", "This build: iterations a solve",
                     "Seconds a step", "Faster"], rows)


# Each table, and the arguments that it cannot do without.
TABLES: dict[str, tuple[Callable[[Bench], str], tuple[str, ...]]] = {
    "harbour": (harbour, ("release", "harbour")),
    "shoreline": (shoreline, ()),
    "ranks": (ranks, ()),
    "smooth": (smooth, ("release",)),
}


def main() -> int:
    parser = argument_parser(__doc__, "speed_real")
    parser.add_argument("--release", type=Path, metavar="EXECUTABLE", help="an earlier sgn to compare with")
    parser.add_argument("--harbour", type=Path, metavar="FILE", help="kahului_sample_1s.tt2; see docs/beds.md")
    parser.add_argument("--only", nargs="+", choices=TABLES, metavar="NAME", help="some of: " + ", ".join(TABLES))
    arguments = parser.parse_args()
    for path in (arguments.release, arguments.harbour):
        if path and not path.is_file():
            parser.error(f"{path} is not a file")
    bench, tables, status = Bench(Program(arguments.sgn), arguments.output, arguments.quick, arguments), [], 0
    with tempfile.TemporaryDirectory(prefix="sgn-plans-") as cache:
        os.environ["XDG_CACHE_HOME"] = cache
        for name in arguments.only or TABLES:
            table, needs = TABLES[name]
            missing = [f"--{need}" for need in needs if not getattr(arguments, need)]
            if missing:
                print(f"  {name}: left out, since it needs {' and '.join(missing)}", file=sys.stderr)
                status |= bool(arguments.only)
                continue
            try:
                tables.append(table(bench))
            except RunFailed as failure:
                print(f"FAILED: {failure}", file=sys.stderr)
                status = 1
    publish("\n".join(tables), arguments.output / "speed_real.md")
    return status


if __name__ == "__main__":
    sys.exit(main())

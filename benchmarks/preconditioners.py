"""Sets PETSc's own preconditioners beside the FFT ones, in iterations and CPU time, and prints the table of
docs/tuning.md."""
import re
import resource
import statistics
from typing import Any

from cases import B2
from common import ROOT, Program, RunFailed, argument_parser, progress

PAGE = ROOT / "docs" / "tuning.md"
FIRST_HEADING = "Preconditioner"


def solvers() -> dict[str, dict[str, Any]]:
    rows: dict[str, dict[str, Any]] = {"Q Qᵀ": {}, "A, in the velocity form": dict(sgn_constraint="velocity")}
    for name in ("none", "jacobi", "icc", "lu", "gamg"):
        rows[f"`{name}`"] = dict(pc_type=name)
    for name in ("icc", "lu", "cholesky", "gamg", "hypre"):
        rows[f"`{name}`, reused"] = dict(pc_type=name, ksp_reuse_preconditioner=True)
    rows["`cholesky`, reused"]["pc_factor_mat_ordering_type"] = "nd"
    return rows


def cases(quick: bool) -> dict[str, dict[str, Any]]:
    n, steps, duration = (96, 10, 20) if quick else (128, 40, 70)
    flume = dict(case="dingemans_wavemaker.opts", sgn_n=320, ksp_rtol=1e-3, ts_max_time=duration)
    bump = dict(B2.options, sgn_n=(n, n), ts_dt=0.02, ts_max_time=0.02 * steps, ksp_rtol=1e-6)
    return {f"Flume, {duration} s": flume, f"B2, {n}², {steps} steps": bump}


def timed(sgn: Program, options: dict[str, Any]) -> tuple[float, float]:
    """Iterations a solve, and the CPU seconds of the whole process."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    summary = sgn.summary("run", **{"sgn_constraint": "pressure", "sgn_fftw_planning": "estimate", **options})
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    seconds = after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime
    return summary["iterations"] / max(summary["solves"], 1), seconds


def column(sgn: Program, name: str, case: dict[str, Any], repeats: int) -> list[str]:
    """A cell for each solver. Starting the program is not counted, but setting a preconditioner up is."""
    start = statistics.median(timed(sgn, dict(case, ts_max_steps=0))[1] for _ in range(3))
    cells = []
    for options in progress(name, list(solvers().values())):
        try:
            iterations, seconds = zip(*(timed(sgn, {**case, **options}) for _ in range(repeats)))
            cells.append(f"{iterations[0]:.1f} | {statistics.median(seconds) - start:.2f}")
        except RunFailed as failure:
            if options.get("pc_type") != "hypre" or failure.status != 2:
                raise
            cells.append("not in this PETSc | ")
    return cells


def main() -> None:
    parser = argument_parser(__doc__, "preconditioners")
    parser.add_argument("--repeats", type=int, default=3, metavar="N", help="runs for each median (default: 3)")
    parser.add_argument("--update", action="store_true", help="also replace the table in docs/tuning.md")
    arguments = parser.parse_args()
    if arguments.repeats < 1:
        parser.error("--repeats must be at least 1")
    sgn, chosen = Program(arguments.sgn), cases(arguments.quick)
    columns = [column(sgn, name, case, arguments.repeats) for name, case in chosen.items()]
    rows = [[FIRST_HEADING, *(f"{name}: iterations | CPU seconds" for name in chosen)],
            ["---"] * (1 + 2 * len(chosen)), *zip(solvers(), *columns)]
    table = "".join(f"| {' | '.join(row)} |\n" for row in rows)
    print(table, end="")
    arguments.output.mkdir(parents=True, exist_ok=True)
    (arguments.output / "table.md").write_text(table, encoding="utf-8")
    if arguments.update:
        old = re.compile(rf"^\| {FIRST_HEADING} \|.*\n(\|.*\n)*", re.MULTILINE)
        page, found = old.subn(lambda _: table, PAGE.read_text(encoding="utf-8"))
        if found != 1:
            parser.error(f"{PAGE} must have one table whose first heading is {FIRST_HEADING}")
        PAGE.write_text(page, encoding="utf-8")


if __name__ == "__main__":
    main()

#!/usr/bin/env python3
"""The error that -sgn_accuracy reaches on the smooth shipped cases, and its steps against those of a fixed step."""
import sys
from typing import Any

import numpy as np
from common import ROOT, Array, Program, RunFailed, argument_parser
from timing import markdown, publish

ACCURACIES = (1e-2, 1e-4, 1e-6, 1e-8)
ORDER = 4  # of RK4

# Each case's final time, its other changes, and how many of the accuracies it is run for unless --all is given.
CASES: dict[str, tuple[float, dict[str, Any], int]] = {
    "soliton_1d": (50, {}, 4),
    "henderson": (1.5, {}, 4),
    "wall_reflection": (70, {}, 3),
    "composite_beach": (28, {}, 3),
    "dingemans_wavemaker": (70, {}, 2),
    "shelf": (125, {}, 2),
    "shelf_high": (125, dict(sgn_n=2048), 2),
    "soliton_2d": (20, dict(sgn_n=(96, 96)), 2),
    "bump_2d": (1.6, dict(sgn_n=(96, 96)), 2),
}


def run(program: Program, name: str, **options: Any) -> tuple[Array, int]:
    """The surface at the start and the end, and the steps. The filter is left out, since it acts once a step."""
    end, changes, _ = CASES[name]
    records = dict(sgn_output_interval=end)
    if "sgn_gauge_interval" in (ROOT / "options" / f"{name}.opts").read_text(encoding="utf-8"):
        records["sgn_gauge_interval"] = end
    result = program.run(f"{name}.opts", ts_max_time=end, sgn_dealias="two_thirds", **records, **changes, **options)
    return result["zeta"], result["summary"]["steps"]


def error_of(zeta: Array, reference: Array) -> float:
    return float(np.abs(zeta[-1] - reference[-1]).max() / np.abs(reference).max())


def fixed_steps(program: Program, name: str, reference: Array, accuracy: float, steps: int) -> int:
    """The fewest equal steps that were found to meet the accuracy, in a search that starts from some number."""
    enough, too_few = 8 * steps, 0
    while enough > max(1.1 * too_few, too_few + 1):
        try:
            zeta, _ = run(program, name, sgn_accuracy=accuracy, ts_dt=CASES[name][0] / steps)
            ratio = error_of(zeta, reference) / accuracy
        except RunFailed:
            ratio = 10
        enough, too_few = (steps, too_few) if ratio <= 1 else (enough, steps)
        guess = steps * np.clip(ratio ** (1 / ORDER), 0.5, 2)
        steps = int(np.clip(guess, np.ceil(1.08 * too_few), enough / 1.08))
        steps = max(steps, too_few + 1)
    return enough


def row(program: Program, name: str, accuracies: tuple[float, ...]) -> list[str]:
    reference, _ = run(program, name, sgn_accuracy=accuracies[-1] / 20)
    cells = [f"`{name}`"]
    for accuracy in accuracies:
        zeta, steps = run(program, name, sgn_accuracy=accuracy)
        fixed = fixed_steps(program, name, reference, accuracy, steps)
        cells.append(f"{error_of(zeta, reference) / accuracy:.2f}, {steps / fixed:.2f}")
    print("  ".join(cells), file=sys.stderr, flush=True)
    return cells + [""] * (len(ACCURACIES) - len(accuracies))


def main() -> int:
    parser = argument_parser(__doc__, "accuracy")
    parser.add_argument("--only", nargs="+", choices=CASES, metavar="CASE", help="some of: " + ", ".join(CASES))
    parser.add_argument("--all", action="store_true", help="every accuracy for every case, which takes far longer")
    arguments = parser.parse_args()
    program = Program(arguments.sgn)
    rows = [row(program, name, ACCURACIES[:2 if arguments.quick else None if arguments.all else CASES[name][2]])
            for name in arguments.only or (["henderson"] if arguments.quick else CASES)]
    header = ["Case", *(f"E = {accuracy:.0e}".replace("e-0", "e-") for accuracy in ACCURACIES)]
    publish(markdown(header, rows), arguments.output / "accuracy.md")
    return 0


if __name__ == "__main__":
    sys.exit(main())

#!/usr/bin/env python3
"""Runs the validation cases, prints their errors and draws the model against the data.

docs/validation.md says where to get the measurements and how to lay out their folder.
"""
import json
import sys
from dataclasses import asdict
from pathlib import Path
from typing import Callable

from common import Program, RunFailed, argument_parser
from laboratory import bar, beach, bores, islands, run_up, shoals, slide, solitary, surf
from laboratory.bench import Bench, Score

# Each case's folder of measurements, its dimension and its comparison.
STUDIES: dict[str, tuple[str, int, Callable[[Bench], list[Score]]]] = {
    "dingemans": ("dingemans", 1, bar.wave_train),
    "dingemans_wavemaker": ("dingemans", 1, bar.wavemaker),
    "henderson": ("henderson", 1, solitary.collision),
    "favre_bore": ("favre_treske", 1, bores.leading_crest),
    "composite_beach": ("composite_beach", 1, beach.case_a),
    "wall_reflection": ("numerical_wall_reflection", 1, solitary.reflection),
    "synolakis": ("synolakis_runup", 1, run_up.plane_beach),
    "hansen_svendsen": ("hansen_svendsen", 1, surf.regular),
    "mase_kirby": ("mase_kirby", 1, surf.irregular),
    "whalin": ("whalin", 2, shoals.whalin),
    "berkhoff": ("berkhoff", 2, shoals.berkhoff),
    "conical_island": ("conical_island", 2, islands.cone),
    "monai_valley": ("monai_valley", 2, islands.monai),
    "enet_grilli": ("enet_grilli", 2, slide.rigid_slide),
}


def main() -> int:
    parser = argument_parser(__doc__, "validation")
    parser.add_argument("data", type=Path, help="the folder of measurements, with a folder for each data set")
    parser.add_argument("--1d", dest="quick", action="store_true", help="only the 1D cases, as with --quick")
    parser.add_argument("--only", action="append", choices=STUDIES, metavar="CASE",
                        help=f"run this case; may be repeated ({', '.join(STUDIES)})")
    parser.add_argument("--ranks", type=int, default=2, metavar="N", help="MPI ranks for the 2D cases (default: 2)")
    parser.add_argument("--refine", type=float, default=1, metavar="FACTOR",
                        help="divide each case's cell size and time step by this")
    arguments = parser.parse_args()
    if arguments.ranks < 1 or not 0.25 <= arguments.refine <= 16:
        parser.error("--ranks must be 1 or more, and --refine from 0.25 to 16")
    names = [name for name in arguments.only or STUDIES if STUDIES[name][1] == 1 or not arguments.quick]
    missing = sorted({STUDIES[name][0] for name in names if not (arguments.data / STUDIES[name][0]).is_dir()})
    if missing:
        parser.error(f"{arguments.data} has no folder {', '.join(missing)}; see docs/validation.md, or use --only")
    if not names:
        parser.error("--1d leaves none of the cases that --only names")

    program, results, failed = Program(arguments.sgn), {}, []
    arguments.output.mkdir(parents=True, exist_ok=True)
    for name in names:
        folder, dimension, compare = STUDIES[name]
        bench = Bench(program, name, arguments.data / folder, arguments.output,
                      arguments.ranks if dimension == 2 else 1, arguments.refine)
        print(name, flush=True)
        try:
            scores = compare(bench)
        except (RunFailed, OSError, ValueError) as error:
            print(f"  FAILED: {error}", flush=True)
            failed.append(name)
            continue
        print(*(f"  {score}" for score in scores), f"  {bench.seconds:.1f} s on {bench.ranks} rank(s)", sep="\n",
              flush=True)
        results[name] = {"seconds": bench.seconds,
                         "scores": [{**asdict(score), "known_miss": score.known_miss} for score in scores]}
        if any(score.failed for score in scores):
            failed.append(name)
    (arguments.output / "validation.json").write_text(json.dumps(results, indent=1) + "\n")
    if failed:
        print(f"failed: {', '.join(failed)}", file=sys.stderr)
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())

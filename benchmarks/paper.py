#!/usr/bin/python3
"""Regenerates every numerical figure of Feng, Shirokoff and Choi (arXiv:2506.16045).

Each experiment draws its pictures and adds its numbers to results.json. docs/paper.md sets them beside the paper's.
"""
import json
import sys

import paper_solver
import paper_waves
from common import Program, RunFailed, argument_parser
from paper_solver import Bench

EXPERIMENTS = {experiment.__name__: experiment for experiment in (
    paper_solver.stability,
    paper_solver.eigenvalues,
    paper_solver.contrast,
    paper_solver.slope,
    paper_solver.clock,
    paper_solver.coefficients,
    paper_solver.ellipses,
    paper_solver.bump_spectrum,
    paper_waves.convergence,
    paper_waves.shelves,
    paper_waves.bump,
)}


def main() -> int:
    parser = argument_parser(__doc__, "paper")
    parser.add_argument("--only", nargs="+", choices=EXPERIMENTS, default=list(EXPERIMENTS), metavar="NAME",
                        help="some of the experiments: " + ", ".join(EXPERIMENTS))
    arguments = parser.parse_args()
    bench = Bench(Program(arguments.sgn), arguments.output, arguments.quick)
    arguments.output.mkdir(parents=True, exist_ok=True)
    results = {}
    for number, name in enumerate(arguments.only, 1):
        experiment = EXPERIMENTS[name]
        print(f"[{number}/{len(arguments.only)}] {name}: {(experiment.__doc__ or '').splitlines()[0]}", flush=True)
        try:
            results[name] = experiment(bench)
        except RunFailed as failure:
            print(failure, file=sys.stderr)
            return 1
        for key, value in results[name].items():
            print(f"  {key}: {value}", flush=True)
        (arguments.output / "results.json").write_text(json.dumps(results, indent=1) + "\n")
    for claim in bench.failed:
        print(f"FAILED: {claim}", file=sys.stderr)
    return 1 if bench.failed else 0


if __name__ == "__main__":
    sys.exit(main())

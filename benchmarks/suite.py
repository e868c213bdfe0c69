"""A list of experiments, each of which draws its pictures and adds its numbers to results.json."""
import argparse
import json
import sys
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Callable, Sequence

from common import Program, RunFailed

Results = dict[str, Any]


@dataclass
class Bench:
    """The program, the folder for pictures, and the claims that did not hold. No claim here rests on a timing."""
    sgn: Program
    output: Path
    quick: bool
    arguments: argparse.Namespace
    failed: list[str] = field(default_factory=list)

    def expect(self, holds: bool, claim: str) -> None:
        if not holds:
            self.failed.append(claim)


def rounded(value: float, digits: int = 3) -> float:
    return float(f"{value:.{digits}g}")


Experiment = Callable[[Bench], Results]


def run_suite(parser: argparse.ArgumentParser, experiments: Sequence[Experiment]) -> int:
    """Adds --only to the parser, runs what the command line selects, and returns the exit status."""
    named = {experiment.__name__: experiment for experiment in experiments}
    parser.add_argument("--only", nargs="+", choices=named, default=list(named), metavar="NAME",
                        help="some of the experiments: " + ", ".join(named))
    arguments = parser.parse_args()
    bench = Bench(Program(arguments.sgn), arguments.output, arguments.quick, arguments)
    arguments.output.mkdir(parents=True, exist_ok=True)
    results = {}
    for number, name in enumerate(arguments.only, 1):
        print(f"[{number}/{len(arguments.only)}] {name}: {(named[name].__doc__ or '').splitlines()[0]}", flush=True)
        try:
            results[name] = named[name](bench)
        except RunFailed as failure:
            print(failure, file=sys.stderr)
            return 1
        for key, value in results[name].items():
            print(f"  {key}: {value}", flush=True)
        (arguments.output / "results.json").write_text(json.dumps(results, indent=1) + "\n")
    for claim in bench.failed:
        print(f"FAILED: {claim}", file=sys.stderr)
    return 1 if bench.failed else 0

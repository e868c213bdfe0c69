#!/usr/bin/env python3
"""Measures sgn's speed and memory, for docs/performance.md and docs/tuning.md. Keep the machine otherwise idle."""
import os
import sys
import tempfile

import speed_cost
import speed_precision
from common import argument_parser
from suite import run_suite

EXPERIMENTS = (
    speed_precision.peers,
    speed_precision.work_precision,
    speed_cost.step_cost,
    speed_cost.solver_options,
    speed_cost.cold_solves,
    speed_cost.sizes,
    speed_cost.ranks,
)


def main() -> int:
    parser = argument_parser(__doc__, "speed")
    parser.add_argument("--peer", nargs=2, action="append", default=[], metavar=("CASE", "EXECUTABLE"),
                        help="time another program on S1, S2 or B2; it must write its final surface to surface.csv, "
                             "as a header and then x[,y],zeta on a uniform grid; may be repeated")
    for case, executable in parser.parse_known_args()[0].peer:
        if case not in speed_precision.RIVALS:
            parser.error(f"--peer takes the case {', '.join(speed_precision.RIVALS)}, not {case}")
        if not os.path.isfile(executable) or not os.access(executable, os.X_OK):
            parser.error(f"{executable} is not an executable file")
    with tempfile.TemporaryDirectory(prefix="sgn-plans-") as cache:
        os.environ["XDG_CACHE_HOME"] = cache
        return run_suite(parser, EXPERIMENTS)


if __name__ == "__main__":
    sys.exit(main())

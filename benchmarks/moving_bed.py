#!/usr/bin/env python3
"""The cost of a bed that moves, over that of the same waves on a still bed, in CPU seconds."""
import resource
from typing import Any

from common import Program, argument_parser

BUMP = "0.2*exp(-((x - 12 - {})^2 + (y - 16)^2)/8)"
BEDS: dict[str, dict[str, Any]] = {
    "still": {"sgn_depth": "1 - " + BUMP.format(0)},
    "sliding": {"sgn_depth": 1, "sgn_uplift": BUMP.format("0.2*t")},
    "stopped": {"sgn_depth": 1, "sgn_uplift": BUMP.format("0.2*min(t, 0.02)")},
}


def cpu_seconds(program: Program, **options: Any) -> float:
    before = resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime
    program.summary("run", **options)
    return resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime - before


def main() -> None:
    parser = argument_parser(__doc__, "moving_bed")
    parser.add_argument("--scheme", default="rk4", help="the -ts_type (default: rk4)")
    arguments = parser.parse_args()
    program = Program(arguments.sgn)
    common = {"sgn_n": (96, 96), "sgn_length": (32, 32), "sgn_zeta": "0.1*exp(-((x - 16)^2 + (y - 16)^2)/4)",
              "ts_type": arguments.scheme, "ts_dt": 0.02, "ksp_rtol": 1e-8, "sgn_fftw_planning": "estimate"}
    seconds: dict[str, list[float]] = {name: [] for name in BEDS}
    set_up = cpu_seconds(program, **common, **BEDS["still"], ts_max_time=0)
    for _ in range(2 if arguments.quick else 7):
        for name, bed in BEDS.items():
            seconds[name].append(cpu_seconds(program, **common, **bed, ts_max_time=3) - set_up)
    for name, times in seconds.items():
        print(f"{name:<10}{min(times):6.2f} s   {min(times) / min(seconds['still']):.2f} times the still bed")


if __name__ == "__main__":
    main()

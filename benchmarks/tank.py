#!/usr/bin/env python3
"""Measures the wavemaker and the sponges against linear theory, for the tables of docs/tank.md."""
import argparse
from pathlib import Path
from typing import Any

import numpy as np

from common import ROOT, Program

SMALL = 1e-5


def flume(kh: float, dispersion: float = 1, zone: float = 1, sponge: float = 2, points: int = 12) -> dict[str, Any]:
    """The zone, three wavelengths of open water and a sponge. Gravity and depth are 1; widths are in wavelengths."""
    wavelength = 2 * np.pi / kh
    period = wavelength * np.sqrt((3 + dispersion * kh**2) / (3 + (dispersion - 1) * kh**2))
    return dict(sgn_gravity=1, sgn_depth=1, sgn_dispersion=dispersion, sgn_n=round((zone + 3 + sponge) * points),
                sgn_origin=-zone * wavelength, sgn_length=(zone + 3 + sponge) * wavelength, sgn_boundary="wall",
                sgn_wave_zone=(-zone * wavelength, 0), sgn_sponge_x=(0, sponge * wavelength), sgn_wave_period=period,
                sgn_gauge_x=wavelength * np.linspace(0.2, 2.8, 14), sgn_gauge_output="gauges.csv",
                ts_max_time=100 * period)


def first_harmonic(program: Program, options: dict[str, Any], amplitude: float, steps: int | None = None) -> Any:
    """Its complex amplitude at each gauge over the last ten periods, relative to the one asked for."""
    period = options["sgn_wave_period"]
    gauges = program.run(**options, sgn_wave_amplitude=amplitude, ts_dt=period / steps if steps else None)["gauges"]
    late = gauges[gauges[:, 0] > 90 * period]
    harmonics = np.exp(2j * np.pi / period * np.outer(late[:, 0], [-1, 1]))
    return 2 * np.linalg.lstsq(harmonics, late[:, 1:], rcond=None)[0][0] / amplitude


def regular(program: Program, kh: float, steps: int | None = None, **shape: Any) -> str:
    """Splits small waves into one that runs right and one that runs left."""
    options = flume(kh, **shape)
    phasors = first_harmonic(program, options, SMALL, steps)
    waves = np.exp(1j * kh * np.outer(options["sgn_gauge_x"], [1, -1]))
    right, left = np.abs(np.linalg.lstsq(waves, phasors, rcond=None)[0])
    return f"amplitude {right - 1:+.3%}, reflection {left / right:.3%}"


def sea(program: Program, seeds: int) -> None:
    options = flume(0.5, 1.159, points=40)
    options.update(sgn_wave_type="jonswap", sgn_wave_height=SMALL, sgn_gauge_x=20)
    period = options["sgn_wave_period"]
    options.update(ts_max_time=410 * period, sgn_gauge_interval=period / 20)
    records = [program.run(**options, sgn_wave_seed=seed)["gauges"][200:, 1] for seed in range(1, seeds + 1)]
    for periods in (50, 100, 200, 400):
        errors = np.array([4 * record[:20 * periods].std() / SMALL - 1 for record in records])
        print(f"JONSWAP over {periods} periods, {seeds} seeds: error in Hs {np.sqrt(np.mean(errors**2)):.1%} RMS, "
              f"{np.abs(errors).max():.1%} at worst")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sgn", type=Path, default=ROOT / "build" / "sgn", metavar="PATH",
                        help="the program (default: build/sgn)")
    program = Program(parser.parse_args().sgn)
    trials: list[dict[str, Any]] = [
        *(dict(kh=kh, dispersion=dispersion) for dispersion in (1, 1.159) for kh in (0.3, 0.5, 1, 1.5, 2)),
        *(dict(kh=2, zone=zone, points=points) for zone, points in ((2, 6), (1, 8), (0.5, 20))),
        *(dict(kh=2, steps=steps) for steps in (20, 14, 10)),
        *(dict(kh=2, sponge=sponge) for sponge in (1, 0.5)),
    ]
    for trial in trials:
        label = ", ".join(f"{key} = {value}" for key, value in trial.items())
        print(f"{label:<36}{regular(program, **trial)}", flush=True)
    for amplitude in (0.05, 0.1):
        error = np.abs(first_harmonic(program, flume(1, zone=2, points=32), amplitude)).mean() - 1
        print(f"kh = 1, zone = 2, points = 32, amplitude {amplitude}: first harmonic {error:+.1%}")
    sea(program, 20)


if __name__ == "__main__":
    main()

#!/usr/bin/env python3
"""Measures records, steady waves and directional seas, and their cost, for the tables of docs/tank.md."""
import argparse
import os
import tempfile
from pathlib import Path
from typing import Any

import numpy as np

from common import ROOT, Array, Program

UNIT: dict[str, Any] = dict(sgn_gravity=1, sgn_depth=1)
FLUME: dict[str, Any] = dict(UNIT, sgn_n=512, sgn_length=100, sgn_boundary="wall", sgn_wave_zone=(0, 40),
                             sgn_sponge_x=(0, 30))


def play(program: Program, time: Array, zeta: Array, end: float) -> dict[str, Any]:
    with tempfile.TemporaryDirectory(prefix="sgn-") as folder:
        path = Path(folder) / "record.csv"
        np.savetxt(path, np.transpose([time, zeta]), delimiter=",", fmt="%.8f")
        return program.run(**FLUME, sgn_wave_file=path, ts_max_time=end, sgn_gauge_x=40, sgn_gauge_output="gauges.csv")


def records(program: Program) -> None:
    time = np.arange(0, 30, 0.05)
    trials = {f"solitary wave of {height}, crest at t = {crest}":
              height / np.cosh(np.sqrt(0.75 * height) * (time - crest))**2
              for height, crest in ((0.05, 8), (0.05, 2), (0.2, 15))}
    trials.update({f"sine of {height}, period {period}": height * np.sin(2 * np.pi * time / period)
                   for height, period in ((0.01, 20), (0.01, 10), (0.1, 10))})
    for label, zeta in trials.items():
        clock, made = play(program, time, zeta, time[-1])["gauges"].T
        print(f"{label}: error {np.abs(made - np.interp(clock, time, zeta)).max() / zeta.max():.1%} of the crest")


def steady(program: Program) -> None:
    for height, period, wavelength, dispersion, points in ((0.25, 7, 6.2, 1.159, 24), (0.25, 10, 9.6, 1, 24),
                                                           (0.25, 20, 21, 1, 48), (0.5, 10, 10, 1.159, 32)):
        zeta = program.run(
            **UNIT, sgn_dispersion=dispersion, sgn_n=13 * points, sgn_origin=-wavelength, sgn_length=13 * wavelength,
            sgn_boundary="wall", sgn_wave_zone=(-wavelength, 0), sgn_sponge_x=(0, 2 * wavelength),
            sgn_wave_type="steady", sgn_wave_height=height, sgn_wave_period=period, ts_max_time=50 * period,
            sgn_gauge_x=wavelength * np.linspace(0, 10, 71), sgn_gauge_interval=period / 100,
            sgn_gauge_output="gauges.csv")["gauges"][-100:, 1:]
        print(f"steady, height {height}, period {period}, a_d = {dispersion}, {points} points: "
              f"error in height {np.abs(np.ptp(zeta, axis=0) / height - 1).max():.1%}, mean level {zeta.mean():.2g}")


def basin(sides: str, refinement: int = 1) -> dict[str, Any]:
    """Four peak wavelengths wide."""
    return dict(UNIT, sgn_n=(64 * refinement, 32 * refinement), sgn_origin=(-26, 0), sgn_length=(130, 104),
                sgn_boundary=("wall", sides), sgn_wave_zone=(-26, 0), sgn_sponge_x=(0, 52), sgn_wave_height=0.01,
                sgn_wave_period=26, ts_dt=1 / refinement)


def seas(program: Program, seeds: int) -> None:
    """The directions are those of the energy's flux, and of a normal distribution with the velocity's variances."""
    for kind, sides, angle, spread in (("jonswap", "periodic", 20, 10), ("tma", "periodic", 20, 30),
                                       ("jonswap", "wall", 0, 25)):
        errors = []
        for seed in range(1, seeds + 1):
            run = program.run(**basin(sides), sgn_wave_type=kind, sgn_wave_angle=angle, sgn_wave_spread=spread,
                              sgn_wave_seed=seed, ts_max_time=2900, sgn_output_interval=4)
            zeta, u, v = (run[name][run["time"] > 300][..., (run["x"] > 0) & (run["x"] < 52)]
                          for name in ("zeta", "u", "v"))
            mean = np.arctan2(np.mean(zeta * v), np.mean(zeta * u))
            cosine = 1 - 2 * np.mean((v * np.cos(mean) - u * np.sin(mean))**2) / np.mean(u**2 + v**2)
            heights = 400 * zeta.std(axis=0)[slice(4, -4) if sides == "wall" else slice(None)]
            errors.append([heights.mean() - 1, heights.std(), np.degrees(mean) - angle,
                           np.degrees(np.sqrt(-np.log(cosine) / 2)) - spread])
        print("{}, {}, {} +- {}: at worst Hs {:.1%}, its scatter {:.1%}, mean {:.1f} and spread {:.1f} degrees".format(
            kind, sides, angle, spread, *np.abs(errors).max(axis=0)), flush=True)


def cost(program: Program) -> None:
    for rows in (10**5, 10**6):
        time, start = 0.05 * np.arange(rows), os.times().children_user
        play(program, time, 0.01 * np.sin(time / 2), 1)
        print(f"{rows} rows: {os.times().children_user - start:.2f} s of CPU time")
    for spread in (0, 20):
        for count in (64, 640, 4096):
            start = os.times().children_user
            program.summary("run", **basin("periodic", 4), sgn_wave_type="jonswap", sgn_wave_spread=spread,
                            sgn_wave_components=count, ts_max_time=100)
            print(f"spread {spread}, {count} components: {os.times().children_user - start:.2f} s of CPU time")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sgn", type=Path, default=ROOT / "build" / "sgn", metavar="PATH",
                        help="the program (default: build/sgn)")
    program = Program(parser.parse_args().sgn)
    records(program)
    steady(program)
    seas(program, 3)
    cost(program)


if __name__ == "__main__":
    main()

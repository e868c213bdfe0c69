"""Run-up in two dimensions: the conical island and Monai valley."""
import tempfile
from pathlib import Path
from typing import Any

import numpy as np

from common import Array, panels
from laboratory.bench import MEASURED, Bench, Score, rms

CENTRE = 12.96, 13.8
# For each case: its records, and the x of gauges 1 to 4.
CONE_CASES = {"A": ("ts2a.txt", 5.76), "B": ("ts2b.txt", 6.82), "C": ("ts2cnew1.txt", 7.56)}
CONE_GAUGES = [6, 9, 16, 22]
# Seconds about the crest at gauges 1 to 4: the wave has not come, its reflection comes back, and the run-up is over.
BEFORE, REFLECTED, AFTER = 3, 2, 9

MONAI_GAUGES, MONAI_ZONE = [5, 7, 9], 1.316
GULLY, GULLY_RADIUS, GULLY_RUN_UP = (5.1575, 1.88), 0.15, 0.09


def waterline(run: dict[str, Any]) -> Array:
    """The x, y and height of the highest waterline, from the map of the greatest elevation, by the rule of run_up."""
    ground, wet = -run["depth"], np.abs(run["zeta_max"]) < 1e30
    depth, level = np.where(wet, run["zeta_max"] - ground, 0), np.full(wet.shape, -np.inf)
    around, dry = np.pad(ground, 1, mode="edge"), np.pad(~wet, 1)
    for shift, axis in (1, 0), (-1, 0), (1, 1), (-1, 1):
        ahead, behind = (np.roll(around, side, axis)[1:-1, 1:-1] for side in (shift, -shift))
        edge = wet & np.roll(dry, shift, axis)[1:-1, 1:-1] & (ahead > ground)
        rise = np.maximum(np.minimum(ahead - ground, ground - behind), 0)
        height = ground + np.where(2 * depth < rise, np.sqrt(2 * np.abs(depth) * rise) - rise / 2, depth)
        level = np.where(edge, np.maximum(level, height), level)
    return np.array([field[np.isfinite(level)] for field in (*np.meshgrid(run["x"], run["y"]), level)])


def run_up_on_rays(run: dict[str, Any], degrees: Array) -> Array:
    """The highest waterline within 0.75 cells of each ray. 270 degrees faces the waves; the run has half the island."""
    x, y, height = waterline(run)
    angle = np.arctan2(x - CENTRE[0], CENTRE[1] - y)
    reach = 0.75 * (run["x"][1] - run["x"][0]) / np.hypot(x - CENTRE[0], y - CENTRE[1])
    return np.array([height[np.abs(angle - ray) < reach].max() for ray in np.arcsin(np.sin(np.radians(degrees)))])


def cone(bench: Bench) -> list[Score]:
    """The mean of gauges 1 to 4, until the island's reflection reaches them, is the incoming wave."""
    figure, axes = panels(3, 2, size=(4.8, 2.4))
    scores = []
    for row, (case, (name, place)) in enumerate(CONE_CASES.items()):
        time, *readings = bench.table(name)
        records = np.array([reading - reading[time < time[0] + 2].mean() for reading in readings])
        incoming = records[:4].mean(axis=0)
        time = time - time[incoming.argmax()] + BEFORE
        made, seen = (time >= 0) & (time <= BEFORE + REFLECTED), (time >= 0) & (time <= BEFORE + AFTER)
        with bench.record(time[made], incoming[made]) as path:
            run = bench.run(sgn_wave_file=path, sgn_wave_zone=(2.6, place), ts_max_time=BEFORE + AFTER)
        clock, *gauges = run["gauges"].T
        crests = {}
        for number, record, gauge in zip(CONE_GAUGES, records[4:, seen], gauges):
            line, = axes[2 * row].plot(clock, 100 * gauge, label=f"gauge {number}")
            axes[2 * row].plot(time[seen], 100 * record, ":", color=line.get_color())
            if (case, number) != ("C", 9):  # which is clipped
                crests[number] = gauge.max() / record.max() - 1
        axes[2 * row].set(title=f"{case}: sgn (lines) and measurements (dots)", ylabel="elevation (cm)")

        _, degrees, measured, _ = bench.table(f"run2{case.lower()}.txt")
        order = degrees.argsort()
        model = 100 * run_up_on_rays(run, degrees)
        axes[2 * row + 1].plot(degrees, measured, **MEASURED)
        axes[2 * row + 1].plot(degrees[order], model[order], label="sgn")
        axes[2 * row + 1].set(title=case, ylabel="run-up (cm)", ylim=(0, None), xticks=range(0, 361, 90))
        scores += [Score(f"{case}: worst relative error of the crests", max(crests.values(), key=abs), 0.15),
                   *(Score(f"  gauge {number}", error) for number, error in crests.items()),
                   Score(f"{case}: RMS error of the run-up, over the greatest", rms(model - measured) / measured.max(),
                         0.12, ceiling=0.18 if case == "A" else None)]
    axes[0].legend(ncols=2, loc="lower left")
    axes[1].legend()
    axes[-2].set_xlabel("time (s)")
    axes[-1].set_xlabel("degrees; 90 is the lee")
    bench.save(figure)
    return scores


def monai(bench: Bench) -> list[Score]:
    """The measured bed is continued level under the wavemaker."""
    bed = np.loadtxt(bench.data / "Benchmark_2_Bathymetry.txt.gz", skiprows=1)
    edge, spacing = bed[bed[:, 0] == 0], bed[1, 1] - bed[0, 1]
    level = [edge - (spacing * step, 0, 0) for step in range(round(MONAI_ZONE / spacing), 0, -1)]
    with tempfile.TemporaryDirectory(prefix="sgn-") as folder:
        path = Path(folder) / "bed.xyz"
        np.savetxt(path, np.vstack([*level, bed]), fmt="%.7g", header="x y depth", comments="")
        run = bench.run(sgn_depth_file=path, sgn_wave_file=(bench.data / "Benchmark_2_input.txt").resolve())
    clock, *gauges = run["gauges"].T
    time, *records = bench.table("output_ch5-7-9.csv")
    x, y, height = waterline(run)
    gully = height[np.hypot(x - GULLY[0], y - GULLY[1]) < GULLY_RADIUS].max()

    figure, axes = panels(2, 2, size=(4.6, 2.6))
    crests = []
    for plot, number, record, gauge in zip(axes, MONAI_GAUGES, records, gauges):
        plot.plot(time, record, **{**MEASURED, "markersize": 1.5})
        plot.plot(clock, 100 * gauge, label="sgn")
        plot.set(title=f"gauge {number}", xlim=(10, clock[-1]), xlabel="time (s)", ylabel="elevation (cm)")
        crests.append(100 * gauge.max() / record[time <= clock[-1]].max() - 1)
    axes[0].legend()
    image = axes[3].pcolormesh(run["x"], run["y"], 100 * np.ma.masked_outside(run["zeta_max"], -1, 1))
    axes[3].contour(run["x"], run["y"], run["depth"], [0], colors="white", linewidths=0.7)
    axes[3].plot(*GULLY, "r+")
    axes[3].set(title="greatest elevation (cm), and the gully", xlim=(2.5, None), xlabel="x (m)", ylabel="y (m)")
    figure.colorbar(image, ax=axes[3])
    bench.save(figure)
    return [*(Score(f"relative error of the crest at gauge {number}", error, 0.1)
              for number, error in zip(MONAI_GAUGES, crests)),
            Score("relative error of the run-up in the gully", gully / GULLY_RUN_UP - 1, 0.2)]

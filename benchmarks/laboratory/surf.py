"""Waves that break on a slope: Hansen and Svendsen's regular ones, and Mase and Kirby's sea."""
import numpy as np

from common import panels
from laboratory.bench import MEASURED, Bench, Score, rms

# For each test: the height at the toe, the period, and the target and the ceiling of the heights and of the level.
TESTS = {"031041": (0.041, 3.33, (6, None), (0.7, None)), "061071": (0.069, 1.67, (8, None), (0.7, 0.85))}
PERIODS = 8

MILLIMETRES_DEEP = [470, 350, 300, 250, 200, 175, 150, 125, 100, 75, 50, 25]
SAMPLING, SETTLED = 0.05, 20


def regular(bench: Bench) -> list[Score]:
    """The mean height and the mean level of the last periods."""
    figure, axes = panels(2, 2, size=(4.6, 2.3), sharex=True)
    scores = []
    for column, (test, (height, period, *limits)) in enumerate(TESTS.items()):
        x, heights, levels = bench.table(f"ht_setup_{test}.txt")
        clock, *gauges = bench.run(sgn_wave_height=height, sgn_wave_period=period, sgn_gauge_x=x,
                                   sgn_gauge_output="gauges.csv")["gauges"].T
        times = clock[-1] - period * np.arange(0, PERIODS, 1 / 1000).reshape(PERIODS, -1)
        waves = np.array([np.interp(times, clock, gauge) for gauge in gauges])
        pairs = (np.ptp(waves, axis=2).mean(axis=1), heights), (waves.mean(axis=(1, 2)), levels)
        for plot, (model, measured) in zip(axes[column::2], pairs):
            plot.plot(x, 1000 * measured, **MEASURED)
            plot.plot(x, 1000 * model, label="sgn")
        axes[column].set_title(f"test {test}, period {period} s")
        errors = [1000 * (model - measured) for model, measured in pairs]
        rise = errors[1][x < 1].mean()
        scores += [Score(f"{test}: RMS error of the height (mm)", rms(errors[0]), *limits[0]),
                   Score(f"{test}: RMS error of the mean level (mm)", rms(errors[1]), *limits[1]),
                   Score("  its mean error within 1 m of the toe", rise),
                   Score("  its RMS error without that", rms(errors[1] - rise))]
    axes[0].set_ylabel("wave height (mm)")
    axes[2].set_ylabel("mean level (mm)")
    axes[0].legend()
    figure.supxlabel("distance from the toe (m)")
    bench.save(figure)
    return scores


def irregular(bench: Bench) -> list[Score]:
    """The record at the toe makes the waves. The significant height is 4 standard deviations over the same time."""
    records = np.array([np.loadtxt(bench.data / f"r2d{depth:03}.dat") / 100 for depth in MILLIMETRES_DEEP])
    time = SAMPLING * np.arange(records.shape[1])
    with bench.record(time, records[0] - records[0].mean()) as path:
        gauges = bench.run(sgn_wave_file=path)["gauges"][:, 1:].T
    window = slice(round(SETTLED / SAMPLING), gauges.shape[1])
    model, measured = (4 * series[:, window].std(axis=1) for series in (gauges, records))

    figure, (heights, surface) = panels(1, 2, size=(4.6, 2.8))
    x = 20 * (0.47 - np.array(MILLIMETRES_DEEP) / 1000)
    heights.plot(x, 100 * measured, **MEASURED)
    heights.plot(x, 100 * model, label="sgn")
    heights.set(xlabel="distance from the toe (m)", ylabel="significant height (cm)", ylim=(0, 8))
    heights.legend()
    shown = slice(round(40 / SAMPLING), round(55 / SAMPLING))
    surface.plot(time[shown], 100 * records[8, shown], color="black", linewidth=0.8)
    surface.plot(time[shown], 100 * gauges[8, shown])
    surface.set(xlabel="time (s)", ylabel="elevation (cm)", title="in 10 cm of water")
    bench.save(figure)
    errors = model / measured - 1
    return [Score("worst relative error of the significant height, 12 gauges", max(errors, key=abs), 0.1),
            Score("mean size of the error", np.abs(errors).mean())]

"""Enet and Grilli's rigid landslide, from a depth of 61 mm."""
import numpy as np

from common import Array, panels
from laboratory.bench import MEASURED, Bench, Score

# At each gauge the leading trough has passed by this time, and the crest that follows comes within CREST of it.
PASSED, CREST = (0.55, 1.85, 2.15, 2.15), 0.6


def leading_wave(time: Array, level: Array, passed: float) -> Array:
    """The levels of the trough and of the crest."""
    trough = int(np.argmin(np.where(time < passed, level, np.inf)))
    return np.array([level[trough], level[(time > time[trough]) & (time < time[trough] + CREST)].max()])


def rigid_slide(bench: Bench) -> list[Score]:
    rows = [line.split("\t") for line in (bench.data / "d61g1234.txt").read_text().splitlines()[1:]]
    time, *records = np.array([row[:13:3] for row in rows if len(row) >= 13 and all(row[:13:3])], float).T
    clock, *gauges = bench.run()["gauges"].T

    figure, axes = panels(2, 2, size=(4.6, 2), sharex=True)
    errors = []
    for number, (plot, record, gauge, passed) in enumerate(zip(axes, records, gauges, PASSED), start=1):
        errors.append(leading_wave(clock, 1000 * gauge, passed) / leading_wave(time, record, passed) - 1)
        plot.plot(time[::10], record[::10], **{**MEASURED, "markersize": 1.2})
        plot.plot(clock, 1000 * gauge, label="sgn")
        plot.set(title=f"g{number}", xlim=(0, clock[-1]))
    axes[1].legend(loc="upper left")
    figure.supxlabel("time (s)")
    figure.supylabel("elevation (mm)")
    bench.save(figure)
    return [Score("relative error of the trough above the slide, at g1", errors[0][0]),
            *(Score(f"relative error of the leading {name} at g{number}", error, 0.2)
              for number, pair in enumerate(errors[1:], start=2) for name, error in zip(("trough", "crest"), pair))]

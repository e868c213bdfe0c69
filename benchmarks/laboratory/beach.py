"""The solitary wave on the composite beach."""
import numpy as np

from common import panels
from laboratory.bench import MEASURED, Bench, Score, crest

# On the laboratory's clock: the water is still before AT_REST, and the wave turns at the wall at TURN.
AT_REST, TURN = 269, 279.8
RUN_UP = 0.0274


def case_a(bench: Bench) -> list[Score]:
    time, *readings = bench.table("ts3a.txt")
    records = [reading - reading[time < AT_REST].mean() for reading in readings]
    clock, *gauges, wall = bench.run()["gauges"].T
    # The readings come in steps, so the first gauge's crest is flat: its middle sets the time shift.
    incoming = np.where(time < TURN, records[0], 0)
    clock = clock + time[incoming == incoming.max()].mean() - crest(clock, np.where(clock < 12, gauges[0], 0))[0]

    figure, axes = panels(4, 2, size=(4.6, 1.6), sharex=True)
    incident, reflected = [], []
    for number, (plot, record, gauge) in enumerate(zip(axes, records, gauges), start=4):
        turn = TURN if number < 10 else np.inf  # at G10 the two waves merge into one crest
        incident.append(gauge[clock < turn].max() / record[time < turn].max() - 1)
        if number < 10:
            reflected.append(gauge[clock > turn].max() / record[time > turn].max() - 1)
        plot.plot(time, 1000 * record, **{**MEASURED, "markersize": 1.2})
        plot.plot(clock, 1000 * gauge, label="sgn")
        plot.set_title(f"G{number}")
    axes[-1].plot(clock, 1000 * wall)
    axes[-1].axhline(1000 * RUN_UP, color="black", linestyle=":")
    axes[-1].set(title="the wall, and the measured run-up", xlim=(268, 294))
    axes[0].legend(loc="upper center")
    figure.supxlabel("time (s)")
    figure.supylabel("elevation (mm)")
    bench.save(figure)
    return [Score("worst relative error of the 7 incident crests", max(incident, key=abs), 0.1),
            Score("worst relative error of the 6 reflected crests", max(reflected, key=abs), 0.1, ceiling=0.2),
            *(Score(f"reflected crest at G{number}", error) for number, error in enumerate(reflected, start=4)),
            Score("mean size of the error of all 13 crests", np.abs(incident + reflected).mean()),
            Score("relative error of the run-up", wall.max() / RUN_UP - 1, 0.1, ceiling=0.2)]

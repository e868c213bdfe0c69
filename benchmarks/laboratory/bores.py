"""Favre's and Treske's undular bores."""
import numpy as np
from scipy.interpolate import PchipInterpolator

from common import panels
from laboratory.bench import Bench, Score, crest

GRAVITY, DEPTH = 9.81, 0.2
BREAKING = 1.25
SERIES = {"Favre, 10 cm": "Favre_amplmax_100.txt", "Favre, 20 cm": "Favre_amplmax_200.txt",
          "Treske, 8 cm": "Treske_amplmax_80.txt", "Treske, 16 cm": "Treske_amplmax_160.txt"}
FROUDE_NUMBERS = [1.015, 1.03, 1.05, 1.08, 1.12, 1.16, 1.2, 1.24]


def height(bench: Bench, froude: float) -> float:
    """The leading crest at the case's gauge, in depths. A step of e depths has Fr^2 = (1 + e) (1 + e / 2)."""
    step = (np.sqrt(1 + 8 * froude**2) - 3) / 2
    speed = froude * np.sqrt(GRAVITY * DEPTH) * step / (1 + step)
    shape = "(tanh(x + 35) - tanh(x)) / 2"
    gauge = bench.run(sgn_zeta=f"{step * DEPTH} * {shape}", sgn_u=f"{speed} * {shape}")["gauges"]
    return crest(*gauge.T)[1] / DEPTH


def leading_crest(bench: Bench) -> list[Score]:
    series = {label: bench.table(name) for label, name in SERIES.items()}
    model = PchipInterpolator(FROUDE_NUMBERS, [height(bench, froude) for froude in FROUDE_NUMBERS])
    froude, measured = np.hstack(list(series.values()))
    errors = (model(froude) / measured - 1)[froude < BREAKING]

    figure, (plot,) = panels(size=(5.5, 3.6))
    for (label, points), marker in zip(series.items(), "os^v"):
        plot.plot(*points, marker, color="black", markerfacecolor="none", label=label)
    fine = np.linspace(FROUDE_NUMBERS[0], FROUDE_NUMBERS[-1])
    plot.plot(fine, model(fine), label="sgn")
    plot.axvspan(BREAKING, 1.4, color="0.92", label="breaking", zorder=0)
    plot.set(xlabel="Froude number", ylabel="leading crest / depth", xlim=(1, 1.4))
    plot.legend()
    bench.save(figure)
    return [Score(f"mean size of the relative error, {errors.size} bores", np.abs(errors).mean(), 0.1),
            Score("mean relative error, with its sign", errors.mean())]

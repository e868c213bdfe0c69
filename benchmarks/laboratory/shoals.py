"""Regular waves that a shoal focuses: Whalin's and Berkhoff's basins."""
import numpy as np
from scipy.interpolate import CubicSpline, RectBivariateSpline

from common import panels
from laboratory.bench import MEASURED, Bench, Score, rms

WHALIN_PERIOD, WHALIN_CENTRE = 2, 3.048
BERKHOFF_AMPLITUDE = 0.0232


def whalin(bench: Bench) -> list[Score]:
    """Three harmonics along the centreline, fitted over the last five periods."""
    x = np.linspace(4, 24, 161)
    gauges = bench.run(sgn_gauge_x=x, sgn_gauge_y=WHALIN_CENTRE, sgn_gauge_output="gauges.csv")["gauges"]
    steady = gauges[gauges[:, 0] > gauges[-1, 0] - 5 * WHALIN_PERIOD]
    basis = np.exp(2j * np.pi / WHALIN_PERIOD * np.outer(steady[:, 0], np.arange(-5, 6)))
    harmonics = 2 * np.abs(np.linalg.lstsq(basis, steady[:, 1:], rcond=None)[0][6:9])
    measured = [bench.table(f"T2_{number}.csv") for number in (1, 2, 3)]
    peak = measured[0][1].max()

    figure, (plot,) = panels(size=(7, 3.4))
    scores = []
    for number, (model, (place, amplitude)) in enumerate(zip(harmonics, measured), start=1):
        line, = plot.plot(x, 1000 * model, label=f"harmonic {number}")
        plot.plot(place, 1000 * amplitude, "o", color=line.get_color())
        scores.append(Score(f"harmonic {number}: RMS error over the first one's peak",
                            rms(CubicSpline(x, model)(place) - amplitude) / peak, 0.15))
    plot.set(xlabel="x (m)", ylabel="amplitude (mm)", title="sgn (lines) and measurements (dots) on the centreline")
    plot.legend()
    bench.save(figure)
    return scores


def berkhoff(bench: Bench) -> list[Score]:
    """Half the wave height, over the incident amplitude, on eight sections."""
    run = bench.run()
    ratio = run["wave_height"] / (2 * BERKHOFF_AMPLITUDE)
    model = RectBivariateSpline(run["x"], run["y"], ratio.T).ev
    # A section is the axis that it runs along, the other coordinate, and its places and amplitudes in millimetres.
    sections = [("y", 2 * number - 1, *bench.table(f"section{number}.dat")) for number in range(1, 6)]
    minus_x, *columns = bench.table("section678.dat")
    sections += [("x", y, -minus_x, column) for y, column in zip((-2, 0, 2), columns)]

    figure, axes = panels(3, 3, size=(3.1, 2.3))
    image = axes[0].pcolormesh(run["x"], run["y"], ratio, vmin=0, vmax=2.4, rasterized=True)
    figure.colorbar(image, ax=axes[0])
    axes[0].set(xlim=(-4, 12), ylim=(-6, 6), xlabel="x (m)", ylabel="y (m)", title="sgn, and the sections")
    misfits = []
    for number, (plot, (axis, fixed, place, amplitude)) in enumerate(zip(axes[1:], sections), start=1):
        order = 1 if axis == "x" else -1
        fine, measured = np.linspace(place.min(), place.max(), 300), amplitude / 1000 / BERKHOFF_AMPLITUDE
        line = (fine, np.full_like(fine, fixed))[::order]
        misfits.append(model(*(place, np.full_like(place, fixed))[::order]) - measured)
        axes[0].plot(*line, color="white", linewidth=0.5)
        plot.plot(place, measured, **MEASURED)
        plot.plot(fine, model(*line), label="sgn")
        plot.set(title=f"{number}: {'y' if axis == 'x' else 'x'} = {fixed} m", xlabel=f"{axis} (m)", ylim=(0, 2.6))
    axes[1].legend(ncols=2)
    figure.supylabel("wave height / incident height")
    bench.save(figure)
    return [Score("RMS error over the incident amplitude, all sections", rms(np.hstack(misfits)), 0.2),
            *(Score(f"section {number}", rms(misfit)) for number, misfit in enumerate(misfits, start=1))]

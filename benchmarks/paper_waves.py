"""The paper's simulations: the manufactured solution, the shelves and the 2D bump."""
from typing import Any

import numpy as np
from common import COLOURS, Array, panels, progress, save
from suite import Bench, Results, rounded

# Each scheme's order, and its largest step in units of dx.
SCHEMES = {"sbdf2": (2, 0.05), "ab2": (2, 0.05), "ab3": (3, 0.1), "ab4": (4, 0.05), "rk4": (4, 0.2)}

# The manufactured problem without the paper's recipe, which leaves sgn its warm starts and automatic tolerance.
DEFAULTS: dict[str, Any] = {"sgn_manufactured": True, "sgn_length": 1, "sgn_gravity": 1, "ts_max_time": 1}


def seconds_at(error: float, runs: Array) -> float:
    """Interpolates rows of step, error in eta, error in u and seconds."""
    return float(np.exp(np.interp(np.log(error), np.log(runs[::-1, 1]), np.log(runs[::-1, 3]))))


def convergence(bench: Bench) -> Results:
    """convergence and work-precision on the manufactured solution"""
    n, halvings = (64, 2) if bench.quick else (256, 4)

    def series(scheme: str, case: str | None, **options: Any) -> Array:
        steps = SCHEMES[scheme][1] / 256 / 2.0**np.arange(halvings)
        runs = [bench.sgn.summary("run", case, sgn_n=n, ts_type=scheme, ts_dt=step, **options) for step in steps]
        return np.array([[step, run["error_eta"], run["error_u"], run["step_seconds"]]
                         for step, run in zip(steps, runs)])

    figure, (eta, u, work) = panels(1, 3, size=(3.5, 3.3))
    runs = {scheme: series(scheme, "manufactured.opts") for scheme in progress("schemes", list(SCHEMES))}
    results: Results = {}
    for scheme, rows in runs.items():
        eta.loglog(rows[:, 0], rows[:, 1], "o-", label=scheme)
        u.loglog(rows[:, 0], rows[:, 2], "o-")
        work.loglog(rows[:, 3], rows[:, 1], "o-")
        # From the two smallest steps; but the fourth-order schemes soon reach round-off, so from their two largest.
        coarse, fine = rows[:2] if SCHEMES[scheme][0] == 4 else rows[-2:]
        orders = np.log2(coarse[1:3] / fine[1:3])
        bench.expect(bool(np.all(np.abs(orders - SCHEMES[scheme][0]) < 0.3)), f"{scheme} shows its order")
        results[scheme] = {"order in eta and u": [round(order, 2) for order in orders],
                           "error in eta": [rounded(value, 2) for value in rows[:, 1]],
                           "seconds": [rounded(value, 2) for value in rows[:, 3]]}
    warm = series("ab2", None, **DEFAULTS)
    work.loglog(warm[:, 3], warm[:, 1], "o--", color=COLOURS[1], markerfacecolor="w", label="ab2, sgn's defaults")
    eta.set(xlabel=r"$\Delta t$", ylabel=r"greatest error in $\eta$")
    u.set(xlabel=r"$\Delta t$", ylabel="greatest error in u")
    work.set(xlabel="seconds", ylabel=r"greatest error in $\eta$")
    for axis in (eta, u):
        axis.tick_params(axis="x", which="minor", labelbottom=False)
    eta.legend()
    work.legend()
    save(figure, bench.output / "convergence.png")

    # SBDF2 has the larger error constant, so it needs a smaller step to match AB2's largest.
    step = runs["sbdf2"][0, 0] * np.sqrt(runs["ab2"][0, 1] / runs["sbdf2"][0, 1])
    matched = bench.sgn.summary("run", "manufactured.opts", sgn_n=n, ts_type="sbdf2", ts_dt=step)
    error = matched["error_eta"]
    results["at an error in eta of"] = rounded(error, 2)
    results["sbdf2 is faster than ab2 by"] = {
        name: rounded(seconds_at(error, rows) / matched["step_seconds"], 2)
        for name, rows in (("the paper's CG", runs["ab2"]), ("sgn's defaults", warm))}
    return results


def shelves(bench: Bench) -> Results:
    """a solitary wave over the two shelves"""
    times = (0, 25, 75, 125)
    overview, columns = panels(1, 2, size=(4.8, 3.6), sharey=True)
    results = {}
    cases = {0.5: "shelf", 0.75: "shelf_high"}
    for height, column in zip(progress("shelves", list(cases)), columns):
        run = bench.sgn.run(f"{cases[height]}.opts", sgn_n=1024 if bench.quick else None)
        surfaces = [run["zeta"][np.argmin(np.abs(run["time"] - time))] for time in times]
        column.fill_between(run["x"], -1.05, -run["depth"], color=COLOURS[4], alpha=0.6, linewidth=0)
        figure, axes = panels(2, 2, size=(4.8, 2.2), sharex=True, sharey=True)
        for time, surface, axis in zip(times, surfaces, axes):
            column.plot(run["x"], surface, linewidth=1, label=f"t = {time}")
            axis.plot(run["x"], surface, linewidth=1)
            axis.set(title=f"shelf of height {height}, t = {time}", xlabel="x", ylabel=r"$\zeta$")
            axis.label_outer()
        column.set(title=f"shelf of height {height}", xlabel="x", ylim=(-1.05, 0.3))
        save(figure, bench.output / f"{cases[height]}.png")
        a = surfaces[0].max()
        results[f"height {height}"] = {
            "highest crest at t = 125, over a": rounded(surfaces[3].max() / a),
            "reflected crest at t = 75, over a": rounded(surfaces[2][run["x"] < 80].max() / a),
            "energy drift": rounded(run["summary"]["energy_drift"], 2)}
    columns[0].legend(loc="lower left")
    columns[0].set_ylabel("elevation")
    save(overview, bench.output / "shelves.png")
    return results


def bump(bench: Bench) -> Results:
    """a solitary wave over the 2D bump, by the paper's AB2 with a step of dx / 3"""
    options: dict[str, Any] = {"sgn_n": (96, 96)} if bench.quick else {"ts_type": "ab2", "ts_dt": 1 / 768}
    run = bench.sgn.run("bump_2d.opts", **options)
    a, half_height = 0.01, 0.015 - 0.0075 / 2
    figure, axes = panels(2, 3, size=(3.0, 2.8), sharex=True, sharey=True)
    for time, surface, axis in zip(run["time"], run["zeta"], axes):
        picture = axis.contourf(run["x"], run["y"], surface / a, np.linspace(-0.15, 1.25, 15), extend="both")
        axis.contour(run["x"], run["y"], run["depth"], [half_height], colors="w", linestyles="--", linewidths=1)
        axis.set(title=f"t = {time:g}", xlabel="x", ylabel="y", aspect="equal")
        axis.label_outer()
    figure.colorbar(picture, ax=axes.tolist(), label=r"$\zeta / a$", shrink=0.7, ticks=[0, 0.5, 1])
    save(figure, bench.output / "bump.png")
    summary = run["summary"]
    return {"highest crest at the six times, over a": [rounded(surface.max() / a) for surface in run["zeta"]],
            "iterations a solve": rounded(summary["iterations"] / summary["solves"]),
            "energy drift": rounded(summary["energy_drift"], 2)}

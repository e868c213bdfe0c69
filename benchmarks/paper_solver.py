"""The paper's experiments on G and A: stability regions, eigenvalues and preconditioned CG."""
from typing import Any

import numpy as np
from cases import iterations_to
from common import COLOURS, panels, progress, save
from suite import Bench, Results, rounded


def problem_1d(eta_0: float, h_0: float) -> dict[str, Any]:
    return {"sgn_depth": f"1+{h_0}*exp(-(20*(x-0.5))^2)", "sgn_eta": f"1+{eta_0}*cos(4*pi*x)^2"}


def largest_root(order: int, eigenvalue: Any) -> Any:
    """The largest |z| with (z - 1)^r + lambda (z^r - (z - 1)^r) = 0, which is (1 - 1/z)^r = lambda / (lambda - 1)."""
    root = (eigenvalue / (eigenvalue - 1))**(1 / order)
    return np.max([1 / np.abs(1 - root * np.exp(2j * np.pi * j / order)) for j in range(order)], axis=0)


def stability(bench: Bench) -> Results:
    """the zero-stable regions of SBDF1, SBDF2 and SBDF3"""
    bound = bench.sgn.summary("spectrum", "eigenvalues_1d.opts", sgn_n=64)["bound_lower"]
    figure, axes = panels(1, 3, size=(3.2, 3.0))
    real = np.linspace(-0.5, 2.5, 3001)
    results = {}
    for order, axis in enumerate(axes, 1):
        x, y = np.meshgrid(np.linspace(-0.3, 2.3, 500), np.linspace(-1.3, 1.3, 500))
        axis.contourf(x, y, largest_root(order, x + 1j * y), [0, 1], colors=[COLOURS[5]], alpha=0.6)
        axis.plot([bound, 1], [0, 0], color=COLOURS[1], linewidth=3, label=r"$[1/\kappa_{ub},\ 1]$")
        axis.set(title=f"SBDF{order}", xlabel=r"Re $\lambda$", ylabel=r"Im $\lambda$", aspect="equal")
        stable = real[largest_root(order, real + 1e-12j) < 1]
        results[f"SBDF{order} is zero-stable between"] = [round(stable.min(), 2), round(stable.max(), 2)]
    axes[0].legend(loc="upper right")
    save(figure, bench.output / "stability.png")
    return results


def eigenvalues(bench: Bench) -> Results:
    """every eigenvalue of the 1D problem"""
    figure, axes = panels(1, 2, size=(4.2, 3.0), sharey=True)
    results: Results = {}
    for n, axis in zip((64, 256), axes):
        summary = bench.sgn.summary("spectrum", "eigenvalues_1d.opts", sgn_n=n)
        values = np.array(summary["eigenvalues"])
        axis.semilogy(np.arange(1, n + 1), values, ".", label=r"$\lambda_k$")
        axis.axhline(1 / summary["kappa_ub"], color="k", linestyle="--", label=r"$1/\kappa_{ub}$ and 1")
        axis.axhline(1, color="k", linestyle="--")
        axis.set(title=f"n = {n}", xlabel="k")
        results[f"n = {n}"] = {
            **{key: rounded(summary[key], 6) for key in ("lambda_min", "lambda_max", "kappa", "kappa_ub", "gamma_p")},
            "outside [0.03, 0.3]": int(np.sum((values < 0.03) | (values > 0.3)))}
    axes[0].legend(loc="lower right", bbox_to_anchor=(1, 0.08))
    save(figure, bench.output / "eigenvalues.png")
    return results


def histories(bench: Bench, name: str, case: str, problems: dict[str, dict[str, Any]], sizes: list[Any]) -> Results:
    """Draws a panel for each problem, with a curve for each grid. Returns the iterations to epsilon < 1e-8."""
    figure, axes = panels((len(problems) + 2) // 3, min(len(problems), 3), size=(3.3, 2.7), sharey=True)
    results: Results = {"n": sizes}
    for title, axis in zip(progress(name, list(problems)), axes):
        runs = [bench.sgn.summary("solve", case, sgn_n=n, **problems[title]) for n in sizes]
        for n, run in zip(sizes, runs):
            axis.semilogy(run["error_history"], label=f"n = {np.max(n)}")
            bench.expect(bool(np.all(np.less_equal(run["error_history"], run["bound_history"]))),
                         f"the error stays below the bound for {title}, n = {n}")
        axis.semilogy(max(runs, key=lambda run: run["iterations"])["bound_history"], "k--", label="bound")
        axis.set(title=f"{title}, $\\kappa_{{ub}}$ = {runs[-1]['kappa_ub']:.3g}", xlabel="iteration", ylim=(1e-12, 3))
        results[title] = [iterations_to(run) for run in runs]
    for axis in axes[::3]:
        axis.set_ylabel(r"$\varepsilon$")
    axes[0].legend(loc="upper right")
    save(figure, bench.output / f"{name}.png")
    return results


def sizes_1d(bench: Bench) -> list[int]:
    return [64, 1024] if bench.quick else [64, 256, 1024, 4096]


def contrast(bench: Bench) -> Results:
    """CG against the depth contrast, with h_0 = 1; iterations to 1e-8"""
    values = (1, 10) if bench.quick else (0.1, 0.5, 1, 2, 5, 10)
    problems = {f"η₀ = {value}": problem_1d(value, 1) for value in values}
    return histories(bench, "contrast", "pcg_1d.opts", problems, sizes_1d(bench))


def slope(bench: Bench) -> Results:
    """CG against the bed's slope, with eta_0 = 1; iterations to 1e-8"""
    values = (0, 10) if bench.quick else (0, 0.1, 1, 2, 5, 10)
    problems = {f"h₀ = {value}": problem_1d(1, value) for value in values}
    return histories(bench, "slope", "pcg_1d.opts", problems, sizes_1d(bench))


def ellipses(bench: Bench) -> Results:
    """CG over the elliptical bumps; iterations to 1e-8"""
    problems = {f"(a, b) = (1, {b})": {"sgn_depth": f"1-cos(pi*min(0.5,sqrt((x-0.5)^2+({b}*(y-0.5))^2)))^2/2"}
                for b in (1, 20, 40)}
    sizes = [(n, n) for n in ((64,) if bench.quick else (64, 128, 256, 512))]
    return histories(bench, "ellipses", "elliptical_bump.opts", problems, sizes)


def clock(bench: Bench) -> Results:
    """the time of a solve to epsilon < 1e-12, against n"""
    powers = [5, 10, 15] if bench.quick else list(range(5, 21))
    counts, seconds = [], []
    for power in progress("sizes", powers):
        full = bench.sgn.summary("solve", "pcg_1d.opts", sgn_n=2**power)
        counts.append(iterations_to(full, 1e-12))
        # Stop the timed solves at that very iteration, and keep the best.
        stop = {"ksp_convergence_test": "skip", "ksp_max_it": counts[-1]}
        repeats = 1 if bench.quick or power > 17 else 3
        seconds.append(min(bench.sgn.summary("solve", "pcg_1d.opts", sgn_n=2**power, **stop)["solve_seconds"]
                           for _ in range(repeats)))
    n = 2.0**np.array(powers)
    scale = np.array(seconds) / (n * np.log2(n))
    figure, (left, right) = panels(1, 2, size=(4.2, 3.0))
    left.loglog(n, seconds, "o", label="measured")
    left.loglog(n, np.median(scale) * n * np.log2(n), "k--", label=r"$\propto n \log n$")
    left.set(xlabel="n", ylabel="seconds")
    left.legend()
    right.semilogx(n, counts, "o")
    right.set(xlabel="n", ylabel=r"iterations to $\varepsilon < 10^{-12}$", ylim=(0, 1.2 * max(counts)))
    save(figure, bench.output / "clock.png")
    bench.expect(counts[-1] <= counts[powers.index(10)], f"n = 2^{powers[-1]} takes no more iterations than 2^10")
    return {"log2 n": powers, "iterations": counts, "seconds": [rounded(value) for value in seconds]}


def coefficients(bench: Bench) -> Results:
    """the sets of coefficients on the square wave"""
    figure, (axis,) = panels(size=(4.6, 3.2))
    results = {}
    for name, style in (("paper", "-"), ("simple", "--"), ("balanced", ":")):
        summary = bench.sgn.summary("solve", "square_wave.opts", sgn_coefficients=name)
        axis.semilogy(summary["error_history"], style, label=name)
        results[name] = {"iterations to 1e-8": iterations_to(summary), "sigma": rounded(summary["sigma"])}
    axis.set(xlabel="iteration", ylabel=r"$\varepsilon$", ylim=(1e-12, 3))
    axis.legend()
    save(figure, bench.output / "coefficients.png")
    return results


def bump_spectrum(bench: Bench) -> Results:
    """both ends of the spectrum over the 2D bump"""
    n = 64 if bench.quick else 256
    summary = bench.sgn.summary("spectrum", "bump_2d.opts", sgn_n=(n, n))
    keys = ("lambda_min", "lambda_max", "kappa", "kappa_ub", "gamma_p")
    return {f"n = {n}": {key: rounded(summary[key], 6) for key in keys},
            "seconds, whole process": rounded(summary["process_seconds"])}

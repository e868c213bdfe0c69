"""Directional seas and steady waves, measured from the fields and against theory. Gravity and depth are 1."""
import numpy as np
import pytest
from scipy.optimize import brentq
from scipy.special import ellipe, ellipj, ellipk

from test_tank_waves import SMALL, gauges, sea

BASIN = dict(sgn_gravity=1, sgn_depth=1, sgn_n=(40, 24), sgn_origin=(-30, 5), sgn_length=(100, 110),
             sgn_boundary=("wall", "periodic"), sgn_wave_zone=(-30, 0), sgn_sponge_x=(0, 45), sgn_wave_type="jonswap",
             sgn_wave_height=0.01, sgn_wave_period=26, sgn_wave_spread=20, ts_dt=1.5)


@pytest.mark.parametrize("kind, sides, angle, spread", [("jonswap", "periodic", -20, 20), ("tma", "wall", 0, 25)])
def test_a_spread_sea_has_its_height_and_directions(sgn, kind, sides, angle, spread):
    run = sgn.run(**{**BASIN, "sgn_wave_type": kind, "sgn_boundary": ("wall", sides), "sgn_wave_angle": angle,
                     "sgn_wave_spread": spread}, ts_max_time=2900, sgn_output_interval=6)
    zeta, u, v = (run[name][run["time"] > 200][..., (run["x"] > 0) & (run["x"] < 25)] for name in ("zeta", "u", "v"))
    mean = np.arctan2(np.mean(zeta * v), np.mean(zeta * u))
    # A normal distribution has mean(cos 2 theta) = exp(-2 sigma^2).
    cosine = 1 - 2 * np.mean((v * np.cos(mean) - u * np.sin(mean))**2) / np.mean(u**2 + v**2)
    assert np.degrees(mean) == pytest.approx(angle, abs=3)
    assert np.degrees(np.sqrt(-np.log(cosine) / 2)) == pytest.approx(spread, abs=3)
    assert 4 * zeta.std() == pytest.approx(0.01, rel=0.05)
    heights = 4 * zeta.std(axis=0)[slice(2, -2) if sides == "wall" else slice(None)]
    assert heights.mean() == pytest.approx(0.01, rel=0.05)
    assert heights.std() < 0.03 * heights.mean()


def test_a_spread_sea_is_the_same_on_two_ranks(sgn):
    one, two = (sgn.run(**{**BASIN, "sgn_boundary": "wall"}, ts_max_time=90, ksp_rtol=1e-10, ranks=ranks)["zeta"][-1]
                for ranks in (1, 2))
    assert np.abs(one - two).max() < 1e-7 * np.abs(one).max()


@pytest.mark.parametrize("changes, words", [
    ({"sgn_boundary": "wall", "sgn_wave_angle": 10}, "periodic y"),
    ({"sgn_wave_spread": 60}, "up to 45"),
    ({"sgn_length": (100, 8)}, "widen the box"),
    ({"sgn_wave_type": "steady", "sgn_wave_spread": None, "sgn_wave_angle": 10}, "cannot have -sgn_wave_angle"),
], ids=lambda value: value if isinstance(value, str) else "")
def test_refusals_of_directions(sgn, changes, words):
    assert words in sgn.refuses("run", **{**BASIN, **changes}, ts_max_time=1)


def phase(seed, index):
    """From SplitMix64."""
    z = (seed + (index + 1) * 0x9e3779b97f4a7c15) % 2**64
    z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9 % 2**64
    z = (z ^ z >> 27) * 0x94d049bb133111eb % 2**64
    return 2 * np.pi * (z ^ z >> 31) / 2**64


@pytest.mark.parametrize("kind, count", [("jonswap", 48), ("tma", 300)])
def test_a_long_crested_sea_is_its_documented_sum(sgn, kind, count):
    f = 0.65 * (3 / 0.65)**((np.arange(count) + 0.5) / count)
    omega = 2 * np.pi * f / 20
    variance = f**-4 * np.exp(-1.25 / f**4) * 3.3**np.exp(-((f - 1) / np.where(f < 1, 0.07, 0.09))**2 / 2)
    if kind == "tma":
        k = np.array([brentq(lambda k, w=w: k * np.tanh(k) - w**2, 1e-6, 10) for w in omega])
        variance *= np.tanh(k)**2 / (1 + 2 * k / np.sinh(2 * k))
    time, zeta = gauges(sgn, **sea(sgn_wave_type=kind, sgn_wave_components=None if count == 48 else count,
                                   sgn_wave_period=20, sgn_wave_seed=5, sgn_gauge_x=0, ts_max_time=200))
    phases = np.array([phase(5, index) for index in range(count)])
    exact = np.cos(phases - np.outer(time, omega)) @ np.sqrt(variance / variance.sum() / 8) * SMALL
    assert np.abs(zeta[:, 0] - exact)[time > 120].max() < 0.002 * SMALL


def steady_flume(sgn, period, wavelength, lengths, periods, **options):
    """The last period's record at gauges over so many wavelengths."""
    x = wavelength * np.linspace(0, lengths, 7 * lengths + 1)
    time, zeta = gauges(sgn, sgn_gravity=1, sgn_depth=1, sgn_n=24 * (lengths + 3), sgn_origin=-wavelength,
                        sgn_length=(lengths + 3) * wavelength, sgn_boundary="wall", sgn_wave_zone=(-wavelength, 0),
                        sgn_sponge_x=(0, 2 * wavelength), sgn_wave_type="steady", sgn_wave_height=0.25,
                        sgn_wave_period=period, sgn_gauge_x=list(x), sgn_gauge_interval=period / 60,
                        ts_max_time=periods * period, **options)
    return x, time[-60:], zeta[-60:]


@pytest.mark.parametrize("period, wavelength, dispersion", [(10, 9.6, 1), (7, 6.2, 1.159)])
def test_a_steady_wave_keeps_its_height_over_ten_wavelengths(sgn, period, wavelength, dispersion):
    zeta = steady_flume(sgn, period, wavelength, 10, 40, sgn_dispersion=dispersion)[2]
    assert np.abs(np.ptp(zeta, axis=0) / 0.25 - 1).max() < 0.02


def test_the_classical_steady_wave_is_cnoidal(sgn):
    """The closed form of the Serre equations' periodic wave, on the current that makes the mean of eta u vanish."""
    m, height = 0.9, 0.25
    trough = 1 - height * (ellipe(m) / ellipk(m) - 1 + m) / m
    flux = np.sqrt((trough + height - height / m) * trough * (trough + height))
    kappa = np.sqrt(3 * height / m) / (2 * flux)
    wavelength = 2 * ellipk(m) / kappa
    speed = flux
    x, time, zeta = steady_flume(sgn, wavelength / speed, wavelength, 1, 20)
    exact = trough - 1 + height * ellipj(kappa * (x - speed * time[:, None]), m)[1]**2
    level = zeta.mean(axis=0)  # which the sponge raises as it stops the waves
    assert np.abs(level).max() < 0.01 * height
    assert np.abs(zeta - level - exact).max() < 0.01 * height

"""The wavemaker and the sponges, against linear theory. Gravity and depth are 1."""
import numpy as np
import pytest
from sgn import read_table

SMALL = 1e-5


def frequency(k, dispersion=1):
    return k * np.sqrt((1 + (dispersion - 1) * k**2 / 3) / (1 + dispersion * k**2 / 3))


def flume(k=1, dispersion=1, zone=1, points=12, periods=24):
    """The zone, three wavelengths of open water and a sponge of two, with x = 0 where the waves leave the zone."""
    wavelength, period = 2 * np.pi / k, 2 * np.pi / frequency(k, dispersion)
    return dict(sgn_gravity=1, sgn_depth=1, sgn_dispersion=dispersion, sgn_n=round((zone + 5) * points),
                sgn_origin=-zone * wavelength, sgn_length=(zone + 5) * wavelength, sgn_boundary="wall",
                sgn_wave_zone=(-zone * wavelength, 0), sgn_sponge_x=(0, 2 * wavelength), sgn_wave_period=period,
                sgn_wave_amplitude=SMALL, ts_max_time=periods * period)


def gauges(sgn, **options):
    result = sgn("run", sgn_gauge_output="gauges.csv", **options)
    assert all("resolves the spectrum" in line for line in result.stderr.splitlines())
    table = read_table(sgn.folder / "gauges.csv")
    return table[:, 0], table[:, 1:]


def phasors(sgn, **options):
    """The complex amplitudes A of Re A exp(-i omega t) at the gauges, over the last four periods."""
    time, zeta = gauges(sgn, **options)
    late = time > time[-1] - 4 * options["sgn_wave_period"]
    phase = 2 * np.pi * time[late] / options["sgn_wave_period"]
    parts = np.linalg.lstsq(np.transpose([np.cos(phase), np.sin(phase)]), zeta[late], rcond=None)[0]
    return (parts[0] + 1j * parts[1]) / SMALL


def split(sgn, k, options):
    """The complex amplitudes of the waves that run right and left in the open water."""
    x = 2 * np.pi / k * np.linspace(0.2, 2.8, 14)
    measured = phasors(sgn, sgn_gauge_x=list(x), **options)
    return np.linalg.lstsq(np.exp(1j * k * np.outer(x, [1, -1])), measured, rcond=None)[0]


@pytest.mark.parametrize("boundary", ["wall", "periodic"])
@pytest.mark.parametrize("k, dispersion", [(0.3, 1), (1, 1), (2, 1), (0.3, 1.159), (2, 1.159)])
def test_amplitude_and_phase_arrive_and_little_returns(sgn, k, dispersion, boundary):
    right, left = split(sgn, k, {**flume(k, dispersion, periods=50), "sgn_boundary": boundary})
    assert abs(abs(right) - 1) < 0.01
    assert abs(np.angle(right)) < 0.03
    assert abs(left) < 0.005


@pytest.mark.parametrize("zone, points, steps", [(2, 6, 30), (1, 8, 30), (0.5, 20, 30), (1, 8, 14), (1, 40, 200)])
def test_amplitude_holds_on_any_grid_and_step(sgn, zone, points, steps):
    options = flume(1.5, zone=zone, points=points, periods=30)
    right, _ = split(sgn, 1.5, {**options, "ts_dt": options["sgn_wave_period"] / steps})
    assert abs(abs(right) - 1) < 0.02


@pytest.mark.parametrize("choice", [
    *({"ts_type": name} for name in ("ab2", "ab3", "ab4", "sbdf2", "sbdf3", "sbdf4", "ssp")),
    {"ts_type": "rk", "ts_rk_type": "5dp"},
    {"sgn_constraint": "pressure"}, {"sgn_form": "momentum"}, {"sgn_form": "momentum", "ts_type": "sbdf2"},
    {"sgn_dealias": "filter"}, {"sgn_dealias": "none"},
], ids=lambda choice: "-".join(choice.values()))
def test_every_method_makes_the_same_wave(sgn, choice):
    right, left = split(sgn, 1, {**flume(), **choice})
    assert abs(abs(right) - 1) < 0.02
    assert abs(left) < 0.01


def test_the_linear_wave_is_exact_on_a_fine_grid(sgn):
    options = flume(1, 1.159, points=48, periods=40)
    right, _ = split(sgn, 1, {**options, "ts_dt": options["sgn_wave_period"] / 100})
    assert abs(right - 1) < 1e-4


def test_a_sponge_may_overlap_the_zone(sgn):
    right, _ = split(sgn, 1, {**flume(), "sgn_sponge_x": (2 * np.pi, 4 * np.pi)})
    assert abs(right - 1) < 0.02


def test_the_zone_absorbs_what_a_wall_sends_back(sgn):
    """The wall is at an antinode of the basin, which would resonate if the zone reflected."""
    right, left = split(sgn, 1, {**flume(periods=50), "sgn_sponge_x": None})
    assert abs(right - 1) < 0.02
    assert abs(abs(left) - 1) < 0.02


@pytest.mark.parametrize("sign, choice", [
    (1, {"sgn_dispersion": 1.159, "sgn_constraint": "pressure", "ranks": 2}), (-1, {"sgn_form": "momentum"})])
def test_oblique_wave(sgn, sign, choice):
    k, angle = 1.5, sign * np.radians(35)
    options = flume(k, choice.get("sgn_dispersion", 1), zone=1.5, periods=22)
    options.update(choice, sgn_n=(80, 7), sgn_origin=(options["sgn_origin"], 2), sgn_boundary=("wall", "periodic"),
                   sgn_length=(options["sgn_length"], 2 * np.pi / k / abs(np.sin(angle))), sgn_wave_angle=35.04 * sign,
                   ts_dt=options["sgn_wave_period"] / 20)
    x, y = np.linspace(0, 8, 9), np.linspace(2.3, 9, 9)
    measured = phasors(sgn, sgn_gauge_x=list(x), sgn_gauge_y=list(y), **options)
    assert np.abs(measured - np.exp(1j * k * (x * np.cos(angle) + (y - 2) * np.sin(angle)))).max() < 0.02


def sea(**changes):
    return {**flume(0.5, points=40), "sgn_wave_amplitude": None, "sgn_wave_type": "jonswap", "sgn_wave_height": SMALL,
            "sgn_gauge_x": 10, **changes}


@pytest.mark.parametrize("seed, dispersion", [(1, 1), (2, 1.159)])
def test_jonswap_height_and_spectrum(sgn, seed, dispersion):
    period = 12
    time, zeta = gauges(sgn, **sea(sgn_wave_seed=seed, sgn_dispersion=dispersion, sgn_wave_period=period,
                                   ts_max_time=210 * period, sgn_gauge_interval=0.5))
    zeta = zeta[time > 10 * period, 0]
    assert 4 * zeta.std() == pytest.approx(SMALL, rel=0.03)
    f = np.fft.rfftfreq(zeta.size, 0.5)[1:] * period
    measured = np.cumsum(np.abs(np.fft.rfft(zeta)[1:])**2)
    exact = np.cumsum(f**-5 * np.exp(-1.25 / f**4) * 3.3**np.exp(-((f - 1) / np.where(f < 1, 0.07, 0.09))**2 / 2))
    assert np.abs(measured / measured[-1] - exact / exact[-1]).max() < 0.07


def test_the_seed_decides_the_sea_on_any_number_of_ranks(sgn):
    options = sea(ts_max_time=80, ts_dt=0.25)
    first, again, other = (gauges(sgn, **options, sgn_wave_seed=seed, ranks=ranks)[1]
                           for seed, ranks in [(7, 1), (7, 2), (8, 1)])
    assert np.abs(first - again).max() < 1e-6 * SMALL
    assert np.abs(first - other).max() > 0.1 * SMALL


def play(sgn, time, zeta, **changes):
    np.savetxt(sgn.folder / "record.csv", np.transpose([time, zeta]), delimiter=",", header="time,zeta", comments="")
    return {**flume(0.5, points=32), "sgn_wave_amplitude": None, "sgn_wave_period": None, "sgn_wave_type": "file",
            "sgn_wave_file": "record.csv", **changes}


@pytest.mark.parametrize("jitter", [0, 0.07])
def test_a_record_is_reproduced_and_travels_on(sgn, jitter):
    def exact(x, t):
        return SMALL * sum(np.cos(k * x - frequency(k) * t + 9 * k) for k in (0.21, 0.5, 1.13))

    samples = np.arange(-20, 400, 0.2)
    samples += jitter * np.sin(samples**2)
    time, zeta = gauges(sgn, **play(sgn, samples, exact(0, samples), sgn_gauge_x=(0, 9), ts_max_time=380))
    late = time > 80
    assert np.abs(zeta - exact(np.array([0, 9]), time[:, None]))[late].max() < 0.03 * SMALL


def test_a_recorded_pulse_keeps_its_volume_and_is_followed_by_calm(sgn):
    def pulse(t):
        return SMALL / np.cosh((t - 40) / 5)**2

    samples = np.linspace(0, 80, 161)
    time, zeta = gauges(sgn, **play(sgn, samples, pulse(samples), sgn_gauge_x=0, ts_max_time=200))
    assert np.abs(zeta[:, 0] - pulse(time)).max() < 0.005 * SMALL


def record_error(sgn, time, zeta, zone=40, **changes):
    """The greatest error at x1 over the record's own times, as a share of its crest."""
    np.savetxt(sgn.folder / "record.csv", np.transpose([time, zeta]), delimiter=",")
    clock, made = gauges(sgn, **{**dict(
        sgn_n=512, sgn_length=100, sgn_gravity=1, sgn_depth=1, sgn_boundary="wall", sgn_wave_zone=(40 - zone, 40),
        sgn_sponge_x=(0, 30), sgn_wave_file="record.csv", ts_max_time=time[-1], sgn_gauge_x=40), **changes})
    during = clock >= time[0]
    return np.abs(made[during, 0] - np.interp(clock[during], time, zeta)).max() / zeta.max()


def solitary_record(height, crest):
    time = np.arange(0, crest + 12, 0.05)
    return time, height / np.cosh(np.sqrt(0.75 * height) * (time - crest))**2


@pytest.mark.parametrize("height, zone, bound", [(0.05, 40, 0.015), (0.05, 4, 0.015), (0.2, 40, 0.05)])
def test_a_solitary_record_keeps_its_shape_in_any_zone(sgn, height, zone, bound):
    assert record_error(sgn, *solitary_record(height, 22), zone) < bound


@pytest.mark.parametrize("period, phase", [(20, 0), (10, np.pi / 2), (7, 0)])
def test_a_late_record_is_made_from_its_first_row_to_its_last(sgn, period, phase):
    time = np.linspace(0, 2.75 * period, 200)
    assert record_error(sgn, 18 + time, SMALL * np.sin(2 * np.pi * time / period + phase)) < 0.03


@pytest.mark.parametrize("record, changes", [
    (solitary_record(0.05, 8), {}),
    (solitary_record(0.05, 2), {"ranks": 2}),
    ((np.linspace(0, 25, 101), SMALL * np.cos(np.linspace(0, 5 * np.pi, 101))), {"ts_type": "sbdf3"}),
    ((np.linspace(30, 70, 101), SMALL * np.sin(np.linspace(0, 4 * np.pi, 101))), {"ts_init_time": 35}),
], ids=["solitary", "early crest", "from a crest", "under way"])
def test_a_record_is_made_from_the_start_of_the_run(sgn, record, changes):
    assert record_error(sgn, *record, **changes) < 0.035


def test_a_burst_of_close_rows_keeps_its_waves(sgn):
    """Most rows are too far apart to hold the wave, as in a buoy's record outside an event."""
    time = np.concatenate([np.arange(0, 20, 5), np.arange(20, 50, 0.5), np.arange(50, 500, 5)])
    zeta = SMALL * np.sin(time * np.pi / 4) * np.exp(-((time - 35) / 7)**2)
    assert record_error(sgn, time, zeta, ts_max_time=60) < 0.03


def test_a_ramp_fades_both_ends_of_a_record(sgn):
    time = np.linspace(0, 80, 161)
    clock, zeta = gauges(sgn, **play(sgn, time, SMALL * np.cos(time * np.pi / 10), sgn_wave_ramp=20, sgn_gauge_x=0,
                                     sgn_gauge_interval=10, ts_max_time=80))
    np.testing.assert_allclose(zeta[:, 0] / SMALL, [0, -0.5, 1, -1, 1, -1, 1, -0.5, 0], atol=0.03)


def test_a_restart_continues_the_same_sea(sgn):
    options = sea(ts_dt=0.25, ksp_rtol=1e-12, sgn_gauge_x=None, sgn_manning=0.02)
    unbroken = sgn.run(**{**options, "ts_max_time": 80})["zeta"][-1]
    sgn("run", **{**options, "ts_max_time": 50}, sgn_checkpoint="half.nc")
    sgn("run", **{**options, "ts_max_time": 80}, sgn_restart="half.nc", sgn_output="rest.nc")
    assert np.abs(sgn.fields("rest.nc")["zeta"][-1] - unbroken).max() < 1e-8 * np.abs(unbroken).max()


def test_sources_keep_the_fourth_order(sgn):
    options = {**flume(periods=5), "sgn_wave_amplitude": 0.05, "sgn_manning": 0.05, "ksp_rtol": 1e-12}
    coarse, medium, fine = (sgn.run(**options, ts_dt=options["sgn_wave_period"] / steps)["zeta"][-1]
                            for steps in (20, 40, 80))
    assert np.abs(coarse - medium).max() / np.abs(medium - fine).max() > 13


@pytest.mark.parametrize("changes, words", [
    ({"sgn_wave_period": 3.6}, "below 3.628"),
    ({"sgn_n": 36, "sgn_wave_period": 4.9}, "too coarse"),
    ({"sgn_wave_zone": None}, "-sgn_wave_zone"),
    ({"sgn_wave_zone": (0, -3)}, "x0 < x1"),
    ({"sgn_wave_zone": (-9, 0)}, "not inside the box"),
    ({"sgn_wave_zone": (15, 25)}, "inside a sponge"),
    ({"sgn_wave_zone": (-1, 0)}, "cells wide"),
    ({"sgn_wave_zone": (-0.9, 0), "sgn_n": 600}, "less than the depth"),
    ({"sgn_depth": "1.5 + tanh(x + 3)"}, "level bed"),
    ({"sgn_wave_amplitude": None}, "needs -sgn_wave_amplitude"),
    ({"sgn_wave_amplitude": 2}, "only 1 deep"),
    ({"sgn_wave_type": "jonswap"}, "needs -sgn_wave_height"),
    ({"sgn_wave_type": "file"}, "needs -sgn_wave_file"),
    ({"sgn_wave_type": "jonswap", "sgn_wave_height": 0.1, "sgn_wave_period": 4.3}, "sea's energy"),
    ({"sgn_wave_angle": 20}, "2D"),
    ({"sgn_wave_spread": 20}, "cannot have -sgn_wave_spread"),
    ({"sgn_wave_type": "tma", "sgn_wave_height": 0.1, "sgn_wave_spread": 20}, "needs a 2D"),
    ({"sgn_wave_type": "steady", "sgn_wave_height": 0.5, "sgn_wave_period": 5000}, "no steady wave"),
    ({"sgn_wave_type": "steady", "sgn_wave_height": 0.4, "sgn_wave_period": 40, "sgn_n": 18,
      "sgn_wave_zone": (-6, 6)}, "steady wave's crest"),
    ({"sgn_sponge_x": 5}, "5,5"),
    ({"sgn_sponge_x": (20, 20)}, "whole box"),
    ({"sgn_sponge_x": (0, 0.5)}, "too thin"),
    ({"sgn_sponge_y": (1, 1)}, "2D"),
    ({"sgn_manning": -0.1}, "-sgn_manning"),
], ids=lambda value: value if isinstance(value, str) else "")
def test_refusals(sgn, changes, words):
    assert words in sgn.refuses("run", **{**flume(), **changes})


@pytest.mark.parametrize("changes, words", [
    ({"ranks": 2}, "give 14.48 or 30.00"),
    ({"sgn_boundary": ("wall", "wall")}, "periodic y"),
    ({"sgn_wave_angle": 120}, "towards +x"),
    ({"sgn_wave_angle": 30, "sgn_n": (72, 5)}, "7 points in y"),
], ids=lambda value: value if isinstance(value, str) else "")
def test_refusals_of_angles(sgn, changes, words):
    options = {**flume(), "sgn_n": (72, 12), "sgn_origin": (-2 * np.pi, 0), "sgn_length": (12 * np.pi, 8.00001 * np.pi),
               "sgn_boundary": ("wall", "periodic"), "sgn_wave_angle": 20}
    assert words in sgn.refuses("run", **{**options, **changes})


def test_refusals_of_records(sgn):
    time = np.arange(0, 100, 0.1)
    assert "before the run starts" in sgn.refuses("run", **play(sgn, time - 200, SMALL * np.sin(time)))
    assert "unit of time" in sgn.refuses("run", **play(sgn, time / 3600, SMALL * np.sin(time)))
    assert "cannot carry" in sgn.refuses("run", **play(sgn, time, SMALL * np.sin(3 * time)))
    assert "still level" in sgn.refuses("run", **play(sgn, time, 1 + SMALL * np.sin(time)))


@pytest.mark.parametrize("changes, words", [
    ({"sgn_n": 36}, "more than 2%"),
    ({"sgn_depth": "1 + 0.1 * tanh(x + 3)"}, "approximate"),
    ({"sgn_wave_period": 4, "sgn_n": 200}, "phase speed"),
    ({"sgn_wave_seed": 3}, "no effect"),
], ids=lambda value: value if isinstance(value, str) else "")
def test_warnings(sgn, changes, words):
    assert words in sgn("run", **{**flume(periods=0.1), **changes}).stderr

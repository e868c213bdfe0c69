"""Beds that move, against exact transformations and the linear solution. Gravity is 1."""
import netCDF4
import numpy as np
import pytest
from scipy.integrate import quad, simpson

EXACT = dict(sgn_gravity=1, ksp_rtol=1e-13, sgn_fftw_planning="estimate")
# One mode of wavenumber K over a flat bed of depth 1, so small that it is linear.
K, SIZE = 0.8, 1e-7
MODE = dict(sgn_n=16, sgn_length=2 * np.pi / K, sgn_depth=1, sgn_gravity=1, sgn_fftw_planning="estimate")
SHAPE = f"{SIZE}*cos({K}*x)"


def linear(time, speed, times=(), dispersion=1, filtered=False):
    """The mode's amplitude for a bed that rises from rest at this speed, which is smooth between the times."""
    third = K**2 / 3
    omega = K * np.sqrt((1 + (dispersion - 1) * third) / (1 + dispersion * third))
    share = 1 / np.cosh(K) if filtered else (1 - dispersion * third / 2) / (1 + dispersion * third)
    ends = [0, *times, time]
    return share * sum(quad(lambda s: speed(s) * np.cos(omega * (time - s)), a, b, epsabs=1e-13, limit=200)[0]
                       for a, b in zip(ends, ends[1:]))


def sudden(elapsed):
    return np.cos(K / np.sqrt(1 + K**2 / 3) * elapsed) / np.cosh(K)


def miss(out, amplitude):
    return abs(2 * np.mean(out["zeta"][-1] / SIZE * np.exp(1j * K * out["x"])) - amplitude)


@pytest.mark.parametrize("constraint, dispersion, ranks", [("velocity", 1, 1), ("pressure", 1.159, 2)])
def test_a_translating_bed_is_a_fixed_one_under_the_opposite_current(sgn, constraint, dispersion, ranks):
    bump = "0.1*exp(cos((x - {0})*pi/8) + cos((y - {1})*pi/6) - 2)"
    common = dict(sgn_n=(48, 36), sgn_length=(16, 12), ts_max_time=2, ts_dt=0.04, sgn_constraint=constraint,
                  sgn_dispersion=dispersion, **EXACT)
    fixed = sgn.run(sgn_depth="1 - " + bump.format(0, 0), sgn_u=-1 / 3, sgn_v=1 / 6, **common)
    moving = sgn.run(sgn_depth=1, sgn_uplift=bump.format("t/3", "-t/6"), ranks=ranks, **common)
    assert abs(fixed["zeta"][-1]).max() > 5e-3
    for name, current in ("zeta", 0), ("u", 1 / 3), ("v", -1 / 6):
        assert abs(np.roll(fixed[name][-1], (-1, 2), (0, 1)) + current - moving[name][-1]).max() < 1e-8
    assert abs(np.roll(1 - fixed["depth"], (-1, 2), (0, 1)) - moving["uplift"][-1]).max() < 1e-14
    assert (moving["depth"] == 1).all() and abs(moving["summary"]["mass_drift"]) < 1e-13


@pytest.mark.parametrize("law, speed, times, options", [
    ("(1 - cos(2*t))", lambda t: 2 * np.sin(2 * t), [], dict(sgn_dispersion=1.159, sgn_constraint="pressure")),
    ("clip((t - 20.3)/0.7, 0, 1)", lambda t: (20.3 < t < 21) / 0.7, [20.3, 21], {}),
    ("clip((t - 20.3)/0.7, 0, 1)", lambda t: (20.3 < t < 21) / 0.7, [20.3, 21], dict(ts_type="sbdf4")),
    ("(1 - exp(-3*max(t, 0)))", lambda t: 3 * np.exp(-3 * t), [], dict(ts_type="ab4")),
    ("(1 - cos(2*t))", lambda t: 2 * np.sin(2 * t), [], dict(sgn_uplift_filter=True)),
    ("tanh((t - 19)/0.01)/2", lambda t: 50 * (1 - np.tanh((t - 19) / 0.01)**2), [18.7, 19.3], {}),
    ("30*exp(-((t - 17.1)/0.02)^2)", lambda t: -1.5e5 * (t - 17.1) * np.exp(-((t - 17.1) / 0.02)**2),
     [16.9, 17.1, 17.3], dict(ts_type="rk", ts_rk_type="5dp"))])
def test_a_small_uplift_has_five_digits_of_the_linear_solution(sgn, law, speed, times, options):
    out = sgn.run(**MODE, sgn_uplift=f"{SHAPE}*{law}", ts_max_time=24, **options)
    amplitude = linear(24, speed, times, options.get("sgn_dispersion", 1), "sgn_uplift_filter" in options)
    assert abs(amplitude) > 0.05 and miss(out, amplitude) < 2e-5
    assert out["summary"]["steps"] < 2000


@pytest.mark.parametrize("scheme, order", [("rk4", 4), ("ab3", 3), ("sbdf2", 2)])
def test_a_kink_between_steps_keeps_the_order(sgn, scheme, order):
    amplitude = linear(6, lambda t: np.cos(t) * (t < 2.513), [2.513])
    errors = [miss(sgn.run(**MODE, sgn_uplift=f"{SHAPE}*sin(clip(t, 0, 2.513))", ts_max_time=6, ts_type=scheme,
                           ts_dt=step, ksp_rtol=1e-13), amplitude) for step in np.array([0.4, 0.2]) / 2**(4 - order)]
    assert abs(np.log2(errors[0] / errors[1]) - order) < 0.5


def test_energy_changes_by_the_work_of_the_bed(sgn):
    """dE/dt = -integral of h_t (p - g h), where p = g eta + eta (the water's mean upward acceleration)."""
    out = sgn.run(sgn_n=128, sgn_length=20, sgn_depth="1 + 0.2*sin(pi*x/10)", ts_max_time=3, ts_dt=0.01,
                  sgn_uplift="0.2*exp(-(x - 9 - t/2)^2/2)*sin(t/2)^2", sgn_output_interval=0.01, **EXACT)
    time, u, depth = out["time"], out["u"], out["depth"] - out["uplift"]
    k = 2j * np.pi * np.fft.fftfreq(128, 20 / 128)

    def by_x(field):
        return np.fft.ifft(k * np.fft.fft(field)).real

    def following(field):
        return np.gradient(field, time, axis=0, edge_order=2) + u * by_x(field)

    eta = depth + out["zeta"]
    pressure = eta + eta * following(following(eta / 2 - depth))
    power = -(np.gradient(depth, time, axis=0) * (pressure - depth)).sum(axis=1) * 20 / 128
    assert out["energy"][-5] > 0.01
    assert simpson(power[4:-4], x=time[4:-4]) == pytest.approx(out["energy"][-5] - out["energy"][4], rel=1e-4)
    assert abs(out["mass"]).max() < 1e-10 and out["uplift"][-1].sum() > 1


@pytest.mark.parametrize("law, start", [("1", 0), ("(t >= 0)", 0), ("(t > 0)", 0), ("(t > 7.77)", 7.77)])
def test_a_sudden_uplift_goes_through_kajiuras_filter(sgn, law, start):
    out = sgn.run(**MODE, sgn_uplift=f"{SHAPE}*{law}", ts_max_time=12, sgn_map_window=0)
    assert miss(out, sudden(12 - start)) < 2e-5
    assert abs(out["uplift"][-1] / SIZE - np.cos(K * out["x"])).max() < 1e-8
    assert out["zeta_max"].max() / SIZE == pytest.approx(sudden(0), rel=1e-4)


def test_the_filter_takes_the_local_depth_and_keeps_the_water(sgn):
    out = sgn.run(sgn_n=512, sgn_length=64 * np.pi, sgn_depth="1.3 + tanh((x - 100)/8)", sgn_boundary="wall",
                  sgn_uplift="0.01*cos(x) + 0.02", ts_max_time=0)
    far = abs(out["x"] - 100) > 50
    assert abs(out["zeta"][0] - 0.02 - 0.01 * np.cos(out["x"]) / np.cosh(out["depth"]))[far].max() < 2e-6
    assert abs(out["mass"][0]) < 1e-11


def test_a_later_start_finds_the_bed_where_it_then_is(sgn):
    out = sgn.run(**MODE, sgn_uplift=f"{SHAPE}*(1 + clip(t - 6, 0, 1))*(t > 2)", ts_init_time=5, ts_max_time=9)
    assert abs(out["uplift"][0] / SIZE - np.cos(K * out["x"])).max() < 1e-8
    assert miss(out, linear(9, lambda t: 6 < t < 7, [6, 7])) < 2e-5


def write_uplift(path, kind, times, x, y, values):
    """values[time, y, x], with y ascending."""
    if kind == "netcdf":
        with netCDF4.Dataset(path, "w") as data:
            for name, axis, unit in ("time", np.divide(times, 60), "minutes"), ("y", y, "m"), ("x", x, "m"):
                data.createDimension(name, len(axis))
                data.createVariable(name, "f8", name)[:] = axis
                data[name].units = unit
            data.createVariable("dz", "f8", ("time", "y", "x"))[:] = values
    elif kind == "table":
        np.savetxt(path, [(t, a, b, values[k, j, i]) for k, t in enumerate(times)
                          for j, b in reversed(list(enumerate(y))) for i, a in enumerate(x)])
    else:
        header = dict(mx=len(x), my=len(y), mt=len(times), xlower=x[0], ylower=y[0], t0=times[0], dx=x[1] - x[0],
                      dy=y[1] - y[0], dt=times[1] - times[0] if len(times) > 1 else 0)
        np.savetxt(path, values[:, ::-1].reshape(-1, len(x)), comments="",
                   header="\n".join(f"{value} {name}" for name, value in header.items()))


@pytest.mark.parametrize("kind, times, levels, ranks", [
    ("grid", [0, 1.5, 3], [0, 1, 0.25], 3), ("table", [1, 2.2, 2.9], [0.5, 1, -1], 1), ("netcdf", [0.5, 2], [0, 1], 1),
    ("grid", [1.3], [1], 1), ("table", [0], [1], 1), ("netcdf", [1, 1.1], [0, 1], 1)])
def test_uplift_files_are_linear_in_time(sgn, kind, times, levels, ranks):
    kx, ky = 0.6 * K, 0.8 * K
    x, y = np.arange(12) * np.pi / 6 / kx, np.arange(8) * np.pi / 4 / ky
    shape = np.cos(kx * x + ky * y[:, None] + 1)
    write_uplift(sgn.folder / "uplift", kind, times, x, y, SIZE * np.multiply.outer(levels, shape))
    out = sgn.run(**{**MODE, "sgn_n": (12, 8), "sgn_length": (2 * np.pi / kx, 2 * np.pi / ky)}, ts_max_time=5,
                  sgn_uplift_file="uplift", ranks=ranks)
    speeds = np.diff([0, *levels, 0]) / np.diff([-np.inf, *times, np.inf])
    amplitude = levels[0] * sudden(5 - times[0]) + linear(5, lambda t: speeds[np.searchsorted(times, t)], times,
                                                          filtered=np.ptp(times) < 0.25)
    assert abs(out["zeta"][-1] / SIZE - amplitude * shape).max() < 2e-5
    assert abs(out["uplift"][-1] / SIZE - levels[-1] * shape).max() < 1e-8


@pytest.mark.parametrize("scheme", ["rk4", "sbdf3"])
def test_a_restart_continues_the_motion_and_the_maps(sgn, scheme):
    uplift = "0.1*exp(-(x - 8 - t)^2)*min(t*t, 1) + 0.05*exp(-(x - 4)^2)*(t > 1)"
    common = dict(sgn_n=96, sgn_length=20, sgn_depth=1, ts_dt=0.02, ts_type=scheme, sgn_map_window=0, **EXACT)
    whole = sgn.run(sgn_uplift=uplift, ts_max_time=2, **common)
    sgn.run(sgn_uplift=uplift, ts_max_time=1 if scheme == "rk4" else 0.6, sgn_checkpoint="c", **common)
    other = uplift.replace("0.05", "0.06") if scheme == "rk4" else None
    assert "do not move the bed as in" in sgn.refuses("run", sgn_uplift=other, ts_max_time=2, sgn_restart="c",
                                                      sgn_output="fields.nc", **common)
    parts = sgn.run(sgn_uplift=uplift.replace("^", " ** "), ts_max_time=2, sgn_restart="c", **common)
    for name in "zeta", "u", "uplift":
        assert abs(parts[name][-1] - whole[name][-1]).max() < 1e-10
    for name in "zeta_max", "zeta_mean", "significant_height", "speed_max", "arrival_time":
        assert abs(parts[name] - whole[name]).max() < 1e-7
    assert abs(parts["summary"]["mass_drift"]) < 1e-6


def test_a_shore_rises_with_the_land(sgn):
    """Far from the beach the moving bed is the same with and without the shoreline."""
    common = dict(sgn_n=256, sgn_length=64, sgn_boundary="wall", sgn_gravity=1, ts_max_time=4, ts_dt=0.05,
                  sgn_uplift="0.05*exp(-(x - 12 - t/2)^2/2)*tanh(t)^2 + (t > 1)*(0.02*exp(-(x - 20)^2) + 0.03)")
    sea = sgn.run(sgn_depth=1, **common)
    coast = sgn.run(sgn_depth="1 - 1.5*exp(-(x - 64)^2/64)", sgn_shoreline=True, sgn_map_window=0, **common)
    land = coast["depth"] < 0
    assert abs(coast["zeta"][-1] - sea["zeta"][-1])[~land].max() < 1e-5 and abs(coast["summary"]["mass_drift"]) < 1e-13
    for name in "zeta_max", "wave_height", "zeta_mean", "significant_height", "speed_max", "arrival_time":
        assert ((coast[name] == netCDF4.default_fillvals["f8"]) == land).all()


@pytest.mark.parametrize("options, words", [
    (dict(sgn_uplift="0.1*(x < t)"), "no step can follow"), (dict(sgn_uplift="0.1*sqrt(t)"), "rate of change is not"),
    (dict(sgn_uplift="y*t"), "the problem is 1D"), (dict(sgn_uplift="t*t", sgn_form="momentum"), "bed that moves"),
    (dict(sgn_uplift_file="absent", ranks=2), "absent")])
def test_bad_motions_are_refused(sgn, options, words):
    assert words in sgn.refuses("run", **MODE, ts_max_time=2, **options)

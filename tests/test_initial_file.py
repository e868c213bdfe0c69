"""An initial state from a NetCDF file."""
import netCDF4
import numpy as np
import pytest

from runs import WAVE, solitary

STILL = dict(sgn_depth=1, sgn_dealias="none", ts_max_time=0, ksp_rtol=1e-13)


def write(path, axes, **fields):
    """axes maps each dimension, in order, to its coordinates. A field is its values, or (type, attributes, values)."""
    with netCDF4.Dataset(path, "w") as data:
        for name, values in axes.items():
            data.createDimension(name, len(values))
            data.createVariable(name, "f8", name)[:] = values
        for name, field in fields.items():
            kind, attributes, values = field if isinstance(field, tuple) else ("f8", {}, field)
            data.createVariable(name, kind, tuple(axes)).setncatts(attributes)
            data[name][:] = values


def test_any_record_of_an_output_on_another_grid(sgn):
    sgn("run", **WAVE, ts_max_time=1, sgn_output="a.nc", sgn_output_interval=0.25)
    box = dict(sgn_length=80, sgn_gravity=1, sgn_depth=1, sgn_initial_file="a.nc", ts_dt=0.02, ksp_rtol=1e-12)
    for n, choice, start in (301, {}, 1), (240, {"sgn_initial_record": 1}, 0.25), (256, {"sgn_initial_time": 0.5}, 0.5):
        out = sgn.run(**box, **choice, sgn_n=n, ts_max_time=0.5)
        assert abs(out["zeta"] - solitary(out["x"], start + out["time"][:, None])).max() < 3e-8


@pytest.mark.parametrize("n, ranks", [((15, 20), 1), ((6, 5), 3)])
def test_modes_survive_between_walls_and_finer_ones_do_not_alias(sgn, n, ranks):
    def state(x, y, fine):
        return {"zeta": 0.01 * np.cos(2 * x) * np.sin(y + 1) + fine * 0.01 * np.cos(7 * x) * np.cos(4 * y),
                "u": 0.02 * np.sin(3 * x) * np.cos(2 * y), "v": 0.03 * np.cos(x) * np.sin(2 * y)}

    x, y = (np.arange(10) + 0.5) * np.pi / 10, np.arange(8) * np.pi / 4
    write(sgn.folder / "a.nc", {"y": y, "x": x}, **state(x, y[:, None], 1))
    out = sgn.run(**STILL, sgn_n=n, sgn_length=(np.pi, 2 * np.pi), sgn_boundary="wall,periodic",
                  sgn_initial_file="a.nc", ranks=ranks)
    for name, values in state(out["x"], out["y"][:, None], n[0] > 10).items():
        assert abs(out[name][0] - values).max() < 1e-11, name


def test_a_foreign_file_transposed_descending_uneven_and_packed(sgn):
    def hump(x, y):
        return 0.1 * np.exp(-(x - 4)**2 - (y - 6)**2 / 2)

    x, y = 12 * np.linspace(0, 1, 150)**1.2 - 1, np.linspace(13, -1, 57)
    write(sgn.folder / "a.nc", {"x": x, "y": y}, zeta=("i2", {"scale_factor": 1e-5}, hump(x[:, None], y)))
    out = sgn.run(**STILL, sgn_n=(40, 45), sgn_length=(10, 12), sgn_initial_file="a.nc", sgn_zeta=0.5)
    assert abs(out["zeta"][0] - 0.5 - hump(out["x"], out["y"][:, None])).max() < 5e-5 and not out["u"].any()


def test_a_1d_state_fills_a_2d_box(sgn):
    x = np.arange(8) * np.pi / 4
    write(sgn.folder / "a.nc", {"x": x}, zeta=0.1 * np.sin(x), u=0.1 * np.cos(x))
    out = sgn.run(**STILL, sgn_n=(12, 5), sgn_length=(2 * np.pi, 3), sgn_initial_file="a.nc")
    assert abs(out["zeta"][0] - 0.1 * np.sin(out["x"])).max() < 1e-14 and abs(out["v"]).max() < 1e-14
    assert abs(out["u"][0] - 0.1 * np.cos(out["x"])).max() < 1e-12


X = np.arange(8.0)
REFUSALS = [
    ({"x": X}, {"eta": 0 * X}, {}, "no variable zeta"),
    ({"lon": X}, {"zeta": 0 * X}, {}, "dimension 'lon'"),
    ({"x": X}, {"zeta": np.ma.masked_equal(X, 3)}, {}, "missing at x = 3"),
    ({"x": X}, {"zeta": ("f4", {"units": "cubits"}, X)}, {}, "cubits"),
    ({"x": X / 2}, {"zeta": 0 * X}, {}, "covers x from 0 to 3.5"),
    ({"y": X, "x": X}, {"zeta": np.zeros((8, 8))}, {}, "2D state"),
    ({"time": [0, 2], "x": X}, {"zeta": np.zeros((2, 8))}, {"sgn_initial_record": 2}, "records 0 to 1"),
    ({"time": [0, 2], "x": X}, {"zeta": np.zeros((2, 8))}, {"sgn_initial_time": 1.5}, "nearest is at t = 2"),
]


@pytest.mark.parametrize("ranks", [1, 2])
@pytest.mark.parametrize("axes, fields, options, expected", REFUSALS, ids=[row[3] for row in REFUSALS])
def test_refusals(sgn, axes, fields, options, expected, ranks):
    write(sgn.folder / "a.nc", axes, **fields)
    assert expected in sgn.refuses("run", **STILL, sgn_n=8, sgn_length=8, sgn_initial_file="a.nc", **options,
                                   ranks=ranks)

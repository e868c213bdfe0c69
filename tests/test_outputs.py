"""Fields, gauges, maps and the summary of a run, against exact solutions."""
import json

import netCDF4
import numpy as np
import pytest
import xarray

from runs import WAVE, WAVE_2D, contents, read_gauges, solitary, solitary_2d


def test_fields_are_the_exact_wave_and_its_integrals(sgn):
    out = sgn.run(**WAVE, ts_max_time=1, sgn_output_interval=0.3)
    np.testing.assert_allclose(out["time"], [0, 0.3, 0.6, 0.9, 1], rtol=1e-15)
    np.testing.assert_allclose(out["x"], np.arange(256) * 80 / 256, rtol=1e-15)
    assert "y" not in out and "v" not in out and (out["depth"] == 1).all()
    zeta = solitary(out["x"], out["time"][:, None])
    u = np.sqrt(1.2) * zeta / (1 + zeta)
    assert abs(out["zeta"] - zeta).max() < 1e-8 and abs(out["u"] - u).max() < 1e-8
    k = 2 * np.pi * np.fft.fftfreq(256, 80 / 256)
    slope = np.fft.ifft(1j * k * np.fft.fft(u)).real
    densities = {"mass": zeta, "momentum_x": (1 + zeta) * u,
                 "energy": (zeta**2 + (1 + zeta) * u**2 + (1 + zeta)**3 * slope**2 / 3) / 2}
    for name, density in densities.items():
        np.testing.assert_allclose(out[name], density.sum(axis=1) * 80 / 256, rtol=1e-7)
    assert (out["momentum_y"] == 0).all()


def test_summary_agrees_with_the_fields(sgn):
    out = sgn.run(**{**WAVE, "ts_dt": 0.25, "ts_max_time": 2})
    summary = out["summary"]
    assert (summary["command"], summary["format_version"], summary["completed"]) == ("run", 1, True)
    assert (summary["time"], summary["steps"]) == (2, 8)
    assert 32 <= summary["solves"] <= 34 and summary["iterations"] > summary["solves"]
    assert summary["step_seconds"] > 0 and summary["setup_seconds"] > 0
    assert abs(summary["energy_drift"]) > 1e-9
    assert summary["energy_drift"] == pytest.approx(out["energy"][1] / out["energy"][0] - 1, rel=1e-6)
    assert abs(summary["mass_drift"]) < 1e-14


def test_a_lake_at_rest_has_no_drift(sgn):
    summary = sgn.summary("run", sgn_n=16, sgn_length=1, sgn_depth="2 + sin(2*pi*x)", ts_max_time=0.1)
    assert abs(summary["energy_drift"]) < 1e-25 and abs(summary["mass_drift"]) < 1e-15


def test_gauges_off_the_grid_in_1d(sgn):
    x = np.array([0, 38.123, 41.5, 80])
    sgn("run", **WAVE, ts_max_time=2, sgn_gauge_x=list(x), sgn_gauge_output="g.csv")
    header, table = read_gauges(sgn.folder / "g.csv")
    assert header == "time,zeta(x=0),zeta(x=38.123),zeta(x=41.5),zeta(x=80)"
    np.testing.assert_allclose(table[:, 0], np.linspace(0, 2, 101), atol=1e-13)
    assert abs(table[:, 1:] - solitary(x, table[:, :1])).max() < 1e-8


def test_thousands_of_gauges(sgn):
    x = np.linspace(0, 80, 5000).round(4)
    options = dict(**WAVE, ts_max_time=0.04, sgn_gauge_x=list(x), sgn_gauge_output="g.csv")
    sgn("run", **options)
    table = read_gauges(sgn.folder / "g.csv")[1]
    assert len(table) == 3 and abs(table[:, 1:] - solitary(x, table[:, :1])).max() < 1e-8


def test_an_output_serves_as_a_bed(sgn):
    box = dict(sgn_n=(16, 12), sgn_length=(4, 3), sgn_dry_run=True)
    sgn("run", **box, sgn_depth=2, sgn_output="first.nc")
    sgn("run", sgn_n=(16, 12), sgn_dry_run=True, sgn_depth_file="first.nc", sgn_output="second.nc")
    assert abs(sgn.fields("second.nc")["depth"] - 2).max() < 1e-12


@pytest.mark.parametrize("ranks", [1, 3])
def test_fields_and_gauges_in_2d(sgn, ranks):
    x, y = np.array([10.3, 20.77, 59.9]), np.array([19.1, 8.01, 33.3])
    out = sgn.run(**WAVE_2D, ts_max_time=0.5, sgn_gauge_x=list(x), sgn_gauge_y=list(y), sgn_gauge_output="g.csv",
                  sgn_gauge_interval=0.2, ranks=ranks)
    header, table = read_gauges(sgn.folder / "g.csv")
    assert header.split(",")[1] == "zeta(x=10.3 y=19.1)"
    assert list(table[:, 0]) == [0, 0.2, 0.4, 0.5] and list(out["time"]) == [0, 0.5]
    assert abs(table[:, 1:] - solitary_2d(x, y, table[:, :1])).max() < 1e-5
    zeta = solitary_2d(out["x"], out["y"][:, None], 0.5)
    assert out["zeta"].shape == (2, 125, 128) and abs(out["zeta"][1] - zeta).max() < 1e-5
    assert abs(out["v"][1] - np.sqrt(0.6) * zeta / (1 + zeta)).max() < 1e-5


def test_times_that_differ_by_round_off_are_one(sgn):
    out = sgn.run(**{**WAVE, "ts_dt": 0.1}, ts_max_time=2.1, sgn_output_interval=0.7, sgn_gauge_x=1,
                  sgn_gauge_output="g.csv", sgn_gauge_interval=0.1)
    assert out["summary"]["steps"] == 21 and len(out["time"]) == 4 and out["time"][-1] == 2.1
    assert list(read_gauges(sgn.folder / "g.csv")[1][:, 0]) == [round(0.1 * i, 1) for i in range(22)]


@pytest.mark.parametrize("limits, times", [({"ts_max_time": 0}, [0]),
                                           ({"ts_max_time": 1, "ts_max_steps": 5}, [0, 0.1])])
def test_the_last_state_is_written_once(sgn, limits, times):
    out = sgn.run(**WAVE, **limits, sgn_gauge_x=1, sgn_gauge_output="g.csv", sgn_gauge_interval=0.5)
    assert out["time"] == pytest.approx(times) and out["summary"]["time"] == pytest.approx(times[-1])
    assert read_gauges(sgn.folder / "g.csv")[1][:, 0] == pytest.approx(times)


@pytest.mark.parametrize("ranks", [1, 2])
def test_maps_find_crests_between_steps(sgn, ranks):
    out = sgn.run(**{**WAVE, "ts_dt": 0.25}, ts_max_time=12, sgn_map_window=(2.1, 10), ranks=ranks)
    zeta = solitary(out["x"], np.linspace(2.1, 10, 4001)[:, None])
    inner = (abs(out["x"] - 42.3) > 0.3) & (abs(out["x"] - 50.95) > 0.3)  # no crest within a step of the window's ends
    # The steps alone would miss the crest by up to 5e-4.
    assert abs(out["zeta_max"] - zeta.max(axis=0))[inner].max() < 2e-5
    assert abs(out["wave_height"] - np.ptp(zeta, axis=0))[inner].max() < 2e-5


def test_wave_height_of_a_standing_wave_in_2d(sgn):
    out = sgn.run(sgn_n=(12, 9), sgn_length=(10, 20), sgn_boundary="wall", sgn_depth=1, ts_dt=0.2, ts_max_time=8,
                  sgn_zeta="1e-6*cos(pi*x/10)*cos(pi*y/20)", sgn_map_window=0.5)
    shape = abs(np.cos(np.pi * out["x"] / 10) * np.cos(np.pi * out["y"][:, None] / 20))
    assert abs(out["wave_height"] / 1e-6 - 2 * shape).max() < 5e-4


def test_maps_are_missing_before_their_window(sgn):
    result = sgn("run", **WAVE, ts_max_time=0.1, sgn_map_window=5, sgn_output="f.nc")
    assert "maps will be empty" in result.stderr
    with xarray.open_dataset(sgn.folder / "f.nc") as data:
        assert data.zeta_max.isnull().all() and data.wave_height.isnull().all()


def test_the_file_follows_cf_and_holds_the_options(sgn):
    sgn("run", sgn_n=(8, 6), sgn_length=(4, 3), sgn_depth="1 + 0 * x", ts_max_time=0.1, ts_type="rk", ts_rk_type="5dp",
        sgn_output="f.nc")
    with xarray.open_dataset(sgn.folder / "f.nc") as data:
        assert set(data.coords) == {"x", "y", "time"} and data.time.dtype == float
        assert (data.x.standard_name, data.y.standard_name) == ("projection_x_coordinate", "projection_y_coordinate")
        assert "axis" not in data.x.attrs  # which ParaView would take for a longitude
        assert "axis" not in data.time.attrs and data.time.units == "s"  # CF's time axis needs a date
        assert "positive" not in data.depth.attrs  # which CF keeps for vertical coordinates
        assert data.zeta.dims == data.u.dims == data.v.dims == ("time", "y", "x") and data.depth.dims == ("y", "x")
        for variable in data.variables.values():
            assert variable.dtype == float and variable.attrs["units"] and variable.attrs["long_name"]
        assert data.encoding["unlimited_dims"] == {"time"}
        expected = {"Conventions": "CF-1.8", "source": sgn("--version").stdout.strip(), "sgn_format_version": 1,
                    "sgn_n": "8,6", "sgn_depth": "1 + 0 * x", "sgn_gravity": "9.81", "ts_type": "rk",
                    "ts_rk_type": "5dp", "ts_max_time": "0.1", "sgn_form": "hamiltonian"}
        assert expected.items() <= data.attrs.items()


def test_a_dry_run_writes_the_bed_alone(sgn):
    result = sgn("run", sgn_n=(8, 6), sgn_length=(4, 3), sgn_depth="2 + sin(pi*x/2)", sgn_dry_run=True, ts_type="ab3",
                 sgn_output="bed.nc", sgn_summary="s.json")
    bed = sgn.fields("bed.nc")
    assert set(bed) == {"x", "y", "depth"} and not (sgn.folder / "s.json").exists()
    assert abs(bed["depth"] - 2 - np.sin(np.pi * bed["x"] / 2)).max() < 1e-15
    assert "memory" in result.stdout and not result.stderr


def test_a_dry_run_spares_the_records_of_a_run(sgn):
    sgn("run", **WAVE, ts_max_time=0, sgn_output="f.nc")
    before = contents(sgn.folder)
    assert "left as it is" in sgn("run", **WAVE, sgn_dry_run=True, sgn_output="f.nc").stderr
    assert contents(sgn.folder) == before


def test_gauges_in_degrees_over_a_geographic_bed(sgn):
    with netCDF4.Dataset(sgn.folder / "bed.nc", "w") as bed:
        for name, units, start in ("lon", "degrees_east", -65.3), ("lat", "degrees_north", 39.4):
            bed.createDimension(name, 21)
            bed.createVariable(name, "f8", name).units = units
            bed[name][:] = start + 0.01 * np.arange(21)
        bed.createVariable("elevation", "f8", ("lat", "lon")).positive = "up"
        bed["elevation"][:] = -100
    case = dict(sgn_n=(16, 12), sgn_depth_file="bed.nc", sgn_boundary="wall", sgn_dealias="none", ts_max_time=0,
                sgn_zeta="1e-5*x + 2e-5*y", sgn_gauge_output="g.csv")
    out = sgn.run(**case, sgn_gauge_x=0, sgn_gauge_y=0)
    assert -65.31 < out["lon"][0] < out["lon"][-1] < -65.09 and 39.39 < out["lat"][0] < out["lat"][-1] < 39.61
    for x, y, label in ("lon", "lat", "zeta(lon="), ("x", "y", "zeta(x="):
        sgn("run", **case, sgn_gauge_x=(out[x][3], out[x][11]), sgn_gauge_y=out[y][7])
        header, table = read_gauges(sgn.folder / "g.csv")
        assert label in header and table[0, 1:] == pytest.approx(out["zeta"][0, 7, [3, 11]], abs=1e-9)
    assert "longitude -66" in sgn.refuses("run", **case, sgn_gauge_x=(-65.2, -66), sgn_gauge_y=39.5)


@pytest.mark.parametrize("ranks", [1, 2])
def test_a_failed_run_leaves_its_records(sgn, ranks):
    message = sgn.refuses("run", sgn_n=64, sgn_length=10, sgn_depth=0.1, sgn_u="3*sin(2*pi*x/10)", ts_dt=0.01,
                          ts_max_time=20, sgn_output="f.nc", sgn_output_interval=0.05, sgn_gauge_x=1,
                          sgn_gauge_output="g.csv", sgn_summary="s.json", status=3, ranks=ranks)
    out, table = sgn.fields("f.nc"), read_gauges(sgn.folder / "g.csv")[1]
    summary = json.loads((sgn.folder / "s.json").read_text())
    assert "t = " in message and not summary["completed"] and 0.1 < summary["time"] < 20
    assert np.isfinite(out["u"]).all() and (out["zeta"] > -0.1).all() and np.isfinite(table).all()
    assert summary["time"] - out["time"][-1] < 0.051 and summary["time"] - table[-1, 0] < 0.011

"""What becomes of a file's bed: profiles, smoothing, edges, land, and longitude and latitude."""
import numpy as np
import pytest
from scipy.special import ndtr

from bed_files import DEPTH, esri, geoclaw, lines, load, netcdf, refusal, xyz
from sgn import read_table

BAR = "x,depth\n11,0.8\n23,0.2\n27,0.2\n33,0.8\n"


def rounded_ramp(x, sigma):
    """max(x, 0), convolved with a Gaussian."""
    return x * ndtr(x / sigma) + sigma * np.exp(-(x / sigma) ** 2 / 2) / np.sqrt(2 * np.pi)


@pytest.mark.parametrize("n, smoothing, ranks", [(200, 0.6, 1), ((100, 5), None, 2)])
def test_a_profile_has_rounded_corners_and_holds_its_ends(sgn, n, smoothing, ranks):
    bed = load(sgn, BAR, sgn_n=n, sgn_boundary=None, sgn_depth_smoothing=smoothing, ranks=ranks,
               sgn_length=50 if n == 200 else (50, 3), sgn_origin=0 if n == 200 else (0, 0))
    bends = {11: -0.05, 23: 0.05, 27: 0.1, 33: -0.1}
    exact = 0.8 + sum(bend * rounded_ramp(bed["x"] - x, smoothing or 0.5) for x, bend in bends.items())
    np.testing.assert_allclose(bed["depth"], np.broadcast_to(exact, bed["depth"].shape), rtol=0, atol=1e-10)
    assert "held to the left" in bed["header"] and "held to the right" in bed["header"] and not bed["warnings"]


def test_a_profile_that_ends_on_a_slope_is_not_continued(sgn):
    assert "ends on a slope at x = 10" in refusal(sgn, "0,2\n10,1\n", sgn_n=16, sgn_length=20)


def test_a_fine_profile_gives_the_run_of_its_formula(sgn):
    x = np.linspace(0, 20, 20001)
    (sgn.folder / "bed").write_text(lines(zip(x, 1 + 0.3 * np.cos(np.pi * x / 10))))
    common = {"sgn_n": 60, "sgn_zeta": "0.1*exp(-(x-7)^2)", "ts_max_time": 1, "ts_dt": 0.02}
    from_file = sgn.run(sgn_depth_file="bed", sgn_depth_smoothing=0, **common)
    from_formula = sgn.run(sgn_depth="1 + 0.3*cos(pi*x/10)", sgn_length=20, **common)
    for name in ("x", "depth", "zeta"):
        np.testing.assert_allclose(from_file[name], from_formula[name], rtol=0, atol=1e-7)


def test_ripples_finer_than_the_grid_do_not_alias(sgn):
    """The ripples have 17 and 15 crests where the grid has 16 points, so plain sampling makes long waves of them."""
    x = np.arange(160) + 0.5
    ripples = esri(-10 + np.cos(2 * np.pi * 17 * x / 160) + np.cos(2 * np.pi * 15 * x / 160)[:, None], 1000, 0, 1)
    smooth = load(sgn, ripples, sgn_n=(16, 16), sgn_boundary=None, sgn_depth_smoothing=None)
    np.testing.assert_allclose(smooth["depth"], 10, rtol=0, atol=1e-6)
    assert not smooth["warnings"]
    plain = load(sgn, ripples, sgn_n=(16, 16), sgn_boundary=None)
    assert np.ptp(plain["depth"]) > 3 and len(plain["warnings"]) == 1 and "aliases" in plain["warnings"][0]


@pytest.mark.parametrize("boundary, axes", [("periodic", "x and y"), (("wall", "periodic"), "y"), ("wall", None)])
def test_a_jump_at_a_periodic_edge_gets_one_warning(sgn, boundary, axes):
    warnings = load(sgn, esri(-DEPTH), sgn_boundary=boundary, sgn_depth_smoothing=None)["warnings"]
    assert len(warnings) == (1 if axes else 0)
    assert not axes or (f"edge in {axes}," in warnings[0] and "-sgn_boundary wall" in warnings[0])


def test_land_is_refused_with_its_place(sgn):
    values = -DEPTH.copy()
    values[2, 7] = 4
    message = refusal(sgn, esri(values))
    assert "x = 175, y = -25" in message and "-sgn_min_depth" in message


def test_a_shelf_is_cut_before_smoothing(sgn):
    """A beach that crosses the depth of 1 at x = 40. The land behind it must not leak into the water."""
    bed = load(sgn, "0,5\n100,-5\n", sgn_n=100, sgn_min_depth=1, sgn_depth_smoothing=2)
    x = bed["x"]
    exact = 1 + 0.1 * rounded_ramp(40 - x, 2) - 0.2 * rounded_ramp(-x, 2)
    np.testing.assert_allclose(bed["depth"], exact, rtol=0, atol=1e-10)
    np.testing.assert_array_equal(bed["shelf"], x > 40)
    assert "60% of the box" in bed["header"]


def test_a_coarse_raster_keeps_its_slope_up_to_the_shelf(sgn):
    """Depths of 30 and -10 lie 1000 apart, so the shelf of depth 2 starts at x = 1200."""
    bed = load(sgn, esri(np.array([[-30, 10]] * 2), 0, 0, 1000), sgn_n=(200, 4), sgn_min_depth=2)
    exact = np.maximum(np.interp(bed["x"], [500, 1500], [30, -10]), 2)
    np.testing.assert_allclose(bed["depth"], np.tile(exact, (4, 1)), rtol=0, atol=0.15)
    np.testing.assert_array_equal(bed["shelf"][0], bed["x"] > 1200)


# Cells of 0.01 degrees that cover 156.24 W to 156 W, and 59.92 N to 60.08 N.
LON, LAT = -156.235 + 0.01 * np.arange(24), 59.925 + 0.01 * np.arange(16)


@pytest.mark.parametrize("form", ["netcdf", "esri", "geoclaw", "xyz"])
def test_degrees_are_projected(sgn, form):
    content = {"esri": esri(-DEPTH, -156.24, 59.92, 0.01), "geoclaw": geoclaw(-DEPTH, 3, 203.765, 59.925, 0.01),
               "xyz": xyz(DEPTH.T, "lat,lon,depth\n", LAT, LON)}.get(form)
    netcdf(sgn.folder / "bed", {"lat": (LAT, {"units": "degrees_north"}), "lon": (LON, {"units": "degrees_east"})},
           {"elevation": (-DEPTH, {})})
    bed = load(sgn, content, sgn_depth_crop=(-156.2, -156.1, 59.95, 60.05), sgn_n=(10, 10))
    np.testing.assert_allclose(bed["depth"], DEPTH[3:13, 4:14], atol=1e-8)
    np.testing.assert_allclose(bed["lon"], LON[4:14], atol=1e-9)
    np.testing.assert_allclose(bed["lat"], LAT[3:13], atol=1e-9)
    # At 60 N a degree of longitude is 55800 m on the WGS 84 ellipsoid, and one of latitude 111412 m.
    np.testing.assert_allclose(bed["x"], 558.00 * (np.arange(10) + 0.5), rtol=1e-5)
    np.testing.assert_allclose(bed["y"], 1114.12 * (np.arange(10) + 0.5), rtol=1e-5)


def test_a_gauge_in_degrees(sgn):
    (sgn.folder / "bed").write_text(geoclaw(-DEPTH, 2, 203.765, 59.925, 0.01))
    run = sgn.run(sgn_depth_file="bed", sgn_n=(24, 16), sgn_boundary="wall", ts_max_time=1, sgn_gauge_output="g.csv",
                  sgn_zeta="0.1*exp(-((x-6000)^2 + (y-9000)^2)/3000^2)", sgn_gauge_x=LON[9], sgn_gauge_y=LAT[6])
    gauge = read_table(sgn.folder / "g.csv")
    assert gauge[0, 1] > 0.01 and gauge[0, 1] == pytest.approx(run["zeta"][0, 6, 9], abs=1e-8)


def test_the_user_settles_metres_or_degrees(sgn):
    tank = esri(-DEPTH, 10, 40, 0.5)
    assert load(sgn, tank, sgn_depth_coordinates="metres")["x"][0] == pytest.approx(10.25)
    globe = load(sgn, tank, sgn_depth_coordinates="degrees")
    assert globe["lon"][0] == pytest.approx(10.25) and "east-west distances" in globe["warnings"][0]

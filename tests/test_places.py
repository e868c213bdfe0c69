"""Every input lands at its own place on the globe, in true metres, or gets a message that states the box."""
import netCDF4
import numpy as np
import pytest
from osgeo import gdal
from scipy.interpolate import RectBivariateSpline

from bed_files import load, netcdf
from maps import BOX, HUMP, MAP, SAMPLES, convert, hump, write_raster

EAST, NORTH = {"units": "degrees_east"}, {"units": "degrees_north"}
FLAT = np.full((20, 20), -100.0)


def degrees(run):
    return np.meshgrid(run["lon"], run["lat"])


def test_a_nested_run_keeps_its_wave_in_place(sgn):
    first = sgn.run(**MAP, sgn_zeta=HUMP)
    np.testing.assert_allclose(first["zeta"][0], hump(*degrees(first)), atol=1e-12)
    (sgn.folder / "fields.nc").rename(sgn.folder / "first.nc")
    nested = sgn.run(**MAP, sgn_initial_file="first.nc", sgn_depth_crop=(140.03, 140.19, 35.03, 35.19), ranks=2)
    np.testing.assert_allclose(nested["zeta"][0], hump(*degrees(nested)), atol=1e-3)


def test_a_source_in_degrees(sgn):
    run = sgn.run(**MAP, sgn_initial_file=SAMPLES / "source.nc")
    with netCDF4.Dataset(SAMPLES / "source.nc") as source:
        exact = RectBivariateSpline(*(source[name][:] for name in ("lat", "lon", "zeta")))(run["lat"], run["lon"])
    np.testing.assert_allclose(run["zeta"][0], exact, atol=0.02 * exact.max())


def test_a_smaller_file_is_0_outside_and_warns_of_its_step(sgn):
    """Its positions have no units, as GMT writes them."""
    lon, lat = np.linspace(140.02, 140.18, 33), np.linspace(35.1, 35.3, 41)
    netcdf(sgn.folder / "a.nc", {"y": (lat, {}), "x": (lon, {})}, {"zeta": (hump(lon, lat[:, None]), {})})
    message = sgn("run", **MAP, sgn_initial_file="a.nc", sgn_output="b.nc").stderr
    assert "ends inside the box" in message and BOX in message
    run = sgn.fields("b.nc")
    x, y = degrees(run)
    np.testing.assert_allclose(run["zeta"][0][y > 35.1], hump(x, y)[y > 35.1], atol=1e-3)
    assert abs(run["zeta"][0][y < 35.094]).max() < 1e-14


@pytest.mark.parametrize("west, lon", [(-0.1, np.arange(0, 360.01, 0.02)), (179.9, np.arange(-180, 180, 0.02)),
                                       (-100, np.arange(259, 261, 0.02))], ids=["Greenwich", "date line", "turn"])
def test_either_convention_of_longitudes(sgn, west, lon):
    def wave(lon, lat):
        return np.sin(np.radians(500 * lon)) * (lat - 35)

    lat = np.array([35.3, 35.1, 34.9])
    write_raster(sgn.folder / "bed", FLAT, (west, 35), 0.01, 4326)
    netcdf(sgn.folder / "a.nc", {"lat": (lat, NORTH), "lon": (lon, EAST)}, {"zeta": (wave(lon, lat[:, None]), {})})
    run = sgn.run(**{**MAP, "sgn_depth_file": "bed"}, sgn_initial_file="a.nc")
    np.testing.assert_allclose(run["zeta"][0], wave(*degrees(run)), atol=1e-5)


def test_a_state_in_degrees_over_a_projected_bed(sgn):
    """Zone 53 is centred on 135 E, so its north is 3 degrees off the true one here."""
    write_raster(sgn.folder / "bed", FLAT, convert(4326, 32653, 140, 35), 900, 32653)
    lon, lat = np.arange(139.9, 140.3, 0.004), np.arange(34.9, 35.3, 0.004)
    state = hump(lon, lat[:, None])
    netcdf(sgn.folder / "a.nc", {"lat": (lat, NORTH), "lon": (lon, EAST)},
           {"zeta": (state, {}), "u": (0 * state, {}), "v": (10 * state, {"units": "cm s-1"})})
    run = sgn.run(**{**MAP, "sgn_depth_file": "bed"}, sgn_initial_file="a.nc", sgn_zeta=HUMP, ksp_rtol=1e-12)
    lon, lat = convert(32653, 4326, *np.meshgrid(run["x"], run["y"]))
    np.testing.assert_allclose(run["zeta"][0], 2 * hump(lon, lat), atol=1e-3)
    north = np.subtract(convert(4326, 32653, lon, lat + 1e-5), convert(4326, 32653, lon, lat))
    np.testing.assert_allclose([run["u"][0], run["v"][0]], 0.1 * hump(lon, lat) * north / np.hypot(*north), atol=5e-5)


def test_a_solitary_wave_in_degrees(sgn):
    run = sgn.run(**MAP, sgn_soliton_amplitude=0.3, sgn_soliton_x=140.12)
    assert np.average(run["lon"], weights=run["zeta"][0, 0]**4) == pytest.approx(140.12, abs=1e-5)


@pytest.mark.parametrize("given, box", [
    (dict(sgn_zeta="exp(-((x-140.1)^2+(y-35.1)^2)/0.02^2)"), BOX),
    (dict(sgn_soliton_amplitude=1, sgn_soliton_x=140.25, sgn_soliton_y=35.1), BOX),
    (dict(sgn_depth_file=SAMPLES / "utm.asc", sgn_soliton_amplitude=1, sgn_soliton_x=100), "x from 500000 to 500200"),
    (dict(sgn_depth_file=SAMPLES / "deg.tif", sgn_initial_file=SAMPLES / "source.nc", status=2), "longitude 5 to 5.2"),
], ids=["formula", "degrees", "metres", "file"])
def test_an_input_that_misses_the_box_is_told_the_box(sgn, given, box):
    assert box in sgn("run", **{**MAP, **given}).stderr


def true_size(code, x, y):
    """The lengths of a rectangle's middle lines, as chords between points on the ellipsoid."""
    lon, lat = np.radians(convert(code, 4326, [x[0], x[1], np.mean(x), np.mean(x)], [np.mean(y), np.mean(y), *y]))
    points = 6378137 / np.sqrt(1 - 6.69438e-3 * np.sin(lat)**2) * np.array(
        [np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), (1 - 6.69438e-3) * np.sin(lat)])
    return np.linalg.norm(points[:, 1::2] - points[:, ::2], axis=0)


def size(bed):
    return [len(bed[axis]) * (bed[axis][1] - bed[axis][0]) for axis in "xy"]


@pytest.mark.parametrize("parameters_only", [False, True])
def test_mercator_has_true_distances(sgn, parameters_only):
    (sgn.folder / "bed").write_bytes((SAMPLES / "merc.nc").read_bytes())
    with netCDF4.Dataset(sgn.folder / "bed", "a") as data:
        edges = [data[axis][[0, -1]] + np.diff(data[axis][:2]) * [-0.5, 0.5] for axis in "xy"]
        for name in ("crs_wkt", "spatial_ref") if parameters_only else ():
            data["mercator"].delncattr(name)
    assert size(load(sgn)) == pytest.approx(true_size(3395 if parameters_only else 3857, *edges), rel=1e-5)


@pytest.mark.parametrize("code, corner", [(4087, (1e6, 6e6)), (3031, (-3000, -2000)), (2227, (6e6, 2e6))],
                         ids=["plate carree", "pole", "feet"])
def test_other_projections_have_true_distances(sgn, code, corner):
    write_raster(sgn.folder / "bed", FLAT, corner, 400, code)
    assert size(load(sgn)) == pytest.approx(true_size(code, *(np.array(corner)[:, None] + [0, 8000])), rel=2e-4)


def test_a_crop_in_degrees_of_a_grid_that_is_given_its_system(sgn):
    lon, lat = convert(32633, 4326, [500050, 500150], [4000020, 4000180])
    bed = load(sgn, sgn_depth_file=SAMPLES / "utm.asc", sgn_depth_epsg=32633, sgn_depth_crop=(*lon, *lat))
    assert size(bed) == pytest.approx([100, 160], abs=0.01) and bed["x"].mean() == pytest.approx(500100, abs=0.01)


@pytest.mark.parametrize("name", ["unsigned.nc", "foot.nc"])
def test_an_initial_file_is_decoded_as_netcdf4_decodes_it(sgn, name):
    with netCDF4.Dataset(SAMPLES / name) as data:
        x, zeta = data["x"][:], data["zeta"][:] * (0.3048 if name == "foot.nc" else 1)
    run = sgn.run(sgn_n=32, sgn_origin=x[0], sgn_length=32 * (x[1] - x[0]), sgn_depth=10, sgn_dealias="none",
                  sgn_initial_file=SAMPLES / name, ts_max_time=0)
    np.testing.assert_allclose(run["zeta"][0], zeta, atol=1e-12)


def test_a_value_outside_the_valid_range_is_missing(sgn):
    with netCDF4.Dataset(SAMPLES / "validrange.nc") as data:
        x, (place,) = data["x"][:], data["x"][:][data["zeta"][:].mask]
    assert f"missing at x = {place:g}" in sgn.refuses("run", sgn_n=32, sgn_length=32 * (x[1] - x[0]), sgn_depth=10,
                                                      sgn_initial_file=SAMPLES / "validrange.nc", ts_max_time=0)


@pytest.mark.parametrize("code, corner, cell", [
    (4326, (140, 35), 0.01), (4326, (279, -2), 0.1), (32633, (5e5, 4e6), 900), (3857, (5e5, 8.4e6), 900),
    (2227, (6e6, 2e6), 900),
], ids=["degrees", "equator", "UTM", "Web Mercator", "feet"])
def test_gdal_puts_an_output_where_its_bed_was(sgn, code, corner, cell):
    def check(name, cells):
        data = gdal.Open(f'NETCDF:"{sgn.folder / name}":depth')
        t, pixels = data.GetGeoTransform(), np.array([[0, cells, 0], [0, cells, cells]])
        lon, lat = convert(data.GetSpatialRef().ExportToWkt(["FORMAT=WKT2"]), 4326, t[0] + t[1] * pixels[0],
                           t[3] + t[5] * pixels[1])
        exact = convert(code, 4326, corner[0] + cell * np.array([0, 20, 0]), corner[1] + cell * np.array([20, 0, 0]))
        np.testing.assert_allclose([lon % 360, lat], [exact[0] % 360, exact[1]], rtol=0, atol=1e-7)

    write_raster(sgn.folder / "bed", FLAT, corner, cell, code)
    sgn.run(**{**MAP, "sgn_depth_file": "bed"})
    check("fields.nc", 32)
    load(sgn, sgn_depth_file="fields.nc", sgn_n=(8, 8))
    check("bed.nc", 8)


def test_utm_has_its_cf_parameters(sgn):
    load(sgn, sgn_depth_file=SAMPLES / "utm.asc", sgn_depth_epsg=32733)
    with netCDF4.Dataset(sgn.folder / "bed.nc") as data:
        assert vars(data[data["depth"].grid_mapping]).items() >= dict(
            grid_mapping_name="transverse_mercator", longitude_of_central_meridian=15, false_northing=1e7,
            scale_factor_at_central_meridian=0.9996, semi_major_axis=6378137, inverse_flattening=298.257223563).items()


def test_an_output_with_no_grid_mapping_is_placed_by_its_degrees(sgn):
    """The first release wrote such files."""
    sgn("run", **MAP, sgn_zeta=HUMP, sgn_output="first.nc")
    with netCDF4.Dataset(sgn.folder / "first.nc", "a") as data:
        data["zeta"].delncattr("grid_mapping")
    nested = sgn.run(**MAP, sgn_initial_file="first.nc", sgn_depth_crop=(140.03, 140.19, 35.03, 35.19))
    np.testing.assert_allclose(nested["zeta"][0], hump(*degrees(nested)), atol=1e-3)


def test_places_far_from_the_origin_keep_their_digits(sgn):
    box = dict(sgn_n=(8, 8), sgn_length=(8, 8), sgn_origin=(500000, 4000000), sgn_boundary="wall", ts_max_time=0)
    assert "y < 4000002.5" in sgn("run", **box, sgn_depth=1, sgn_sponge_y=(2.5, 0)).stdout
    pit = "1 - 2*exp(-(x - 500002.5)^2 - (y - 4000005.5)^2)"
    assert "x = 500002.5, y = 4000005.5" in sgn.refuses("run", **box, sgn_depth=pit)

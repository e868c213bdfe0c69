"""Every format of a bed file gives the same bed, the right way up and in the right place, or a clear refusal."""
import os

import netCDF4
import numpy as np
import pytest

from bed_files import DEPTH, X, Y, esri, geoclaw, lines, load, netcdf, refusal, slope, xyz

METRES = {"units": "m"}
AXES = {"y": (Y, METRES), "x": (X, METRES)}


def assert_is_the_slope(bed, tolerance=1e-9):
    np.testing.assert_allclose(bed["x"], X, atol=1e-9)
    np.testing.assert_allclose(bed["y"], Y, atol=1e-9)
    np.testing.assert_allclose(bed["depth"], DEPTH, rtol=0, atol=tolerance)


TEXT = {
    "esri corner": (esri(-DEPTH), "ESRI", {}),
    "esri centre": (esri(-DEPTH, 105, -45, where="center"), "ESRI", {}),
    "esri decimal commas": ("A survey\r\n" + esri(-DEPTH).replace(".", ",").replace("\n", "\r\n"), "ESRI", {}),
    "esri from a spreadsheet": (esri(-DEPTH).replace(" ", ","), "ESRI", {}),
    "esri depths": (esri(DEPTH), "from -sgn_depth_positive", {"sgn_depth_positive": "down"}),
    "geoclaw 2": (geoclaw(-DEPTH, 2), "GeoClaw", {}),
    "geoclaw 3": (geoclaw(-DEPTH, 3, cell="10 10"), "GeoClaw", {}),
    "xyz depth": (xyz(DEPTH, "x,y,depth\n"), "positive down", {}),
    "xyz elevation": (xyz(-DEPTH.T / 0.3048, "Northing;Easting;Elevation (ft)\n", Y, X, ";"), "feet", {}),
    "xyz bare": (xyz(-DEPTH, "", delimiter=" "), "XYZ", {"sgn_depth_positive": "up"}),
    "funwave": (lines(DEPTH), "FUNWAVE", {"sgn_length": (240, 160), "sgn_origin": (100, -50)}),
}


@pytest.mark.parametrize("name", TEXT)
def test_text_formats(sgn, name):
    content, said, options = TEXT[name]
    bed = load(sgn, content, **options)
    assert_is_the_slope(bed)
    assert said in bed["header"]


NETCDF = {
    "depth": (AXES, {"depth": (DEPTH, METRES), "quality": (0 * DEPTH, {})}, {}),
    "descending": ({"y": (Y[::-1], {}), "x": (X[::-1], {})}, {"z": (-DEPTH[::-1, ::-1], {"positive": "up"})}, {}),
    "transposed": ({"x": (X / 1000, {"units": "km"}), "y": (Y[::-1], METRES)},
                   {"b": (DEPTH[::-1].T, {"standard_name": "sea_floor_depth_below_geoid"})}, {}),
    "packed": ({"time": ([0.0], {}), **AXES},
               {"elevation": (np.round((20 - DEPTH[None]) * 1000).astype("i2"),
                              {"scale_factor": 1e-3, "add_offset": -20.0, "_FillValue": -32768})}, {}),
    "chosen": (AXES, {"a": (0 * DEPTH, {}), "b": (DEPTH * 100, {"units": "cm"})},
               {"sgn_depth_variable": "b", "sgn_depth_positive": "down"}),
}


@pytest.mark.parametrize("name", NETCDF)
def test_netcdf(sgn, name):
    axes, variables, options = NETCDF[name]
    netcdf(sgn.folder / "bed", axes, variables, "NETCDF3_CLASSIC" if name == "packed" else "NETCDF4")
    assert_is_the_slope(load(sgn, **options), 6e-4 if name == "packed" else 1e-9)


def test_a_crop_of_descending_axes_on_three_ranks(sgn):
    netcdf(sgn.folder / "bed", *NETCDF["descending"][:2])
    bed = load(sgn, sgn_depth_crop=(120, 213, 0, 77), sgn_n=(9, 7), ranks=3)
    np.testing.assert_allclose(bed["x"], 120 + 93 * (np.arange(9) + 0.5) / 9)
    np.testing.assert_allclose(bed["depth"], slope(*np.meshgrid(bed["x"], bed["y"])))


def test_a_matrix_with_a_spacing_can_be_cropped(sgn):
    bed = load(sgn, lines(DEPTH), sgn_depth_spacing=(10, 5), sgn_depth_crop=(40, 120, 10, 40), sgn_n=(8, 6))
    np.testing.assert_allclose(bed["depth"], DEPTH[2:8, 4:12])


@pytest.mark.parametrize("n, boundary", [(32, "periodic"), ((12, 9), ("periodic", "wall"))])
def test_an_output_is_a_bed(sgn, n, boundary):
    size = {"sgn_length": 7, "sgn_origin": -2} if n == 32 else {"sgn_length": (7, 3), "sgn_origin": (-2, 1)}
    first = sgn.run(sgn_n=n, sgn_boundary=boundary, sgn_depth="2 + sin(2*pi*x/7)", ts_max_time=0.01, **size)
    second = load(sgn, sgn_depth_file="fields.nc", sgn_n=n, sgn_boundary=boundary)
    for name in ("x", "depth"):
        np.testing.assert_allclose(second[name], first[name], atol=1e-12)
    assert not second["warnings"]


def with_hole(value):
    values = -DEPTH.copy()
    values[3, 20] = value
    return values


@pytest.mark.parametrize("content", [
    esri(with_hole(0.1), nodata=0.1), xyz(with_hole(np.nan), "x,y,elevation\n"),
    xyz(with_hole(-9999), "x,y,elevation\n"), {"_FillValue": -99.0}, {"missing_value": -99.0}, {"valid_min": -90.0},
], ids=["nodata", "absent", "sentinel", "fill", "missing", "range"])
def test_missing_data_is_located(sgn, content):
    if isinstance(content, dict):
        netcdf(sgn.folder / "bed", AXES, {"elevation": (with_hole(-99), content)})
    message = refusal(sgn, None if isinstance(content, dict) else content)
    assert "missing data" in message and "x = 305, y = -15" in message


def test_missing_data_beside_the_box_is_harmless(sgn):
    bed = load(sgn, esri(with_hole(-9999)), sgn_depth_crop=(100, 300, -50, 110), sgn_n=(20, 16))
    np.testing.assert_allclose(bed["depth"], DEPTH[:, :20])


REFUSED = {
    "z has no sign": (xyz(-DEPTH, "x,y,z\n"), {}, "-sgn_depth_positive"),
    "xyz has no sign": (xyz(DEPTH, ""), {}, "-sgn_depth_positive"),
    "all land": (esri(DEPTH), {"sgn_min_depth": 1}, "-sgn_depth_positive down"),
    "scattered": (lines(np.random.default_rng(2).random((50, 3))), {}, "do not lie on a grid"),
    "two values": (xyz(DEPTH, "x,y,depth\n") + "105,-45,3\n", {}, "line 386"),
    "absent line": (xyz(np.delete(DEPTH, 5, 0), "x,y,depth\n", y=np.delete(Y, 5)), {}, "y = 5"),
    "short": (esri(-DEPTH)[:-200], {}, "cut short"),
    "huge": (esri(-DEPTH).replace("NCOLS 24", "NCOLS 4000000000"), {}, "promises"),
    "no cellsize": (esri(-DEPTH).replace("CELLSIZE 10\n", ""), {}, "no cellsize"),
    "ragged": (lines(DEPTH) + "1 2 3 4\n", {"sgn_depth_spacing": 1}, "line 17"),
    "no size": (lines(DEPTH), {}, "-sgn_depth_spacing"),
    "1D grid": (esri(-DEPTH), {"sgn_n": 16}, "two values to -sgn_n"),
    "beyond": (esri(-DEPTH), {"sgn_length": (300, 160)}, "only from 100 to 340"),
    "backwards": (esri(-DEPTH), {"sgn_depth_crop": (200, 0, 300, 50)}, "backwards"),
    "metres or degrees": (esri(-DEPTH, 10, 40, 0.5), {}, "-sgn_depth_coordinates"),
    "geotiff": ("II*\0\10\0\0\0", {}, "gdal_translate"),
    "url": (None, {"sgn_depth_file": "file:///absent.nc"}, "local files"),
    "folder": (None, {"sgn_depth_file": "."}, "folder"),
    "absent on two ranks": (None, {"ranks": 2}, "cannot read bed"),
    "no file": (None, {"sgn_depth_file": None, "sgn_depth": 1, "sgn_length": (1, 1), "sgn_depth_positive": "up"},
                "-sgn_depth_file"),
}


@pytest.mark.parametrize("name", REFUSED)
def test_refusals(sgn, name):
    content, options, words = REFUSED[name]
    assert words in refusal(sgn, content, **options)


@pytest.mark.parametrize("axes, variables, words", [
    (AXES, {"z": (-DEPTH, {})}, "-sgn_depth_positive"),
    (AXES, {"a": (DEPTH, {}), "b": (DEPTH, {})}, "one of: a, b"),
    (AXES, {"depth": (DEPTH, {"units": "dbar"})}, "dbar"),
    ({"y": (np.roll(Y, 3), {}), "x": (X, {})}, {"depth": (DEPTH, {})}, "does not run one way"),
], ids=["sign", "variable", "units", "order"])
def test_netcdf_refusals(sgn, axes, variables, words):
    netcdf(sgn.folder / "bed", axes, variables)
    assert words in refusal(sgn)


def test_a_download_that_was_cut_short(sgn):
    path = sgn.folder / "bed"
    netcdf(path, AXES, {"elevation": (-DEPTH, METRES)}, "NETCDF3_CLASSIC")
    os.truncate(path, path.stat().st_size - 8)
    assert "cut short" in refusal(sgn, sgn_min_depth=1)


def test_pipes_and_huge_text_are_refused_unread(sgn):
    os.mkfifo(sgn.folder / "pipe")
    assert "regular file" in refusal(sgn, sgn_depth_file="pipe", timeout=60)
    (sgn.folder / "bed").touch()
    os.truncate(sgn.folder / "bed", 2_100_000_000)
    assert "2000 MB" in refusal(sgn)
    (sgn.folder / "bed").unlink()


def test_a_global_file_is_read_only_where_it_is_cropped(sgn):
    """The file has GEBCO's 3.7e9 points, but data only round the date line."""
    lon, lat = (np.arange(86400) + 0.5) / 240 - 180, (np.arange(43200) + 0.5) / 240 - 90
    with netCDF4.Dataset(sgn.folder / "bed", "w") as data:
        for name, values in (("lat", lat), ("lon", lon)):
            data.createDimension(name, len(values))
            data.createVariable(name, "f8", name)[:] = values
        elevation = data.createVariable("elevation", "i2", ("lat", "lon"), chunksizes=(100, 100))
        elevation[21600:21640, -40:] = -1000 - np.arange(40)
        elevation[21600:21640, :40] = -1040 - np.arange(40)
    assert "-sgn_depth_crop" in refusal(sgn)
    bed = load(sgn, sgn_depth_crop=(179.9, -179.9, 0.05, 0.1), sgn_n=(48, 12))
    np.testing.assert_allclose(bed["depth"], np.tile(1016 + np.arange(48), (12, 1)), atol=1e-6)

"""Raster formats agree with GDAL's own reading of them, and reading one never leaves the machine."""
import gzip
import shutil
import socket

import netCDF4
import numpy as np
import pytest
from osgeo import gdal

from bed_files import DEPTH, X, Y, esri, lines, load, netcdf, options, refusal
from conftest import BUILD
from maps import MAP, SAMPLES, write_raster

UTM = (500000, 4000000)


def packed_feet(data):
    band = data.GetRasterBand(1)
    band.WriteArray(np.round(100 * (20 - DEPTH[::-1])))
    band.SetScale(0.01), band.SetOffset(-20), band.SetUnitType("ft")


FORMATS = {
    "bed.tif": dict(options=["TILED=YES", "BLOCKXSIZE=16", "BLOCKYSIZE=16", "COMPRESS=DEFLATE", "BIGTIFF=YES"]),
    "point.tif": dict(options=["ENDIANNESS=BIG"], edit=lambda data: data.SetMetadataItem("AREA_OR_POINT", "Point")),
    "world.tif": dict(options=["PROFILE=BASELINE", "TFW=YES"], code=None),
    "feet.tif": dict(kind=gdal.GDT_Int16, edit=packed_feet),
    "surfer.grd": dict(driver="GSAG", code=None), "surfer6.grd": dict(driver="GSBG", code=None),
    "surfer7.grd": dict(driver="GS7BG", code=None), "bed.bag": dict(driver="BAG"), "bed.flt": dict(driver="EHdr"),
    "bed.img": dict(driver="HFA"), "bed.bin": dict(driver="ENVI"), "bed.sdat": dict(driver="SAGA"),
    "bed.nc": dict(driver="netCDF"), "bed.asc": dict(driver="AAIGrid"), "bed.tif.gz": {},
    "bed.asc.gz": dict(driver="AAIGrid"), "bed.nc.gz": dict(driver="netCDF"),
}


@pytest.mark.parametrize("name", FORMATS)
def test_a_crop_agrees_with_gdal(sgn, name):
    path = sgn.folder / "in" / name.removesuffix(".gz")
    path.parent.mkdir()
    write_raster(path, -DEPTH, UTM, 10, **{"code": 32633, **FORMATS[name]})
    data = gdal.Open(str(path))
    band, t = data.GetRasterBand(1), data.GetGeoTransform()
    exact = -(band.ReadAsArray() * (band.GetScale() or 1) + (band.GetOffset() or 0))[::-1][2:13, 3:20]
    exact *= 0.3048 if band.GetUnitType() == "ft" else 1
    if name.endswith(".gz"):
        path.with_name(name).write_bytes(gzip.compress(path.read_bytes()))
        path.unlink()
        sgn.environment["TMPDIR"] = str(path.parent)
    bed = load(sgn, sgn_depth_file=f"in/{name}", sgn_n=(17, 11), sgn_depth_crop=(500030, 500200, 4000020, 4000130))
    np.testing.assert_allclose(bed["depth"], exact, rtol=1e-7)
    np.testing.assert_allclose(bed["x"], t[0] + t[1] * (np.arange(3, 20) + 0.5), rtol=1e-14)
    np.testing.assert_allclose(bed["y"], t[3] + t[5] * (np.arange(13, 2, -1) + 0.5), rtol=1e-14)
    assert ("UTM zone 33N" in bed["header"].replace("_", " ").replace("Zone", "zone")) == (
        "code" not in FORMATS[name]) and not bed["warnings"] and not list(path.parent.glob("sgn-*"))


def test_a_crop_of_several_strips(sgn):
    x, y = np.arange(2200) + 0.5, np.arange(2100)[:, None] + 0.5
    write_raster(sgn.folder / "bed", -10 - x / 256 - y / 128, UTM, 1)
    bed = load(sgn)
    np.testing.assert_allclose(bed["depth"], 10 + (bed["x"] - UTM[0]) / 256 + (bed["y"][:, None] - UTM[1]) / 128)


@pytest.mark.parametrize("name, given, west", [
    ("deg.tif", {}, 5), ("old_gmt.grd", {}, 140), ("surfer7.grd", {}, 140),
    ("four_columns.xyz", {"sgn_depth_variable": 3, "sgn_depth_positive": "down"}, 139.995),
])
def test_files_of_other_programs(sgn, name, given, west):
    bed = load(sgn, sgn_depth_file=SAMPLES / name, sgn_n=(20, 20), **given)
    np.testing.assert_allclose(bed["depth"][:, 0] if given else bed["depth"], 100)
    assert 1.5 * bed["lon"][0] - 0.5 * bed["lon"][1] == pytest.approx(west, abs=1e-9)


@pytest.mark.parametrize("cells", [0, 1])
def test_an_old_gmt_grid_starts_in_the_north_west(sgn, cells):
    with netCDF4.Dataset(sgn.folder / "bed", "w", format="NETCDF3_CLASSIC") as data:
        data.createDimension("side", 2), data.createDimension("xysize", DEPTH.size)
        for name, pair in dict(x_range=X[[0, -1]] + [-5 * cells, 5 * cells], z_range=(-30, -10), dimension=(24, 16),
                               y_range=Y[[0, -1]] + [-5 * cells, 5 * cells]).items():
            data.createVariable(name, "f8", "side")[:] = pair
        data.createVariable("z", "f8", "xysize")[:] = -DEPTH[::-1].ravel()
        data["z"].node_offset = cells
    bed = load(sgn)
    for name, exact in (("x", X), ("y", Y), ("depth", DEPTH)):
        np.testing.assert_allclose(bed[name], exact)


def test_a_list_of_points_is_never_a_matrix(sgn):
    scattered = lines(np.random.default_rng(3).random((40, 4)) + [140, 35, 100, 0])
    for content in ((SAMPLES / "four_columns.xyz").read_text(), scattered):
        assert "-sgn_depth_variable 3" in refusal(sgn, content, sgn_depth_spacing=10)
    narrow = load(sgn, lines(DEPTH[:, :4]), sgn_depth_spacing=10, sgn_n=(4, 16))
    np.testing.assert_allclose(narrow["depth"], DEPTH[:, :4])


def hole(data):
    data.GetRasterBand(1).SetNoDataValue(float(np.float32(-DEPTH[0, 0])))


@pytest.mark.parametrize("values, edit, words", [
    (-DEPTH, hole, "missing data"), ([-DEPTH, DEPTH], None, "one of: 1, 2"),
    (-DEPTH, lambda data: data.GetRasterBand(1).SetUnitType("cubit"), "'cubit'"),
    (-DEPTH, lambda data: data.SetGeoTransform((0, 8, 6, 0, 6, -8)), "rotated"),
], ids=["hole", "bands", "unit", "rotated"])
def test_refusals(sgn, values, edit, words):
    write_raster(sgn.folder / "bed", values, UTM, 10, edit=edit)
    assert words in refusal(sgn)


def test_files_that_are_cut_short(sgn):
    write_raster(sgn.folder / "whole", -DEPTH, UTM, 10)
    for content in ((sgn.folder / "whole").read_bytes(), gzip.compress(esri(-DEPTH).encode())):
        (sgn.folder / "bed").write_bytes(content[:-6])
        assert "cut short" in refusal(sgn)


def test_units(sgn):
    assert "unknown unit" in refusal(sgn, "x,depth (cubits)\n0,1\n9,1\n", sgn_n=8)
    assert load(sgn, "x,depth (MSL)\n0,2\n99,2\n", sgn_n=8, sgn_depth_unit="fathoms")["depth"] == pytest.approx(3.6576)
    netcdf(sgn.folder / "bed", {"y": (Y, {}), "x": (X, {})}, {"depth": (DEPTH, {"units": "m s-1"})})
    assert "'m s-1'" in refusal(sgn)


@pytest.mark.parametrize("content, words", [
    (esri(-100 * DEPTH, 500, 4000, 0.1), "only 2.4 wide"), (esri(-DEPTH / 10, 0, 0, 5e4), "-sgn_depth_unit km"),
    (esri(np.where(DEPTH == DEPTH[5, 7], -999, -DEPTH)), "to 999 at x = 175, y = 5"),
], ids=["kilometres across", "kilometres deep", "marker"])
def test_an_absurd_bed_gets_a_warning(sgn, content, words):
    (warning,) = load(sgn, content)["warnings"]
    assert words in warning


def test_no_file_leads_to_the_network(sgn):
    """Every reference is to a listener of this test, which must never be called."""
    with socket.create_server(("127.0.0.1", 0)) as listener:
        url = f"http://127.0.0.1:{listener.getsockname()[1]}"
        vrt = ('<VRTDataset rasterXSize="24" rasterYSize="16"><Metadata><MDI key="INTERNAL_MASK_FLAGS_1">2</MDI>'
               '</Metadata><VRTRasterBand dataType="Byte" band="1"><SimpleSource>'
               f'<SourceFilename>/vsicurl/{url}/a.tif</SourceFilename></SimpleSource></VRTRasterBand></VRTDataset>')
        sgn.environment.update(PROJ_NETWORK="ON", PROJ_NETWORK_ENDPOINT=url, GDAL_HTTP_TIMEOUT="1", no_proxy="*",
                               PROJ_USER_WRITABLE_DIRECTORY=str(sgn.folder))
        assert "only local files" in refusal(sgn, sgn_depth_file=f"/vsicurl/{url}/a.tif")
        assert "no reference is followed" in refusal(sgn, vrt)
        (sgn.folder / "vrt.flt").write_text("\n" + vrt)
        assert "header" in refusal(sgn, sgn_depth_file="vrt.flt")

        # NAD27 is shifted to WGS 84 by a grid, which PROJ would download.
        write_raster(sgn.folder / "bed.tif", -DEPTH, UTM, 10, 26715)
        for companion in ("bed.tif.msk", "bed.tif.ovr"):
            (sgn.folder / companion).write_text(vrt)
        np.testing.assert_allclose(load(sgn, sgn_depth_file="bed.tif", timeout=60)["depth"], DEPTH, rtol=1e-7)
        (sgn.folder / "bed.tif.aux.xml").write_text(
            f'<PAMDataset><Metadata domain="OVERVIEWS"><MDI key="OVERVIEW_FILE">/vsicurl/{url}/a.tif</MDI>'
            '</Metadata></PAMDataset>')
        assert "no reference is followed" in refusal(sgn, sgn_depth_file="bed.tif")
        listener.setblocking(False)
        with pytest.raises(BlockingIOError):
            listener.accept()


def test_without_the_module_the_rest_works_and_says_what_to_install(sgn):
    program = shutil.copy(BUILD / "sgn", sgn.folder)
    assert sgn("run", **MAP, program=program, sgn_output="map.nc").stderr == ""
    for name in ("deg.tif", "merc.nc"):
        assert "libgdal-dev" in sgn.refuses("run", **options(sgn, None, {"sgn_depth_file": SAMPLES / name}),
                                            program=program)


def test_gdal_is_loaded_only_when_it_is_needed(sgn):
    sgn.environment["LD_DEBUG"] = "files"
    for name, needed in (("deg.asc", False), ("deg.tif", True)):
        assert ("libgdal" in sgn("run", **{**MAP, "sgn_depth_file": SAMPLES / name}).stderr) == needed

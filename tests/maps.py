"""Files on the globe for the tests, with GDAL as the independent reference for places."""
import numpy as np
from osgeo import gdal, osr

from conftest import ROOT

gdal.UseExceptions()
osr.SetPROJEnableNetwork(False)

SAMPLES = ROOT / "tests" / "fixtures" / "maps"

# 100 m deep, from 140 E to 140.2 E and from 35 N to 35.2 N.
MAP = dict(sgn_depth_file=SAMPLES / "deg.asc", sgn_n=(32, 32), sgn_boundary="wall", sgn_dealias="none", ts_max_time=0)
BOX = "longitude 140 to 140.2, latitude 35 to 35.2"


def system(code):
    reference = osr.SpatialReference()
    reference.SetFromUserInput(f"EPSG:{code}" if isinstance(code, int) else code)
    reference.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return reference


def convert(source, target, x, y):
    x, y = np.broadcast_arrays(x, y)
    points = osr.CoordinateTransformation(system(source), system(target)).TransformPoints(
        np.column_stack([x.ravel(), y.ravel()]).astype(float))
    return tuple(np.reshape(column, x.shape) for column in np.transpose(points)[:2])


def write_raster(path, values, corner, cell, code=None, driver="GTiff", options=(), kind=gdal.GDT_Float32, edit=None):
    """values has its southern row first, and corner is the south-western one. edit may change the dataset."""
    bands = np.reshape(values, (-1, *np.shape(values)[-2:]))
    data = gdal.GetDriverByName("MEM").Create("", bands.shape[2], bands.shape[1], len(bands), kind)
    data.SetGeoTransform((corner[0], cell, 0, corner[1] + cell * bands.shape[1], 0, -cell))
    if code:
        data.SetSpatialRef(system(code))
    for number, band in enumerate(bands):
        data.GetRasterBand(number + 1).WriteArray(band[::-1])
    if edit:
        edit(data)
    gdal.GetDriverByName(driver).CreateCopy(str(path), data, options=list(options))


def hump(lon, lat):
    return np.exp(-((lon - 140.1)**2 + (lat - 35.12)**2) / 0.03**2)


HUMP = "exp(-((lon - 140.1)^2 + (lat - 35.12)^2)/0.03^2)"

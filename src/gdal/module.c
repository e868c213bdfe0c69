/* Rasters through GDAL, and the module's table of functions. */
#include "gdal/module_impl.h"

static bool Open(const char path[], SGNGDALRaster *raster, char problem[])
{
  SGNGDALEnter(problem);
  *raster = (SGNGDALRaster){.dataset = SGNGDALOpenLocal(path, NULL, problem)};
  GDALDatasetH dataset = raster->dataset;
  if (!dataset) return SGNGDALLeave(!*problem && CPLGetLastErrorType() < CE_Failure, problem);
  (void)snprintf(raster->format, sizeof raster->format, "%s", GDALGetDriverLongName(GDALGetDatasetDriver(dataset)));
  raster->n[0] = GDALGetRasterXSize(dataset);
  raster->n[1] = GDALGetRasterYSize(dataset);
  raster->bands = GDALGetRasterCount(dataset);
  raster->placed = GDALGetGeoTransform(dataset, raster->transform) == CE_None;
  if (raster->bands) {
    GDALRasterBandH first = GDALGetRasterBand(dataset, 1);
    const GDALColorInterp colour = GDALGetRasterColorInterpretation(first);

    raster->is_picture =
        GDALGetRasterDataType(first) == GDT_Byte && (colour == GCI_RedBand || colour == GCI_PaletteIndex);
  }
  return SGNGDALLeave(SGNGDALDescribeSystem(GDALGetSpatialRef(dataset), &raster->system), problem);
}

static void Close(SGNGDALRaster *raster)
{
  char problem[SGN_GDAL_TEXT_SIZE];

  SGNGDALEnter(problem);
  if (raster->dataset) GDALClose(raster->dataset);
  raster->dataset = NULL;
  (void)SGNGDALLeave(true, problem);
}

static const char *BandName(const SGNGDALRaster *raster, int band)
{
  return GDALGetDescription(GDALGetRasterBand(raster->dataset, band));
}

static const char *BandUnit(const SGNGDALRaster *raster, int band)
{
  return GDALGetRasterUnitType(GDALGetRasterBand(raster->dataset, band));
}

static bool ReadBand(GDALRasterBandH band, const int start[2], const int count[2], GDALDataType type, void *values)
{
  return GDALRasterIO(band, GF_Read, start[0], start[1], count[0], count[1], values, count[0], count[1], type, 0, 0) ==
         CE_None;
}

static bool Read(const SGNGDALRaster *raster, int number, const int start[2], const int count[2], double values[],
                 char problem[])
{
  const size_t size = (size_t)count[0] * (size_t)count[1];

  SGNGDALEnter(problem);
  GDALRasterBandH band = GDALGetRasterBand(raster->dataset, number);
  const double scale = GDALGetRasterScale(band, NULL), offset = GDALGetRasterOffset(band, NULL);
  unsigned char *valid = VSIMalloc(size);
  const bool success = valid && ReadBand(band, start, count, GDT_Float64, values) &&
                       ReadBand(GDALGetMaskBand(band), start, count, GDT_Byte, valid);
  for (size_t i = 0; i < size && success; i++) values[i] = valid[i] ? values[i] * scale + offset : NAN;
  VSIFree(valid);
  return SGNGDALLeave(success, problem);
}

__attribute__((visibility("default"))) const SGNGDAL SGNGDALModule = {SGN_VERSION,
                                                                      Open,
                                                                      Close,
                                                                      BandName,
                                                                      BandUnit,
                                                                      Read,
                                                                      SGNGDALSystemOfWKT,
                                                                      SGNGDALSystemOfEPSG,
                                                                      SGNGDALSystemOfNetCDF,
                                                                      SGNGDALConvert,
                                                                      SGNGDALSplit};

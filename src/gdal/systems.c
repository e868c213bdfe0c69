/* Coordinate systems through GDAL. */
#include "gdal/module_impl.h"

enum { WGS84 = 4326, BATCH = 1 << 16 };

static bool Export(OGRSpatialReferenceH reference, char wkt[SGN_GDAL_WKT_SIZE])
{
  char *text = NULL;
  const bool success = OSRExportToWktEx(reference, &text, (const char *[]){"FORMAT=WKT2_2019", NULL}) == OGRERR_NONE &&
                       snprintf(wkt, SGN_GDAL_WKT_SIZE, "%s", text) < SGN_GDAL_WKT_SIZE;

  CPLFree(text);
  return success;
}

/* NULL on failure. The text is only ever parsed as WKT, or as ESRI's older lines, and never taken for a file or a URL.
 */
static OGRSpatialReferenceH Import(const char wkt[])
{
  OGRSpatialReferenceH reference = OSRNewSpatialReference(NULL);
  char **lines = CSLTokenizeString2(wkt, "\n", 0), *rest = (char *)wkt;
  const OGRErr error = !*wkt              ? OSRImportFromEPSG(reference, WGS84)
                       : strchr(wkt, '[') ? OSRImportFromWkt(reference, &rest)
                                          : OSRImportFromESRI(reference, lines);

  CSLDestroy(lines);
  OSRSetAxisMappingStrategy(reference, OAMS_TRADITIONAL_GIS_ORDER);
  if (error == OGRERR_NONE) return reference;
  OSRRelease(reference);
  return NULL;
}

bool SGNGDALDescribeSystem(OGRSpatialReferenceH reference, SGNGDALSystem *system)
{
  *system = (SGNGDALSystem){.unit = 0};
  if (!reference) return true;
  OGRSpatialReferenceH flat = OSRClone(reference);
  (void)OSRDemoteTo2D(flat, NULL);
  system->geographic = OSRIsGeographic(flat);
  system->projected = OSRIsProjected(flat);
  system->unit = system->geographic ? OSRGetAngularUnits(flat, NULL) * 180 / M_PI : OSRGetLinearUnits(flat, NULL);
  if (fabs(system->unit - 1) < 1e-12) system->unit = 1;
  const bool success = !system->projected || Export(flat, system->wkt);
  OSRRelease(flat);
  return success;
}

bool SGNGDALSystemOfWKT(const char wkt[], SGNGDALSystem *system, char problem[])
{
  SGNGDALEnter(problem);
  OGRSpatialReferenceH reference = Import(wkt);
  const bool success = reference && SGNGDALDescribeSystem(reference, system);
  OSRRelease(reference);
  return SGNGDALLeave(success, problem);
}

bool SGNGDALSystemOfEPSG(int code, SGNGDALSystem *system, char problem[])
{
  SGNGDALEnter(problem);
  OGRSpatialReferenceH reference = OSRNewSpatialReference(NULL);
  const bool success = OSRImportFromEPSG(reference, code) == OGRERR_NONE && SGNGDALDescribeSystem(reference, system);
  OSRRelease(reference);
  return SGNGDALLeave(success, problem);
}

bool SGNGDALSystemOfNetCDF(const char path[], const char variable[], SGNGDALSystem *system, char problem[])
{
  SGNGDALEnter(problem);
  GDALDatasetH dataset = SGNGDALOpenLocal(path, variable, problem);
  const bool success = dataset && SGNGDALDescribeSystem(GDALGetSpatialRef(dataset), system);
  if (dataset) GDALClose(dataset);
  return SGNGDALLeave(success, problem);
}

bool SGNGDALConvert(const char from[], const char to[], size_t count, double x[], double y[], char problem[])
{
  SGNGDALEnter(problem);
  OGRSpatialReferenceH source = Import(from), target = Import(to);
  OGRCoordinateTransformationH transformation =
      source && target ? OCTNewCoordinateTransformation(source, target) : NULL;
  const bool success = transformation != NULL;
  for (size_t done = 0; done < count && success; done += BATCH)
    (void)OCTTransform(transformation, count - done < BATCH ? (int)(count - done) : BATCH, x + done, y + done, NULL);
  for (size_t i = 0; i < count; i++)
    if (!isfinite(x[i] + y[i])) x[i] = y[i] = NAN;
  OCTDestroyCoordinateTransformation(transformation);
  OSRRelease(source);
  OSRRelease(target);
  return SGNGDALLeave(success, problem);
}

/* The datum belongs to the geographic system, so the step keeps only its ellipsoid. */
static void WriteStep(OGRSpatialReferenceH reference, const char definition[], char step[SGN_GDAL_WKT_SIZE])
{
  char **words = CSLTokenizeString2(definition, " ", 0);

  *step = '\0';
  for (char **word = words; *word; word++) {
    if (STARTS_WITH(*word, "+towgs84") || STARTS_WITH(*word, "+nadgrids") || EQUAL(*word, "+wktext") ||
        EQUAL(*word, "+no_defs"))
      continue;
    (void)CPLStrlcat(step, " ", SGN_GDAL_WKT_SIZE);
    (void)CPLStrlcat(step,
                     STARTS_WITH(*word, "+datum") ? CPLSPrintf("+a=%.17g +b=%.17g", OSRGetSemiMajor(reference, NULL),
                                                               OSRGetSemiMinor(reference, NULL))
                                                  : *word,
                     SGN_GDAL_WKT_SIZE);
  }
  CSLDestroy(words);
}

bool SGNGDALSplit(const char wkt[], char base[], char step[], char problem[])
{
  char *definition = NULL;

  SGNGDALEnter(problem);
  OGRSpatialReferenceH reference = Import(wkt), geographic = OSRNewSpatialReference(NULL);
  const bool success =
      reference && OSRExportToProj4(reference, &definition) == OGRERR_NONE &&
      OSRSetGeogCS(geographic, OSRGetAttrValue(reference, "GEOGCS", 0), OSRGetAttrValue(reference, "DATUM", 0),
                   OSRGetAttrValue(reference, "SPHEROID", 0), OSRGetSemiMajor(reference, NULL),
                   OSRGetInvFlattening(reference, NULL), NULL, 0, NULL, 0) == OGRERR_NONE &&
      Export(geographic, base);
  if (success) WriteStep(reference, definition, step);
  CPLFree(definition);
  OSRRelease(reference);
  OSRRelease(geographic);
  return SGNGDALLeave(success, problem);
}

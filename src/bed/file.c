/* The options of a bed from a file, and its collective calls. Rank 0 does the work. */
#include "bed/file_impl.h"

#include "io/gdal_load.h"

const SGNOption SGNBedFileOptions[] = {
    {"-sgn_depth_file", SGN_OPTION_INPUT, "FILE", NULL,
     "the bed: an x, depth profile, NetCDF, GeoTIFF, BAG, an ESRI, GeoClaw, GMT or Surfer grid, gridded XYZ, a FUNWAVE "
     "matrix and more"},
    {"-sgn_depth_positive", SGN_OPTION_VALUE, "up|down", "what the file says",
     "whether the file holds elevations (up) or depths (down)"},
    {"-sgn_depth_variable", SGN_OPTION_VALUE, "NAME", "the one named like a bed",
     "the NetCDF variable, or the band or the table's column by name or number, that holds the bed"},
    {"-sgn_depth_coordinates", SGN_OPTION_VALUE, "metres|degrees", "what the file says or shows",
     "whether the file's positions are metres, or longitude and latitude"},
    {"-sgn_depth_epsg", SGN_OPTION_VALUE, "CODE", "what the file says",
     "the file's coordinate system, such as 32633 for UTM zone 33 N"},
    {"-sgn_depth_unit", SGN_OPTION_VALUE, "m|ft|fathoms|...", "what the file says, or m",
     "the unit of the file's values"},
    {"-sgn_depth_crop", SGN_OPTION_VALUE, "x0,x1[,y0,y1]", "the whole file",
     "the box in the file's own coordinates, or in degrees as west,east,south,north"},
    {"-sgn_depth_spacing", SGN_OPTION_VALUE, "dx[,dy]", "to fill -sgn_length", "the cell size of a FUNWAVE matrix"},
    {NULL, SGN_OPTION_VALUE, NULL, NULL, NULL}};

typedef struct {
  const char *path, *variable, *unit;
  PetscInt sign, coordinates, epsg;
  PetscBool has_sign, has_coordinates, has_epsg;
} Request;

static PetscErrorCode ReadOptions(SGNSettings settings, SGNBedFile bed, Request *request)
{
  static const char *const signs[] = {"up", "down", NULL}, *const coordinates[] = {"metres", "degrees", "meters", NULL};
  PetscReal crop[4] = {0};

  PetscFunctionBegin;
  PetscCall(SGNSettingsText(settings, "-sgn_depth_variable", &request->variable));
  PetscCall(SGNSettingsChoice(settings, "-sgn_depth_positive", signs, &request->sign, &request->has_sign));
  PetscCall(SGNSettingsChoice(settings, "-sgn_depth_coordinates", coordinates, &request->coordinates,
                              &request->has_coordinates));
  PetscCall(SGNSettingsInt(settings, "-sgn_depth_epsg", 1, 999999, &request->epsg, &request->has_epsg));
  SGNRequire(!request->has_epsg || !request->has_coordinates, settings->comm,
             "-sgn_depth_epsg and -sgn_depth_coordinates both say what the positions are; keep one");
  PetscCall(SGNSettingsText(settings, "-sgn_depth_unit", &request->unit));
  SGNRequire(!request->unit || SGNUnitParse(request->unit).kind == SGN_UNIT_LENGTH, settings->comm,
             "-sgn_depth_unit %.40s is not a known length; give m, cm, km, ft, ftUS or fathoms", request->unit);
  PetscCall(SGNSettingsReals(settings, "-sgn_depth_crop", SGN_ANY, 4, crop, &bed->crop_count));
  PetscCall(PetscMemcpy(bed->crop, crop, sizeof crop));
  PetscCall(SGNSettingsReals(settings, "-sgn_depth_spacing", SGN_POSITIVE, 2, bed->spacing, &bed->spacing_count));
  if (bed->spacing_count == 1) bed->spacing[1] = bed->spacing[0];
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode SetEPSG(SGNRaster *raster, PetscInt code)
{
  char problem[SGN_GDAL_TEXT_SIZE];
  SGNGDALSystem system;
  const SGNGDAL *gdal;

  PetscFunctionBegin;
  SGNRequire(raster->lattice.n[1] > 1 && !raster->unplaced, PETSC_COMM_SELF,
             "%s is a profile or a bare matrix, and has no place on a map; drop -sgn_depth_epsg", raster->path);
  PetscCall(SGNGDALLoad("look up", "-sgn_depth_epsg", &gdal));
  SGNRequire(gdal->system_of_epsg((int)code, &system, problem) && (system.geographic || system.projected),
             PETSC_COMM_SELF,
             "-sgn_depth_epsg %" PetscInt_FMT " is no geographic or projected coordinate system; check the code", code);
  if (system.geographic || raster->lattice.coordinates == SGN_IN_DEGREES)
    SGNLatticeSetCoordinates(&raster->lattice, SGN_COORDINATES_UNSTATED);
  PetscCall(SGNLatticeSetSystem(&raster->lattice, raster->path, &system));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Read(SGNBedFile bed, const Request *request)
{
  SGNRaster *raster = &bed->raster;

  PetscFunctionBegin;
  PetscCall(SGNRasterOpen(request->path, request->variable, raster));
  if (request->has_sign) {
    raster->sign = request->sign ? SGN_POSITIVE_DOWN : SGN_POSITIVE_UP;
    raster->sign_source = "-sgn_depth_positive";
  }
  SGNRequire(raster->sign != SGN_SIGN_UNSTATED, PETSC_COMM_SELF,
             "%s (%s) does not say whether it holds elevations or depths; give -sgn_depth_positive up or down",
             raster->path, raster->format);
  if (request->has_coordinates)
    SGNLatticeSetCoordinates(&raster->lattice, request->coordinates == 1 ? SGN_IN_DEGREES : SGN_IN_METRES);
  if (request->has_epsg) PetscCall(SetEPSG(raster, request->epsg));
  if (request->unit) SGNRasterSetUnit(raster, SGNUnitParse(request->unit));
  if (!raster->unit.kind && fabs(raster->lattice.system.scale[0] - 0.3048) < 1e-5)
    PetscCall(SGNWarn(PETSC_COMM_SELF,
                      "%s has its positions in feet and no unit for its values, which are taken as metres; say which "
                      "with -sgn_depth_unit ft or m",
                      raster->path));
  PetscCall(SGNBedFileChooseFrame(bed));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Open(SGNSettings settings, Request *request, SGNBedFile bed)
{
  PetscFunctionBegin;
  bed->comm = settings->comm;
  bed->path = request->path;
  PetscCall(ReadOptions(settings, bed, request));
  SGNCallOnRoot(bed->comm, Read(bed, request));
  PetscCallMPI(MPI_Bcast(&bed->frame, (int)sizeof bed->frame, MPI_BYTE, 0, bed->comm));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNBedFileOpen(SGNSettings settings, SGNBedFile *bed)
{
  Request request = {0};

  PetscFunctionBegin;
  *bed = NULL;
  PetscCall(SGNSettingsText(settings, "-sgn_depth_file", &request.path));
  if (!request.path) {
    for (const SGNOption *option = SGNBedFileOptions; option->name; option++) {
      const char *text;

      PetscCall(SGNSettingsText(settings, option->name, &text));
      SGNRequire(!text, settings->comm, "%s describes a bed file; give -sgn_depth_file, or drop it", option->name);
    }
    PetscFunctionReturn(PETSC_SUCCESS);
  }
  PetscCall(PetscNew(bed));
  const PetscErrorCode code = Open(settings, &request, *bed);
  if (code) PetscCall(SGNBedFileDestroy(bed));
  PetscFunctionReturn(code);
}

PetscErrorCode SGNBedFileDestroy(SGNBedFile *bed)
{
  PetscFunctionBegin;
  if (*bed) PetscCall(SGNRasterDestroy(&(*bed)->raster));
  PetscCall(PetscFree(*bed));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNBedFilePlace(SGNBedFile bed, PetscBool has_origin, PetscBool has_length, SGNBox *box)
{
  PetscFunctionBegin;
  SGNCallOnRoot(bed->comm, SGNBedFileChooseBox(bed, has_origin, has_length, box));
  PetscCallMPI(MPI_Bcast(box, (int)sizeof *box, MPI_BYTE, 0, bed->comm));
  PetscFunctionReturn(PETSC_SUCCESS);
}

SGNFrame SGNBedFrame(SGNBedFile bed, const SGNBox *box)
{
  return (SGNFrame){*box, bed ? bed->frame.system : SGNCoordinatesOfMap(SGN_MAP_NONE)};
}

static PetscErrorCode Sample(SGNBedFile bed, SGNGrid grid, PetscReal *smoothing, PetscReal min_depth, PetscReal depth[],
                             PetscReal shelf[], PetscReal *whole[2])
{
  const size_t points = (size_t)grid->box.n[0] * (size_t)grid->box.n[1];

  PetscFunctionBegin;
  for (PetscInt i = 0; i < 2; i++) SGNCallOnRoot(bed->comm, PetscMalloc1(points, &whole[i]));
  SGNCallOnRoot(bed->comm, SGNBedFileSampleWhole(bed, &grid->box, smoothing, min_depth, whole[0], whole[1]));
  PetscCallMPI(MPI_Bcast(smoothing, 1, MPIU_REAL, 0, bed->comm));
  PetscCallMPI(MPI_Bcast(&bed->report, (int)sizeof bed->report, MPI_BYTE, 0, bed->comm));
  PetscCall(SGNGridScatter(grid, whole[0], depth));
  if (min_depth > 0) PetscCall(SGNGridScatter(grid, whole[1], shelf));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNBedFileSample(SGNBedFile bed, SGNGrid grid, PetscBool shoreline, PetscReal *smoothing,
                                PetscReal min_depth, PetscReal depth[], PetscReal shelf[])
{
  PetscReal *whole[2] = {NULL, NULL};

  PetscFunctionBegin;
  bed->shoreline = shoreline;
  const PetscErrorCode code = Sample(bed, grid, smoothing, min_depth, depth, shelf, whole);
  for (PetscInt i = 0; i < 2; i++) PetscCall(PetscFree(whole[i]));
  PetscFunctionReturn(code);
}

/* Continuation lines have an empty label. */
#define Line(label, format, ...) PetscCall(PetscViewerASCIIPrintf(viewer, "%-10s " format "\n", label, __VA_ARGS__))

static PetscErrorCode ViewFile(SGNBedFile bed, PetscViewer viewer)
{
  const SGNRaster *raster = &bed->raster;
  const PetscReal *x = bed->extent[0], *y = bed->extent[1];

  PetscFunctionBegin;
  Line("bed file", "%s: %s", raster->path, raster->format);
  if (raster->lattice.n[1] == 1)
    Line("", "%" PetscInt_FMT " points, x from %.8g to %.8g", raster->lattice.n[0], x[0], x[1]);
  else
    Line("", "%" PetscInt_FMT " x %" PetscInt_FMT " points, %s from %.8g to %.8g, %s from %.8g to %.8g%s",
         raster->lattice.n[0], raster->lattice.n[1], SGNBedFileInDegrees(bed) ? "longitude" : "x", x[0], x[1],
         SGNBedFileInDegrees(bed) ? "latitude" : "y", y[0], y[1], bed->coordinates_source);
  Line("", "positive %s (from %s)%s%s", raster->sign == SGN_POSITIVE_UP ? "up" : "down", raster->sign_source,
       raster->unit.scale != 1 ? ", converted from " : "", raster->unit.scale != 1 ? raster->unit.name : "");
  if (bed->frame.system.map == SGN_MAP_PROJECTED) {
    const char *name = bed->frame.system.wkt + strcspn(bed->frame.system.wkt, "\"");

    name += *name != '\0';
    Line("", "on the map %.*s%s", (int)strcspn(name, "\""), name,
         bed->scale[0] == 1 ? ", whose coordinates the box keeps" : "");
  }
  if (bed->scale[0] != 1)
    Line("", "%s metres east and north of (%.8g, %.8g); distances hold to %.2g%%",
         SGNBedFileInDegrees(bed) ? "projected to" : "rescaled to true", bed->zero[0], bed->zero[1],
         100 * bed->distortion);
  for (PetscInt end = 0; end < 2; end++)
    if (bed->report.held[end])
      Line("", "the depth at x = %.8g is held to the %s end of the box", x[end], end ? "right" : "left");
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ViewSampling(SGNBedFile bed, PetscViewer viewer)
{
  const PetscReal *sigma = bed->report.smoothing;
  char width[64];

  PetscFunctionBegin;
  Line("", "in the box the file's depth is %.6g to %.6g", bed->report.file_range[0], bed->report.file_range[1]);
  if (bed->report.min_depth > 0)
    Line("shelf", "%.3g%% of the box is shallower than %.6g, and is an absorbing shelf of that depth",
         100 * bed->report.shelf_share, bed->report.min_depth);
  (void)snprintf(width, sizeof width, "%.4g", sigma[0]);
  if (sigma[1] != sigma[0]) (void)snprintf(width, sizeof width, "%.4g in x and %.4g in y", sigma[0], sigma[1]);
  if (sigma[0] > 0)
    Line("smoothing", "a Gaussian of %s changed the depth by at most %.3g (rms %.3g)", width,
         bed->report.greatest_change, bed->report.rms_change);
  else Line("smoothing", "%s", "none: the bed is interpolated linearly");
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNBedFileView(SGNBedFile bed, PetscViewer viewer)
{
  PetscFunctionBegin;
  if (!SGNIsRoot(bed->comm)) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(ViewFile(bed, viewer));
  if (bed->report.sampled) PetscCall(ViewSampling(bed, viewer));
  PetscFunctionReturn(PETSC_SUCCESS);
}

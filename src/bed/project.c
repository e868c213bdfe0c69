/* From a bed file's coordinates to metres. */
#include "bed/file_impl.h"

enum { SAMPLED_ROWS = 9 };

/* The WGS 84 ellipsoid: its equatorial radius in metres, and its eccentricity squared. */
static const PetscReal equator = 6378137, eccentricity2 = 6.69437999014e-3;

static const PetscReal radian = PETSC_PI / 180;

static void FindExtent(SGNBedFile bed)
{
  const SGNRaster *raster = &bed->raster;
  const PetscReal margin = raster->cells ? 0.5 : 0;

  for (PetscInt a = 0; a < 2 && raster->n[a] > 1; a++) {
    const PetscReal *first = raster->axis[a], *last = first + raster->n[a] - 1;

    bed->extent[a][0] = first[0] - margin * (first[1] - first[0]);
    bed->extent[a][1] = last[0] + margin * (last[0] - last[-1]);
  }
}

static PetscBool FitsTheGlobe(const SGNRaster *raster)
{
  const PetscReal west = raster->axis[0][0], east = raster->axis[0][raster->n[0] - 1];
  const PetscReal south = raster->axis[1][0], north = raster->axis[1][raster->n[1] - 1];

  return west >= -361 && east <= 541 && east - west <= 361 && south >= -90.001 && north <= 90.001 ? PETSC_TRUE
                                                                                                  : PETSC_FALSE;
}

/* The greatest height or depth on a few rows. */
static PetscErrorCode FindRelief(const SGNRaster *raster, PetscReal *relief)
{
  const PetscInt count[2] = {raster->n[0], 1};
  PetscErrorCode code = PETSC_SUCCESS;
  PetscReal *row;

  PetscFunctionBegin;
  *relief = 0;
  PetscCall(PetscMalloc1(count[0], &row));
  for (PetscInt k = 0; k < SAMPLED_ROWS && !code; k++) {
    const PetscInt start[2] = {0, (PetscInt)((PetscInt64)k * (raster->n[1] - 1) / (SAMPLED_ROWS - 1))};

    code = SGNRasterRead(raster, start, count, count[0], row);
    for (PetscInt i = 0; i < count[0] && !code; i++) *relief = fmax(*relief, fabs(row[i]));
  }
  PetscCall(PetscFree(row));
  PetscFunctionReturn(code);
}

/* Positions with no units are metres unless they fit the globe. If they do, the proportions tell: read as metres, a
 * grid in degrees is far deeper than it is wide. */
static PetscErrorCode JudgeCoordinates(SGNBedFile bed)
{
  SGNRaster *raster = &bed->raster;
  const PetscReal width = PetscMax(bed->extent[0][1] - bed->extent[0][0], bed->extent[1][1] - bed->extent[1][0]);
  const PetscReal spacing = (bed->extent[0][1] - bed->extent[0][0]) / (PetscReal)raster->n[0];
  PetscReal relief;

  PetscFunctionBegin;
  raster->coordinates = SGN_IN_METRES;
  if (raster->n[1] == 1 || !FitsTheGlobe(raster)) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(FindRelief(raster, &relief));
  const int fine = spacing < 0.999;
  if (fine && relief > 5 * width) raster->coordinates = SGN_IN_DEGREES;
  else
    SGNRequire(relief <= (fine ? 1 : 10) * width, PETSC_COMM_SELF,
               "the positions in %s could be metres or degrees; give -sgn_depth_coordinates metres or degrees",
               raster->path);
  bed->coordinates_source = raster->coordinates == SGN_IN_DEGREES ? " (degrees, judged by the proportions)"
                                                                  : " (metres, judged by the proportions)";
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Brings the file's longitudes to the convention of the crop. A global file is continued once round the globe, so that
 * the crop may cross its seam. */
static PetscErrorCode AlignLongitudes(SGNBedFile bed)
{
  SGNRaster *raster = &bed->raster;
  const PetscInt n = raster->n[0];
  const PetscReal west = raster->axis[0][0], east = raster->axis[0][n - 1],
                  spacing = (east - west) / (PetscReal)(n - 1);
  const PetscReal *crop = bed->crop[0];
  PetscReal turns = round((crop[0] + crop[1] - west - east) / 720);

  PetscFunctionBegin;
  if (east - west > 360 - 1.5 * spacing) {
    const PetscInt period = SGNCountUpTo(n, raster->axis[0], west + 360 - 0.5 * spacing);

    bed->columns_round_globe = period;
    bed->axis_size[0] = 2 * period;
    PetscCall(PetscRealloc(2 * (size_t)n * sizeof(PetscReal), &raster->axis[0]));
    for (PetscInt i = 0; i < period; i++) raster->axis[0][period + i] = raster->axis[0][i] + 360;
    turns = floor((crop[0] - west) / 360);
  }
  for (PetscInt i = 0; i < bed->axis_size[0]; i++) raster->axis[0][i] += 360 * turns;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Equirectangular about the region's middle latitude phi, with the ellipsoid's radii of curvature there:
 *   x = N cos(phi) (lon - west),  y = M (lat - south),  N = a / w,  M = a (1 - e^2) / w^3,  w^2 = 1 - e^2 sin^2(phi) */
static PetscErrorCode Project(SGNBedFile bed)
{
  SGNRaster *raster = &bed->raster;
  const PetscReal south = PetscMax(bed->region[1][0], -90) * radian, north = PetscMin(bed->region[1][1], 90) * radian;
  const PetscReal middle = (south + north) / 2, w = sqrt(1 - eccentricity2 * PetscSqr(sin(middle)));

  PetscFunctionBegin;
  SGNRequire(raster->n[1] > 1 && !raster->unplaced, PETSC_COMM_SELF,
             "%s is a profile or a bare matrix, and cannot be in degrees; give its positions in metres", raster->path);
  SGNRequire(
      FitsTheGlobe(raster), PETSC_COMM_SELF,
      "the positions in %s are not longitudes and latitudes; check their order, or give -sgn_depth_coordinates metres",
      raster->path);
  SGNRequire(south < north && bed->region[0][1] - bed->region[0][0] <= (bed->crop_count ? 360 : 720), PETSC_COMM_SELF,
             "-sgn_depth_crop does not fit the globe; give west,east,south,north in degrees");
  if (bed->crop_count) PetscCall(AlignLongitudes(bed));
  bed->scale[0] = radian * equator / w * cos(middle);
  bed->scale[1] = radian * equator * (1 - eccentricity2) / (w * w * w);
  bed->distortion = PetscMax(fabs(cos(south) / cos(middle) - 1), fabs(cos(north) / cos(middle) - 1));
  for (PetscInt a = 0; a < 2; a++) {
    bed->zero[a] = bed->region[a][0];
    for (PetscInt i = 0; i < bed->axis_size[a]; i++)
      raster->axis[a][i] = (raster->axis[a][i] - bed->zero[a]) * bed->scale[a];
    for (PetscInt end = 0; end < 2; end++) bed->region[a][end] = (bed->region[a][end] - bed->zero[a]) * bed->scale[a];
    bed->frame.system.zero[a] = bed->zero[a];
    bed->frame.system.scale[a] = bed->scale[a];
  }
  bed->frame.system.map = SGN_MAP_DEGREES;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode CheckCrop(SGNBedFile bed)
{
  const PetscInt dim = bed->raster.n[1] > 1 ? 2 : 1;

  PetscFunctionBegin;
  SGNRequire(bed->crop_count == 2 * dim, PETSC_COMM_SELF, "-sgn_depth_crop takes %s for %s",
             dim == 1 ? "two values, x0,x1," : "four values, x0,x1,y0,y1,", bed->raster.path);
  /* 170,-170 crosses the date line. */
  if (bed->raster.coordinates == SGN_IN_DEGREES && bed->crop[0][0] - bed->crop[0][1] > 180) bed->crop[0][1] += 360;
  for (PetscInt a = 0; a < dim; a++)
    SGNRequire(bed->crop[a][0] < bed->crop[a][1], PETSC_COMM_SELF,
               "-sgn_depth_crop runs backwards from %.10g to %.10g; give x0,x1,y0,y1, or west,east,south,north",
               bed->crop[a][0], bed->crop[a][1]);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNBedFileChooseFrame(SGNBedFile bed)
{
  SGNRaster *raster = &bed->raster;

  PetscFunctionBegin;
  SGNRequire(raster->unplaced || !bed->spacing_count, PETSC_COMM_SELF,
             "%s (%s) holds its own positions; drop -sgn_depth_spacing", raster->path, raster->format);
  bed->coordinates_source = "";
  bed->frame.system = SGNCoordinatesOfMap(SGN_MAP_NONE);
  bed->scale[0] = bed->scale[1] = 1;
  for (PetscInt a = 0; a < 2; a++) bed->axis_size[a] = raster->n[a];
  FindExtent(bed);
  if (raster->coordinates == SGN_COORDINATES_UNSTATED) PetscCall(JudgeCoordinates(bed));
  if (bed->crop_count) PetscCall(CheckCrop(bed));
  PetscCall(PetscMemcpy(bed->region, bed->crop_count ? bed->crop : bed->extent, sizeof bed->region));
  if (raster->coordinates == SGN_IN_DEGREES) PetscCall(Project(bed));
  PetscFunctionReturn(PETSC_SUCCESS);
}

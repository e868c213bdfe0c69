/* From a bed file's coordinates to metres. */
#include "bed/file_impl.h"

enum { SAMPLED_ROWS = 9 };

static const PetscReal radian = PETSC_PI / 180;

/* A projection whose scale is this close to true, as UTM's is, keeps its coordinates. */
static const PetscReal true_enough = 0.005;

static void FindExtent(SGNBedFile bed)
{
  const SGNRaster *raster = &bed->raster;
  const PetscReal margin = raster->cells ? 0.5 : 0;

  for (PetscInt a = 0; a < 2 && raster->lattice.n[a] > 1; a++) {
    const PetscReal *first = raster->lattice.axis[a], *last = first + raster->lattice.n[a] - 1;

    bed->extent[a][0] = first[0] - margin * (first[1] - first[0]);
    bed->extent[a][1] = last[0] + margin * (last[0] - last[-1]);
  }
}

/* The greatest height or depth on a few rows. */
static PetscErrorCode FindRelief(const SGNRaster *raster, PetscReal *relief)
{
  const PetscInt count[2] = {raster->lattice.n[0], 1};
  PetscErrorCode code = PETSC_SUCCESS;
  PetscReal *row;

  PetscFunctionBegin;
  *relief = 0;
  PetscCall(PetscMalloc1(count[0], &row));
  for (PetscInt k = 0; k < SAMPLED_ROWS && !code; k++) {
    const PetscInt start[2] = {0, (PetscInt)((PetscInt64)k * (raster->lattice.n[1] - 1) / (SAMPLED_ROWS - 1))};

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
  const PetscReal spacing = (bed->extent[0][1] - bed->extent[0][0]) / (PetscReal)raster->lattice.n[0];
  PetscReal relief;

  PetscFunctionBegin;
  SGNLatticeSetCoordinates(&raster->lattice, SGN_IN_METRES);
  if (!SGNLatticeFitsTheGlobe(&raster->lattice)) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(FindRelief(raster, &relief));
  const int fine = spacing < 0.999;
  if (fine && relief > 5 * width) SGNLatticeSetCoordinates(&raster->lattice, SGN_IN_DEGREES);
  else
    SGNRequire(relief <= (fine ? 1 : 10) * width, PETSC_COMM_SELF,
               "the positions in %s could be metres or degrees; give -sgn_depth_coordinates metres or degrees",
               raster->path);
  bed->coordinates_source = raster->lattice.coordinates == SGN_IN_DEGREES ? " (degrees, judged by the proportions)"
                                                                          : " (metres, judged by the proportions)";
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Brings the file's longitudes to the convention of the crop. A global file is continued once round the globe, so that
 * the crop may cross its seam. */
static PetscErrorCode AlignLongitudes(SGNBedFile bed)
{
  SGNRaster *raster = &bed->raster;
  const PetscInt n = raster->lattice.n[0];
  const PetscReal west = raster->lattice.axis[0][0], east = raster->lattice.axis[0][n - 1],
                  spacing = (east - west) / (PetscReal)(n - 1);
  const PetscReal *crop = bed->crop[0];
  PetscReal turns = round((crop[0] + crop[1] - west - east) / 720);

  PetscFunctionBegin;
  if (east - west > 360 - 1.5 * spacing) {
    const PetscInt period = SGNCountUpTo(n, raster->lattice.axis[0], west + 360 - 0.5 * spacing);

    bed->columns_round_globe = period;
    bed->axis_size[0] = 2 * period;
    PetscCall(PetscRealloc(2 * (size_t)n * sizeof(PetscReal), &raster->lattice.axis[0]));
    for (PetscInt i = 0; i < period; i++) raster->lattice.axis[0][period + i] = raster->lattice.axis[0][i] + 360;
    turns = floor((crop[0] - west) / 360);
  }
  for (PetscInt i = 0; i < bed->axis_size[0]; i++) raster->lattice.axis[0][i] += 360 * turns;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Makes the axes and the region metres from the region's south-west corner. bed->scale is set. */
static void Rescale(SGNBedFile bed)
{
  SGNCoordinateSystem *system = &bed->frame.system;

  for (PetscInt a = 0; a < 2; a++) {
    PetscReal *axis = bed->raster.lattice.axis[a];

    bed->zero[a] = bed->region[a][0];
    for (PetscInt i = 0; i < bed->axis_size[a]; i++) axis[i] = (axis[i] - bed->zero[a]) * bed->scale[a];
    for (PetscInt end = 0; end < 2; end++) bed->region[a][end] = (bed->region[a][end] - bed->zero[a]) * bed->scale[a];
    system->zero[a] += bed->zero[a] / system->scale[a];
    system->scale[a] *= bed->scale[a];
  }
}

/* Equirectangular, with the ellipsoid's scale at the region's middle latitude. */
static PetscErrorCode Project(SGNBedFile bed)
{
  SGNRaster *raster = &bed->raster;
  const PetscReal south = PetscMax(bed->region[1][0], -90) * radian, north = PetscMin(bed->region[1][1], 90) * radian,
                  middle = (south + north) / 2;

  PetscFunctionBegin;
  SGNRequire(raster->lattice.n[1] > 1 && !raster->unplaced, PETSC_COMM_SELF,
             "%s is a profile or a bare matrix, and cannot be in degrees; give its positions in metres", raster->path);
  SGNRequire(
      SGNLatticeFitsTheGlobe(&raster->lattice), PETSC_COMM_SELF,
      "the positions in %s are not longitudes and latitudes; check their order, or give -sgn_depth_coordinates metres",
      raster->path);
  SGNRequire(south < north && bed->region[0][1] - bed->region[0][0] <= (bed->crop_count ? 360 : 720), PETSC_COMM_SELF,
             "-sgn_depth_crop does not fit the globe; give west,east,south,north in degrees");
  if (bed->crop_count) PetscCall(AlignLongitudes(bed));
  SGNMetresPerDegree(middle, bed->scale);
  bed->distortion = PetscMax(fabs(cos(south) / cos(middle) - 1), fabs(cos(north) / cos(middle) - 1));
  Rescale(bed);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The true lengths of a unit along x and along y at a point, and the cosine of the true angle between them. */
static PetscErrorCode MeasureAt(SGNBedFile bed, PetscReal x, PetscReal y, PetscReal length[2], PetscReal *skew)
{
  const PetscReal step = 10;
  PetscReal lon[3] = {x, x + step, x}, lat[3] = {y, y, y + step}, degree[2], east[2], north[2];

  PetscFunctionBegin;
  PetscCall(SGNFrameToDegrees(&bed->frame, 3, lon, lat));
  SGNMetresPerDegree(radian * lat[0], degree);
  for (int a = 0; a < 2; a++) {
    /* Near a pole the parallels curve within a step, so this is the chord. */
    const PetscReal turn = radian * (lon[a + 1] - lon[0]), radius = degree[0] / radian;
    const PetscReal rise = degree[1] * (lat[a + 1] - lat[0]), other_radius = radius - rise * sin(radian * lat[0]);

    east[a] = other_radius * sin(turn) / step;
    north[a] = (rise + other_radius * (1 - cos(turn)) * sin(radian * lat[0])) / step;
    length[a] = hypot(east[a], north[a]);
  }
  *skew = (east[0] * east[1] + north[0] * north[1]) / (length[0] * length[1]);
  SGNRequire(isfinite(*skew), PETSC_COMM_SELF,
             "x = %.8g, y = %.8g is off the globe in the coordinate system of %s; check that system and any crop, or "
             "give -sgn_depth_coordinates metres",
             x, y, bed->path);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A projection is rescaled to true metres at the region's middle, unless it is true enough there. */
static PetscErrorCode CorrectScale(SGNBedFile bed)
{
  const PetscReal *x = bed->region[0], *y = bed->region[1];
  PetscReal length[2], skew;

  PetscFunctionBegin;
  PetscCall(MeasureAt(bed, (x[0] + x[1]) / 2, (y[0] + y[1]) / 2, length, &skew));
  const int keep = fmax(fabs(length[0] - 1), fabs(length[1] - 1)) <= true_enough;
  for (int a = 0; a < 2 && !keep; a++) bed->scale[a] = length[a];
  for (int corner = 0; corner < 4; corner++) {
    PetscCall(MeasureAt(bed, x[corner % 2], y[corner / 2], length, &skew));
    for (int a = 0; a < 2; a++)
      bed->distortion = fmax(bed->distortion, fabs(length[a] / bed->scale[a] - 1) + fabs(skew) / 2);
  }
  if (!keep) Rescale(bed);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A crop of a file in metres is in degrees if as such its middle is in the file. It becomes the smallest rectangle that
 * holds its corners. */
static PetscErrorCode ConvertCrop(SGNBedFile bed)
{
  PetscReal(*crop)[2] = bed->crop, (*extent)[2] = bed->extent;
  PetscReal at[2][4] = {{crop[0][0], crop[0][1], crop[0][0], crop[0][1]},
                        {crop[1][0], crop[1][0], crop[1][1], crop[1][1]}},
            converted[2][2];

  PetscFunctionBegin;
  if (fmax(fabs(crop[0][0]), fabs(crop[0][1])) > 360 || fmax(fabs(crop[1][0]), fabs(crop[1][1])) > 90)
    PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(SGNFrameFromDegrees(&bed->frame, 4, at[0], at[1]));
  for (int a = 0; a < 2; a++) {
    PetscCall(SGNRangeOf(PETSC_COMM_SELF, 4, at[a], &converted[a][0], &converted[a][1]));
    const PetscReal middle = (converted[a][0] + converted[a][1]) / 2;
    if (!(middle > extent[a][0] && middle < extent[a][1])) PetscFunctionReturn(PETSC_SUCCESS);
  }
  PetscCall(PetscMemcpy(bed->crop, converted, sizeof converted));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode CheckCrop(SGNBedFile bed)
{
  const PetscInt dim = bed->raster.lattice.n[1] > 1 ? 2 : 1;

  PetscFunctionBegin;
  SGNRequire(bed->crop_count == 2 * dim, PETSC_COMM_SELF, "-sgn_depth_crop takes %s for %s",
             dim == 1 ? "two values, x0,x1," : "four values, x0,x1,y0,y1,", bed->raster.path);
  /* 170,-170 crosses the date line. */
  if (bed->raster.lattice.coordinates == SGN_IN_DEGREES && bed->crop[0][0] - bed->crop[0][1] > 180)
    bed->crop[0][1] += 360;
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
  bed->scale[0] = bed->scale[1] = 1;
  for (PetscInt a = 0; a < 2; a++) bed->axis_size[a] = raster->lattice.n[a];
  FindExtent(bed);
  if (raster->lattice.coordinates == SGN_COORDINATES_UNSTATED) PetscCall(JudgeCoordinates(bed));
  bed->frame.system = raster->lattice.system;
  if (bed->crop_count) PetscCall(CheckCrop(bed));
  if (bed->crop_count && SGNFrameIsOnGlobe(&bed->frame) && !SGNBedFileInDegrees(bed)) PetscCall(ConvertCrop(bed));
  PetscCall(PetscMemcpy(bed->region, bed->crop_count ? bed->crop : bed->extent, sizeof bed->region));
  if (raster->lattice.coordinates == SGN_IN_DEGREES) PetscCall(Project(bed));
  else if (bed->frame.system.map == SGN_MAP_PROJECTED) PetscCall(CorrectScale(bed));
  PetscFunctionReturn(PETSC_SUCCESS);
}

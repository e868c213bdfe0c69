#include "io/coordinates.h"

#include "io/gdal_load.h"
#include "io/table.h"

/* The WGS 84 ellipsoid: its equatorial radius in metres, and its eccentricity squared. */
static const PetscReal equator = 6378137, eccentricity2 = 6.69437999014e-3;

/* From the radii of curvature N = a / w and M = a (1 - e^2) / w^3, where w^2 = 1 - e^2 sin^2(latitude). */
void SGNMetresPerDegree(PetscReal latitude, PetscReal metres[2])
{
  const PetscReal radian = PETSC_PI / 180, w = sqrt(1 - eccentricity2 * PetscSqr(sin(latitude)));

  metres[0] = radian * equator / w * cos(latitude);
  metres[1] = radian * equator * (1 - eccentricity2) / (w * w * w);
}

PetscBool SGNCoordinatesAreParallel(const SGNCoordinateSystem *a, const SGNCoordinateSystem *b)
{
  return !a->map || !b->map || !strcmp(a->wkt, b->wkt) ? PETSC_TRUE : PETSC_FALSE;
}

PetscErrorCode SGNCoordinatesConvert(const SGNCoordinateSystem *from, const SGNCoordinateSystem *to, PetscReal near_x,
                                     PetscInt count, PetscReal x[], PetscReal y[])
{
  const PetscReal near_longitude = to->zero[0] + near_x / to->scale[0];
  char problem[SGN_GDAL_TEXT_SIZE];
  const SGNGDAL *gdal;

  PetscFunctionBegin;
  if (!from->map || !to->map) PetscFunctionReturn(PETSC_SUCCESS);
  for (PetscInt i = 0; i < count; i++) {
    x[i] = from->zero[0] + x[i] / from->scale[0];
    y[i] = from->zero[1] + y[i] / from->scale[1];
  }
  if (!SGNCoordinatesAreParallel(from, to)) {
    PetscCall(SGNGDALLoad("convert positions on", "a map projection", &gdal));
    SGNRequire(gdal->convert(from->wkt, to->wkt, (size_t)count, x, y, problem), PETSC_COMM_SELF,
               "positions cannot be converted between the coordinate systems (%s); reproject the file with gdalwarp",
               problem);
  }
  for (PetscInt i = 0; i < count; i++) {
    if (to->map == SGN_MAP_DEGREES && isfinite(near_x)) x[i] -= 360 * round((x[i] - near_longitude) / 360);
    x[i] = (x[i] - to->zero[0]) * to->scale[0];
    y[i] = (y[i] - to->zero[1]) * to->scale[1];
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

void SGNLatticeSetCoordinates(SGNLattice *lattice, SGNCoordinates coordinates)
{
  lattice->coordinates = coordinates;
  lattice->system = SGNCoordinatesOfMap(coordinates == SGN_IN_DEGREES ? SGN_MAP_DEGREES : SGN_MAP_NONE);
}

PetscErrorCode SGNLatticeSetSystem(SGNLattice *lattice, const char path[], const SGNGDALSystem *system)
{
  const SGNCoordinates coordinates = system->geographic ? SGN_IN_DEGREES : SGN_IN_METRES;
  const int unstated = lattice->coordinates == SGN_COORDINATES_UNSTATED;

  PetscFunctionBegin;
  /* A line's positions are distances along it. A geographic system beside metres only names their datum. */
  if (!(system->unit > 0) || lattice->n[1] == 1 || (system->geographic && lattice->coordinates == SGN_IN_METRES))
    PetscFunctionReturn(PETSC_SUCCESS);
  SGNRequire(unstated || lattice->coordinates == coordinates, PETSC_COMM_SELF,
             "%s has its positions in degrees, but its coordinate system is a projection; correct one of them", path);
  for (PetscInt a = 0; a < 2 && unstated; a++)
    for (PetscInt i = 0; i < lattice->n[a]; i++) lattice->axis[a][i] *= system->unit;
  SGNLatticeSetCoordinates(lattice, coordinates);
  if (!system->geographic) lattice->system.scale[0] = lattice->system.scale[1] = system->unit;
  if (!system->projected) PetscFunctionReturn(PETSC_SUCCESS);
  lattice->system.map = SGN_MAP_PROJECTED;
  PetscCall(PetscArraycpy(lattice->system.wkt, system->wkt, SGN_GDAL_WKT_SIZE));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNLatticeSetWKT(SGNLattice *lattice, const char path[], const char wkt[])
{
  SGNGDALSystem system = {.geographic = true, .unit = 1};
  char problem[SGN_GDAL_TEXT_SIZE];
  const SGNGDAL *gdal;

  PetscFunctionBegin;
  if (!SGNLabelHasWord(wkt, "GEOGCS GEOGCRS geographic") || SGNLabelHasWord(wkt, "PROJCS PROJCRS grad")) {
    /* The other common projections are true to scale where they are used. */
    if (!SGNGDALFind() && (!SGNLabelHasWord(wkt, "mercator") || SGNLabelHasWord(wkt, "transverse oblique"))) {
      PetscCall(SGNWarn(
          PETSC_COMM_SELF,
          "the map projection of %s is ignored, and its positions are taken as they stand; " SGN_GDAL_ADVICE, path));
      PetscFunctionReturn(PETSC_SUCCESS);
    }
    PetscCall(SGNGDALLoad("find true distances in", path, &gdal));
    if (!gdal->system_of_wkt(wkt, &system, problem)) {
      PetscCall(
          SGNWarn(PETSC_COMM_SELF,
                  "the coordinate system of %s cannot be read (%s), so it is ignored; mend it, or give -sgn_depth_epsg",
                  path, problem));
      PetscFunctionReturn(PETSC_SUCCESS);
    }
  }
  PetscCall(SGNLatticeSetSystem(lattice, path, &system));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscBool SGNLatticeFitsTheGlobe(const SGNLattice *lattice)
{
  const PetscReal west = lattice->axis[0][0], east = lattice->axis[0][lattice->n[0] - 1];
  const PetscReal south = lattice->axis[1][0], north = lattice->axis[1][lattice->n[1] - 1];

  return lattice->n[1] > 1 && west >= -361 && east <= 541 && east - west <= 361 && south >= -90.001 && north <= 90.001
             ? PETSC_TRUE
             : PETSC_FALSE;
}

PetscErrorCode SGNLatticeDestroy(SGNLattice *lattice)
{
  PetscFunctionBegin;
  for (PetscInt a = 0; a < 2; a++) PetscCall(PetscFree(lattice->axis[a]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

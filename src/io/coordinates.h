/* Coordinate systems: those of files, and that of the box. Only a projected one needs GDAL. Not collective. */
#ifndef SGN_COORDINATES_H
#define SGN_COORDINATES_H

#include "base/base.h"
#include "gdal/module.h"

typedef enum {
  SGN_MAP_NONE,     /* a plane with no place on the globe */
  SGN_MAP_DEGREES,  /* longitude and latitude, taken to be on WGS 84 */
  SGN_MAP_PROJECTED /* the projection that wkt describes, in its own unit */
} SGNMapKind;

/* Along each axis, a coordinate is (the map's coordinate - zero) * scale. */
typedef struct {
  SGNMapKind map;
  PetscReal zero[2], scale[2];
  char wkt[SGN_GDAL_WKT_SIZE]; /* empty unless the map is projected */
} SGNCoordinateSystem;

/* What a file's positions are. */
typedef enum { SGN_IN_METRES, SGN_IN_DEGREES, SGN_COORDINATES_UNSTATED } SGNCoordinates;

/* The positions of a file's samples: a rectilinear grid, or a line with n[1] = 1. */
typedef struct {
  PetscInt n[2];
  PetscReal *axis[2]; /* ascending; a cell's centre, not its corner */
  SGNCoordinates coordinates;
  SGNCoordinateSystem system;
} SGNLattice;

/* The map's own coordinates. */
static inline SGNCoordinateSystem SGNCoordinatesOfMap(SGNMapKind map)
{
  return (SGNCoordinateSystem){.map = map, .scale = {1, 1}};
}

/* Whether x converts to x and y to y, each by itself. */
PetscBool SGNCoordinatesAreParallel(const SGNCoordinateSystem *a, const SGNCoordinateSystem *b);

/* Converts positions in place. Where either system has no map, they stay as they are. Unless near_x is NaN, longitudes
 * are brought to within 180 degrees of that x of the target. A position that has no image becomes NaN. */
PetscErrorCode SGNCoordinatesConvert(const SGNCoordinateSystem *from, const SGNCoordinateSystem *to, PetscReal near_x,
                                     PetscInt count, PetscReal x[], PetscReal y[]);

/* The length in metres of a degree of longitude and of one of latitude, at a latitude in radians. */
void SGNMetresPerDegree(PetscReal latitude, PetscReal metres[2]);

/* Says that the lattice is in metres or in degrees, and forgets any other system. */
void SGNLatticeSetCoordinates(SGNLattice *lattice, SGNCoordinates coordinates);

/* Gives the lattice a system that GDAL found. If its coordinates were unstated they are in that system's unit, and are
 * converted to metres or degrees. */
PetscErrorCode SGNLatticeSetSystem(SGNLattice *lattice, const char path[], const SGNGDALSystem *system);

/* The same from WKT. Without GDAL a projection is passed over with a warning, and Mercator's is refused. */
PetscErrorCode SGNLatticeSetWKT(SGNLattice *lattice, const char path[], const char wkt[]);

/* Whether the positions could be longitudes and latitudes. */
PetscBool SGNLatticeFitsTheGlobe(const SGNLattice *lattice);

PetscErrorCode SGNLatticeDestroy(SGNLattice *lattice);

#endif

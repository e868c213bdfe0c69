/* Coordinate systems: those of files, and that of the box. Nothing here communicates. */
#ifndef SGN_COORDINATES_H
#define SGN_COORDINATES_H

#include "base/base.h"

enum { SGN_WKT_SIZE = 8192 };

typedef enum {
  SGN_MAP_NONE,     /* a plane with no place on the globe */
  SGN_MAP_DEGREES,  /* longitude and latitude */
  SGN_MAP_PROJECTED /* the projection that wkt describes, in its own unit */
} SGNMapKind;

/* Along each axis, a coordinate is (the map's coordinate - zero) * scale. */
typedef struct {
  SGNMapKind map;
  PetscReal zero[2], scale[2];
  char wkt[SGN_WKT_SIZE];
} SGNCoordinateSystem;

/* The map's own coordinates. */
static inline SGNCoordinateSystem SGNCoordinatesOfMap(SGNMapKind map)
{
  return (SGNCoordinateSystem){.map = map, .scale = {1, 1}};
}

/* Converts positions in place. Where either system has no map, they stay as they are. Longitudes are brought to within
 * 180 degrees of near_x, which is an x of the target, unless that is NaN. A position that has no image becomes NaN. */
PetscErrorCode SGNCoordinatesConvert(const SGNCoordinateSystem *from, const SGNCoordinateSystem *to, PetscReal near_x,
                                     PetscInt count, PetscReal x[], PetscReal y[]);

#endif

/* The running extremes of the surface at each point, over a window of time. */
#ifndef SGN_MAPS_H
#define SGN_MAPS_H

#include "base/base.h"

enum { SGN_MAP_HIGHEST, SGN_MAP_LOWEST, SGN_MAP_OLDER, SGN_MAP_NEWER, SGN_MAP_FIELDS };

typedef struct _n_SGNMaps {
  PetscReal window[2];
  PetscReal times[2]; /* of the last two surfaces, the older and the newer; negative until there is one */
  PetscInt points;
  PetscReal *fields[SGN_MAP_FIELDS];
} * SGNMaps;

PetscErrorCode SGNMapsCreate(const PetscReal window[2], PetscInt points, SGNMaps *maps);
PetscErrorCode SGNMapsDestroy(SGNMaps *maps);

static inline PetscBool SGNMapsHaveBegun(SGNMaps maps)
{
  return (PetscBool)(maps && maps->times[1] >= 0);
}

/* The next edge of the window after this time, on which a step must land; PETSC_MAX_REAL if there is none. */
PetscReal SGNMapsNextEdge(SGNMaps maps, PetscReal time);

/* Whether the surface at this time belongs to the window, and has not been added yet. */
PetscBool SGNMapsWant(SGNMaps maps, PetscReal time);
void SGNMapsAdd(SGNMaps maps, PetscReal time, const PetscReal zeta[]);

#endif

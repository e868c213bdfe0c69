/* The window of time that the maps cover, and their running fields. */
#ifndef SGN_MAPS_H
#define SGN_MAPS_H

#include "output/quantity.h"

typedef struct {
  const SGNAccumulator *accumulator;
  PetscReal *fields[SGN_MOST_RUNNING_FIELDS];
  PetscBool lost; /* the checkpoint of a restart did not hold them, so their maps are missing values */
} SGNRunningFields;

typedef struct _n_SGNMaps {
  PetscReal window[2];
  PetscReal times[2]; /* of the last two steps, the older and the newer; negative until there is one */
  int count;
  SGNRunningFields running[SGN_MOST_QUANTITIES];
} * SGNMaps;

PetscErrorCode SGNMapsCreate(const PetscReal window[2], const SGNQuantity *const quantities[], PetscInt points,
                             SGNMaps *maps);
PetscErrorCode SGNMapsDestroy(SGNMaps *maps);

static inline PetscBool SGNMapsHaveBegun(SGNMaps maps)
{
  return (PetscBool)(maps && maps->times[1] >= 0);
}

/* The next edge of the window after this time, on which a step must land; PETSC_MAX_REAL if there is none. */
PetscReal SGNMapsNextEdge(SGNMaps maps, PetscReal time);

/* Adds the present state, if its time belongs to the window and has not been added yet. */
PetscErrorCode SGNMapsAdd(SGNMaps maps, PetscReal time, SGNSample sample);

/* Sets the sample's values to any quantity; a map that has none yet is NaN. */
PetscErrorCode SGNQuantityGet(const SGNQuantity *quantity, SGNMaps maps, SGNSample sample);

#endif

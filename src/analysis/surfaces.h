/* The surface of a run at a few times, and its difference from that of a finer run. Nothing here communicates. */
#ifndef SGN_SURFACES_H
#define SGN_SURFACES_H

#include "base/box.h"

enum { SGN_SURFACE_TIMES = 4 };

typedef struct {
  SGNBox box;
  PetscBool smooth; /* spectral everywhere: no shoreline and no breaking */
  PetscReal run_up; /* or NaN */
  PetscReal *zeta;  /* the whole grid at each time, with the final one last; NaN where it is dry */
} SGNSurfaces;

typedef struct {
  PetscReal error;       /* over the waves' size; infinite if too little is wet in both */
  PetscBool in_run_up;   /* the greatest difference is in the run-up, and the next two mean nothing */
  PetscInt time;         /* the index of the time at which it is greatest */
  PetscReal position[2]; /* and the place */
} SGNDifference;

/* The greatest |zeta| at any of the times, or the range of zeta if that is less, as it is on a raised level. */
PetscReal SGNSurfacesSize(const SGNSurfaces *surfaces);

/* The greatest difference at the fine run's points, over the size of its waves. At the final time that size is the
 * waves' own then, but no less than a tenth of their greatest. */
PetscErrorCode SGNSurfacesCompare(const SGNSurfaces *coarse, const SGNSurfaces *fine, SGNDifference *difference);

#endif

/* The bed: the still depth h, its gradient and its rate of change, at one time. */
#ifndef SGN_BED_H
#define SGN_BED_H

#include "spectral/grid.h"

/* What moves a bed. It is collective, and gives the height by which the bed has risen at a time, and the speed. */
typedef struct {
  PetscErrorCode (*uplift)(void *context, PetscReal time, PetscReal rise[], PetscReal speed[]);
  void *context;
} SGNBedMotion;

typedef struct _n_SGNBed {
  SGNGrid grid;
  PetscReal *depth, *slope[2]; /* h and its gradient; slope[1] is 0 in 1D */
  PetscReal depth_min, depth_max, slope_max;
  PetscBool flat;      /* the slope was round-off, and is now exactly 0 */
  PetscReal *absorber; /* 1 where -sgn_min_depth replaced land or shallows, and 0 elsewhere; NULL without that option */

  PetscReal *unmoved; /* the depth without any uplift; of a still bed, the same array as depth */
  PetscReal *rate;    /* h_t; NULL for a still bed */
  SGNBedMotion motion;
  PetscReal time;
  PetscInt64 version; /* changes with h */
} * SGNBed;

/* Collective. Copies the depth, and the absorber unless it is NULL. */
PetscErrorCode SGNBedCreate(SGNGrid grid, const PetscReal depth[], const PetscReal absorber[], SGNBed *bed);
PetscErrorCode SGNBedDestroy(SGNBed *bed);

/* Makes a still bed a moving one. It stays where it is until SGNBedSetTime. */
PetscErrorCode SGNBedSetMotion(SGNBed bed, SGNBedMotion motion);

/* Collective. Brings a moving bed to a time. */
PetscErrorCode SGNBedSetTime(SGNBed bed, PetscReal time);

static inline PetscReal SGNSlopeSquared(SGNBed bed, PetscInt i)
{
  return bed->slope[0][i] * bed->slope[0][i] + bed->slope[1][i] * bed->slope[1][i];
}

#endif

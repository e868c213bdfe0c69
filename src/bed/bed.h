/* The bed: the still depth h, its gradient and its rate of change, at one time. */
#ifndef SGN_BED_H
#define SGN_BED_H

#include "spectral/grid.h"

typedef struct _n_SGNBed *SGNBed;

/* What moves a bed. It is collective, and brings depth, rate, inflow and moving to a time. It need not touch
 * them if they are as it last left them, and says which. */
typedef struct {
  PetscErrorCode (*follow)(void *context, PetscReal time, SGNBed bed, PetscBool *changed);
  void *context;
} SGNBedMotion;

struct _n_SGNBed {
  SGNGrid grid;
  PetscReal *depth, *slope[2]; /* h and its gradient; slope[1] is 0 in 1D */
  PetscReal depth_min, depth_max, slope_max;
  PetscBool flat;      /* the slope was round-off, and is now exactly 0 */
  PetscReal *absorber; /* 1 where -sgn_min_depth replaced land or shallows, and 0 elsewhere; NULL without that option */

  PetscReal *unmoved; /* the depth without any uplift; of a still bed, the same array as depth */
  /* h_t in the dispersive terms, and what the bed adds to zeta_t; NULL for a still bed. One is minus the other, but for
   * a source that goes through Kajiura's filter in place of those terms. */
  PetscReal *rate, *inflow;
  PetscBool moving; /* at present; if not, those are 0 or NULL */
  SGNBedMotion motion;
  PetscReal time;     /* NaN makes the next SGNBedSetTime ask the motion again */
  PetscReal broke_at; /* when the uplift or its speed last jumped, or 0 */
  PetscInt64 version; /* changes with h */
};

/* Collective. Copies the depth, and the absorber unless it is NULL. */
PetscErrorCode SGNBedCreate(SGNGrid grid, const PetscReal depth[], const PetscReal absorber[], SGNBed *bed);
PetscErrorCode SGNBedDestroy(SGNBed *bed);

/* Makes a still bed a moving one. It stays where it is until SGNBedSetTime. */
PetscErrorCode SGNBedSetMotion(SGNBed bed, SGNBedMotion motion);

/* Collective. Brings a moving bed to a time. */
PetscErrorCode SGNBedSetTime(SGNBed bed, PetscReal time);

/* Collective. The room under the still level that the bed's motion has added. If has_land, none is less than 0. */
PetscErrorCode SGNBedRoomGained(SGNBed bed, PetscBool has_land, PetscReal *volume);

static inline PetscReal SGNSlopeSquared(SGNBed bed, PetscInt i)
{
  return bed->slope[0][i] * bed->slope[0][i] + bed->slope[1][i] * bed->slope[1][i];
}

#endif

/* The water that the operators depend on: a bed, and the total depth eta over it at one instant. */
#ifndef SGN_WATER_H
#define SGN_WATER_H

#include "bed/bed.h"

typedef struct _n_SGNWater {
  SGNGrid grid;
  SGNBed bed;
  PetscReal dispersion; /* a_d: 1 is classical SGN */
  PetscReal *eta;
  PetscReal eta_min, eta_max; /* NaN if eta is not finite */
  PetscInt64 version;         /* changes with eta */
} * SGNWater;

/* Collective. The water starts at rest. The bed must outlive it. */
PetscErrorCode SGNWaterCreate(SGNBed bed, PetscReal dispersion, SGNWater *water);
PetscErrorCode SGNWaterDestroy(SGNWater *water);

/* Collective. The closure from the surface and the bed to the total depth, eta = h + zeta. NULL is the still surface.
 */
PetscErrorCode SGNWaterSetSurface(SGNWater water, const PetscReal zeta[]);

/* The total depth and the slope of the bed from some point on, for a kernel. */
typedef struct {
  const PetscReal *eta, *hx, *hy;
  PetscReal a_d;
} SGNDepths;

static inline SGNDepths SGNDepthsFrom(SGNWater water, PetscInt first)
{
  SGNBed bed = water->bed;
  const PetscInt place = bed->flat ? 0 : first; /* the same zeros for every block stay in cache */

  return (SGNDepths){water->eta + first, bed->slope[0] + place, bed->slope[1] + place, water->dispersion};
}

#endif

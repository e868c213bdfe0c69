/* The water that the operators depend on: a bed, and the total depth eta over it at one instant. */
#ifndef SGN_WATER_H
#define SGN_WATER_H

#include "bed/bed.h"

/* Where water may run dry or break, the operators fade out towards the shore and bores. coast/ keeps these up to date.
 */
typedef struct {
  PetscReal *phi;        /* the share of dispersion */
  PetscReal *chi;        /* the share of the velocity that the pressure sees: 1 wherever phi > 0 */
  PetscReal *slope[2];   /* of the bed, without the ripples that a spectral derivative would make of land */
  PetscReal least_depth; /* the operators take thinner water for this deep */
  PetscReal dry;         /* the depth under which outputs call a point dry */
  PetscInt64 version;    /* changes with the fields */
} SGNMasks;

typedef struct _n_SGNWater {
  SGNGrid grid;
  SGNBed bed;
  PetscReal dispersion; /* a_d: 1 is classical SGN */
  PetscReal *eta;
  PetscReal eta_min, eta_max; /* NaN if eta is not finite */
  SGNMasks *masks;            /* or NULL */
  PetscInt64 version;         /* changes with eta */
} * SGNWater;

/* Collective. The water starts at rest. The bed must outlive it. */
PetscErrorCode SGNWaterCreate(SGNBed bed, PetscReal dispersion, PetscBool masked, SGNWater *water);
PetscErrorCode SGNWaterDestroy(SGNWater *water);

/* Collective. The closure from the surface and the bed to the total depth, eta = h + zeta. Water with masks has
 * eta = 0 where the bed is higher. NULL is the still surface.
 */
PetscErrorCode SGNWaterSetSurface(SGNWater water, const PetscReal zeta[]);

/* Collective. Call it after writing eta itself. */
PetscErrorCode SGNWaterChanged(SGNWater water);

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

/* The water that the operators G and S depend on: the bed, and the total depth eta at one instant. */
#ifndef SGN_MEDIUM_H
#define SGN_MEDIUM_H

#include "spectral/grid.h"

typedef struct _n_SGNMedium {
  SGNGrid grid;
  PetscReal dispersion;        /* a_d: 1 is classical SGN */
  PetscReal *depth, *slope[2]; /* h and its gradient; slope[1] is 0 in 1D */
  PetscReal depth_min, depth_max, slope_max;
  PetscBool flat; /* the slope was round-off, and is now exactly 0 */
  PetscReal *eta;
  PetscReal eta_min, eta_max; /* NaN if eta is not finite */
  PetscInt64 version;         /* changes with eta */
} * SGNMedium;

/* Copies the depth, and starts with the water at rest. */
PetscErrorCode SGNMediumCreate(SGNGrid grid, const PetscReal depth[], PetscReal dispersion, SGNMedium *medium);
PetscErrorCode SGNMediumDestroy(SGNMedium *medium);

/* Collective. Call it after writing eta. */
PetscErrorCode SGNMediumChanged(SGNMedium medium);

static inline PetscReal SGNSlopeSquared(SGNMedium medium, PetscInt i)
{
  return medium->slope[0][i] * medium->slope[0][i] + medium->slope[1][i] * medium->slope[1][i];
}

/* The medium from some point on, for a kernel. */
typedef struct {
  const PetscReal *eta, *hx, *hy;
  PetscReal ad;
} SGNWater;

static inline SGNWater SGNWaterFrom(SGNMedium medium, PetscInt first)
{
  const PetscInt place = medium->flat ? 0 : first; /* the same zeros for every block stay in cache */

  return (SGNWater){medium->eta + first, medium->slope[0] + place, medium->slope[1] + place, medium->dispersion};
}

#endif

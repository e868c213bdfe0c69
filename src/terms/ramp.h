/* The one smooth shape of the tank: a step from 0 to 1 over 0 < s < 1, whose slope is the bump 140 s^3 (1 - s)^3. */
#ifndef SGN_RAMP_H
#define SGN_RAMP_H

#include "base/base.h"

static inline PetscReal SGNRamp(PetscReal s)
{
  if (s <= 0) return 0;
  return s >= 1 ? 1 : s * s * s * s * (35 - s * (84 - s * (70 - 20 * s)));
}

/* The step's derivative of order 1, 2 or 3. */
static inline PetscReal SGNRampDerivative(PetscInt order, PetscReal s)
{
  const PetscReal p = s * (1 - s);

  if (p <= 0) return 0;
  if (order == 1) return 140 * p * p * p;
  return order == 2 ? 420 * p * p * (1 - 2 * s) : 840 * p * (1 - 5 * p);
}

/* A bump of unit area between start and start + width. */
static inline PetscReal SGNBump(PetscReal x, PetscReal start, PetscReal width)
{
  return SGNRampDerivative(1, (x - start) / width) / width;
}

#endif

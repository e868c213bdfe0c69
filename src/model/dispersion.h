/* The model's linear dispersion relation. */
#ifndef SGN_DISPERSION_H
#define SGN_DISPERSION_H

#include "base/base.h"

/* omega^2 = g h k^2 (1 + (a_d - 1) (k h)^2 / 3) / (1 + a_d (k h)^2 / 3) */
static inline PetscReal SGNFrequency(PetscReal gravity, PetscReal dispersion, PetscReal depth, PetscReal k)
{
  const PetscReal third = k * k * depth * depth / 3;

  return k * sqrt(gravity * depth * (1 + (dispersion - 1) * third) / (1 + dispersion * third));
}

#endif

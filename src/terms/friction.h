/* The power of the depth in Manning's friction. */
#ifndef SGN_FRICTION_H
#define SGN_FRICTION_H

#include "base/base.h"

#include <float.h>
#include <stdint.h>

/* eta^(-4/3) to round-off, for eta from 1e-30 to 1e30. Unlike libm's cbrt it vectorises, which makes a step with
 * friction 5% faster or more. Dividing a float's bits by -3 gives r = eta^(-1/3) within 4%, and each of Newton's steps
 * for 1 / r^3 = eta squares the error. */
static inline PetscReal SGNInverseFourThirds(PetscReal eta)
{
  union {
    float value;
    uint32_t bits;
  } guess = {(float)eta};

  _Static_assert(sizeof guess == sizeof guess.value && FLT_MANT_DIG == 24, "float must be IEEE single precision");
  guess.bits = 0x54a2fa8cU - guess.bits / 3;
  PetscReal r = guess.value;
  for (int step = 0; step < 4; step++) r += r * (1 - eta * r * r * r) * (1.0 / 3);
  return r * r * r * r;
}

#endif

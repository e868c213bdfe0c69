#include "model/tank/friction.h"

#include <stdint.h>

/* eta^(-4/3) to round-off, in a form that vectorises. Dividing a float's bits by -3 gives r = eta^(-1/3) within 4%,
 * and each of Newton's steps for 1 / r^3 = eta squares the error. */
static inline PetscReal InverseFourThirds(PetscReal eta)
{
  union {
    float value;
    uint32_t bits;
  } guess = {(float)eta};

  guess.bits = 0x54a2fa8cU - guess.bits / 3;
  PetscReal r = guess.value;
  for (int step = 0; step < 4; step++) r += r * (1 - eta * r * r * r) * (1.0 / 3);
  return r * r * r * r;
}

void SGNFrictionAdd(PetscReal coefficient, const SGNBox *box, const SGNSourceBlock *block)
{
  const PetscInt count = block->rows * box->n[0];
  const PetscReal *eta = block->eta, *u = block->u[0], *v = block->u[1];
  PetscReal *force_x = block->force[0], *force_y = block->force[1];

  if (box->dim == 1) {
#pragma omp simd
    for (PetscInt i = 0; i < count; i++) force_x[i] -= coefficient * InverseFourThirds(eta[i]) * fabs(u[i]) * u[i];
    return;
  }
#pragma omp simd
  for (PetscInt i = 0; i < count; i++) {
    const PetscReal drag = coefficient * InverseFourThirds(eta[i]) * sqrt(u[i] * u[i] + v[i] * v[i]);

    force_x[i] -= drag * u[i];
    force_y[i] -= drag * v[i];
  }
}

PetscReal SGNFrictionRate(PetscReal coefficient, PetscReal speed, PetscReal depth)
{
  return 2 * coefficient * InverseFourThirds(depth) * speed;
}

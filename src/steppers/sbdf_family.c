#include "steppers/sbdf_family.h"

SGNMultistep SGNSBDFTable(PetscInt order, PetscReal delta)
{
  SGNMultistep table = {.order = order};

  /* First in powers of x = z - 1, where ln z = x - x^2 / 2 + ... */
  table.c[order] = 1;
  SGNPolynomialShift(order, delta, table.c);
  for (PetscInt j = 0; j < order; j++) {
    table.b[j] = table.c[j];
    for (PetscInt i = 1; i + j <= order; i++) table.a[i + j] += (i % 2 ? 1 : -1) * table.c[j] / (PetscReal)i;
  }
  SGNPolynomialShift(order, -1, table.a);
  SGNPolynomialShift(order, -1, table.b);
  SGNPolynomialShift(order, -1, table.c);
  return table;
}

/* A root of (z - 1)^r + lambda b(z) leaves the unit disc at z = -1 for the upper end, and for the lower one where
 * (z - 1 + delta) / (z - 1) has the argument pi / r. */
void SGNSBDFInterval(PetscInt order, PetscReal delta, PetscReal *lower, PetscReal *upper)
{
  const PetscReal r = (PetscReal)order, half = 1 - delta / 2;

  *lower = order > 2 ? 1 / (1 + pow(half / cos(PETSC_PI / r), r)) : 0;
  *upper = 1 / (1 - pow(half, r));
}

/* upper / lower = (1 + q / cos(pi / r)^r) / (1 - q), with q = (1 - delta / 2)^r */
PetscReal SGNSBDFLargestDelta(PetscInt order, PetscReal ratio)
{
  const PetscReal r = (PetscReal)order;

  if (order <= 2 || ratio <= 1) return 1;
  const PetscReal q = (ratio - 1) / (ratio + pow(cos(PETSC_PI / r), -r)), delta = 2 * (1 - pow(q, 1 / r));
  return delta >= SGN_LEAST_DELTA ? PetscMin(delta, 1) : 0;
}

/* The delta family's coefficients and its intervals of zero-stability. */
#include "harness.h"

#include "steppers/sbdf_family.h"

static PetscErrorCode DeltaOneIsThePapersSBDF2(void)
{
  const SGNMultistep table = SGNSBDFTable(2, 1);
  const PetscReal a[] = {0.5, -2, 1.5}, b[] = {-1, 2, 0}, c[] = {0, 0, 1};

  PetscFunctionBegin;
  for (int j = 0; j < 3; j++)
    ExpectBelow(fabs(table.a[j] - a[j]) + fabs(table.b[j] - b[j]) + fabs(table.c[j] - c[j]), 1e-15);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The size of u after many steps of c(z) u = (1 - lambda) b(z) u, the scheme with no time step. */
static PetscReal Iterate(const SGNMultistep *table, PetscReal lambda)
{
  PetscReal u[SGN_MAX_ORDER + 1] = {1};

  for (int step = 0; step < 40000 && fabs(u[0]) < 1e6; step++) {
    u[table->order] = 0;
    for (PetscInt j = 0; j < table->order; j++) u[table->order] += ((1 - lambda) * table->b[j] - table->c[j]) * u[j];
    memmove(u, u + 1, sizeof *u * (size_t)table->order);
  }
  return fabs(u[0]);
}

static PetscErrorCode IntervalsSeparateDecayFromGrowth(void)
{
  static const PetscReal deltas[] = {1, 0.5, 0.2};

  PetscFunctionBegin;
  for (PetscInt order = 2; order <= 4; order++)
    for (int i = 0; i < 3; i++) {
      const SGNMultistep table = SGNSBDFTable(order, deltas[i]);
      PetscReal lower, upper;

      SGNSBDFInterval(order, deltas[i], &lower, &upper);
      ExpectBelow(Iterate(&table, 0.98 * upper), 1e-3);
      ExpectBelow(1e5, Iterate(&table, 1.02 * upper));
      if (order == 2) continue;
      ExpectBelow(Iterate(&table, 1.02 * lower), 1e-3);
      ExpectBelow(1e5, Iterate(&table, 0.98 * lower));
      ExpectBelow(fabs(SGNSBDFLargestDelta(order, upper / lower) - deltas[i]), 1e-12);
    }
  PetscFunctionReturn(PETSC_SUCCESS);
}

TEST_MAIN(TEST(DeltaOneIsThePapersSBDF2), TEST(IntervalsSeparateDecayFromGrowth))

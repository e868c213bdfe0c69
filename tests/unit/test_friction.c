#include "harness.h"
#include "model/tank/friction.h"

enum { COUNT = 1001 };

/* The vectorised power of the depth, against libm's, from a film of water to the deep ocean. */
static PetscErrorCode MatchesTheFormulaAtAnyDepth(void)
{
  PetscReal eta[COUNT], u[2][COUNT], force[2][COUNT];
  const SGNSourceBlock block = {.rows = 1, .eta = eta, .u = {u[0], u[1]}, .force = {force[0], force[1]}};

  PetscFunctionBegin;
  for (PetscInt dim = 1; dim <= 2; dim++) {
    const SGNBox box = {.dim = dim, .n = {COUNT, 1}};

    for (PetscInt i = 0; i < COUNT; i++) {
      eta[i] = pow(10, -8 + 0.014 * (PetscReal)i);
      u[0][i] = cos((PetscReal)i);
      u[1][i] = dim == 2 ? 0.3 : 0;
      force[0][i] = force[1][i] = 0;
    }
    SGNFrictionAdd(0.02, &box, &block);
    for (PetscInt i = 0; i < COUNT; i++) {
      const PetscReal drag = 0.02 * hypot(u[0][i], u[1][i]) / (eta[i] * cbrt(eta[i]));

      for (PetscInt c = 0; c < dim; c++) ExpectBelow(fabs(force[c][i] / (drag * u[c][i]) + 1), 1e-14);
    }
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

TEST_MAIN(TEST(MatchesTheFormulaAtAnyDepth))

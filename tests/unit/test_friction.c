#include "harness.h"
#include "terms/friction.h"

/* The vectorised power of the depth, against libm's, over all of its stated range. */
static PetscErrorCode MatchesTheFormulaAtAnyDepth(void)
{
  PetscFunctionBegin;
  for (int i = 0; i <= 6000; i++) {
    const PetscReal eta = pow(10, -30 + 0.01 * i);

    ExpectBelow(fabs(SGNInverseFourThirds(eta) * eta * cbrt(eta) - 1), 1e-14);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

TEST_MAIN(TEST(MatchesTheFormulaAtAnyDepth))

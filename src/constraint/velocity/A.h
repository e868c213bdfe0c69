/* The paper's preconditioner A, on the modes of a velocity, where it needs no transform:
 *
 *   A u = sigma u - alpha grad div u */
#ifndef SGN_A_H
#define SGN_A_H

#include "constraint/velocity/coefficients.h"

#include <petscpc.h>

typedef struct {
  SGNWater water;
  const SGNCoefficientRule *rule;
  PetscReal sigma, alpha;
  PetscInt64 version; /* of the water that they were chosen for */
} SGNOperatorA;

/* Collective. Chooses sigma and alpha by the rule, unless the water is as it was. */
PetscErrorCode SGNUpdateA(SGNOperatorA *A);

/* Each may work in place. */
PetscErrorCode SGNApplyA(const SGNOperatorA *A, const PetscReal u[], PetscReal Au[]);
PetscErrorCode SGNSolveA(const SGNOperatorA *A, const PetscReal r[], PetscReal u[]);

PetscErrorCode SGNViewA(const SGNOperatorA *A, PetscViewer viewer);

/* Makes pc the PCShell that applies the inverse of A. Its set-up is SGNUpdateA. */
PetscErrorCode SGNPCSetA(PC pc, SGNOperatorA *A);

#endif

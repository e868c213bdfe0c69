/* The convergence test of CG in a run. */
#ifndef SGN_CONVERGENCE_H
#define SGN_CONVERGENCE_H

#include "constraint/constraint.h"

/* Like PETSc's own, it measures the residual against the right side, in the same norm. PETSc applies the
 * preconditioner to the right side for that, in a vector that it allocates, at every warm-started solve. This test
 * does so only now and then, and in between scales the result by sqrt(b . x), which is a norm of b too. If an
 * option asks for more than this test knows, PETSc's own stays. */
PetscErrorCode SGNConvergenceAttach(SGNSettings settings, SGNConstraint constraint);

#endif

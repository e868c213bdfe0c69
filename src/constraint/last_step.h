/* A last step of Richardson's iteration, x += z, after CG has converged. It is free: to measure the residual r in the
 * natural norm, CG has already formed z, which is the preconditioner times r.
 *
 * It serves only a preconditioner that is nearly the inverse of the matrix: the step multiplies each part of the error
 * by 1 - lambda, for its eigenvalue lambda of their product. A run takes it under -sgn_accuracy, unless the tolerance
 * or the rank is the user's or the bed is steep. */
#ifndef SGN_LAST_STEP_H
#define SGN_LAST_STEP_H

#include "constraint/constraint.h"

/* Such a preconditioner calls this with each result. */
PetscErrorCode SGNLastStepOffer(PC pc, Vec z);

/* Takes the step in the solves from now on, if it is wanted and the solver allows it. */
PetscErrorCode SGNLastStepChoose(SGNConstraint constraint);

/* The convergence test calls this before it applies the preconditioner for ends of its own. */
PetscErrorCode SGNLastStepNote(SGNConstraint constraint);

/* After KSPSolve. */
PetscErrorCode SGNLastStepTake(SGNConstraint constraint);

#endif

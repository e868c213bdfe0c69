/* Whether a solve really met its tolerance. The KSP's own reason does not tell: preonly and a fixed count of
 * iterations test nothing, and the recurrence for a residual can drift from the true one. */
#ifndef SGN_SOLVE_CHECK_H
#define SGN_SOLVE_CHECK_H

#include "analysis/error_history.h"

typedef struct {
  KSPConvergedReason reason;
  PetscInt iterations;
  PetscReal error;       /* the last epsilon */
  PetscBool converged;   /* the answer meets the tolerance, and the KSP does not deny it */
  PetscBool fixed_count; /* the KSP was told to accept whatever -ksp_max_it iterations give */
} SGNSolveOutcome;

/* Call it straight after SGNErrorHistoryRecord. */
PetscErrorCode SGNSolveCheck(SGNConstraint constraint, const SGNErrorHistory *history, SGNSolveOutcome *outcome);

#endif

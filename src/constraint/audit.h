/* Checks of a run's solver that do not take its word. Some of PETSc's methods do not suit these operators or a warm
 * start, and some report a convergence that the true residual does not show. Both calls are collective. */
#ifndef SGN_AUDIT_H
#define SGN_AUDIT_H

#include "constraint/constraint.h"

/* Tries any method but CG on a problem with a known solution, and refuses it by name if it fails. */
PetscErrorCode SGNAuditMethod(SGNSettings settings, SGNConstraint constraint);

/* After a solve. Now and then it finds the true residual, and warns, once, if that is far above the tolerance. */
PetscErrorCode SGNAuditSolve(SGNConstraint constraint);

#endif

/* The operators as PETSc shells. */
#ifndef SGN_SHELLS_H
#define SGN_SHELLS_H

#include "constraint/constraint.h"

/* Gives the KSP its operator and its preconditioner: G and A, or S and Q Q^T. */
PetscErrorCode SGNShellsAttach(SGNConstraint constraint);

#endif

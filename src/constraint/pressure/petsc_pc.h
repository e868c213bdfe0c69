/* PETSc's own preconditioners for the pressure form. They are built from S in finite differences, while the KSP still
 * solves with the spectral S, so they change the work and not the result. */
#ifndef SGN_PETSC_PC_H
#define SGN_PETSC_PC_H

#include "constraint/constraint.h"

/* Makes the constraint's differences if -pc_type asks for such a preconditioner. Call it before KSPSetFromOptions. */
PetscErrorCode SGNPetscPCChoose(SGNSettings settings, SGNConstraint constraint);

/* After KSPSetFromOptions: sets the preconditioner up, and refuses one that cannot serve the KSP. */
PetscErrorCode SGNPetscPCSetUp(SGNSettings settings, SGNConstraint constraint);

/* Refuses one that is not symmetric and positive, which `who` needs. */
PetscErrorCode SGNPetscPCRequireSymmetric(SGNConstraint constraint, const char who[], const char cure[]);

/* Before a solve: the matrix follows the water, unless the KSP is to reuse its preconditioner. */
PetscErrorCode SGNPetscPCUpdate(SGNConstraint constraint);

#endif

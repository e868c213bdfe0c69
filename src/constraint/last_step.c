#include "constraint/last_step.h"

static const char OFFER[] = "SGNLastStep";

PetscErrorCode SGNLastStepOffer(PC pc, Vec z)
{
  return PetscObjectCompose((PetscObject)pc, OFFER, (PetscObject)z);
}

/* NULL if there is none, or if CG forms it only after its test. */
static PetscErrorCode GetOffer(KSP ksp, Vec *z)
{
  KSPNormType norm;
  PetscBool cg, shell;
  PC pc;

  PetscFunctionBegin;
  PetscCall(KSPGetNormType(ksp, &norm));
  PetscCall(KSPGetPC(ksp, &pc));
  PetscCall(PetscObjectTypeCompare((PetscObject)ksp, KSPCG, &cg));
  PetscCall(PetscObjectTypeCompare((PetscObject)pc, PCSHELL, &shell));
  *z = NULL;
  if (cg && shell && norm == KSP_NORM_NATURAL) PetscCall(PetscObjectQuery((PetscObject)pc, OFFER, (PetscObject *)z));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNLastStepChoose(SGNConstraint constraint)
{
  Vec z = NULL;

  PetscFunctionBegin;
  if (constraint->last_step.wanted && !constraint->rtol_given && constraint->convergence)
    PetscCall(GetOffer(constraint->ksp, &z));
  constraint->last_step.chosen = (PetscBool)(z != NULL);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNLastStepNote(SGNConstraint constraint)
{
  SGNLastStep *step = &constraint->last_step;

  PetscFunctionBegin;
  if (step->chosen) PetscCall(GetOffer(constraint->ksp, &step->z));
  if (step->z) step->version = SGNVecGetVersion(step->z);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNLastStepTake(SGNConstraint constraint)
{
  SGNLastStep *step = &constraint->last_step;
  Vec z = step->z;
  KSPConvergedReason reason;

  PetscFunctionBegin;
  step->z = NULL;
  PetscCall(KSPGetConvergedReason(constraint->ksp, &reason));
  if (!z || reason < 0) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCheck(SGNVecGetVersion(z).state == step->version.state, PETSC_COMM_SELF, PETSC_ERR_PLIB,
             "CG overwrote its preconditioned residual; give -ksp_rtol");
  PetscCall(VecAXPY(constraint->solution, 1, z));
  PetscFunctionReturn(PETSC_SUCCESS);
}

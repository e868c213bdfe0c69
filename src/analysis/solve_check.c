#include "analysis/solve_check.h"

/* The true residual may exceed the KSP's estimate by this factor. */
static const PetscReal slack = 2;

/* A relative error this small meets any tolerance: on a fine grid, round-off keeps the true residual from less. */
static const PetscReal round_off = 1e-9;

enum { NORMS = 3 };

/* Each norm in which a KSP may test a residual r: |r|, |P r| and sqrt(r . P r), where P is the preconditioner. */
static PetscErrorCode Norms(PC pc, Vec r, PetscReal norms[NORMS])
{
  Vec P_r;

  PetscFunctionBegin;
  PetscCall(VecDuplicate(r, &P_r));
  PetscCall(PCApply(pc, r, P_r));
  PetscCall(VecNorm(r, NORM_2, &norms[0]));
  PetscCall(VecNorm(P_r, NORM_2, &norms[1]));
  PetscCall(VecDot(r, P_r, &norms[2]));
  norms[2] = sqrt(fabs(norms[2]));
  PetscCall(VecDestroy(&P_r));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode MeetsTolerance(SGNConstraint constraint, const SGNErrorHistory *history, PetscBool *meets)
{
  PetscReal rtol, atol, of_rhs[NORMS], of_residual[NORMS];
  Vec residual;
  Mat K;
  PC pc;

  PetscFunctionBegin;
  PetscCall(KSPGetTolerances(constraint->ksp, &rtol, &atol, NULL, NULL));
  PetscCall(KSPGetOperators(constraint->ksp, &K, NULL));
  PetscCall(KSPGetPC(constraint->ksp, &pc));
  PetscCall(VecDuplicate(constraint->rhs, &residual));
  PetscCall(MatResidual(K, constraint->rhs, constraint->solution, residual));
  PetscCall(SGNConstraintProject(constraint, residual));
  PetscCall(Norms(pc, constraint->rhs, of_rhs));
  PetscCall(Norms(pc, residual, of_residual));
  PetscCall(VecDestroy(&residual));
  *meets = (PetscBool)(history->errors[history->count - 1] <= fmax(rtol, round_off) * history->of_zero);
  for (int i = 0; i < NORMS; i++)
    if (of_residual[i] <= slack * fmax(rtol * of_rhs[i], atol)) *meets = PETSC_TRUE;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNSolveCheck(SGNConstraint constraint, const SGNErrorHistory *history, SGNSolveOutcome *outcome)
{
  KSPNormType norm;
  PetscInt most;

  PetscFunctionBegin;
  outcome->iterations = history->count - 1;
  outcome->error = history->errors[outcome->iterations];
  PetscCall(KSPGetConvergedReason(constraint->ksp, &outcome->reason));
  PetscCall(KSPGetTolerances(constraint->ksp, NULL, NULL, NULL, &most));
  PetscCall(MeetsTolerance(constraint, history, &outcome->converged));
  PetscCall(KSPGetNormType(constraint->ksp, &norm));
  /* Without a norm the KSP tests nothing, and only the answer counts. */
  if (outcome->reason <= 0 && norm != KSP_NORM_NONE) outcome->converged = PETSC_FALSE;
  outcome->fixed_count = (PetscBool)((outcome->reason == KSP_CONVERGED_ITS || norm == KSP_NORM_NONE) &&
                                     outcome->iterations >= most && isfinite(outcome->error));
  PetscFunctionReturn(PETSC_SUCCESS);
}

#include "constraint/pressure/correction.h"

/* The tolerance is never more than this share of p, so that the dispersion of a long wave is not left to chance. */
static const PetscReal LOOSEST = 0.03;

static PetscErrorCode SolveFromZero(KSP ksp, PetscReal residual, Vec b, Vec x)
{
  PetscReal rtol, atol, dtol;
  PetscInt most;

  PetscFunctionBegin;
  PetscCall(KSPGetTolerances(ksp, &rtol, &atol, &dtol, &most));
  PetscCall(KSPSetTolerances(ksp, rtol, isfinite(residual) ? PetscMax(atol, residual) : atol, dtol, most));
  PetscCall(KSPSetInitialGuessNonzero(ksp, PETSC_FALSE));
  const PetscErrorCode code = KSPSolve(ksp, b, x);
  PetscCall(KSPSetInitialGuessNonzero(ksp, PETSC_TRUE));
  PetscCall(KSPSetTolerances(ksp, rtol, atol, dtol, most));
  PetscFunctionReturn(code);
}

PetscErrorCode SGNPressureCorrect(SGNConstraint constraint, const SGNOperatorS *S, SGNOperatorQ Q, const PetscReal U[],
                                  PetscReal *tolerance)
{
  Vec error = constraint->work[1];
  PetscReal *excess, energies[2], rtol;
  const PetscReal *p;
  const PetscInt64 before = SGNOperatorQCountResults(Q);
  KSPConvergedReason reason;
  PetscInt iterations;

  PetscFunctionBegin;
  PetscCall(VecGetArrayRead(constraint->solution, &p));
  PetscCall(VecGetArrayWrite(constraint->rhs, &excess));
  PetscCall(SGNPressureExcess(S, U, p, excess, energies));
  PetscCall(VecRestoreArrayWrite(constraint->rhs, &excess));
  PetscCall(VecRestoreArrayRead(constraint->solution, &p));

  PetscCall(KSPGetTolerances(constraint->ksp, &rtol, NULL, NULL, NULL));
  const PetscReal of_flow = sqrt(fabs(energies[0])), of_p = sqrt(energies[1]);
  const PetscReal allowed = PetscMin(rtol * of_flow, LOOSEST * of_p);
  *tolerance = of_p > 0 ? allowed / of_p : rtol;
  PetscCall(SolveFromZero(constraint->ksp, allowed, constraint->rhs, error));
  PetscCall(KSPGetConvergedReason(constraint->ksp, &reason));
  if (reason < 0) PetscFunctionReturn(PETSC_SUCCESS);

  /* Plain CG preconditions each residual once, and nothing else. */
  Vec z = SGNOperatorQLastResult(Q);
  PetscCall(KSPGetIterationNumber(constraint->ksp, &iterations));
  SGNRequire(z && SGNOperatorQCountResults(Q) - before == iterations + 1, S->water->grid->comm,
             "These -ksp_ options do not suit the solve that -sgn_accuracy chooses; give -ksp_rtol too");
  PetscCall(VecMAXPY(constraint->solution, 2, ((PetscReal[]){-1, -1}), ((Vec[]){error, z})));
  PetscFunctionReturn(PETSC_SUCCESS);
}

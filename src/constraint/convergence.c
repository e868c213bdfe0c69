#include "constraint/convergence.h"

enum { REFRESH = 64 }; /* solves */

/* Of a guess that is far larger than the solution, this share cannot be removed. */
static const PetscReal ROUND_OFF = 1e-14;

struct _n_SGNConvergence {
  Vec work; /* the constraint's */
  PetscInt age;
  PetscReal norm, energy; /* of the right side when it was last measured: in the KSP's norm, and b . x */
  PetscReal scale, first; /* the present solve's right side and first residual */
};

static PetscErrorCode Measure(KSP ksp, Vec b, SGNConvergence test)
{
  KSPNormType type;
  PC pc;

  PetscFunctionBegin;
  PetscCall(KSPGetNormType(ksp, &type));
  PetscCall(KSPGetPC(ksp, &pc));
  if (type == KSP_NORM_UNPRECONDITIONED) PetscCall(VecCopy(b, test->work));
  else PetscCall(PCApply(pc, b, test->work));
  PetscCall(VecDot(test->work, type == KSP_NORM_NATURAL ? b : test->work, &test->norm));
  test->norm = sqrt(fabs(test->norm));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Scale(KSP ksp, SGNConvergence test)
{
  PetscReal energy;
  Vec b, x;

  PetscFunctionBegin;
  PetscCall(KSPGetRhs(ksp, &b));
  PetscCall(KSPGetSolution(ksp, &x));
  PetscCall(VecDot(b, x, &energy));
  if (++test->age < REFRESH && energy > test->energy / 2 && energy < 2 * test->energy) {
    test->scale = test->norm * sqrt(energy / test->energy);
    PetscFunctionReturn(PETSC_SUCCESS);
  }
  PetscCall(Measure(ksp, b, test));
  test->age = 0;
  test->energy = energy;
  test->scale = test->norm;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Test(KSP ksp, PetscInt iteration, PetscReal residual, KSPConvergedReason *reason, void *context)
{
  SGNConvergence test = context;
  PetscReal rtol, atol, dtol;
  KSPNormType norm;
  PetscBool guessed;

  PetscFunctionBegin;
  PetscCall(KSPGetNormType(ksp, &norm));
  if (norm == KSP_NORM_NONE) PetscFunctionReturn(KSPConvergedSkip(ksp, iteration, residual, reason, NULL));
  PetscCall(KSPGetTolerances(ksp, &rtol, &atol, &dtol, NULL));
  if (iteration == 0) {
    PetscCall(KSPGetInitialGuessNonzero(ksp, &guessed));
    test->scale = 0;
    if (guessed) PetscCall(Scale(ksp, test));
    test->first = residual;
    if (test->scale == 0) test->scale = residual;
  }
  if (!isfinite(residual)) *reason = KSP_DIVERGED_NANORINF;
  else if (residual <= atol) *reason = KSP_CONVERGED_ATOL;
  else if (residual <= PetscMax(rtol * test->scale, ROUND_OFF * (test->first - test->scale)))
    *reason = KSP_CONVERGED_RTOL;
  else if (residual >= dtol * PetscMax(test->scale, test->first)) *reason = KSP_DIVERGED_DTOL;
  else *reason = KSP_CONVERGED_ITERATING;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNConvergenceAttach(SGNSettings settings, SGNConstraint constraint)
{
  static const char *const options[] = {"-ksp_convergence_test",
                                        "-ksp_converged_maxits",
                                        "-ksp_converged_use_initial_residual_norm",
                                        "-ksp_converged_use_min_initial_residual_norm",
                                        "-ksp_min_it",
                                        NULL};
  PetscBool given = PETSC_FALSE;

  PetscFunctionBegin;
  for (int i = 0; options[i] && !given; i++) PetscCall(PetscOptionsHasName(NULL, settings->prefix, options[i], &given));
  if (given) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(PetscNew(&constraint->convergence));
  constraint->convergence->work = constraint->work[0];
  PetscCall(KSPSetConvergenceTest(constraint->ksp, Test, constraint->convergence, NULL));
  PetscFunctionReturn(PETSC_SUCCESS);
}

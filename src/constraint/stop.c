#include "constraint/stop.h"

enum { REFRESH = 64 }; /* solves */

/* Of a guess that is far larger than the solution, this share cannot be removed. */
static const PetscReal ROUND_OFF = 1e-14;

struct _n_SGNStop {
  Vec work;
  PetscInt age;
  PetscReal norm, energy; /* of the right side when it was last measured: in the KSP's norm, and b . x */
  PetscReal scale, first; /* the present solve's right side and first residual */
};

static PetscErrorCode Measure(KSP ksp, Vec b, SGNStop stop)
{
  KSPNormType type;
  PC pc;

  PetscFunctionBegin;
  PetscCall(KSPGetNormType(ksp, &type));
  PetscCall(KSPGetPC(ksp, &pc));
  if (type == KSP_NORM_UNPRECONDITIONED) PetscCall(VecCopy(b, stop->work));
  else PetscCall(PCApply(pc, b, stop->work));
  PetscCall(VecDot(stop->work, type == KSP_NORM_NATURAL ? b : stop->work, &stop->norm));
  stop->norm = sqrt(fabs(stop->norm));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Scale(KSP ksp, SGNStop stop)
{
  PetscReal energy;
  Vec b, x;

  PetscFunctionBegin;
  PetscCall(KSPGetRhs(ksp, &b));
  PetscCall(KSPGetSolution(ksp, &x));
  PetscCall(VecDot(b, x, &energy));
  if (++stop->age < REFRESH && energy > stop->energy / 2 && energy < 2 * stop->energy) {
    stop->scale = stop->norm * sqrt(energy / stop->energy);
    PetscFunctionReturn(PETSC_SUCCESS);
  }
  PetscCall(Measure(ksp, b, stop));
  stop->age = 0;
  stop->energy = energy;
  stop->scale = stop->norm;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Test(KSP ksp, PetscInt iteration, PetscReal residual, KSPConvergedReason *reason, void *context)
{
  SGNStop stop = context;
  PetscReal rtol, atol, dtol;

  PetscFunctionBegin;
  PetscCall(KSPGetTolerances(ksp, &rtol, &atol, &dtol, NULL));
  if (iteration == 0) {
    PetscCall(Scale(ksp, stop));
    stop->first = residual;
    if (stop->scale == 0) stop->scale = residual;
  }
  if (!isfinite(residual)) *reason = KSP_DIVERGED_NANORINF;
  else if (residual <= atol) *reason = KSP_CONVERGED_ATOL;
  else if (residual <= PetscMax(rtol * stop->scale, ROUND_OFF * (stop->first - stop->scale)))
    *reason = KSP_CONVERGED_RTOL;
  else if (residual >= dtol * PetscMax(stop->scale, stop->first)) *reason = KSP_DIVERGED_DTOL;
  else *reason = KSP_CONVERGED_ITERATING;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNStopAttach(KSP ksp, Vec like, SGNStop *stop)
{
  PetscFunctionBegin;
  PetscCall(PetscNew(stop));
  PetscCall(VecDuplicate(like, &(*stop)->work));
  PetscCall(KSPSetConvergenceTest(ksp, Test, *stop, NULL));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNStopDestroy(SGNStop *stop)
{
  PetscFunctionBegin;
  if (*stop) PetscCall(VecDestroy(&(*stop)->work));
  PetscCall(PetscFree(*stop));
  PetscFunctionReturn(PETSC_SUCCESS);
}

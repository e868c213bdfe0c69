/* Runs a search, and checks what it finds. */
#include "analysis/search.h"

/* An isolated end converges within the plain restarts; a clustered one then gets the Chebyshev polynomial. */
enum { PLAIN_RESTARTS = 6 };

/* A residual this small, against the largest eigenvalue, is round-off and meets any tolerance. */
static const PetscReal round_off = 1e-10;

/* The work grows as the unknowns times the root of the condition number. */
static const PetscReal slow_work = 5e6;

/* In the inner product, noise is nearly all short waves. Adding it smoothed gives the long ones an equal share. */
static PetscErrorCode SetStart(SGNSearch search)
{
  Vec noise, smooth;
  PetscReal noise_square, smooth_square;

  PetscFunctionBegin;
  PetscCall(MatCreateVecs(search->pencil->K, &noise, &smooth));
  PetscCall(VecSetRandom(noise, NULL));
  PetscCall(VecShift(noise, -0.5));
  PetscCall(PCApply(search->pencil->P, noise, smooth));
  PetscCall(SGNPencilDot(search->pencil, noise, noise, &noise_square));
  PetscCall(SGNPencilDot(search->pencil, smooth, smooth, &smooth_square));
  PetscCall(VecAXPY(noise, sqrt(noise_square / smooth_square), smooth));
  PetscCall(EPSSetInitialSpace(search->eps, 1, &noise));
  PetscCall(VecDestroy(&smooth));
  PetscCall(VecDestroy(&noise));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Solve(SGNSearch search, PetscBool *converged)
{
  PetscInt count;

  PetscFunctionBegin;
  search->failed_restart = -1;
  PetscCall(SetStart(search));
  PetscCall(SGNSearchCall(search, EPSSetUp));
  PetscCall(SGNSearchCall(search, EPSSolve));
  PetscCall(EPSGetConverged(search->eps, &count));
  *converged = count >= search->count ? PETSC_TRUE : PETSC_FALSE;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* NOLINTNEXTLINE(readability-non-const-parameter): SLEPc fixes the signature */
static PetscErrorCode KeepEstimate(EPS eps, PetscInt restart, PetscInt converged, PetscScalar *real,
                                   PetscScalar *imaginary, PetscReal *errors, PetscInt count, void *context)
{
  const SGNSearch search = context;
  ST st;

  PetscFunctionBegin;
  if (count < search->count) PetscFunctionReturn(PETSC_SUCCESS);
  PetscScalar value = real[search->count - 1], zero = 0;
  PetscCall(EPSGetST(eps, &st));
  PetscCall(STBackTransform(st, 1, &value, &zero));
  search->estimate = value;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The polynomial replaces SLEPc's defaults only, never a method or a test that the user chose. */
static PetscErrorCode MayAccelerate(SGNSearch search, PetscBool *may)
{
  PetscBool krylov_schur, chosen, true_residual;
  EPSConv test;

  PetscFunctionBegin;
  PetscCall(PetscObjectTypeCompare((PetscObject)search->eps, EPSKRYLOVSCHUR, &krylov_schur));
  PetscCall(PetscOptionsHasName(NULL, NULL, "-st_type", &chosen));
  PetscCall(EPSGetTrueResidual(search->eps, &true_residual));
  PetscCall(EPSGetConvergenceTest(search->eps, &test));
  *may = search->part != SGN_SELECTED && krylov_schur && !chosen && !true_residual && test == EPS_CONV_REL;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode StopWhenSlow(EPS eps, PetscInt restart, PetscInt most, PetscInt converged, PetscInt wanted,
                                   EPSConvergedReason *reason, void *context)
{
  PetscFunctionBegin;
  PetscCall(EPSStoppingBasic(eps, restart, most, converged, wanted, reason, NULL));
  if (*reason == EPS_CONVERGED_ITERATING && restart >= PLAIN_RESTARTS) *reason = EPS_CONVERGED_USER;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Converge(SGNSearch search, PetscReal far, PetscBool *converged)
{
  PetscBool accelerate = PETSC_FALSE;
  PetscReal tolerance;
  PetscInt restarts, size;

  PetscFunctionBegin;
  PetscCall(EPSGetTolerances(search->eps, &tolerance, &restarts));
  if (restarts > PLAIN_RESTARTS) PetscCall(MayAccelerate(search, &accelerate));
  PetscCall(EPSMonitorSet(search->eps, KeepEstimate, search, NULL));
  if (accelerate) PetscCall(EPSSetStoppingTestFunction(search->eps, StopWhenSlow, NULL, NULL));
  PetscCall(Solve(search, converged));
  if (*converged || !accelerate) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(MatGetSize(search->pencil->K, &size, NULL));
  if (sqrt(far / search->estimate) * (PetscReal)size > slow_work)
    PetscCall(SGNWarn(search->comm,
                      "the smallest eigenvalue is under %.1g of the largest, and may take minutes to find; "
                      "-eps_tol 1e-3 is quicker, and -eps_monitor shows progress",
                      search->estimate / far));
  PetscCall(EPSSetStoppingTest(search->eps, EPS_STOP_BASIC));
  PetscCall(EPSReset(search->eps));
  PetscCall(EPSSetOperators(search->eps, search->pencil->K, search->pencil->inner));
  PetscCall(SGNChebyshevCreate(search->pencil, search->eps, search->estimate, far, &search->chebyshev));
  PetscCall(EPSSetTolerances(search->eps, tolerance, restarts - PLAIN_RESTARTS));
  PetscCall(Solve(search, converged));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Takes nothing from SLEPc but the vectors. A symmetric operator T has an eigenvalue within |T x - mu x| / |x| of the
 * Rayleigh quotient mu. The excess is the largest ratio of an error to what the tolerance allows. */
static PetscErrorCode Measure(SGNSearch search, PetscReal tolerance, PetscReal far, PetscReal *excess)
{
  Vec x, y;

  PetscFunctionBegin;
  *excess = 0;
  PetscCall(MatCreateVecs(search->pencil->K, &x, &y));
  for (PetscInt i = 0; i < search->count; i++) {
    PetscReal length, value, error;

    PetscCall(EPSGetEigenvector(search->eps, i, x, NULL));
    if (search->chebyshev) PetscCall(SGNChebyshevApply(search->chebyshev, x, y));
    else PetscCall(SGNPencilApply(search->pencil, x, y));
    PetscCall(SGNPencilDot(search->pencil, x, x, &length));
    PetscCall(SGNPencilDot(search->pencil, x, y, &value));
    value /= length;
    PetscCall(VecAXPY(y, -value, x));
    PetscCall(SGNPencilDot(search->pencil, y, y, &error));
    error = sqrt(fabs(error / length));
    if (search->chebyshev) SGNChebyshevMapBack(search->chebyshev, &value, &error);
    search->values[i] = value;
    search->errors[i] = error;
    const PetscReal ratio = error / fmax(tolerance * value, round_off * fmax(value, far));
    if (!(ratio <= *excess)) *excess = ratio;
  }
  PetscCall(VecDestroy(&y));
  PetscCall(VecDestroy(&x));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNSearchSolve(SGNSearch search, PetscReal far)
{
  static const char *const part_names[] = {"smallest", "largest", "selected"};
  const char *form = search->pencil->form == SGN_CONSTRAINT_PRESSURE ? " of the pressure form" : "";
  PetscBool converged = PETSC_FALSE;
  PetscReal tolerance, excess = 0;
  PetscInt restarts;

  PetscFunctionBegin;
  PetscCall(EPSGetTolerances(search->eps, &tolerance, &restarts));
  PetscCall(Converge(search, far, &converged));
  if (converged) PetscCall(Measure(search, tolerance, far, &excess));
  if (excess > 1) { /* some of SLEPc's methods and tests measure the residual in another norm */
    PetscCall(EPSSetTolerances(search->eps, tolerance / (10 * excess), restarts));
    PetscCall(Solve(search, &converged));
    if (converged) PetscCall(Measure(search, tolerance, far, &excess));
  }
  PetscCheck(converged, search->comm, PETSC_ERR_NOT_CONVERGED,
             "the %s eigenvalue%s did not converge to %g in %" PetscInt_FMT
             " iterations; raise -eps_max_it, -eps_ncv or -eps_tol",
             part_names[search->part], form, tolerance, restarts);
  PetscCheck(excess <= 1, search->comm, PETSC_ERR_NOT_CONVERGED,
             "the %s eigenvalue%s has %.2g times the error that the tolerance allows; raise -eps_tol, or leave out "
             "the other -eps_ and -st_ options",
             part_names[search->part], form, excess);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Runs a search, and checks what it finds. */
#include "analysis/eigensolver.h"

/* An isolated end converges within the plain restarts; a clustered one then gets the Chebyshev polynomial. */
enum { PLAIN_RESTARTS = 6 };

/* A residual this small, against the largest eigenvalue, is round-off and meets any tolerance. */
static const PetscReal round_off = 1e-10;

/* The work grows as the unknowns times the root of the condition number. */
static const PetscReal slow_work = 5e6;

/* In the inner product, noise is nearly all short waves. Adding it smoothed gives the long ones an equal share. */
static PetscErrorCode SetStart(SGNEigensolver solver)
{
  Vec noise, smooth;
  PetscReal noise_square, smooth_square;

  PetscFunctionBegin;
  PetscCall(MatCreateVecs(solver->pencil->K, &noise, &smooth));
  PetscCall(VecSetRandom(noise, solver->random));
  PetscCall(VecShift(noise, -0.5));
  PetscCall(PCApply(solver->pencil->P, noise, smooth));
  PetscCall(SGNPencilDot(solver->pencil, noise, noise, &noise_square));
  PetscCall(SGNPencilDot(solver->pencil, smooth, smooth, &smooth_square));
  PetscCall(VecAXPY(noise, sqrt(noise_square / smooth_square), smooth));
  PetscCall(EPSSetInitialSpace(solver->eps, 1, &noise));
  PetscCall(VecDestroy(&smooth));
  PetscCall(VecDestroy(&noise));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Solve(SGNEigensolver solver, PetscBool *converged)
{
  PetscInt count;

  PetscFunctionBegin;
  solver->failed_restart = -1;
  if (solver->deflated)
    PetscCall(EPSSetDeflationSpace(solver->eps, solver->deflated->count, solver->deflated->vectors));
  PetscCall(SetStart(solver));
  PetscCall(SGNEigensolverCallSLEPc(solver, EPSSetUp));
  PetscCall(SGNEigensolverCallSLEPc(solver, EPSSolve));
  PetscCall(EPSGetConverged(solver->eps, &count));
  *converged = count >= solver->count ? PETSC_TRUE : PETSC_FALSE;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* NOLINTNEXTLINE(readability-non-const-parameter): SLEPc fixes the signature */
static PetscErrorCode KeepEstimate(EPS eps, PetscInt restart, PetscInt converged, PetscScalar *real,
                                   PetscScalar *imaginary, PetscReal *errors, PetscInt count, void *context)
{
  const SGNEigensolver solver = context;
  ST st;

  PetscFunctionBegin;
  solver->stopped = PETSC_TRUE;
  PetscCall(solver->pencil->study->poll(solver->pencil->study->problem));
  solver->stopped = PETSC_FALSE;
  if (count < solver->count) PetscFunctionReturn(PETSC_SUCCESS);
  PetscScalar value = real[solver->count - 1], zero = 0;
  PetscCall(EPSGetST(eps, &st));
  PetscCall(STBackTransform(st, 1, &value, &zero));
  solver->estimate = value;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The polynomial replaces SLEPc's defaults only, never a method or a test that the user chose. */
static PetscErrorCode MayUseChebyshev(SGNEigensolver solver, PetscBool *may)
{
  PetscBool krylov_schur, chosen, true_residual;
  EPSExtraction extraction;
  EPSConv test;
  const char *prefix;

  PetscFunctionBegin;
  PetscCall(PetscObjectTypeCompare((PetscObject)solver->eps, EPSKRYLOVSCHUR, &krylov_schur));
  PetscCall(EPSGetOptionsPrefix(solver->eps, &prefix));
  PetscCall(PetscOptionsHasName(NULL, prefix, "-st_type", &chosen));
  PetscCall(EPSGetTrueResidual(solver->eps, &true_residual));
  PetscCall(EPSGetConvergenceTest(solver->eps, &test));
  PetscCall(EPSGetExtraction(solver->eps, &extraction));
  *may = solver->part != SGN_SELECTED && krylov_schur && !chosen && !true_residual && test == EPS_CONV_REL &&
         extraction == EPS_RITZ;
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

static PetscErrorCode Converge(SGNEigensolver solver, PetscReal other_end, PetscBool *converged)
{
  PetscBool accelerate = PETSC_FALSE;
  PetscReal tolerance;
  PetscInt restarts, size;

  PetscFunctionBegin;
  PetscCall(EPSGetTolerances(solver->eps, &tolerance, &restarts));
  if (restarts > PLAIN_RESTARTS) PetscCall(MayUseChebyshev(solver, &accelerate));
  PetscCall(EPSMonitorSet(solver->eps, KeepEstimate, solver, NULL));
  if (accelerate) PetscCall(EPSSetStoppingTestFunction(solver->eps, StopWhenSlow, NULL, NULL));
  PetscCall(Solve(solver, converged));
  if (*converged || !accelerate) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(MatGetSize(solver->pencil->K, &size, NULL));
  if (!solver->deflated && sqrt(other_end / solver->estimate) * (PetscReal)size > slow_work)
    PetscCall(SGNWarn(solver->comm,
                      "the smallest eigenvalue is under %.1g of the largest, and may take minutes to find; "
                      "-eps_tol 1e-3 is quicker, and -eps_monitor shows progress",
                      solver->estimate / other_end));
  PetscCall(EPSSetStoppingTest(solver->eps, EPS_STOP_BASIC));
  PetscCall(EPSReset(solver->eps));
  PetscCall(EPSSetOperators(solver->eps, solver->pencil->K, solver->pencil->inner));
  PetscCall(SGNChebyshevCreate(solver->pencil, solver->eps, solver->estimate, other_end, &solver->chebyshev));
  PetscCall(EPSSetTolerances(solver->eps, tolerance, restarts - PLAIN_RESTARTS));
  PetscCall(Solve(solver, converged));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Takes nothing from SLEPc but the vectors. A symmetric operator T has an eigenvalue within |T x - mu x| / |x| of the
 * Rayleigh quotient mu. The excess is the largest ratio of an error to what the tolerance allows. */
static PetscErrorCode MeasureErrors(SGNEigensolver solver, PetscReal tolerance, PetscReal other_end, PetscReal *excess)
{
  Vec y;

  PetscFunctionBegin;
  *excess = 0;
  PetscCall(MatCreateVecs(solver->pencil->K, NULL, &y));
  for (PetscInt i = 0; i < solver->count; i++) {
    const Vec x = solver->vectors[i];
    PetscReal length, value, error;

    PetscCall(EPSGetEigenvector(solver->eps, i, x, NULL));
    if (solver->chebyshev) PetscCall(SGNChebyshevApply(solver->chebyshev, x, y));
    else PetscCall(SGNPencilApply(solver->pencil, x, y));
    PetscCall(SGNPencilDot(solver->pencil, x, x, &length));
    PetscCall(SGNPencilDot(solver->pencil, x, y, &value));
    value /= length;
    PetscCall(VecAXPY(y, -value, x));
    PetscCall(SGNPencilDot(solver->pencil, y, y, &error));
    error = sqrt(fabs(error / length));
    if (solver->chebyshev) SGNChebyshevMapBack(solver->chebyshev, &value, &error);
    solver->values[i] = value;
    solver->errors[i] = error;
    const PetscReal ratio = error / fmax(tolerance * value, round_off * fmax(value, other_end));
    if (!(ratio <= *excess)) *excess = ratio;
  }
  PetscCall(VecDestroy(&y));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* How far a value lies from what is wanted, up to a constant. */
static PetscReal Distance(SGNEigensolver solver, PetscReal value)
{
  if (solver->part == SGN_SELECTED) return fabs(value - solver->target);
  return solver->part == SGN_LOWEST ? value : -value;
}

/* Whether a deflated solver's value belongs among those found before it, whatever the errors of both. */
static PetscBool WasMissed(SGNEigensolver next)
{
  const PetscInt last = next->deflated->count - 1;
  const PetscReal value = next->deflated->values[last], doubt = next->deflated->errors[last] + next->errors[0];

  return (PetscBool)(Distance(next, next->values[0]) + doubt + round_off * fabs(value) < Distance(next, value));
}

static PetscErrorCode SolveToTolerance(SGNEigensolver solver, PetscReal other_end)
{
  static const char *const part_names[] = {"smallest", "largest", "selected"};
  const char *form = solver->pencil->kind == SGN_PENCIL_OF_S ? " of the pressure form" : "";
  PetscBool converged = PETSC_FALSE;
  PetscReal tolerance, excess = 0;
  PetscInt restarts;
  char options[SGN_EIGENSOLVER_OPTIONS_SIZE];

  PetscFunctionBegin;
  PetscCall(EPSGetTolerances(solver->eps, &tolerance, &restarts));
  PetscCall(Converge(solver, other_end, &converged));
  if (converged) PetscCall(MeasureErrors(solver, tolerance, other_end, &excess));
  if (converged && solver->deflated && !WasMissed(solver)) PetscFunctionReturn(PETSC_SUCCESS);
  if (excess > 1) { /* some of SLEPc's methods and tests measure the residual in another norm */
    PetscCall(EPSSetTolerances(solver->eps, tolerance / (10 * excess), restarts));
    PetscCall(Solve(solver, &converged));
    if (converged) PetscCall(MeasureErrors(solver, tolerance, other_end, &excess));
    PetscCall(EPSSetTolerances(solver->eps, tolerance, restarts));
  }
  if (converged && excess <= 1) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(SGNEigensolverNameOptions(options));
  PetscCheck(converged, solver->comm, PETSC_ERR_NOT_CONVERGED,
             "with %s, the %s eigenvalue%s did not converge to %.6g in %" PetscInt_FMT
             " iterations; raise -eps_max_it, -eps_ncv or -eps_tol",
             options, part_names[solver->part], form, tolerance, restarts);
  SETERRQ(solver->comm, PETSC_ERR_NOT_CONVERGED,
          "with %s, the %s eigenvalue%s has %.2g times the error that the tolerance allows; raise -eps_tol, or leave "
          "out the other -eps_ and -st_ options",
          options, part_names[solver->part], form, excess);
}

/* Puts the deflated solver's value in its place, and drops the last. */
static PetscErrorCode Insert(SGNEigensolver solver, SGNEigensolver next)
{
  PetscInt i = solver->count - 1;
  const Vec spare = solver->vectors[i];

  PetscFunctionBegin;
  for (; i > 0 && Distance(solver, next->values[0]) < Distance(solver, solver->values[i - 1]); i--) {
    solver->values[i] = solver->values[i - 1];
    solver->errors[i] = solver->errors[i - 1];
    solver->vectors[i] = solver->vectors[i - 1];
  }
  solver->values[i] = next->values[0];
  solver->errors[i] = next->errors[0];
  solver->vectors[i] = spare;
  PetscCall(VecCopy(next->vectors[0], spare));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A Krylov space holds only one vector of each eigenspace. The others show from a new start, once those that were found
 * are taken out. */
PetscErrorCode SGNEigensolverSolve(SGNEigensolver solver, PetscReal other_end)
{
  PetscInt size;

  PetscFunctionBegin;
  PetscCall(SolveToTolerance(solver, other_end));
  PetscCall(MatGetSize(solver->pencil->K, &size, NULL));
  for (PetscBool missed = (PetscBool)(solver->count > 1 && solver->count < size); missed;) {
    PetscCall(SGNEigensolverCreateDeflated(solver, &solver->next));
    PetscCall(SolveToTolerance(solver->next, other_end));
    missed = WasMissed(solver->next);
    if (missed) PetscCall(Insert(solver, solver->next));
    PetscCall(SGNEigensolverDestroy(&solver->next));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

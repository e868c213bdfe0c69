#include "analysis/search.h"

#include "analysis/dense.h"

/* An isolated end converges within the plain restarts; a clustered one then gets the Chebyshev polynomial. */
enum { PLAIN_RESTARTS = 6, MOST_RESTARTS = 2000 };

static const PetscReal default_tolerance = 1e-6, pressure_tolerance = 1e-4;

/* A residual this small, against the largest eigenvalue, is round-off and meets any tolerance. */
static const PetscReal round_off = 1e-10;

static const char *const part_names[] = {"smallest", "largest", "selected"};

static MPI_Comm CommOf(SGNSearch search)
{
  return PetscObjectComm((PetscObject)search->eps);
}

/* Runs a step of SLEPc's, and turns its objections into messages for the user. */
static PetscErrorCode Guarded(SGNSearch search, PetscErrorCode (*step)(EPS))
{
  SGNFailure failure = {0};

  PetscFunctionBegin;
  PetscCall(PetscPushErrorHandler(SGNFailureHandler, &failure));
  const PetscErrorCode code = step(search->eps);
  PetscCall(PetscPopErrorHandler());
  failure.message[strcspn(failure.message, "\n")] = '\0';
  SGNRequire(!code || step == EPSSolve, CommOf(search),
             "SLEPc refuses these options for G and A, which are matrix-free: %s; change the -eps_ or -st_ options",
             failure.message);
  PetscCheck(!code, CommOf(search), PETSC_ERR_NOT_CONVERGED,
             "SLEPc failed on the %s eigenvalues: %s; change the -eps_ or -st_ options", part_names[search->part],
             failure.message);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* An end needs no shift and invert. A target gets one by default, with MINRES, since G - target A is indefinite. */
static PetscErrorCode ChooseTransformation(SGNSearch search)
{
  PetscBool inverts, shifts, chosen, solver_chosen;
  ST st;
  KSP ksp;

  PetscFunctionBegin;
  PetscCall(EPSGetST(search->eps, &st));
  PetscCall(PetscObjectTypeCompareAny((PetscObject)st, &inverts, STSINVERT, STCAYLEY, ""));
  PetscCall(PetscObjectTypeCompare((PetscObject)st, STSHIFT, &shifts));
  PetscCall(PetscOptionsHasName(NULL, NULL, "-st_type", &chosen));
  PetscCall(PetscOptionsHasName(NULL, NULL, "-st_ksp_type", &solver_chosen));
  PetscCall(STGetKSP(st, &ksp));
  if (search->part != SGN_SELECTED) {
    if (inverts) PetscCall(STSetType(st, STSHIFT));
    if (inverts) PetscCall(KSPSetType(ksp, KSPPREONLY));
  } else if (inverts || (shifts && !chosen)) {
    if (!inverts) PetscCall(STSetType(st, STSINVERT));
    if (!solver_chosen) PetscCall(KSPSetType(ksp, KSPMINRES));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ReadOptions(SGNSearch search, PetscBool *selects)
{
  EPSWhich which;
  PetscBool dense;
  PetscInt size;

  PetscFunctionBegin;
  PetscCall(EPSSetTolerances(search->eps, default_tolerance, MOST_RESTARTS));
  PetscCall(Guarded(search, EPSSetFromOptions));
  PetscCall(EPSGetWhichEigenpairs(search->eps, &which));
  PetscCall(EPSGetDimensions(search->eps, &search->count, NULL, NULL));
  PetscCall(MatGetSize(search->pencil->K, &size, NULL));
  PetscCall(PetscObjectTypeCompare((PetscObject)search->eps, EPSLAPACK, &dense));
  SGNRequire(which != EPS_ALL, CommOf(search),
             "-eps_all and -eps_interval need a factorisation, and G is matrix-free; use -sgn_spectrum_all, or "
             "-eps_target with -eps_nev");
  SGNRequire(search->count <= size, CommOf(search), "-eps_nev exceeds the %" PetscInt_FMT " unknowns; lower it", size);
  SGNRequire(!dense || size <= SGN_DENSE_MOST_UNKNOWNS, CommOf(search),
             "-eps_type lapack takes at most %d unknowns; lower -sgn_n, or leave it out", SGN_DENSE_MOST_UNKNOWNS);
  *selects = which == EPS_TARGET_MAGNITUDE || which == EPS_TARGET_REAL ? PETSC_TRUE : PETSC_FALSE;
  PetscCall(ChooseTransformation(search));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The pressure form's pencil is no pair of matrices with the eigenvalues of T, so only Krylov-Schur, which needs just
 * T and the inner product, can take it. */
static PetscErrorCode ReadTolerances(SGNSearch search)
{
  PetscReal tolerance = pressure_tolerance;
  PetscInt restarts = MOST_RESTARTS;

  PetscFunctionBegin;
  PetscCall(PetscOptionsGetReal(NULL, NULL, "-eps_tol", &tolerance, NULL));
  PetscCall(PetscOptionsGetInt(NULL, NULL, "-eps_max_it", &restarts, NULL));
  PetscCall(EPSSetType(search->eps, EPSKRYLOVSCHUR));
  PetscCall(EPSSetTolerances(search->eps, tolerance, restarts));
  search->count = 1;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode CreateEPS(SGNSearch search)
{
  const SGNPencil pencil = search->pencil;
  ST st;
  KSP ksp;
  PC pc;

  PetscFunctionBegin;
  PetscCall(EPSCreate(PetscObjectComm((PetscObject)pencil->K), &search->eps));
  PetscCall(EPSSetOperators(search->eps, pencil->K, pencil->inner));
  PetscCall(EPSSetProblemType(search->eps, EPS_GHEP));
  PetscCall(EPSSetPurify(search->eps, PETSC_FALSE));
  PetscCall(EPSGetST(search->eps, &st));
  PetscCall(STSetMatMode(st, ST_MATMODE_SHELL));
  PetscCall(STGetKSP(st, &ksp));
  PetscCall(KSPSetType(ksp, KSPPREONLY));
  PetscCall(KSPSetTolerances(ksp, 1e-12, 0, PETSC_DEFAULT, 100000));
  PetscCall(KSPGetPC(ksp, &pc));
  PetscCall(SGNPencilConfigurePC(pencil, pc));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNSearchCreate(SGNPencil pencil, SGNSpectrumPart part, SGNSearch *search)
{
  PetscBool selects = PETSC_FALSE;
  SGNSearch self;

  PetscFunctionBegin;
  PetscCall(PetscNew(&self));
  *search = self;
  self->pencil = pencil;
  self->part = part;
  PetscCall(CreateEPS(self));
  if (pencil->form == SGN_CONSTRAINT_PRESSURE) PetscCall(ReadTolerances(self));
  else PetscCall(ReadOptions(self, &selects));
  PetscCall(PetscMalloc2(self->count, &self->values, self->count, &self->errors));
  if (part != SGN_SELECTED)
    PetscCall(EPSSetWhichEigenpairs(self->eps, part == SGN_LOWEST ? EPS_SMALLEST_REAL : EPS_LARGEST_REAL));
  else if (!selects) PetscCall(SGNSearchDestroy(search));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNSearchDestroy(SGNSearch *search)
{
  PetscFunctionBegin;
  if (!*search) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(PetscFree2((*search)->values, (*search)->errors));
  PetscCall(EPSDestroy(&(*search)->eps));
  PetscCall(SGNChebyshevDestroy(&(*search)->chebyshev));
  PetscCall(PetscFree(*search));
  PetscFunctionReturn(PETSC_SUCCESS);
}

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
  PetscCall(SetStart(search));
  PetscCall(Guarded(search, EPSSetUp));
  PetscCall(Guarded(search, EPSSolve));
  PetscCall(EPSGetConverged(search->eps, &count));
  *converged = count >= search->count ? PETSC_TRUE : PETSC_FALSE;
  PetscFunctionReturn(PETSC_SUCCESS);
}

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
  PetscInt restarts;

  PetscFunctionBegin;
  PetscCall(EPSGetTolerances(search->eps, &tolerance, &restarts));
  if (restarts > PLAIN_RESTARTS) PetscCall(MayAccelerate(search, &accelerate));
  PetscCall(EPSMonitorSet(search->eps, KeepEstimate, search, NULL));
  if (accelerate) PetscCall(EPSSetStoppingTestFunction(search->eps, StopWhenSlow, NULL, NULL));
  PetscCall(Solve(search, converged));
  if (*converged || !accelerate) PetscFunctionReturn(PETSC_SUCCESS);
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
  PetscCheck(converged, CommOf(search), PETSC_ERR_NOT_CONVERGED,
             "the %s eigenvalue%s did not converge to %g in %" PetscInt_FMT
             " iterations; raise -eps_max_it, -eps_ncv or -eps_tol",
             part_names[search->part], form, tolerance, restarts);
  PetscCheck(excess <= 1, CommOf(search), PETSC_ERR_NOT_CONVERGED,
             "the %s eigenvalue%s has %.2g times the error that the tolerance allows; raise -eps_tol, or leave out "
             "the other -eps_ and -st_ options",
             part_names[search->part], form, excess);
  PetscFunctionReturn(PETSC_SUCCESS);
}

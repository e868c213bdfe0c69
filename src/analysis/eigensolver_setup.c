/* Makes a search, and fits the user's options to operators that have no entries. */
#include "analysis/eigensolver.h"

#include "analysis/dense.h"

enum { MOST_RESTARTS = 2000 };

static const PetscReal default_tolerance = 1e-6, pressure_tolerance = 1e-4;

PetscErrorCode SGNEigensolverCallSLEPc(SGNEigensolver solver, PetscErrorCode (*step)(EPS))
{
  SGNFailure failure = {0};

  PetscFunctionBegin;
  PetscCall(PetscPushErrorHandler(SGNFailureHandler, &failure));
  const PetscErrorCode code = step(solver->eps);
  PetscCall(PetscPopErrorHandler());
  failure.message[strcspn(failure.message, "\n")] = '\0';
  SGNRequire(!code || step == EPSSolve, solver->comm,
             "SLEPc refuses these options for G and A, which are matrix-free: %s; change the -eps_ or -st_ options",
             failure.message);
  PetscCheck(!code, solver->comm, PETSC_ERR_NOT_CONVERGED, "SLEPc failed: %s; change the -eps_ or -st_ options",
             failure.message);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* An end needs no shift and invert. A target gets one by default, with MINRES, since G - target A is indefinite. */
static PetscErrorCode ChooseTransformation(SGNEigensolver solver)
{
  PetscBool inverts, shifts, chosen, solver_chosen;
  ST st;
  KSP ksp;

  PetscFunctionBegin;
  PetscCall(EPSGetST(solver->eps, &st));
  PetscCall(PetscObjectTypeCompareAny((PetscObject)st, &inverts, STSINVERT, STCAYLEY, ""));
  PetscCall(PetscObjectTypeCompare((PetscObject)st, STSHIFT, &shifts));
  PetscCall(PetscOptionsHasName(NULL, NULL, "-st_type", &chosen));
  PetscCall(PetscOptionsHasName(NULL, NULL, "-st_ksp_type", &solver_chosen));
  PetscCall(STGetKSP(st, &ksp));
  if (solver->part != SGN_SELECTED) {
    if (inverts) PetscCall(STSetType(st, STSHIFT));
    if (inverts) PetscCall(KSPSetType(ksp, KSPPREONLY));
  } else if (inverts || (shifts && !chosen)) {
    if (!inverts) PetscCall(STSetType(st, STSINVERT));
    if (!solver_chosen) PetscCall(KSPSetType(ksp, KSPMINRES));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Lanczos stops at any value that has converged, even inside the spectrum. It tests them from the wanted end, so this
 * accepts none after the first that fails in a restart. */
static PetscErrorCode ConvergeInOrder(EPS eps, PetscScalar real, PetscScalar imaginary, PetscReal residual,
                                      PetscReal *estimate, void *context)
{
  SGNEigensolver solver = context;
  PetscReal tolerance;
  PetscInt restart;

  PetscFunctionBegin;
  PetscCall(EPSGetIterationNumber(eps, &restart));
  PetscCall(EPSGetTolerances(eps, &tolerance, NULL));
  *estimate = restart == solver->failed_restart ? 1 : residual / fabs(real);
  if (!(*estimate < tolerance)) solver->failed_restart = restart;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Two of SLEPc's methods do not start without a further option. */
static PetscErrorCode SetMethodDefaults(SGNEigensolver solver)
{
  EPS eps = solver->eps;
  PetscBool lanczos, davidson, chosen;
  ST st;
  KSP ksp;

  PetscFunctionBegin;
  PetscCall(PetscObjectTypeCompare((PetscObject)eps, EPSLANCZOS, &lanczos));
  PetscCall(PetscOptionsHasName(NULL, NULL, "-eps_lanczos_reorthog", &chosen));
  if (lanczos && !chosen) PetscCall(EPSLanczosSetReorthog(eps, EPS_LANCZOS_REORTHOG_FULL));
  if (lanczos) PetscCall(EPSSetConvergenceTestFunction(eps, ConvergeInOrder, solver, NULL));
  PetscCall(PetscObjectTypeCompare((PetscObject)eps, EPSJD, &davidson));
  PetscCall(PetscOptionsHasName(NULL, NULL, "-st_ksp_type", &chosen));
  if (!davidson || chosen) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(EPSGetST(eps, &st));
  PetscCall(STGetKSP(st, &ksp));
  PetscCall(KSPSetType(ksp, KSPBCGSL));
  PetscCall(KSPSetTolerances(ksp, 1e-4, PETSC_DEFAULT, PETSC_DEFAULT, 90));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ReadOptions(SGNEigensolver solver, PetscBool *selects)
{
  EPSWhich which;
  PetscBool dense;
  PetscInt size;

  PetscFunctionBegin;
  PetscCall(EPSSetTolerances(solver->eps, default_tolerance, MOST_RESTARTS));
  PetscCall(SGNEigensolverCallSLEPc(solver, EPSSetFromOptions));
  PetscCall(EPSGetWhichEigenpairs(solver->eps, &which));
  PetscCall(EPSGetDimensions(solver->eps, &solver->count, NULL, NULL));
  PetscCall(MatGetSize(solver->pencil->K, &size, NULL));
  PetscCall(PetscObjectTypeCompare((PetscObject)solver->eps, EPSLAPACK, &dense));
  SGNRequire(which != EPS_ALL, solver->comm,
             "-eps_all and -eps_interval need a factorisation, and G is matrix-free; use -sgn_spectrum_all, or "
             "-eps_target with -eps_nev");
  SGNRequire(solver->count <= size, solver->comm, "-eps_nev exceeds the %" PetscInt_FMT " unknowns; lower it", size);
  SGNRequire(!dense || size <= SGN_DENSE_MOST_UNKNOWNS, solver->comm,
             "-eps_type lapack takes at most %d unknowns; lower -sgn_n, or leave it out", SGN_DENSE_MOST_UNKNOWNS);
  *selects = which == EPS_TARGET_MAGNITUDE || which == EPS_TARGET_REAL ? PETSC_TRUE : PETSC_FALSE;
  PetscCall(ChooseTransformation(solver));
  PetscCall(SetMethodDefaults(solver));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The pressure form's pencil is no pair of matrices with the eigenvalues of T, so only Krylov-Schur, which needs just
 * T and the inner product, can take it. */
static PetscErrorCode ReadTolerances(SGNEigensolver solver)
{
  PetscReal tolerance = pressure_tolerance;
  PetscInt restarts = MOST_RESTARTS;

  PetscFunctionBegin;
  PetscCall(PetscOptionsGetReal(NULL, NULL, "-eps_tol", &tolerance, NULL));
  PetscCall(PetscOptionsGetInt(NULL, NULL, "-eps_max_it", &restarts, NULL));
  PetscCall(EPSSetType(solver->eps, EPSKRYLOVSCHUR));
  PetscCall(EPSSetTolerances(solver->eps, tolerance, restarts));
  solver->count = 1;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode CreateEPS(SGNEigensolver solver)
{
  const SGNPencil pencil = solver->pencil;
  ST st;
  KSP ksp;
  PC pc;

  PetscFunctionBegin;
  PetscCall(EPSCreate(solver->comm, &solver->eps));
  PetscCall(EPSSetOperators(solver->eps, pencil->K, pencil->inner));
  PetscCall(EPSSetProblemType(solver->eps, EPS_GHEP));
  PetscCall(EPSSetPurify(solver->eps, PETSC_FALSE));
  PetscCall(EPSGetST(solver->eps, &st));
  PetscCall(STSetMatMode(st, ST_MATMODE_SHELL));
  PetscCall(STGetKSP(st, &ksp));
  PetscCall(KSPSetType(ksp, KSPPREONLY));
  PetscCall(KSPSetTolerances(ksp, 1e-10, 0, PETSC_DEFAULT, 100000));
  PetscCall(KSPGetPC(ksp, &pc));
  PetscCall(SGNPencilConfigurePC(pencil, pc));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNEigensolverCreate(SGNPencil pencil, SGNSpectrumPart part, SGNEigensolver *solver)
{
  PetscBool selects = PETSC_FALSE;
  SGNEigensolver self;

  PetscFunctionBegin;
  PetscCall(PetscNew(&self));
  *solver = self;
  self->comm = PetscObjectComm((PetscObject)pencil->K);
  self->pencil = pencil;
  self->part = part;
  PetscCall(CreateEPS(self));
  if (pencil->form == SGN_CONSTRAINT_PRESSURE) PetscCall(ReadTolerances(self));
  else PetscCall(ReadOptions(self, &selects));
  PetscCall(PetscMalloc2(self->count, &self->values, self->count, &self->errors));
  if (part != SGN_SELECTED)
    PetscCall(EPSSetWhichEigenpairs(self->eps, part == SGN_LOWEST ? EPS_SMALLEST_REAL : EPS_LARGEST_REAL));
  else if (!selects) PetscCall(SGNEigensolverDestroy(solver));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNEigensolverDestroy(SGNEigensolver *solver)
{
  PetscFunctionBegin;
  if (!*solver) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(PetscFree2((*solver)->values, (*solver)->errors));
  PetscCall(EPSDestroy(&(*solver)->eps));
  PetscCall(SGNChebyshevDestroy(&(*solver)->chebyshev));
  PetscCall(PetscFree(*solver));
  PetscFunctionReturn(PETSC_SUCCESS);
}

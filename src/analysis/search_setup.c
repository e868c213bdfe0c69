/* Makes a search, and fits the user's options to operators that have no entries. */
#include "analysis/search.h"

#include "analysis/dense.h"

enum { MOST_RESTARTS = 2000 };

static const PetscReal default_tolerance = 1e-6, pressure_tolerance = 1e-4;

PetscErrorCode SGNSearchCall(SGNSearch search, PetscErrorCode (*step)(EPS))
{
  SGNFailure failure = {0};

  PetscFunctionBegin;
  PetscCall(PetscPushErrorHandler(SGNFailureHandler, &failure));
  const PetscErrorCode code = step(search->eps);
  PetscCall(PetscPopErrorHandler());
  failure.message[strcspn(failure.message, "\n")] = '\0';
  SGNRequire(!code || step == EPSSolve, search->comm,
             "SLEPc refuses these options for G and A, which are matrix-free: %s; change the -eps_ or -st_ options",
             failure.message);
  PetscCheck(!code, search->comm, PETSC_ERR_NOT_CONVERGED, "SLEPc failed: %s; change the -eps_ or -st_ options",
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

/* Lanczos stops at any value that has converged, even inside the spectrum. It tests them from the wanted end, so this
 * accepts none after the first that fails in a restart. */
static PetscErrorCode ConvergeInOrder(EPS eps, PetscScalar real, PetscScalar imaginary, PetscReal residual,
                                      PetscReal *estimate, void *context)
{
  SGNSearch search = context;
  PetscReal tolerance;
  PetscInt restart;

  PetscFunctionBegin;
  PetscCall(EPSGetIterationNumber(eps, &restart));
  PetscCall(EPSGetTolerances(eps, &tolerance, NULL));
  *estimate = restart == search->failed_restart ? 1 : residual / fabs(real);
  if (!(*estimate < tolerance)) search->failed_restart = restart;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Two of SLEPc's methods do not start without a further option. */
static PetscErrorCode CompleteMethod(SGNSearch search)
{
  EPS eps = search->eps;
  PetscBool lanczos, davidson, chosen;
  ST st;
  KSP ksp;

  PetscFunctionBegin;
  PetscCall(PetscObjectTypeCompare((PetscObject)eps, EPSLANCZOS, &lanczos));
  PetscCall(PetscOptionsHasName(NULL, NULL, "-eps_lanczos_reorthog", &chosen));
  if (lanczos && !chosen) PetscCall(EPSLanczosSetReorthog(eps, EPS_LANCZOS_REORTHOG_FULL));
  if (lanczos) PetscCall(EPSSetConvergenceTestFunction(eps, ConvergeInOrder, search, NULL));
  PetscCall(PetscObjectTypeCompare((PetscObject)eps, EPSJD, &davidson));
  PetscCall(PetscOptionsHasName(NULL, NULL, "-st_ksp_type", &chosen));
  if (!davidson || chosen) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(EPSGetST(eps, &st));
  PetscCall(STGetKSP(st, &ksp));
  PetscCall(KSPSetType(ksp, KSPBCGSL));
  PetscCall(KSPSetTolerances(ksp, 1e-4, PETSC_DEFAULT, PETSC_DEFAULT, 90));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ReadOptions(SGNSearch search, PetscBool *selects)
{
  EPSWhich which;
  PetscBool dense;
  PetscInt size;

  PetscFunctionBegin;
  PetscCall(EPSSetTolerances(search->eps, default_tolerance, MOST_RESTARTS));
  PetscCall(SGNSearchCall(search, EPSSetFromOptions));
  PetscCall(EPSGetWhichEigenpairs(search->eps, &which));
  PetscCall(EPSGetDimensions(search->eps, &search->count, NULL, NULL));
  PetscCall(MatGetSize(search->pencil->K, &size, NULL));
  PetscCall(PetscObjectTypeCompare((PetscObject)search->eps, EPSLAPACK, &dense));
  SGNRequire(which != EPS_ALL, search->comm,
             "-eps_all and -eps_interval need a factorisation, and G is matrix-free; use -sgn_spectrum_all, or "
             "-eps_target with -eps_nev");
  SGNRequire(search->count <= size, search->comm, "-eps_nev exceeds the %" PetscInt_FMT " unknowns; lower it", size);
  SGNRequire(!dense || size <= SGN_DENSE_MOST_UNKNOWNS, search->comm,
             "-eps_type lapack takes at most %d unknowns; lower -sgn_n, or leave it out", SGN_DENSE_MOST_UNKNOWNS);
  *selects = which == EPS_TARGET_MAGNITUDE || which == EPS_TARGET_REAL ? PETSC_TRUE : PETSC_FALSE;
  PetscCall(ChooseTransformation(search));
  PetscCall(CompleteMethod(search));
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
  PetscCall(EPSCreate(search->comm, &search->eps));
  PetscCall(EPSSetOperators(search->eps, pencil->K, pencil->inner));
  PetscCall(EPSSetProblemType(search->eps, EPS_GHEP));
  PetscCall(EPSSetPurify(search->eps, PETSC_FALSE));
  PetscCall(EPSGetST(search->eps, &st));
  PetscCall(STSetMatMode(st, ST_MATMODE_SHELL));
  PetscCall(STGetKSP(st, &ksp));
  PetscCall(KSPSetType(ksp, KSPPREONLY));
  PetscCall(KSPSetTolerances(ksp, 1e-10, 0, PETSC_DEFAULT, 100000));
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
  self->comm = PetscObjectComm((PetscObject)pencil->K);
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

/* Makes an eigensolver, and fits the user's options to operators that have no entries. */
#include "analysis/eigensolver.h"

#include "analysis/dense.h"
#include "analysis/eigensolver_options.h"
#include "base/given_options.h"

#include <strings.h>

enum { MOST_RESTARTS = 2000 };

static const PetscReal default_tolerance = 1e-6, pressure_tolerance = 1e-4;

static PetscBool IsSLEPcOption(const char name[])
{
  return (PetscBool)(!strncasecmp(name, "-eps_", 5) || !strncasecmp(name, "-st_", 4) || !strncasecmp(name, "-bv_", 4) ||
                     !strncasecmp(name, "-ds_", 4) || !strncasecmp(name, "-rg_", 4));
}

PetscErrorCode SGNEigensolverNameOptions(char text[SGN_EIGENSOLVER_OPTIONS_SIZE])
{
  PetscFunctionBegin;
  PetscCall(SGNGivenOptionsFormat(IsSLEPcOption, text, SGN_EIGENSOLVER_OPTIONS_SIZE));
  if (!text[0]) PetscCall(PetscStrncpy(text, "the default options", SGN_EIGENSOLVER_OPTIONS_SIZE));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNEigensolverCallSLEPc(SGNEigensolver solver, PetscErrorCode (*step)(EPS))
{
  SGNFailure failure = {0};
  char options[SGN_EIGENSOLVER_OPTIONS_SIZE];

  PetscFunctionBegin;
  PetscCall(PetscPushErrorHandler(SGNFailureHandler, &failure));
  const PetscErrorCode code = step(solver->eps);
  PetscCall(PetscPopErrorHandler());
  if (!code) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCheck(!solver->stopped, solver->comm, code, "%s", failure.message);
  failure.message[strcspn(failure.message, "\n")] = '\0';
  PetscCall(SGNEigensolverNameOptions(options));
  SGNRequire(step == EPSSolve, solver->comm,
             "SLEPc refuses %s for G and A, which are matrix-free: %s; change the -eps_ or -st_ options", options,
             failure.message);
  SETERRQ(solver->comm, PETSC_ERR_NOT_CONVERGED, "SLEPc failed with %s: %s; change the -eps_ or -st_ options", options,
          failure.message);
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
  PetscCall(EPSGetTarget(solver->eps, &solver->target));
  PetscCall(MatGetSize(solver->pencil->K, &size, NULL));
  PetscCall(PetscObjectTypeCompare((PetscObject)solver->eps, EPSLAPACK, &dense));
  if (solver->part == SGN_LOWEST) PetscCall(SGNEigensolverCheckOptions(solver->eps)); /* once is enough */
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

static PetscErrorCode Create(SGNPencil pencil, SGNSpectrumPart part, SGNEigensolver *solver)
{
  PetscFunctionBegin;
  PetscCall(PetscNew(solver));
  (*solver)->comm = PetscObjectComm((PetscObject)pencil->K);
  (*solver)->pencil = pencil;
  (*solver)->part = part;
  PetscCall(CreateEPS(*solver));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Once the count is known. */
static PetscErrorCode Complete(SGNEigensolver solver)
{
  PetscFunctionBegin;
  PetscCall(
      PetscMalloc3(solver->count, &solver->values, solver->count, &solver->errors, solver->count, &solver->vectors));
  for (PetscInt i = 0; i < solver->count; i++) PetscCall(MatCreateVecs(solver->pencil->K, &solver->vectors[i], NULL));
  if (solver->part != SGN_SELECTED)
    PetscCall(EPSSetWhichEigenpairs(solver->eps, solver->part == SGN_LOWEST ? EPS_SMALLEST_REAL : EPS_LARGEST_REAL));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNEigensolverCreate(SGNPencil pencil, SGNSpectrumPart part, SGNEigensolver *solver)
{
  PetscBool selects = PETSC_FALSE;

  PetscFunctionBegin;
  PetscCall(Create(pencil, part, solver));
  PetscCall(PetscRandomCreate((*solver)->comm, &(*solver)->random));
  PetscCall(PetscRandomSetFromOptions((*solver)->random));
  if (pencil->kind == SGN_PENCIL_OF_S) PetscCall(ReadTolerances(*solver));
  else PetscCall(ReadOptions(*solver, &selects));
  PetscCall(Complete(*solver));
  if (part == SGN_SELECTED && !selects) PetscCall(SGNEigensolverDestroy(solver));
  else PetscCall(SGNEigensolverCallSLEPc(*solver, EPSSetUp)); /* so that any refusal comes before the work */
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Not every method takes a deflation space, so this is always Krylov-Schur. */
PetscErrorCode SGNEigensolverCreateDeflated(SGNEigensolver deflated, SGNEigensolver *solver)
{
  PetscReal tolerance;
  PetscInt restarts;
  SGNEigensolver self;
  ST st;
  KSP ksp;

  PetscFunctionBegin;
  PetscCall(Create(deflated->pencil, deflated->part, solver));
  self = *solver;
  self->deflated = deflated;
  self->count = 1;
  self->target = deflated->target;
  self->random = deflated->random; /* its next numbers make a new start */
  PetscCall(PetscObjectReference((PetscObject)self->random));
  PetscCall(EPSSetOptionsPrefix(self->eps, "deflated_"));
  PetscCall(EPSSetType(self->eps, EPSKRYLOVSCHUR));
  PetscCall(EPSGetTolerances(deflated->eps, &tolerance, &restarts));
  PetscCall(EPSSetTolerances(self->eps, tolerance, PetscMax(restarts, MOST_RESTARTS)));
  PetscCall(Complete(self));
  if (self->part != SGN_SELECTED) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(EPSSetWhichEigenpairs(self->eps, EPS_TARGET_MAGNITUDE));
  PetscCall(EPSSetTarget(self->eps, self->target));
  PetscCall(EPSGetST(self->eps, &st));
  PetscCall(STSetType(st, STSINVERT));
  PetscCall(STGetKSP(st, &ksp));
  PetscCall(KSPSetType(ksp, KSPMINRES));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* NOLINTNEXTLINE(misc-no-recursion): one level deep */
PetscErrorCode SGNEigensolverDestroy(SGNEigensolver *solver)
{
  PetscFunctionBegin;
  if (!*solver) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(SGNEigensolverDestroy(&(*solver)->next));
  for (PetscInt i = 0; (*solver)->vectors && i < (*solver)->count; i++) PetscCall(VecDestroy(&(*solver)->vectors[i]));
  PetscCall(PetscFree3((*solver)->values, (*solver)->errors, (*solver)->vectors));
  PetscCall(PetscRandomDestroy(&(*solver)->random));
  PetscCall(EPSDestroy(&(*solver)->eps));
  PetscCall(SGNChebyshevDestroy(&(*solver)->chebyshev));
  PetscCall(PetscFree(*solver));
  PetscFunctionReturn(PETSC_SUCCESS);
}

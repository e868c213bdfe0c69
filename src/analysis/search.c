#include "analysis/search.h"

static const char *const part_names[] = {"smallest", "largest", "selected"};

static PetscErrorCode UseKSP(SGNSearch search, KSPType type)
{
  ST st;
  KSP ksp;
  PC pc;

  PetscFunctionBegin;
  PetscCall(EPSGetST(search->eps, &st));
  PetscCall(STSetMatMode(st, ST_MATMODE_SHELL));
  PetscCall(STGetKSP(st, &ksp));
  PetscCall(KSPSetType(ksp, type));
  PetscCall(KSPGetPC(ksp, &pc));
  PetscCall(SGNPencilConfigurePC(search->pencil, pc));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Configure(SGNSearch search)
{
  const SGNPencil pencil = search->pencil;

  PetscFunctionBegin;
  PetscCall(EPSSetOperators(search->eps, pencil->K, pencil->inner));
  PetscCall(EPSSetProblemType(search->eps, EPS_GHEP));
  PetscCall(EPSSetPurify(search->eps, PETSC_FALSE));
  PetscCall(EPSSetTolerances(search->eps, 1e-6, 10000));
  PetscCall(UseKSP(search, KSPPREONLY));
  PetscCall(EPSSetFromOptions(search->eps));
  PetscCall(EPSSetWhichEigenpairs(search->eps, search->part == SGN_LOWEST ? EPS_SMALLEST_REAL : EPS_LARGEST_REAL));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNSearchCreate(SGNPencil pencil, SGNSpectrumPart part, SGNSearch *search)
{
  const MPI_Comm comm = PetscObjectComm((PetscObject)pencil->K);
  SGNSearch self;

  PetscFunctionBegin;
  *search = NULL;
  if (part == SGN_SELECTED) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(PetscNew(&self));
  *search = self;
  self->pencil = pencil;
  self->part = part;
  PetscCall(PCCreate(comm, &self->inverse));
  PetscCall(PCSetOperators(self->inverse, pencil->K, pencil->K));
  PetscCall(SGNPencilConfigurePC(pencil, self->inverse));
  PetscCall(EPSCreate(comm, &self->eps));
  PetscCall(Configure(self));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNSearchDestroy(SGNSearch *search)
{
  PetscFunctionBegin;
  if (!*search) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(PetscFree2((*search)->values, (*search)->errors));
  PetscCall(EPSDestroy(&(*search)->eps));
  PetscCall(PCDestroy(&(*search)->inverse));
  PetscCall(PetscFree(*search));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode InnerNorm(SGNPencil pencil, Vec x, Vec work, PetscReal *norm)
{
  PetscFunctionBegin;
  PetscCall(MatMult(pencil->inner, x, work));
  PetscCall(VecDot(x, work, norm));
  *norm = sqrt(*norm);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* T is symmetric in the inner product, so it has an eigenvalue within |T x - lambda x| / |x| of any lambda. */
static PetscErrorCode Measure(SGNSearch search)
{
  const SGNPencil pencil = search->pencil;
  Vec x, residual, work;

  PetscFunctionBegin;
  PetscCall(PetscMalloc2(search->count, &search->values, search->count, &search->errors));
  PetscCall(MatCreateVecs(pencil->K, &x, &residual));
  PetscCall(VecDuplicate(x, &work));
  for (PetscInt i = 0; i < search->count; i++) {
    PetscReal length;

    PetscCall(EPSGetEigenpair(search->eps, i, &search->values[i], NULL, x, NULL));
    PetscCall(MatMult(pencil->K, x, work));
    PetscCall(PCApply(search->inverse, work, residual));
    PetscCall(VecAXPY(residual, -search->values[i], x));
    PetscCall(InnerNorm(pencil, x, work, &length));
    PetscCall(InnerNorm(pencil, residual, work, &search->errors[i]));
    search->errors[i] /= length;
  }
  PetscCall(VecDestroy(&work));
  PetscCall(VecDestroy(&residual));
  PetscCall(VecDestroy(&x));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNSearchSolve(SGNSearch search)
{
  const MPI_Comm comm = PetscObjectComm((PetscObject)search->eps);
  PetscInt converged, iterations;

  PetscFunctionBegin;
  PetscCall(EPSSolve(search->eps));
  PetscCall(EPSGetDimensions(search->eps, &search->count, NULL, NULL));
  PetscCall(EPSGetConverged(search->eps, &converged));
  PetscCall(EPSGetIterationNumber(search->eps, &iterations));
  PetscCheck(converged >= search->count, comm, PETSC_ERR_NOT_CONVERGED,
             "the %s eigenvalue did not converge in %" PetscInt_FMT " iterations; raise -eps_max_it or -eps_tol",
             part_names[search->part], iterations);
  PetscCall(Measure(search));
  PetscFunctionReturn(PETSC_SUCCESS);
}

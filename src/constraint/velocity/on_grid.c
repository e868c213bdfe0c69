#include "constraint/velocity/on_grid.h"

#include "constraint/shell.h"
#include "constraint/velocity/G.h"

static PetscErrorCode ApplyG(const SGNOperatorA *A, const PetscReal u[], PetscReal Gu[])
{
  return SGNApplyG(A->water, u, Gu);
}

static PetscErrorCode
OnGrid(SGNOnGrid self, PetscErrorCode (*on_modes)(const SGNOperatorA *, const PetscReal[], PetscReal[]), Vec x, Vec y)
{
  SGNGrid grid = self->a.water->grid;
  const PetscReal *in;
  PetscReal *out;

  PetscFunctionBegin;
  PetscCall(SGNUpdateA(&self->a));
  PetscCall(VecGetArrayRead(x, &in));
  PetscCall(SGNGridForwardVector(grid, in, self->modes));
  PetscCall(VecRestoreArrayRead(x, &in));
  PetscCall(on_modes(&self->a, self->modes, self->modes));
  PetscCall(VecGetArrayWrite(y, &out));
  PetscCall(SGNGridInverseVector(grid, self->modes, out));
  PetscCall(VecRestoreArrayWrite(y, &out));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode MatMult_G(Mat G, Vec u, Vec Gu)
{
  SGNOnGrid self;

  PetscFunctionBegin;
  PetscCall(MatShellGetContext(G, &self));
  PetscCall(OnGrid(self, ApplyG, u, Gu));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode MatMult_A(Mat A, Vec u, Vec Au)
{
  SGNOnGrid self;

  PetscFunctionBegin;
  PetscCall(MatShellGetContext(A, &self));
  PetscCall(OnGrid(self, SGNApplyA, u, Au));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode PCApply_A(PC pc, Vec r, Vec u)
{
  SGNOnGrid self;

  PetscFunctionBegin;
  PetscCall(PCShellGetContext(pc, &self));
  PetscCall(OnGrid(self, SGNSolveA, r, u));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode PCView_A(PC pc, PetscViewer viewer)
{
  SGNOnGrid self;

  PetscFunctionBegin;
  PetscCall(PCShellGetContext(pc, &self));
  PetscCall(SGNViewA(&self->a, viewer));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNOnGridCreate(SGNWater water, const SGNCoefficientRule *rule, SGNOnGrid *operators)
{
  SGNGrid grid = water->grid;
  SGNOnGrid self;
  Vec like;

  PetscFunctionBegin;
  PetscCall(PetscNew(&self));
  *operators = self;
  self->a = (SGNOperatorA){.water = water, .rule = rule};
  PetscCall(SGNUpdateA(&self->a));
  PetscCall(PetscMalloc1((size_t)grid->box.dim * grid->modes, &self->modes));
  PetscCall(SGNGridCreateField(grid, grid->box.dim, &like));
  PetscCall(SGNMatCreateShell(like, "G", MatMult_G, self, &self->G));
  PetscCall(SGNMatCreateShell(like, "A", MatMult_A, self, &self->A));
  PetscCall(VecDestroy(&like));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNOnGridDestroy(SGNOnGrid *operators)
{
  PetscFunctionBegin;
  if (!*operators) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(MatDestroy(&(*operators)->G));
  PetscCall(MatDestroy(&(*operators)->A));
  PetscCall(PetscFree((*operators)->modes));
  PetscCall(PetscFree(*operators));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNOnGridConfigurePC(SGNOnGrid operators, PC pc)
{
  return SGNPCSetShell(pc, (SGNPCShell){"A", NULL, PCApply_A, PCView_A}, operators);
}

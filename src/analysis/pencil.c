#include "analysis/pencil.h"

static PetscErrorCode ApplyP(PC shell, Vec x, Vec y)
{
  SGNConstraint constraint;
  PC pc;

  PetscFunctionBegin;
  PetscCall(PCShellGetContext(shell, &constraint));
  PetscCall(KSPGetPC(constraint->ksp, &pc));
  PetscCall(PCApply(pc, x, y));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode SetUpPressure(SGNPencil pencil)
{
  const SGNGrid grid = pencil->constraint->water->grid;
  PetscReal *zero;

  PetscFunctionBegin;
  PetscCall(PetscCalloc1(grid->box.dim * grid->points, &zero));
  PetscCall(SGNConstraintPrepare(pencil->constraint, zero));
  PetscCall(PetscFree(zero));
  PetscCall(KSPGetOperators(pencil->constraint->ksp, &pencil->K, NULL));
  pencil->inner = pencil->K;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNPencilCreate(const SGNStudy *study, SGNPencilKind kind, SGNPencil *pencil)
{
  SGNConstraint constraint = study->constraint;

  PetscFunctionBegin;
  PetscCall(PetscNew(pencil));
  (*pencil)->constraint = constraint;
  (*pencil)->study = study;
  (*pencil)->kind = kind;
  if (kind == SGN_PENCIL_OF_S) PetscCall(SetUpPressure(*pencil));
  else PetscCall(SGNConstraintGetOperators(constraint, &(*pencil)->K, &(*pencil)->inner));
  PetscCall(MatCreateVecs((*pencil)->K, NULL, &(*pencil)->K_x));
  PetscCall(PCCreate(constraint->water->grid->comm, &(*pencil)->P));
  PetscCall(PCSetOperators((*pencil)->P, (*pencil)->K, (*pencil)->K));
  PetscCall(SGNPencilConfigurePC(*pencil, (*pencil)->P));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNPencilDestroy(SGNPencil *pencil)
{
  PetscFunctionBegin;
  if (!*pencil) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(PCDestroy(&(*pencil)->P));
  PetscCall(VecDestroy(&(*pencil)->K_x));
  PetscCall(PetscFree(*pencil));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNPencilConfigurePC(SGNPencil pencil, PC pc)
{
  PetscFunctionBegin;
  if (pencil->kind == SGN_PENCIL_OF_G) {
    PetscCall(SGNConstraintConfigurePC(pencil->constraint, pc));
  } else {
    PetscCall(PCSetType(pc, PCSHELL));
    PetscCall(PCShellSetContext(pc, pencil->constraint));
    PetscCall(PCShellSetApply(pc, ApplyP));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNPencilApply(SGNPencil pencil, Vec x, Vec y)
{
  PetscFunctionBegin;
  PetscCall(MatMult(pencil->K, x, pencil->K_x));
  PetscCall(PCApply(pencil->P, pencil->K_x, y));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNPencilDot(SGNPencil pencil, Vec x, Vec y, PetscReal *product)
{
  PetscFunctionBegin;
  PetscCall(MatMult(pencil->inner, x, pencil->K_x));
  PetscCall(VecDot(y, pencil->K_x, product));
  PetscFunctionReturn(PETSC_SUCCESS);
}

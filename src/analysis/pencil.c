/* The pressure form is singular on the Nyquist modes, and an eigensolver would grow their eigenvalue 0 out of
 * round-off. Here they get an eigenvalue inside the spectrum, which changes neither of its ends. */
#include "analysis/pencil.h"

static PetscErrorCode ApplyS(SGNConstraint constraint, Vec x, Vec y)
{
  Mat S;

  PetscFunctionBegin;
  PetscCall(KSPGetOperators(constraint->ksp, &S, NULL));
  PetscCall(MatMult(S, x, y));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ApplyP(SGNConstraint constraint, Vec x, Vec y)
{
  PC pc;

  PetscFunctionBegin;
  PetscCall(KSPGetPC(constraint->ksp, &pc));
  PetscCall(PCApply(pc, x, y));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* y = apply(seen part of x) + hidden * (the rest of x) */
static PetscErrorCode ApplyExtended(SGNPencil pencil, PetscErrorCode (*apply)(SGNConstraint, Vec, Vec),
                                    PetscReal hidden, Vec x, Vec y)
{
  PetscFunctionBegin;
  PetscCall(VecCopy(x, pencil->seen));
  PetscCall(SGNConstraintProject(pencil->constraint, pencil->seen));
  PetscCall(apply(pencil->constraint, pencil->seen, y));
  PetscCall(SGNConstraintProject(pencil->constraint, y));
  PetscCall(VecAXPBYPCZ(y, hidden, -hidden, 1, x, pencil->seen));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ExtendedS(Mat K, Vec x, Vec y)
{
  SGNPencil pencil;

  PetscFunctionBegin;
  PetscCall(MatShellGetContext(K, &pencil));
  PetscCall(ApplyExtended(pencil, ApplyS, pencil->hidden_K, x, y));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ExtendedP(PC pc, Vec x, Vec y)
{
  SGNPencil pencil;

  PetscFunctionBegin;
  PetscCall(PCShellGetContext(pc, &pencil));
  PetscCall(ApplyExtended(pencil, ApplyP, pencil->hidden_P, x, y));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The product of the two is (S x . P S x) / (x . S x): a Rayleigh quotient of T, and so within its spectrum. */
static PetscErrorCode ChooseHiddenValues(SGNPencil pencil)
{
  Vec x, S_x, T_x;
  PetscReal length, energy, image;

  PetscFunctionBegin;
  PetscCall(MatCreateVecs(pencil->K, &x, &S_x));
  PetscCall(VecDuplicate(x, &T_x));
  PetscCall(VecSetRandom(x, NULL));
  PetscCall(ApplyExtended(pencil, ApplyS, 0, x, S_x));
  PetscCall(ApplyExtended(pencil, ApplyP, 0, S_x, T_x));
  PetscCall(VecDot(x, x, &length));
  PetscCall(VecDot(x, S_x, &energy));
  PetscCall(VecDot(S_x, T_x, &image));
  pencil->hidden_K = energy / length;
  pencil->hidden_P = image / energy / pencil->hidden_K;
  PetscCall(VecDestroy(&T_x));
  PetscCall(VecDestroy(&S_x));
  PetscCall(VecDestroy(&x));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode SetUpPressure(SGNPencil pencil)
{
  const SGNGrid grid = pencil->constraint->medium->grid;
  PetscReal *zero;
  PetscInt local;

  PetscFunctionBegin;
  PetscCall(PetscCalloc1(grid->box.dim * grid->points, &zero));
  PetscCall(SGNConstraintPrepare(pencil->constraint, zero));
  PetscCall(PetscFree(zero));
  PetscCall(VecDuplicate(pencil->constraint->solution, &pencil->seen));
  PetscCall(VecGetLocalSize(pencil->seen, &local));
  PetscCall(MatCreateShell(grid->comm, local, local, PETSC_DETERMINE, PETSC_DETERMINE, pencil, &pencil->K));
  PetscCall(MatShellSetOperation(pencil->K, MATOP_MULT, (void (*)(void))ExtendedS));
  pencil->inner = pencil->K;
  PetscCall(ChooseHiddenValues(pencil));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNPencilCreate(SGNConstraint constraint, SGNConstraintForm form, SGNPencil *pencil)
{
  PetscFunctionBegin;
  PetscCall(PetscNew(pencil));
  (*pencil)->constraint = constraint;
  (*pencil)->form = form;
  if (form == SGN_CONSTRAINT_PRESSURE) PetscCall(SetUpPressure(*pencil));
  else PetscCall(SGNConstraintGetOperators(constraint, &(*pencil)->K, &(*pencil)->inner));
  PetscCall(MatCreateVecs((*pencil)->K, NULL, &(*pencil)->K_x));
  PetscCall(PCCreate(constraint->medium->grid->comm, &(*pencil)->P));
  PetscCall(PCSetOperators((*pencil)->P, (*pencil)->K, (*pencil)->K));
  PetscCall(SGNPencilConfigurePC(*pencil, (*pencil)->P));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNPencilDestroy(SGNPencil *pencil)
{
  PetscFunctionBegin;
  if (!*pencil) PetscFunctionReturn(PETSC_SUCCESS);
  if ((*pencil)->form == SGN_CONSTRAINT_PRESSURE) PetscCall(MatDestroy(&(*pencil)->K));
  PetscCall(PCDestroy(&(*pencil)->P));
  PetscCall(VecDestroy(&(*pencil)->K_x));
  PetscCall(VecDestroy(&(*pencil)->seen));
  PetscCall(PetscFree(*pencil));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNPencilConfigurePC(SGNPencil pencil, PC pc)
{
  PetscFunctionBegin;
  if (pencil->form == SGN_CONSTRAINT_VELOCITY) {
    PetscCall(SGNConstraintConfigurePC(pencil->constraint, pc));
  } else {
    PetscCall(PCSetType(pc, PCSHELL));
    PetscCall(PCShellSetContext(pc, pencil));
    PetscCall(PCShellSetApply(pc, ExtendedP));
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

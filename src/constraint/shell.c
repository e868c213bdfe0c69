#include "constraint/shell.h"

static const char LIKE[] = "SGNLike";

static PetscErrorCode CreateVecs(Mat shell, Vec *right, Vec *left)
{
  Vec like;

  PetscFunctionBegin;
  PetscCall(PetscObjectQuery((PetscObject)shell, LIKE, (PetscObject *)&like));
  if (right) PetscCall(VecDuplicate(like, right));
  if (left) PetscCall(VecDuplicate(like, left));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNMatCreateShell(Vec like, const char name[], PetscErrorCode (*multiply)(Mat, Vec, Vec), void *context,
                                 Mat *shell)
{
  PetscInt size;
  MPI_Comm comm;

  PetscFunctionBegin;
  PetscCall(PetscObjectGetComm((PetscObject)like, &comm));
  PetscCall(VecGetLocalSize(like, &size));
  PetscCall(MatCreateShell(comm, size, size, PETSC_DETERMINE, PETSC_DETERMINE, context, shell));
  PetscCall(PetscObjectSetName((PetscObject)*shell, name));
  PetscCall(PetscObjectCompose((PetscObject)*shell, LIKE, (PetscObject)like));
  PetscCall(MatShellSetOperation(*shell, MATOP_MULT, (void (*)(void))multiply));
  PetscCall(MatShellSetOperation(*shell, MATOP_MULT_TRANSPOSE, (void (*)(void))multiply));
  PetscCall(MatShellSetOperation(*shell, MATOP_CREATE_VECS, (void (*)(void))CreateVecs));
  PetscCall(MatSetOption(*shell, MAT_SPD, PETSC_TRUE));
  PetscCall(MatSetOption(*shell, MAT_SPD_ETERNAL, PETSC_TRUE));
  PetscCall(MatSetOption(*shell, MAT_SYMMETRY_ETERNAL, PETSC_TRUE));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNMatChanged(Mat shell)
{
  PetscFunctionBegin;
  if (!shell) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(MatAssemblyBegin(shell, MAT_FINAL_ASSEMBLY));
  PetscCall(MatAssemblyEnd(shell, MAT_FINAL_ASSEMBLY));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNPCSetShell(PC pc, SGNPCShell shell, void *context)
{
  PetscFunctionBegin;
  PetscCall(PCSetType(pc, PCSHELL));
  PetscCall(PCShellSetContext(pc, context));
  PetscCall(PCShellSetName(pc, shell.name));
  PetscCall(PCShellSetSetUp(pc, shell.setup));
  PetscCall(PCShellSetApply(pc, shell.apply));
  PetscCall(PCShellSetApplyTranspose(pc, shell.apply));
  PetscCall(PCShellSetView(pc, shell.view));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Symmetric positive definite operators as PETSc shells. */
#ifndef SGN_SHELL_H
#define SGN_SHELL_H

#include "base/base.h"

#include <petscksp.h>

/* A MatShell that acts on vectors like the given one, and makes duplicates of it for a solver's work. */
PetscErrorCode SGNMatCreateShell(Vec like, const char name[], PetscErrorCode (*multiply)(Mat, Vec, Vec), void *context,
                                 Mat *shell);

/* Raises the shell's object state, by which PETSc knows to set a preconditioner up again. It may be NULL. */
PetscErrorCode SGNMatChanged(Mat shell);

/* Calls apply(context, the array of in, the array of out). */
#define SGN_CALL_ON_ARRAYS(apply, context, in, out)                                                                    \
  do {                                                                                                                 \
    const PetscReal *in_;                                                                                              \
    PetscReal *out_;                                                                                                   \
    PetscCall(VecGetArrayRead(in, &in_));                                                                              \
    PetscCall(VecGetArrayWrite(out, &out_));                                                                           \
    PetscCall(apply(context, in_, out_));                                                                              \
    PetscCall(VecRestoreArrayWrite(out, &out_));                                                                       \
    PetscCall(VecRestoreArrayRead(in, &in_));                                                                          \
  } while (0)

typedef struct {
  const char *name;
  PetscErrorCode (*setup)(PC), (*apply)(PC, Vec, Vec), (*view)(PC, PetscViewer);
} SGNPCShell;

PetscErrorCode SGNPCSetShell(PC pc, SGNPCShell shell, void *context);

#endif

/* LAPACK is called directly because SLEPc's wrapper also computes the eigenvectors, at several times the cost. */
#include "analysis/dense.h"

#include <petscblaslapack.h>

/* Applies a shell to each unit vector. Only rank 0 gets the entries. */
static PetscErrorCode Assemble(Mat shell, PetscReal entries[])
{
  PetscInt size, first, last, held;
  Vec unit, column, whole;
  VecScatter gather;

  PetscFunctionBegin;
  PetscCall(MatCreateVecs(shell, &unit, &column));
  PetscCall(VecGetSize(unit, &size));
  PetscCall(VecGetOwnershipRange(unit, &first, &last));
  PetscCall(VecScatterCreateToZero(column, &gather, &whole));
  PetscCall(VecGetLocalSize(whole, &held));
  for (PetscInt j = 0; j < size; j++) {
    PetscReal *local;
    const PetscReal *values;

    PetscCall(VecGetArrayWrite(unit, &local));
    for (PetscInt i = first; i < last; i++) local[i - first] = i == j;
    PetscCall(VecRestoreArrayWrite(unit, &local));
    PetscCall(MatMult(shell, unit, column));
    PetscCall(VecScatterBegin(gather, column, whole, INSERT_VALUES, SCATTER_FORWARD));
    PetscCall(VecScatterEnd(gather, column, whole, INSERT_VALUES, SCATTER_FORWARD));
    PetscCall(VecGetArrayRead(whole, &values));
    if (held) PetscCall(PetscArraycpy(entries + (size_t)j * held, values, held));
    PetscCall(VecRestoreArrayRead(whole, &values));
  }
  PetscCall(VecScatterDestroy(&gather));
  PetscCall(VecDestroy(&whole));
  PetscCall(VecDestroy(&column));
  PetscCall(VecDestroy(&unit));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Diagonalise(PetscBLASInt size, PetscReal G[], PetscReal A[], PetscReal values[])
{
  const PetscBLASInt problem = 1, room = 66 * size; /* G x = lambda A x; blocks of up to 64 columns */
  PetscBLASInt info;
  PetscReal *work;

  PetscFunctionBegin;
  PetscCall(PetscMalloc1(room, &work));
  LAPACKsygv_(&problem, "N", "L", &size, G, &size, A, &size, values, work, &room, &info);
  PetscCall(PetscFree(work));
  PetscCheck(!info, PETSC_COMM_SELF, PETSC_ERR_NOT_CONVERGED,
             "LAPACK failed with code %d, as it does if A is singular to round-off; try a larger -sgn_sigma",
             (int)info);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNDenseEigenvalues(Mat G, Mat A, PetscReal values[])
{
  const MPI_Comm comm = PetscObjectComm((PetscObject)G);
  PetscReal *G_entries, *A_entries;
  PetscInt size;

  PetscFunctionBegin;
  PetscCall(MatGetSize(G, &size, NULL));
  const size_t entries = SGNIsRoot(comm) ? (size_t)size * size : 0;
  PetscCall(PetscMalloc2(entries, &G_entries, entries, &A_entries));
  PetscCall(Assemble(G, G_entries));
  PetscCall(Assemble(A, A_entries));
  SGNCallOnRoot(comm, Diagonalise((PetscBLASInt)size, G_entries, A_entries, values));
  PetscCallMPI(MPI_Bcast(values, (int)size, MPIU_REAL, 0, comm));
  PetscCall(PetscFree2(G_entries, A_entries));
  PetscFunctionReturn(PETSC_SUCCESS);
}

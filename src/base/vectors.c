#include "base/vectors.h"

#include "base/arrays.h"

#include <petsc/private/vecimpl.h>

static PetscErrorCode Dot(Vec x, Vec y, PetscScalar *dot)
{
  const PetscReal *a, *b;

  PetscFunctionBegin;
  PetscCall(VecGetArrayRead(x, &a));
  PetscCall(VecGetArrayRead(y, &b));
  *dot = SGNDot(x->map->n, a, b);
  PetscCall(VecRestoreArrayRead(x, &a));
  PetscCall(VecRestoreArrayRead(y, &b));
  PetscCall(PetscLogFlops(2.0 * x->map->n));
  PetscCall(SGNReduce(PetscObjectComm((PetscObject)x), MPI_SUM, 1, dot));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* y = alpha x + beta y */
static PetscErrorCode AXPBY(Vec y, PetscScalar alpha, PetscScalar beta, Vec x)
{
  const PetscInt n = y->map->n;
  const PetscReal *a;
  PetscReal *b;

  PetscFunctionBegin;
  PetscCall(VecGetArrayRead(x, &a));
  PetscCall(VecGetArray(y, &b));
  if (beta == 0) {
#pragma omp simd
    for (PetscInt i = 0; i < n; i++) b[i] = alpha * a[i];
  } else {
#pragma omp simd
    for (PetscInt i = 0; i < n; i++) b[i] = alpha * a[i] + beta * b[i];
  }
  PetscCall(VecRestoreArray(y, &b));
  PetscCall(VecRestoreArrayRead(x, &a));
  PetscCall(PetscLogFlops(3.0 * n));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode AXPY(Vec y, PetscScalar alpha, Vec x)
{
  return AXPBY(y, alpha, 1, x);
}

static PetscErrorCode AYPX(Vec y, PetscScalar beta, Vec x)
{
  return AXPBY(y, 1, beta, x);
}

static PetscErrorCode MAXPY(Vec y, PetscInt count, const PetscScalar alpha[], Vec x[])
{
  enum { GROUP = 16 };
  const PetscReal *arrays[GROUP];
  PetscReal *sum;

  PetscFunctionBegin;
  PetscCall(VecGetArray(y, &sum));
  for (PetscInt first = 0; first < count; first += GROUP) {
    const PetscInt members = PetscMin(GROUP, count - first);

    for (PetscInt j = 0; j < members; j++) PetscCall(VecGetArrayRead(x[first + j], &arrays[j]));
    SGNArrayCombine(y->map->n, members, alpha + first, arrays, PETSC_TRUE, sum);
    for (PetscInt j = 0; j < members; j++) PetscCall(VecRestoreArrayRead(x[first + j], &arrays[j]));
  }
  PetscCall(VecRestoreArray(y, &sum));
  PetscCall(PetscLogFlops(2.0 * count * y->map->n));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Duplicate(Vec x, Vec *copy)
{
  return SGNVecCreate(PetscObjectComm((PetscObject)x), x->map->n, x->map->N, copy);
}

static PetscErrorCode DuplicateSeveral(Vec x, PetscInt count, Vec *copies[])
{
  PetscFunctionBegin;
  PetscCall(PetscMalloc1(count, copies));
  for (PetscInt i = 0; i < count; i++) PetscCall(Duplicate(x, &(*copies)[i]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* PETSc's own destructor and the array are composed on the Vec. A solver may have swapped another array in. */
static PetscErrorCode Destroy(Vec x)
{
  PetscErrorCode (*destroy)(Vec);
  PetscContainer storage;
  PetscReal *array;

  PetscFunctionBegin;
  PetscCall(PetscObjectQuery((PetscObject)x, "SGNArray", (PetscObject *)&storage));
  PetscCall(PetscContainerGetPointer(storage, (void **)&array));
  PetscCall(PetscObjectQueryFunction((PetscObject)x, "SGNVecDestroy_C", &destroy));
  PetscCall(PetscObjectComposeFunction((PetscObject)x, "SGNVecDestroy_C", NULL));
  PetscCall(destroy(x));
  SGNArrayDestroy(&array);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNVecCreate(MPI_Comm comm, PetscInt local_size, PetscInt size, Vec *vec)
{
  PetscContainer storage;
  PetscReal *array;

  PetscFunctionBegin;
  PetscCall(SGNArrayCreate((size_t)local_size, &array));
  PetscCall(VecCreateMPIWithArray(comm, 1, local_size, size, array, vec));
  PetscCall(PetscContainerCreate(PETSC_COMM_SELF, &storage));
  PetscCall(PetscContainerSetPointer(storage, array));
  PetscCall(PetscObjectCompose((PetscObject)*vec, "SGNArray", (PetscObject)storage));
  PetscCall(PetscContainerDestroy(&storage));
  PetscCall(PetscObjectComposeFunction((PetscObject)*vec, "SGNVecDestroy_C", (*vec)->ops->destroy));
  (*vec)->ops->destroy = Destroy;
  (*vec)->ops->duplicate = Duplicate;
  (*vec)->ops->duplicatevecs = DuplicateSeveral;
  (*vec)->ops->dot = Dot;
  (*vec)->ops->tdot = Dot;
  (*vec)->ops->axpy = AXPY;
  (*vec)->ops->aypx = AYPX;
  (*vec)->ops->axpby = AXPBY;
  (*vec)->ops->maxpy = MAXPY;
  PetscFunctionReturn(PETSC_SUCCESS);
}

SGNVecVersion SGNVecGetVersion(Vec x)
{
  return (SGNVecVersion){x->hdr.id, x->hdr.state};
}

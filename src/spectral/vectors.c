/* Vecs whose hot operations are compiled here, for this machine's vector unit. PETSc's own go to BLAS or to scalar
 * loops, and with a reference BLAS they would cost as much as the transforms. Duplicates inherit them. */
#include "base/arrays.h"
#include "spectral/transform.h"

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
  PetscCall(SGNReduce(PetscObjectComm((PetscObject)x), MPI_SUM, 1, dot));
  PetscCall(PetscLogFlops(2.0 * x->map->n));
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

/* y += sum of alpha[j] x[j], a piece at a time so that y stays in cache. */
static PetscErrorCode MAXPY(Vec y, PetscInt count, const PetscScalar alpha[], Vec x[])
{
  enum { GROUP = 4 };
  const PetscInt n = y->map->n;
  PetscReal *sum;

  PetscFunctionBegin;
  PetscCall(VecGetArray(y, &sum));
  for (PetscInt first = 0; first < count; first += GROUP) {
    const PetscInt members = PetscMin(GROUP, count - first);
    const PetscReal *a[GROUP];
    PetscReal c[GROUP];

    for (PetscInt j = 0; j < GROUP; j++) {
      if (j < members) PetscCall(VecGetArrayRead(x[first + j], &a[j]));
      else a[j] = a[0];
      c[j] = j < members ? alpha[first + j] : 0;
    }
#pragma omp simd
    for (PetscInt i = 0; i < n; i++) sum[i] += c[0] * a[0][i] + c[1] * a[1][i] + c[2] * a[2][i] + c[3] * a[3][i];
    for (PetscInt j = 0; j < members; j++) PetscCall(VecRestoreArrayRead(x[first + j], &a[j]));
  }
  PetscCall(VecRestoreArray(y, &sum));
  PetscCall(PetscLogFlops(2.0 * count * n));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNVecCreate(MPI_Comm comm, PetscInt local_size, Vec *vec)
{
  PetscFunctionBegin;
  PetscCall(VecCreateMPI(comm, local_size, PETSC_DETERMINE, vec));
  (*vec)->ops->dot = Dot;
  (*vec)->ops->tdot = Dot;
  (*vec)->ops->axpy = AXPY;
  (*vec)->ops->aypx = AYPX;
  (*vec)->ops->axpby = AXPBY;
  (*vec)->ops->maxpy = MAXPY;
  PetscFunctionReturn(PETSC_SUCCESS);
}

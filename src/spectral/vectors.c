/* Vecs whose hot operations are compiled here, for this machine's vector unit. PETSc's own go to BLAS or to scalar
 * loops, and with a reference BLAS they would cost as much as the transforms. Duplicates inherit them. */
#include "base/arrays.h"
#include "spectral/transform.h"

#include <petsc/private/vecimpl.h>

/* A product with another Vec that is known already, as long as neither changes. It lies behind the Vec's values. */
typedef struct {
  PetscObjectId other;
  PetscObjectState own_state, other_state;
  PetscReal share; /* this rank's */
} Product;

static const char PRODUCT[] = "SGNProduct";

/* NULL for a Vec that was not made here. */
static PetscErrorCode GetProduct(Vec x, Product **product)
{
  PetscContainer container;

  PetscFunctionBegin;
  *product = NULL;
  PetscCall(PetscObjectQuery((PetscObject)x, PRODUCT, (PetscObject *)&container));
  if (container) PetscCall(PetscContainerGetPointer(container, (void **)product));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNVecRememberDot(Vec x, Vec y, PetscReal share)
{
  Product *product;

  PetscFunctionBegin;
  PetscCall(GetProduct(y, &product));
  if (product) *product = (Product){x->hdr.id, y->hdr.state, x->hdr.state, share};
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode LocalDot(Vec x, Vec y, PetscReal *share)
{
  const Vec pair[] = {x, y};
  const PetscReal *a, *b;

  PetscFunctionBegin;
  for (int i = 0; i < 2; i++) {
    const PetscObject own = (PetscObject)pair[i], other = (PetscObject)pair[1 - i];
    Product *product;

    PetscCall(GetProduct(pair[i], &product));
    if (product && product->other == other->id && product->own_state == own->state &&
        product->other_state == other->state) {
      *share = product->share;
      PetscFunctionReturn(PETSC_SUCCESS);
    }
  }
  PetscCall(VecGetArrayRead(x, &a));
  PetscCall(VecGetArrayRead(y, &b));
  *share = SGNDot(x->map->n, a, b);
  PetscCall(VecRestoreArrayRead(x, &a));
  PetscCall(VecRestoreArrayRead(y, &b));
  PetscCall(PetscLogFlops(2.0 * x->map->n));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Dot(Vec x, Vec y, PetscScalar *dot)
{
  PetscFunctionBegin;
  PetscCall(LocalDot(x, y, dot));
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

/* PETSc's own destructor, which is composed on the Vec, and then the array's. */
static PetscErrorCode Destroy(Vec x)
{
  PetscErrorCode (*destroy)(Vec);
  PetscReal *array = *(PetscReal **)x->data;

  PetscFunctionBegin;
  PetscCall(PetscObjectQueryFunction((PetscObject)x, "SGNVecDestroy_C", &destroy));
  PetscCall(PetscObjectComposeFunction((PetscObject)x, "SGNVecDestroy_C", NULL));
  PetscCall(destroy(x));
  SGNArrayDestroy(&array);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNVecCreate(MPI_Comm comm, PetscInt local_size, PetscInt size, Vec *vec)
{
  PetscContainer container;
  PetscReal *array;

  PetscFunctionBegin;
  PetscCall(SGNArrayCreate((size_t)local_size + sizeof(Product) / sizeof *array + 1, &array));
  PetscCall(VecCreateMPIWithArray(comm, 1, local_size, size, array, vec));
  PetscCall(PetscContainerCreate(PETSC_COMM_SELF, &container));
  PetscCall(PetscContainerSetPointer(container, array + local_size));
  PetscCall(PetscObjectCompose((PetscObject)*vec, PRODUCT, (PetscObject)container));
  PetscCall(PetscContainerDestroy(&container));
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

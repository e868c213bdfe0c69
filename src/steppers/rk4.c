/* The classical Runge-Kutta scheme. */
#include "steppers/types.h"

enum { VECTORS = 3 };

typedef struct {
  Vec *vectors;
} RK4;

/* One pass a stage: sum gathers k1 + 2 k2 + 2 k3, and next = start + step * k. After the last, next += step * (sum +
 * k4). */
static PetscErrorCode Combine(PetscInt stage, PetscReal step, Vec start, Vec rate, Vec sum, Vec next)
{
  const PetscReal *y, *k;
  PetscReal *s, *out;
  PetscInt n;

  PetscFunctionBegin;
  PetscCall(VecGetLocalSize(rate, &n));
  PetscCall(VecGetArrayRead(rate, &k));
  PetscCall(VecGetArray(sum, &s));
  PetscCall(VecGetArray(next, &out));
  if (stage == 3) {
#pragma omp simd
    for (PetscInt i = 0; i < n; i++) out[i] += step * (s[i] + k[i]);
  } else {
    PetscCall(VecGetArrayRead(start, &y));
#pragma omp simd
    for (PetscInt i = 0; i < n; i++) {
      s[i] = stage ? s[i] + 2 * k[i] : k[i];
      out[i] = y[i] + step * k[i];
    }
    PetscCall(VecRestoreArrayRead(start, &y));
  }
  PetscCall(VecRestoreArray(next, &out));
  PetscCall(VecRestoreArray(sum, &s));
  PetscCall(VecRestoreArrayRead(rate, &k));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNRK4Advance(TS ts, Vec rate, Vec work[2])
{
  static const PetscReal nodes[] = {0.5, 0.5, 1};
  Vec sum = work[0], stage = work[1];

  PetscFunctionBegin;
  for (PetscInt i = 0; i < 3; i++) {
    PetscCall(Combine(i, nodes[i] * ts->time_step, ts->vec_sol, rate, sum, stage));
    PetscCall(TSComputeRHSFunction(ts, ts->ptime + nodes[i] * ts->time_step, stage, rate));
  }
  PetscCall(Combine(3, ts->time_step / 6, NULL, rate, sum, ts->vec_sol));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Step(TS ts)
{
  Vec *vectors = ((RK4 *)ts->data)->vectors;

  PetscFunctionBegin;
  PetscCall(TSComputeRHSFunction(ts, ts->ptime, ts->vec_sol, vectors[0]));
  PetscCall(SGNRK4Advance(ts, vectors[0], vectors + 1));
  PetscCall(SGNStepFinish(ts));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Describe(TS ts, PetscReal growth, SGNScheme *scheme)
{
  *scheme = (SGNScheme){.order = 4, .rates = 4, .error = 1.0 / 120, .wave_limit = sqrt(8), .damping_limit = 2.78};
  return PETSC_SUCCESS;
}

static PetscErrorCode SetUp(TS ts)
{
  return VecDuplicateVecs(ts->vec_sol, VECTORS, &((RK4 *)ts->data)->vectors);
}

static PetscErrorCode Reset(TS ts)
{
  return VecDestroyVecs(VECTORS, &((RK4 *)ts->data)->vectors);
}

PetscErrorCode SGNCreateRK4(TS ts)
{
  return SGNTypeCreate(ts, sizeof(RK4), (SGNType){SetUp, Step, Reset, Describe, NULL});
}

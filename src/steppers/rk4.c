/* The classical Runge-Kutta scheme. */
#include "steppers/types.h"

enum { VECTORS = 3 };

typedef struct {
  Vec *vectors;
} RK4;

/* One pass a stage: sum gathers k1 + 2 k2 + 2 k3, and next = start + step * k. After the last, which has no start, next
 * += step * (sum + k4). */
static void CombineRun(PetscInt stage, PetscReal step, size_t first, size_t end, const PetscReal start[],
                       const PetscReal k[], PetscReal sum[], PetscReal next[])
{
  if (!start) {
#pragma omp simd
    for (size_t i = first; i < end; i++) next[i] += step * (sum[i] + k[i]);
    return;
  }
#pragma omp simd
  for (size_t i = first; i < end; i++) {
    sum[i] = stage ? sum[i] + 2 * k[i] : k[i];
    next[i] = start[i] + step * k[i];
  }
}

/* More than half of a dealiased state is zeros, which are left alone. */
static PetscErrorCode Combine(SGNModel model, PetscInt stage, PetscReal step, Vec start, Vec rate, Vec sum, Vec next)
{
  SGNGrid grid = model->grid;
  const PetscInt size = grid->line_size;
  const SGNBand band = model->dealias == SGN_DEALIAS_TWO_THIRDS ? grid->band : (SGNBand){grid->lines, size, size};
  const PetscReal *y = NULL, *k;
  PetscReal *s, *out;

  PetscFunctionBegin;
  if (start) PetscCall(VecGetArrayRead(start, &y));
  PetscCall(VecGetArrayRead(rate, &k));
  PetscCall(VecGetArray(sum, &s));
  PetscCall(VecGetArray(next, &out));
  for (PetscInt c = 0; c <= grid->box.dim; c++)
    for (PetscInt line = 0; line < band.lines; line++) {
      const size_t first = (size_t)c * grid->modes + (size_t)line * size;

      CombineRun(stage, step, first, first + band.gap_start, y, k, s, out);
      CombineRun(stage, step, first + band.gap_end, first + size, y, k, s, out);
    }
  PetscCall(VecRestoreArray(next, &out));
  PetscCall(VecRestoreArray(sum, &s));
  PetscCall(VecRestoreArrayRead(rate, &k));
  if (start) PetscCall(VecRestoreArrayRead(start, &y));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNRK4Advance(TS ts, Vec rate, Vec work[2])
{
  static const PetscReal nodes[] = {0.5, 0.5, 1};
  Vec sum = work[0], stage = work[1];
  SGNModel model;

  PetscFunctionBegin;
  PetscCall(SGNSteppersGetModel(ts, &model));
  for (PetscInt i = 0; i < 3; i++) {
    PetscCall(Combine(model, i, nodes[i] * ts->time_step, ts->vec_sol, rate, sum, stage));
    PetscCall(TSComputeRHSFunction(ts, ts->ptime + nodes[i] * ts->time_step, stage, rate));
  }
  PetscCall(Combine(model, 3, ts->time_step / 6, NULL, rate, sum, ts->vec_sol));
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

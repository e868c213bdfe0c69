/* The classical Runge-Kutta scheme for the state y, which is (eta, U) in the paper. Each rate f solves the constraint
 * with its own stage:
 *
 *   k1 = f(t, y)
 *   k2 = f(t + dt/2, y + dt/2 k1)
 *   k3 = f(t + dt/2, y + dt/2 k2)
 *   k4 = f(t + dt, y + dt k3)
 *   y += dt (k1/6 + k2/3 + k3/3 + k4/6) */
#include "steppers/types.h"

enum { VECTORS = 3 };

typedef struct {
  Vec *vectors;
} RK4;

/* stage = y + to_stage k and sum = kept sum + weight k, in one pass over memory */
static PetscErrorCode UseRate(Vec y, Vec k, PetscReal to_stage, Vec stage, PetscReal kept, PetscReal weight, Vec sum)
{
  const PetscReal *start, *rate;
  PetscReal *next, *total;
  PetscInt n;

  PetscFunctionBegin;
  PetscCall(VecGetLocalSize(y, &n));
  PetscCall(VecGetArrayRead(y, &start));
  PetscCall(VecGetArrayRead(k, &rate));
  PetscCall(VecGetArrayWrite(stage, &next));
  PetscCall(VecGetArray(sum, &total));
#pragma omp simd
  for (PetscInt i = 0; i < n; i++) {
    next[i] = start[i] + to_stage * rate[i];
    total[i] = kept * total[i] + weight * rate[i];
  }
  PetscCall(VecRestoreArray(sum, &total));
  PetscCall(VecRestoreArrayWrite(stage, &next));
  PetscCall(VecRestoreArrayRead(k, &rate));
  PetscCall(VecRestoreArrayRead(y, &start));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNRK4Advance(TS ts, Vec k, Vec work[2])
{
  const PetscReal t = ts->ptime, dt = ts->time_step;
  Vec y = ts->vec_sol, sum = work[0], stage = work[1];

  PetscFunctionBegin;
  PetscCall(UseRate(y, k, dt / 2, stage, 0, 1.0 / 6, sum)); /* k1 */
  PetscCall(TSComputeRHSFunction(ts, t + dt / 2, stage, k));
  PetscCall(UseRate(y, k, dt / 2, stage, 1, 1.0 / 3, sum)); /* k2 */
  PetscCall(TSComputeRHSFunction(ts, t + dt / 2, stage, k));
  PetscCall(UseRate(y, k, dt, stage, 1, 1.0 / 3, sum)); /* k3 */
  PetscCall(TSComputeRHSFunction(ts, t + dt, stage, k));
  PetscCall(VecMAXPY(y, 2, (PetscReal[]){dt, dt / 6}, (Vec[]){sum, k})); /* k4 */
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
  *scheme = (SGNScheme){
      .order = 4, .solves = PETSC_TRUE, .rates = 4, .error = 1.0 / 120, .wave_limit = sqrt(8), .damping_limit = 2.78};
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

const SGNStepperOps SGNRK4Ops = {sizeof(RK4), SetUp, Step, Reset, .describe = Describe};

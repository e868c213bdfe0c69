/* Between a state and the fields that follow from it. */
#include "base/arrays.h"
#include "coast/coast_impl.h"
#include "constraint/pressure/shore.h"
#include "spectral/pipeline.h"

/* A point is dry in the outputs under the first share of the scale, and has no water at all under the second. */
static const PetscReal DRY = 1e-4, EMPTY = 1e-6;

void SGNCoastSetThresholds(SGNCoast *coast)
{
  const PetscReal depth = coast->numbers.depth, scale = PetscMin(depth, 10 * coast->cell);
  SGNMasks *masks = coast->model->water->masks;

  coast->empty = EMPTY * scale;
  coast->thin = PetscMin(0.05 * coast->cell, 0.01 * depth);
  masks->dry = DRY * scale;
  masks->least_depth = coast->thin / 2;
}

/* The central slope, with the spectral remainder in open water. */
static PetscErrorCode FindSlope(SGNCoast *coast)
{
  const SGNRows points = coast->halo->points;
  const PetscReal *h = coast->h, *theta = coast->theta;
  PetscReal *c = coast->work[0];

  PetscFunctionBegin;
  for (PetscInt axis = 0; axis < coast->dim; axis++) {
    const PetscInt s = coast->halo->next[axis];
    const PetscReal per_dx = 1 / coast->spacing[axis];
    PetscReal *slope = coast->model->water->masks->slope[axis];

    PetscCall(SGNCoastRemainder(coast, axis, SGN_EVEN, h, c));
    SGN_FOR_ROWS (i, points)
      slope[SGN_PLAIN(i)] = (SGNCentral(h, i, s) * (1.0 / 12) + theta[i] * SGNSecond(c, i, s)) * per_dx;
  }
  coast->model->water->masks->version++;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode FollowBed(SGNCoast *coast)
{
  SGNBed bed = coast->model->water->bed;

  PetscFunctionBegin;
  if (coast->bed_version == bed->version) PetscFunctionReturn(PETSC_SUCCESS);
  coast->bed_version = bed->version;
  SGNHaloPad(coast->halo, bed->depth, coast->h);
  PetscCall(SGNHaloFill(coast->halo, SGN_EVEN, coast->h));
  PetscCall(FindSlope(coast));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNCoastUnpack(SGNCoast *coast, Vec state)
{
  SGNModel model = coast->model;
  SGNGrid grid = model->grid;
  const SGNRows points = coast->halo->points;
  const PetscReal *y, *h = coast->h, *theta = coast->theta, *speed_limit = coast->speed_limit, empty = coast->empty;
  PetscReal *zeta = coast->zeta, *eta = coast->eta, *Vx = coast->V[0], *Vy = coast->V[1];
  PetscReal *plain_zeta = model->zeta, *plain_eta = model->water->eta;
  PetscReal *plain_Vx = coast->plain_V, *plain_Vy = SGNSecondWrite(grid, coast->plain_V);

  PetscFunctionBegin;
  PetscCall(FollowBed(coast));
  PetscCall(VecGetArrayRead(state, &y));
  const SGNPair U = SGNPairFrom(grid, y + grid->points, 0);
  SGN_FOR_ROWS (i, points) {
    const PetscInt p = SGN_PLAIN(i);
    const PetscReal depth = y[p] < empty ? 0 : y[p], per_eta = depth > 0 ? 1 / depth : 0;
    /* A film gets no more speed than its neighbours could give it. */
    const PetscReal limit = speed_limit[p], most = theta[i] > 0 ? INFINITY : limit, x = U.x[p] * per_eta,
                    across = U.y[p] * per_eta;

    plain_zeta[p] = zeta[i] = y[p] - h[i];
    plain_eta[p] = eta[i] = depth;
    plain_Vx[p] = Vx[i] = PetscClipInterval(x, -most, most);
    plain_Vy[p] = Vy[i] = PetscClipInterval(across, -most, most);
  }
  PetscCall(VecRestoreArrayRead(state, &y));
  PetscCall(SGNHaloFill(coast->halo, SGN_EVEN, zeta));
  PetscCall(SGNHaloFill(coast->halo, SGN_EVEN, eta));
  for (PetscInt c = 0; c < coast->dim; c++) PetscCall(SGNHaloFill(coast->halo, SGNOdd(c), coast->V[c]));
  PetscCall(SGNConstraintDepthChanged(model->constraint));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Extrapolates p in time. That needs only two fields, so a restart goes on exactly as the unbroken run does. */
static void GuessPressure(SGNCoast *coast)
{
  PetscReal *times = coast->numbers.pressure_time, *p = coast->p, *older = coast->older_p;
  const PetscReal ahead = coast->model->time - times[0], behind = times[0] - times[1];
  const PetscReal share = behind > 0 ? PetscClipInterval(ahead / behind, 0, 2) : 0;
  const PetscInt n = coast->model->grid->points;

  if (fabs(ahead) <= 1e-6 * coast->model->step) return;
#pragma omp simd
  for (PetscInt i = 0; i < n; i++) {
    const PetscReal last = p[i];

    p[i] += share * (last - older[i]);
    older[i] = last;
  }
  times[1] = times[0];
  times[0] = coast->model->time;
}

PetscErrorCode SGNCoastLoad(SGNModel model, Vec state)
{
  SGNCoast *coast = model->data;

  PetscFunctionBegin;
  PetscCall(SGNCoastUnpack(coast, state));
  if (!(model->water->eta_max > 0)) PetscCall(SGNModelFailForDepth(model));
  GuessPressure(coast);
  PetscCall(SGNShoreSolve(model->constraint, coast->plain_V, coast->p, model->u, model->w));
  PetscCall(SGNModelCheckSolve(model));
  PetscFunctionReturn(PETSC_SUCCESS);
}

typedef struct {
  SGNCoast *coast;
  const PetscReal *in;
  PetscReal *U;
} Fields;

static void SeenKernel(const void *context, const SGNBlock *block)
{
  const Fields *fields = context;
  const SGNPair u = SGNPairFrom(fields->coast->model->grid, fields->in, block->first);
  const PetscReal *chi = fields->coast->model->water->masks->chi + block->first;
  PetscReal *x = block->out[0], *y = block->out[1], *local = block->out[2];

  SGN_FOR_POINTS (i, block) {
    x[i] = chi[i] * u.x[i];
    y[i] = chi[i] * u.y[i];
    local[i] = 0;
  }
}

static void PushKernel(const void *context, const SGNBlock *block)
{
  const Fields *fields = context;
  SGNWater water = fields->coast->model->water;
  const SGNMasks *masks = water->masks;
  const PetscInt first = block->first;
  const PetscReal *p = fields->in + first, *eta = water->eta + first, *chi = masks->chi + first,
                  least = masks->least_depth;
  const PetscReal *hx = masks->slope[0] + first, *hy = masks->slope[1] + first, *px = block->in[0], *py = block->in[1];
  PetscReal *x = fields->U + first, *y = SGNSecondWrite(water->grid, fields->U) + first;

  SGN_FOR_POINTS (i, block) {
    const PetscReal head = 1.5 * p[i] / PetscMax(eta[i], least);

    x[i] += chi[i] * (head * hx[i] - px[i]);
    y[i] += chi[i] * (head * hy[i] - py[i]);
  }
}

PetscErrorCode SGNCoastAddPressure(SGNCoast *coast, const PetscReal p[], Vec state)
{
  SGNGrid grid = coast->model->grid;
  PetscReal *y;

  PetscFunctionBegin;
  PetscCall(VecGetArray(state, &y));
  PetscCall(SGNGridFlux(grid, (SGNFlux){SGN_FLUX_GRADIENT | SGN_FLUX_FILTERED, .p = p}, PushKernel,
                        &(Fields){coast, p, y + grid->points}));
  PetscCall(VecRestoreArray(state, &y));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* U = M u + chi T* p, with p = C T (chi u), and the terms of a moving bed. U holds eta u on entry. */
static PetscErrorCode AddDispersion(SGNCoast *coast, Vec state)
{
  SGNModel model = coast->model;
  SGNGrid grid = model->grid;
  const SGNMasks *masks = model->water->masks;
  const SGNPair u = SGNPairFrom(grid, model->u, 0);
  const PetscReal *h_t = model->water->bed->rate;
  PetscReal *p = coast->p, *y;

  PetscFunctionBegin;
  PetscCall(SGNGridFlux(grid, (SGNFlux){SGN_FLUX_DIVERGENCE | SGN_FLUX_FILTERED, .result = p}, SeenKernel,
                        &(Fields){coast, model->u, NULL}));
  PetscCall(VecGetArray(state, &y));
  for (PetscInt i = 0; i < grid->points; i++) {
    const PetscReal eta = model->water->eta[i], a = model->water->dispersion * masks->phi[i];
    const PetscReal s = masks->slope[0][i] * u.x[i] + masks->slope[1][i] * u.y[i] + (h_t ? h_t[i] : 0);

    p[i] = a * eta * eta * (eta * p[i] / 3 + s / 2);
    for (PetscInt c = 0; c < coast->dim; c++) y[(1 + c) * grid->points + i] += a * eta * s / 4 * masks->slope[c][i];
  }
  PetscCall(VecRestoreArray(state, &y));
  PetscCall(SGNCoastAddPressure(coast, p, state));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNCoastFormState(SGNModel model, const PetscReal zeta[], const PetscReal u[], Vec state)
{
  SGNCoast *coast = model->data;
  const PetscInt n = model->grid->points;
  const PetscReal *eta = model->water->eta;
  PetscReal *y;

  PetscFunctionBegin;
  PetscCall(SGNWaterSetSurface(model->water, zeta));
  coast->numbers.depth = model->water->eta_max;
  SGNCoastSetThresholds(coast);
  PetscCall(VecGetArrayWrite(state, &y));
  for (PetscInt i = 0; i < n; i++) {
    y[i] = eta[i];
    coast->speed_limit[i] = INFINITY;
    for (PetscInt c = 0; c < coast->dim; c++) {
      model->u[c * n + i] = eta[i] < coast->empty ? 0 : u[c * n + i];
      y[(1 + c) * n + i] = eta[i] * model->u[c * n + i];
    }
  }
  PetscCall(VecRestoreArrayWrite(state, &y));
  PetscCall(SGNCoastPrepareStep(coast, 0, state));
  PetscCall(FindSlope(coast)); /* now with the first theta */
  PetscCall(AddDispersion(coast, state));
  PetscCall(SGNCoastFollowWaterline(coast, PETSC_TRUE));
  PetscCall(SGNCoastWarnOfBarriers(coast));
  PetscFunctionReturn(PETSC_SUCCESS);
}

#include "model/flow.h"

#include "base/arrays.h"
#include "model/dispersion.h"
#include "spectral/modes.h"
#include "spectral/pipeline.h"

/* The tail's share of the waves' amplitude at which the grid is too coarse. */
static const PetscReal UNRESOLVED = 1e-2;
/* The steepest Stokes wave has k H / 2 = 0.44, and the highest solitary wave about 0.8 of the depth. */
static const PetscReal BREAKING_SLOPE = 0.44, BREAKING_HEIGHT = 0.8;

/* The greatest speed, and the mean depth of the water that moves. */
static PetscErrorCode SpeedAndDepth(SGNModel model, PetscReal *speed, PetscReal *depth)
{
  const SGNPair u = SGNPairFrom(model->grid, model->u, 0);
  const PetscReal *eta = model->water->eta, *zeta = model->zeta, g = model->gravity;
  const PetscInt n = model->grid->points;
  PetscReal fastest = 0, weight = 0, moment = 0;

  PetscFunctionBegin;
#pragma omp simd reduction(max : fastest) reduction(+ : weight, moment)
  for (PetscInt i = 0; i < n; i++) {
    const PetscReal square = u.x[i] * u.x[i] + u.y[i] * u.y[i], energy = g * zeta[i] * zeta[i] + eta[i] * square;

    fastest = PetscMax(fastest, square);
    weight += energy;
    moment += energy * eta[i];
  }
  PetscReal sums[2] = {weight, moment}, greatest = fastest;
  PetscCall(SGNReduce(model->grid->comm, MPI_SUM, 2, sums));
  PetscCall(SGNReduce(model->grid->comm, MPI_MAX, 1, &greatest));
  *speed = sqrt(greatest);
  *depth = sums[0] > 0 ? sums[1] / sums[0] : model->water->eta_max;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* At a fixed wavenumber the frequency peaks at an end of the range of depths, or near k h = sqrt(3). */
static PetscReal Fastest(SGNModel model, PetscReal k, PetscReal speed)
{
  SGNWater water = model->water;
  const PetscReal depths[] = {water->eta_min, water->eta_max,
                              PetscClipInterval(sqrt(3) / k, water->eta_min, water->eta_max)};
  PetscReal fastest = 0;

  for (int i = 0; i < 3; i++)
    fastest = PetscMax(fastest, SGNFrequency(model->gravity, water->dispersion, depths[i], k));
  return fastest + k * speed;
}

PetscErrorCode SGNFlowMeasure(SGNModel model, Vec state, PetscInt order, SGNFlow *flow)
{
  SGNGrid grid = model->grid;
  const PetscReal kept = model->dealias == SGN_DEALIAS_TWO_THIRDS ? 2.0 / 3 : 1, g = model->gravity,
                  ad = model->water->dispersion;
  const PetscReal top[2] = {kept * SGNModesTop(grid, 0), kept * SGNModesTop(grid, 1)};
  const PetscReal edge = model->dealias == SGN_DEALIAS_FILTER ? 0.65 : 0.8; /* the filter takes what lies higher */
  PetscReal speed = 0, depth = 0, total = 0, tail = 0, low = 0, high = 0;
  const PetscReal *modes;

  PetscFunctionBegin;
  PetscCall(SpeedAndDepth(model, &speed, &depth));
  flow->fastest = Fastest(model, hypot(top[0], top[1]), speed);
  const PetscReal kinetic = model->form == SGN_FORM_HAMILTONIAN ? depth : 1 / depth;
  PetscCall(VecGetArrayRead(state, &modes));
  for (PetscInt line = 0; line < grid->lines; line++) {
    const PetscReal *k[2], *zeta = modes + (size_t)line * grid->line_size, *x = zeta + grid->modes;
    const PetscReal *y = grid->box.dim > 1 ? x + grid->modes : grid->zeros;

    SGNModesMagnitudes(grid, line, k);
#pragma omp simd reduction(+ : total, tail, low, high)
    for (PetscInt w = 0; w < grid->line_size; w++) {
      const PetscReal kx = k[0][w], ky = k[1][w], square = kx * kx + ky * ky, wavenumber = sqrt(square);
      const PetscReal moving = kinetic * (x[w] * x[w] + y[w] * y[w]) / (1 + ad * square * depth * depth / 3);
      const PetscReal energy = square > 0 ? g * zeta[w] * zeta[w] + moving : 0;
      const PetscReal f = PetscSqr(SGNFrequency(g, ad, depth, wavenumber) + wavenumber * speed);

      total += energy;
      tail += kx > edge * top[0] || ky > edge * top[1] ? energy : 0;
      low += energy * f;
      high += energy * f * f * f * (order > 2 ? f : 1) * (order > 3 ? f : 1) * (order > 4 ? f : 1);
    }
  }
  PetscCall(VecRestoreArrayRead(state, &modes));
  PetscReal sums[] = {total, tail, low, high};
  PetscCall(SGNReduce(grid->comm, MPI_SUM, 4, sums));
  const PetscReal points = (PetscReal)grid->box.n[0] * (PetscReal)grid->box.n[1];
  const PetscBool still = sums[0] <= 1e-26 * points * g * depth * depth ? PETSC_TRUE : PETSC_FALSE;
  flow->energy = sums[0] / points;
  flow->tail = still ? 0 : sums[1] / points;
  flow->dominant = still ? 0 : pow(sums[3] / sums[2], 0.5 / PetscClipInterval((PetscReal)order, 2, 5));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static void SlopeKernel(const void *context, const SGNBlock *block)
{
  PetscReal *square = (*(const SGNModel *)context)->scratch + block->first;
  const PetscReal *x = block->in[0], *y = block->in[1];

  SGN_FOR_POINTS (i, block) square[i] = x[i] * x[i] + y[i] * y[i];
}

PetscErrorCode SGNFlowSlopes(SGNModel model)
{
  return SGNGridFlux(model->grid, (SGNFlux){SGN_FLUX_GRADIENT, .p = model->zeta}, SlopeKernel, &model);
}

static PetscErrorCode WarnOfBreaking(SGNModel model, SGNWarned *warned)
{
  const PetscReal *zeta = model->zeta, *depth = model->water->bed->depth;
  const PetscInt n = model->grid->points;
  PetscReal *margin = model->scratch, least, greatest;
  char place[SGN_PLACE_SIZE];

  PetscFunctionBegin;
  PetscCall(SGNFlowSlopes(model));
#pragma omp simd
  for (PetscInt i = 0; i < n; i++)
    margin[i] = 1 - PetscMax(margin[i] / PetscSqr(BREAKING_SLOPE), zeta[i] / (BREAKING_HEIGHT * depth[i]));
  PetscCall(SGNRangeOf(model->grid->comm, n, margin, &least, &greatest));
  if (!(least < 0)) PetscFunctionReturn(PETSC_SUCCESS);
  warned->breaking = PETSC_TRUE;
  PetscCall(SGNGridLocateLeast(model->grid, margin, &least, place));
  PetscCall(SGNWarn(
      model->grid->comm,
      "at t = %.6g a wave at %s is steep enough to break (slope above %.6g, or height above %.6g of the depth); "
      "the model has no breaking",
      model->time, place, BREAKING_SLOPE, BREAKING_HEIGHT));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNFlowWarn(SGNModel model, const SGNFlow *flow, PetscReal expected, SGNWarned *warned)
{
  const PetscReal energy = PetscMax(flow->energy, model->gravity * expected * expected / 4);

  PetscFunctionBegin;
  if (!warned->unresolved && flow->tail > PetscSqr(UNRESOLVED) * energy) {
    warned->unresolved = PETSC_TRUE;
    PetscCall(SGNWarn(model->grid->comm,
                      "at t = %.6g the grid no longer resolves the spectrum (its shortest waves hold %.2g%% of the "
                      "amplitude); use a larger -sgn_n",
                      model->time, 100 * sqrt(flow->tail / energy)));
  }
  if (!warned->breaking) PetscCall(WarnOfBreaking(model, warned));
  PetscFunctionReturn(PETSC_SUCCESS);
}

#include "model/flow.h"

#include "base/arrays.h"
#include "model/dispersion.h"
#include "spectral/modes.h"
#include "spectral/pipeline.h"

/* Means over the grid, weighted by the square of the rate. */
typedef struct {
  SGNModel model;
  PetscInt power;
  PetscReal per_damping;
  PetscReal *sums; /* of the weight, and of that times eta and (gamma per_damping)^(2 power) */
} Means;

static inline PetscReal Power(PetscReal x, PetscInt power)
{
  return x * x * (power > 2 ? x : 1) * (power > 3 ? x : 1) * (power > 4 ? x : 1);
}

static void MeansKernel(const void *context, const SGNBlock *block)
{
  const Means *means = context;
  SGNModel model = means->model;
  const PetscReal *zeta_t = block->in[0], *x = block->in[1], *y = block->in[2];
  const PetscReal *eta = model->water->eta + block->first, *gamma = model->scratch + block->first;
  const PetscBool momentum = (PetscBool)(model->form == SGN_FORM_MOMENTUM);
  const PetscInt count = block->count;
  PetscReal total = 0, depth = 0, damping = 0;

#pragma omp simd reduction(+ : total, depth, damping)
  for (PetscInt i = 0; i < count; i++) {
    const PetscReal weight =
        model->gravity * zeta_t[i] * zeta_t[i] + (momentum ? 1 / eta[i] : eta[i]) * (x[i] * x[i] + y[i] * y[i]);

    total += weight;
    depth += weight * eta[i];
    damping += weight * Power(PetscSqr(gamma[i] * means->per_damping), means->power);
  }
  means->sums[0] += total;
  means->sums[1] += depth;
  means->sums[2] += damping;
}

/* The depth and the damping where the flow changes. expected is the weight of the waves that are yet to be made. */
static PetscErrorCode MeasureOnGrid(SGNModel model, const PetscReal rate[], PetscInt power, PetscReal expected,
                                    PetscReal *depth, SGNFlow *flow)
{
  SGNGrid grid = model->grid;
  SGNPipeline pipeline = {.read_band = (PetscBool)(model->dealias == SGN_DEALIAS_TWO_THIRDS)};
  PetscReal least, greatest, sums[3] = {0, 0, 0};

  PetscFunctionBegin;
  SGNSourcesGetDamping(model, model->scratch);
  PetscCall(SGNRangeOf(grid->comm, grid->points, model->scratch, &least, &greatest));
  for (PetscInt c = 0; c <= grid->box.dim; c++)
    SGNPipelineRead(&pipeline, c, SGNStateParity(c), SGN_VALUE, 1, rate + (size_t)c * grid->modes);
  PetscCall(
      SGNPipelineRun(grid, &pipeline, MeansKernel, &(Means){model, power, greatest > 0 ? 1 / greatest : 0, sums}));
  PetscCall(SGNReduce(grid->comm, MPI_SUM, 3, sums));
  flow->stiffest = PetscMax(greatest, SGNSourcesGetScales(model).damping);
  flow->damping = sums[2] > 0 ? greatest * pow(sums[2] / (sums[0] + expected), 0.5 / (PetscReal)power) : 0;
  *depth = sums[0] > 0 ? sums[1] / sums[0] : model->water->eta_max;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* In open water. */
static PetscErrorCode GreatestSpeed(SGNModel model, PetscReal *speed)
{
  const SGNPair u = SGNPairFrom(model->grid, model->u, 0);
  const PetscReal *open = model->water->masks ? model->water->masks->phi : NULL;
  const PetscInt n = model->grid->points;
  PetscReal square = 0;

#pragma omp simd reduction(max : square)
  for (PetscInt i = 0; i < n; i++)
    square = PetscMax(square, (open ? open[i] : 1) * (u.x[i] * u.x[i] + u.y[i] * u.y[i]));
  *speed = sqrt(square);
  return SGNReduce(model->grid->comm, MPI_MAX, 1, speed);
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

/* Sums over the modes of twice the energy: of all but the mean, of the tail, of the motion, and of the waves; and the
 * last times the frequency to the powers 2 and 2 + 2 power. */
enum { VARYING, TAIL, MOVING, WAVES, LOW, HIGH, SUMS };

static void SumModes(SGNModel model, const PetscReal state[], const PetscReal rate[], PetscReal depth, PetscReal speed,
                     PetscInt power, const PetscReal top[2], PetscReal sums[SUMS])
{
  SGNGrid grid = model->grid;
  const PetscReal g = model->gravity, a_d = model->water->dispersion;
  const PetscReal edge = model->dealias == SGN_DEALIAS_FILTER ? 0.65 : 0.8; /* the filter takes what lies higher */
  const PetscReal kinetic = model->form == SGN_FORM_HAMILTONIAN ? depth : 1 / depth;
  PetscReal varying = 0, tail = 0, moving = 0, waves = 0, low = 0, high = 0;

  for (PetscInt line = 0; line < grid->lines; line++) {
    const PetscReal *k[2], *zeta = state + (size_t)line * grid->line_size,
                           *zeta_t = rate + (size_t)line * grid->line_size;
    const PetscReal *x = zeta + grid->modes, *y = grid->box.dim > 1 ? x + grid->modes : grid->zeros;
    const PetscReal *x_t = zeta_t + grid->modes, *y_t = grid->box.dim > 1 ? x_t + grid->modes : grid->zeros;

    SGNModesMagnitudes(grid, line, k);
#pragma omp simd reduction(+ : varying, tail, moving, waves, low, high)
    for (PetscInt m = 0; m < grid->line_size; m++) {
      const PetscReal kx = k[0][m], ky = k[1][m], square = kx * kx + ky * ky, wavenumber = sqrt(square);
      const PetscReal inertia = kinetic / (1 + a_d * square * depth * depth / 3),
                      motion = inertia * (x[m] * x[m] + y[m] * y[m]);
      const PetscReal energy = square > 0 ? g * zeta[m] * zeta[m] + motion : 0;
      const PetscReal change = g * zeta_t[m] * zeta_t[m] + inertia * (x_t[m] * x_t[m] + y_t[m] * y_t[m]);
      const PetscReal f = PetscSqr(SGNFrequency(g, a_d, depth, wavenumber) + wavenumber * speed);
      /* The rate leaves out what is steady, and the state what is only the solver's noise. */
      const PetscReal wave = square > 0 ? PetscMin(energy, 2 * change / f) : 0;

      varying += energy;
      tail += kx > edge * top[0] || ky > edge * top[1] ? energy : 0;
      moving += motion;
      waves += wave;
      low += wave * f;
      high += wave * f * Power(f, power);
    }
  }
  memcpy(sums, (PetscReal[SUMS]){varying, tail, moving, waves, low, high}, sizeof(PetscReal[SUMS]));
}

PetscErrorCode SGNFlowMeasure(SGNModel model, Vec state, Vec rate, PetscInt order, SGNFlow *flow)
{
  SGNGrid grid = model->grid;
  const SGNSourceScales made = SGNSourcesGetScales(model);
  const PetscInt power = PetscClipInterval(order, 2, 5);
  const PetscReal kept = model->dealias == SGN_DEALIAS_TWO_THIRDS ? 2.0 / 3 : 1, g = model->gravity;
  const PetscReal top[2] = {kept * SGNModesTop(grid, 0), kept * SGNModesTop(grid, 1)};
  const PetscReal points = (PetscReal)grid->box.n[0] * (PetscReal)grid->box.n[1];
  const PetscReal expected = points * g * PetscSqr(made.amplitude) / 4,
                  expected_low = expected * PetscSqr(made.frequency);
  PetscReal speed, depth = 0, sums[SUMS];
  const PetscReal *modes, *rates;

  PetscFunctionBegin;
  PetscCall(GreatestSpeed(model, &speed));
  PetscCall(VecGetArrayRead(state, &modes));
  PetscCall(VecGetArrayRead(rate, &rates));
  const PetscReal *state_modes = modes, *rate_modes = rates;
  if (model->discretisation->to_modes) PetscCall(model->discretisation->to_modes(model, &state_modes, &rate_modes));
  PetscCall(MeasureOnGrid(model, rate_modes, power, expected_low, &depth, flow));
  SumModes(model, state_modes, rate_modes, depth, speed, power, top, sums);
  PetscCall(VecRestoreArrayRead(rate, &rates));
  PetscCall(VecRestoreArrayRead(state, &modes));
  PetscCall(SGNReduce(grid->comm, MPI_SUM, SUMS, sums));

  const PetscReal round_off = 1e-26 * points * g * depth * depth, waves = PetscMax(sums[WAVES], expected);
  /* The state holds zeta, and a velocity or a flux that is this much larger in a wave of the same height. */
  const PetscReal unit = PetscMin(1, model->form == SGN_FORM_HAMILTONIAN ? sqrt(g / depth) : sqrt(g * depth));
  flow->fastest = Fastest(model, hypot(top[0], top[1]), speed);
  flow->dominant =
      sums[WAVES] > round_off ? pow(sums[HIGH] / PetscMax(sums[LOW], expected_low), 0.5 / (PetscReal)power) : 0;
  flow->dominant = PetscMax(flow->dominant, made.frequency);
  flow->depth = depth;
  flow->waves = waves > round_off ? sqrt(waves) : 0;
  flow->frequency = flow->waves > 0 ? sqrt(PetscMax(sums[LOW], expected_low) / waves) : flow->damping;
  flow->round_off = 1e-15 * sqrt(points * g * depth * depth + sums[MOVING]);
  flow->crossing = made.frequency > 0
                       ? PetscMax(grid->box.length[0], grid->box.length[grid->box.dim - 1]) / sqrt(g * depth)
                       : INFINITY;
  flow->wave_size = unit * sqrt(waves / (g * points));
  flow->state_size = unit * (depth + sqrt(sums[MOVING] / (g * points)));
  flow->wave_share = sums[MOVING] > waves ? sqrt(waves / sums[MOVING]) : 1;
  flow->tail = sums[VARYING] > round_off ? sqrt(sums[TAIL] / PetscMax(sums[VARYING], expected)) : 0;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNFlowSizeOf(SGNModel model, const SGNFlow *flow, Vec change, PetscReal *size)
{
  const PetscReal *modes, top[2] = {0, 0};
  PetscReal sums[SUMS];

  PetscFunctionBegin;
  PetscCall(VecGetArrayRead(change, &modes));
  SumModes(model, modes, modes, flow->depth, 0, 2, top, sums);
  PetscCall(VecRestoreArrayRead(change, &modes));
  PetscCall(SGNReduce(model->grid->comm, MPI_SUM, 1, &sums[VARYING]));
  *size = sqrt(sums[VARYING]);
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

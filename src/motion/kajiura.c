/* The filter is the uplift b plus the divergence of the water that it pushes aside:
 *
 *   b + div(h^2 M(k h) grad b)        M(z) = (1 - 1 / cosh z) / z^2
 *
 * M is applied at a few levels of depth, evenly spaced in log h, between which each point takes a cubic. */
#include "motion/kajiura.h"

#include "base/arrays.h"
#include "spectral/modes.h"
#include "spectral/pipeline.h"

/* The levels' spacing keeps the cubic's error near 1e-4. Below the least k h, M is as good as constant. */
static const PetscReal SPACING = 0.15, LEAST_KH = 0.1;
/* Water is shallow below this share of the greatest depth. */
static const PetscReal SHALLOW = 0.01;

typedef struct {
  SGNGrid grid;
  const PetscReal *depth;
  PetscReal *place, *flux; /* each point's place among the levels, from 0 at the deepest; two components */
  PetscInt level;
} Sum;

static PetscReal CubicWeight(PetscReal distance)
{
  const PetscReal x = fabs(distance);

  return x < 2 ? (1 - x) * (2 - x) * (x < 1 ? (1 + x) / 2 : (3 - x) / 6) : 0;
}

static void AddLevel(const void *context, const SGNBlock *block)
{
  const Sum *sum = context;
  const PetscReal *depth = sum->depth + block->first, *place = sum->place + block->first;
  PetscReal *x = sum->flux + block->first, *y = x + sum->grid->points;

  SGN_FOR_POINTS (i, block) {
    const PetscReal weight = PetscSqr(PetscMax(depth[i], 0)) * CubicWeight(place[i] - (PetscReal)sum->level);

    x[i] += weight * block->in[0][i];
    y[i] += weight * block->in[1][i];
  }
}

static void GiveFlux(const void *context, const SGNBlock *block)
{
  const Sum *sum = context;

  for (PetscInt c = 0; c < sum->grid->box.dim; c++)
    memcpy(block->out[c], sum->flux + (size_t)c * sum->grid->points + block->first,
           sizeof(PetscReal) * (size_t)block->count);
}

static void ApplyM(SGNGrid grid, PetscReal depth, const PetscReal from[], PetscReal to[])
{
  for (PetscInt line = 0, m = 0; line < grid->lines; line++) {
    const PetscReal *k[2];

    SGNModesMagnitudes(grid, line, k);
    for (PetscInt w = 0; w < grid->line_size; w++, m++) {
      const PetscReal z = PetscMax(depth * sqrt(k[0][w] * k[0][w] + k[1][w] * k[1][w]), 1e-100), t = tanh(z / 2) / z;

      to[m] = from[m] * 2 * t * t / (1 + PetscSqr(t * z));
    }
  }
}

/* The divergence rings a little, which must neither wet the land nor empty the shallows. The water that this takes or
 * gives goes back to the deep. */
static PetscErrorCode KeepOffLand(SGNGrid grid, const PetscReal depth[], PetscReal deepest, PetscReal spread[])
{
  PetscReal sums[2] = {0, 0};

  PetscFunctionBegin;
  for (PetscInt i = 0; i < grid->points; i++) {
    spread[i] *= PetscClipInterval(depth[i] / (SHALLOW * deepest), 0, 1);
    sums[0] += spread[i];
    sums[1] += PetscMax(depth[i], 0);
  }
  PetscCall(SGNReduce(grid->comm, MPI_SUM, 2, sums));
  for (PetscInt i = 0; i < grid->points; i++) spread[i] -= sums[0] / sums[1] * PetscMax(depth[i], 0);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNKajiuraSpread(SGNGrid grid, const PetscReal depth[], const PetscReal uplift[], PetscReal spread[])
{
  Sum sum = {.grid = grid, .depth = depth};
  SGNPipeline gradient = {0}, divergence = {0};
  PetscReal least, greatest, *modes, *work;

  PetscFunctionBegin;
  PetscCall(SGNRangeOf(grid->comm, grid->points, depth, &least, &greatest));
  least = PetscClipInterval(LEAST_KH / hypot(SGNModesTop(grid, 0), SGNModesTop(grid, 1)), least, greatest);
  PetscCall(PetscCalloc4(grid->points, &sum.place, 2 * (size_t)grid->points, &sum.flux, grid->modes, &modes,
                         grid->modes, &work));
  PetscCall(SGNGridForward(grid, SGN_EVEN, uplift, modes));
  for (PetscInt i = 0; i < grid->points; i++) sum.place[i] = log(greatest / PetscMax(depth[i], least)) / SPACING;
  for (PetscInt c = 0; c < grid->box.dim; c++) {
    SGNPipelineRead(&gradient, c, SGN_EVEN, c, 1, work);
    SGNPipelineWrite(&divergence, c, SGNOdd(c), c, 1, modes);
  }
  const PetscInt last = least < greatest ? (PetscInt)(log(greatest / least) / SPACING) + 2 : 0;
  for (sum.level = last ? -1 : 0; sum.level <= last; sum.level++) {
    ApplyM(grid, greatest * exp(-SPACING * (PetscReal)sum.level), modes, work);
    PetscCall(SGNPipelineRun(grid, &gradient, AddLevel, &sum));
  }
  PetscCall(SGNPipelineRun(grid, &divergence, GiveFlux, &sum));
  PetscCall(SGNGridInverse(grid, SGN_EVEN, modes, spread));
  PetscCall(PetscFree4(sum.place, sum.flux, modes, work));
  PetscCall(KeepOffLand(grid, depth, greatest, spread));
  PetscFunctionReturn(PETSC_SUCCESS);
}

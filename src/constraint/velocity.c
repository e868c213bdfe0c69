#include "constraint/velocity.h"

#include "base/events.h"
#include "spectral/modes.h"
#include "spectral/pipeline.h"

enum { SCALAR = 2 }; /* the field after a vector's two */

PetscErrorCode SGNVelocityCreate(SGNMedium medium, SGNVelocity *velocity)
{
  PetscFunctionBegin;
  PetscCall(PetscNew(velocity));
  (*velocity)->medium = medium;
  PetscCall(PetscMalloc1((size_t)medium->grid->box.dim * medium->grid->modes, &(*velocity)->work));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNVelocityDestroy(SGNVelocity *velocity)
{
  PetscFunctionBegin;
  if (!*velocity) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(MatDestroy(&(*velocity)->G));
  PetscCall(MatDestroy(&(*velocity)->A));
  PetscCall(PetscFree((*velocity)->work));
  PetscCall(PetscFree(*velocity));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The kernel reads u and div u. */
static void ReadVelocity(SGNGrid grid, const PetscReal modes[], SGNPipeline *pipeline)
{
  for (PetscInt c = 0; c < grid->box.dim; c++, modes += grid->modes) {
    SGNPipelineRead(pipeline, c, SGNOdd(c), SGN_VALUE, 1, modes);
    SGNPipelineRead(pipeline, SCALAR, SGNOdd(c), c, 1, modes);
  }
}

/* The result is the kernel's vector less the gradient of its scalar. */
static void WriteForce(SGNGrid grid, PetscReal modes[], SGNPipeline *pipeline)
{
  for (PetscInt c = 0; c < grid->box.dim; c++, modes += grid->modes) {
    SGNPipelineWrite(pipeline, c, SGNOdd(c), SGN_VALUE, 1, modes);
    SGNPipelineWrite(pipeline, SCALAR, SGN_EVEN, c, -1, modes);
  }
}

/* G u = (x, y) - grad pressure */
typedef struct {
  PetscReal x, y, pressure;
} Force;

/* G at a point, with eta d = w - s. */
static inline Force ForceAt(SGNWater water, PetscInt i, PetscReal u, PetscReal v, PetscReal w)
{
  const PetscReal eta = water.eta[i], s = water.hx[i] * u + water.hy[i] * v, bed = water.ad / 2 * (w + s);

  return (Force){eta * (u + water.hx[i] * bed), eta * (v + water.hy[i] * bed), water.ad / 6 * eta * eta * (2 * w + s)};
}

/* w = eta div u + u . grad h */
static inline PetscReal Vertical(SGNWater water, PetscInt i, PetscReal u, PetscReal v, PetscReal d)
{
  return water.eta[i] * d + water.hx[i] * u + water.hy[i] * v;
}

static void GKernel(const void *context, const SGNBlock *block)
{
  SGNVelocity velocity = *(const SGNVelocity *)context;
  const SGNWater water = SGNWaterFrom(velocity->medium, block->first);
  const PetscInt count = block->count;
  const PetscReal *u = block->in[0], *v = block->in[1], *d = block->in[SCALAR];
  PetscReal *x = block->out[0], *y = block->out[1], *pressure = block->out[SCALAR], product = 0;

#pragma omp simd reduction(+ : product)
  for (PetscInt i = 0; i < count; i++) {
    const Force force = ForceAt(water, i, u[i], v[i], Vertical(water, i, u[i], v[i], d[i]));

    product += u[i] * force.x + v[i] * force.y + d[i] * force.pressure;
    x[i] = force.x;
    y[i] = force.y;
    pressure[i] = force.pressure;
  }
  velocity->product += product;
}

PetscErrorCode SGNVelocityApplyG(SGNVelocity velocity, const PetscReal in[], PetscReal out[])
{
  SGNGrid grid = velocity->medium->grid;
  SGNPipeline pipeline = {0};

  PetscFunctionBegin;
  PetscCall(SGNEventBegin(SGN_EVENT_G));
  ReadVelocity(grid, in, &pipeline);
  WriteForce(grid, out, &pipeline);
  velocity->product = 0;
  PetscCall(SGNPipelineRun(grid, &pipeline, GKernel, &velocity));
  PetscCall(SGNEventEnd(SGN_EVENT_G));
  PetscFunctionReturn(PETSC_SUCCESS);
}

typedef struct {
  SGNMedium medium;
  PetscReal *u, *v, *w;
} Evaluation;

static void EvaluateKernel(const void *context, const SGNBlock *block)
{
  const Evaluation *e = context;
  const SGNWater water = SGNWaterFrom(e->medium, block->first);
  const PetscReal *x = block->in[0], *y = block->in[1], *d = block->in[SCALAR];
  PetscReal *u = e->u + block->first, *v = e->v + block->first, *w = e->w + block->first;

  SGN_FOR_POINTS (i, block) {
    u[i] = x[i];
    v[i] = y[i];
    w[i] = Vertical(water, i, x[i], y[i], d[i]);
  }
}

PetscErrorCode SGNVelocityEvaluate(SGNVelocity velocity, const PetscReal modes[], PetscReal u[], PetscReal w[])
{
  SGNGrid grid = velocity->medium->grid;
  SGNPipeline pipeline = {0};

  ReadVelocity(grid, modes, &pipeline);
  return SGNPipelineRun(grid, &pipeline, EvaluateKernel,
                        &(Evaluation){velocity->medium, u, SGNSecondWrite(grid, u), w});
}

typedef struct {
  SGNMedium medium;
  const PetscReal *U, *u, *w;
} Residual;

static void ResidualKernel(const void *context, const SGNBlock *block)
{
  const Residual *r = context;
  const SGNWater water = SGNWaterFrom(r->medium, block->first);
  const SGNPair U = SGNPairFrom(r->medium->grid, r->U, block->first),
                u = SGNPairFrom(r->medium->grid, r->u, block->first);
  const PetscReal *w = r->w + block->first;
  PetscReal *x = block->out[0], *y = block->out[1], *pressure = block->out[SCALAR];

  SGN_FOR_POINTS (i, block) {
    const Force force = ForceAt(water, i, u.x[i], u.y[i], w[i]);

    x[i] = U.x[i] - force.x;
    y[i] = U.y[i] - force.y;
    pressure[i] = -force.pressure;
  }
}

PetscErrorCode SGNVelocityResidual(SGNVelocity velocity, const PetscReal U[], const PetscReal u[], const PetscReal w[],
                                   PetscReal modes[])
{
  SGNGrid grid = velocity->medium->grid;
  SGNPipeline pipeline = {0};

  PetscFunctionBegin;
  PetscCall(SGNEventBegin(SGN_EVENT_G));
  WriteForce(grid, modes, &pipeline);
  PetscCall(SGNPipelineRun(grid, &pipeline, ResidualKernel, &(Residual){velocity->medium, U, u, w}));
  PetscCall(SGNEventEnd(SGN_EVENT_G));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A = sigma + alpha k k^T, and its inverse is (1 - alpha k k^T / (sigma + alpha |k|^2)) / sigma. */
static inline void ApplySymbol(SGNVelocity velocity, PetscBool inverse, const PetscReal in[], PetscReal out[])
{
  SGNGrid grid = velocity->medium->grid;
  const PetscInt size = grid->line_size;
  const PetscReal ratio = velocity->alpha / velocity->sigma, scale = inverse ? 1 / velocity->sigma : velocity->sigma;

  velocity->product = 0;
  for (PetscInt line = 0; line < grid->lines; line++) {
    const size_t start = (size_t)line * size;
    const PetscReal *k[2], *u = in + start, *v = grid->box.dim > 1 ? u + grid->modes : grid->zeros;
    PetscReal *x = out + start, *y = grid->box.dim > 1 ? x + grid->modes : grid->discard;

    SGNModesWavenumbers(grid, line, k);
    const PetscReal *kx = k[0], *ky = k[1];
    PetscReal product = 0;
#pragma omp simd reduction(+ : product)
    for (PetscInt w = 0; w < size; w++) {
      const PetscReal first = u[w], second = v[w];
      PetscReal along = ratio * (kx[w] * first + ky[w] * second);

      if (inverse) along /= -1 - ratio * (kx[w] * kx[w] + ky[w] * ky[w]);
      const PetscReal new_first = scale * (first + kx[w] * along), new_second = scale * (second + ky[w] * along);

      product += first * new_first + second * new_second;
      x[w] = new_first;
      y[w] = new_second;
    }
    velocity->product += product;
  }
}

PetscErrorCode SGNVelocityApplyA(SGNVelocity velocity, const PetscReal in[], PetscReal out[])
{
  ApplySymbol(velocity, PETSC_FALSE, in, out);
  return PETSC_SUCCESS;
}

PetscErrorCode SGNVelocitySolveA(SGNVelocity velocity, const PetscReal in[], PetscReal out[])
{
  PetscFunctionBegin;
  PetscCall(SGNEventBegin(SGN_EVENT_A));
  ApplySymbol(velocity, PETSC_TRUE, in, out);
  PetscCall(SGNEventEnd(SGN_EVENT_A));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNVelocityForward(SGNVelocity velocity, const PetscReal u[], PetscReal modes[])
{
  SGNGrid grid = velocity->medium->grid;

  PetscFunctionBegin;
  for (PetscInt c = 0; c < grid->box.dim; c++, u += grid->points, modes += grid->modes)
    PetscCall(SGNGridForward(grid, SGNOdd(c), u, modes));
  PetscFunctionReturn(PETSC_SUCCESS);
}

void SGNVelocityProject(SGNVelocity velocity, PetscReal modes[])
{
  SGNGrid grid = velocity->medium->grid;

  for (PetscInt c = 0; c < grid->box.dim; c++) SGNModesProject(grid, SGNOdd(c), modes + (size_t)c * grid->modes);
}

PetscErrorCode SGNVelocityOnGrid(SGNVelocity velocity, SGNVelocityOperator apply, const PetscReal in[], PetscReal out[])
{
  SGNGrid grid = velocity->medium->grid;
  PetscReal *modes = velocity->work;

  PetscFunctionBegin;
  PetscCall(SGNVelocityForward(velocity, in, modes));
  PetscCall(apply(velocity, modes, modes));
  for (PetscInt c = 0; c < grid->box.dim; c++, out += grid->points, modes += grid->modes)
    PetscCall(SGNGridInverse(grid, SGNOdd(c), modes, out));
  PetscFunctionReturn(PETSC_SUCCESS);
}

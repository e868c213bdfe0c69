#include "constraint/velocity/G.h"

#include "base/events.h"
#include "constraint/shell.h"
#include "spectral/pipeline.h"

/* G u = (x, y) - grad p */
typedef struct {
  PetscReal x, y, p;
} Force;

/* G u = eta u + a_d [grad h (eta^2 d / 2 + eta s) - grad(eta^3 d / 3 + eta^2 s / 2)], at one point */
static inline Force GAt(SGNDepths at, PetscInt i, PetscReal u, PetscReal v, PetscReal d)
{
  const PetscReal eta = at.eta[i], hx = at.hx[i], hy = at.hy[i], s = u * hx + v * hy, third = 1.0 / 3;
  const PetscReal on_bed = at.a_d * (eta * eta * d / 2 + eta * s);
  const PetscReal p = at.a_d * (eta * eta * eta * d * third + eta * eta * s / 2);

  return (Force){eta * u + hx * on_bed, eta * v + hy * on_bed, p};
}

enum { X, Y, SCALAR }; /* a kernel's fields */

/* The kernel reads u and d = div u. */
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

static void GKernel(const void *water, const SGNBlock *block)
{
  const SGNDepths at = SGNDepthsFrom(*(const SGNWater *)water, block->first);
  const PetscReal *u = block->in[X], *v = block->in[Y], *d = block->in[SCALAR];
  PetscReal *x = block->out[X], *y = block->out[Y], *p = block->out[SCALAR];

  SGN_FOR_POINTS (i, block) {
    const Force Gu = GAt(at, i, u[i], v[i], d[i]);

    x[i] = Gu.x;
    y[i] = Gu.y;
    p[i] = Gu.p;
  }
}

PetscErrorCode SGNApplyG(SGNWater water, const PetscReal u[], PetscReal Gu[])
{
  SGNPipeline pipeline = {0};

  PetscFunctionBegin;
  PetscCall(SGNEventBegin(SGN_EVENT_G));
  ReadVelocity(water->grid, u, &pipeline);
  WriteForce(water->grid, Gu, &pipeline);
  PetscCall(SGNPipelineRun(water->grid, &pipeline, GKernel, &water));
  PetscCall(SGNEventEnd(SGN_EVENT_G));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode MatMult_G(Mat G, Vec u, Vec Gu)
{
  SGNWater water;

  PetscFunctionBegin;
  PetscCall(MatShellGetContext(G, &water));
  SGN_CALL_ON_ARRAYS(SGNApplyG, water, u, Gu);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNMatCreateG(SGNWater water, Vec like, Mat *G)
{
  return SGNMatCreateShell(like, "G", MatMult_G, water, G);
}

typedef struct {
  SGNWater water;
  PetscReal *u, *v, *w;
} Velocity;

static void VelocityKernel(const void *context, const SGNBlock *block)
{
  const Velocity *out = context;
  const SGNDepths at = SGNDepthsFrom(out->water, block->first);
  const PetscReal *x = block->in[X], *y = block->in[Y], *d = block->in[SCALAR];
  PetscReal *u = out->u + block->first, *v = out->v + block->first, *w = out->w + block->first;

  SGN_FOR_POINTS (i, block) {
    u[i] = x[i];
    v[i] = y[i];
    w[i] = at.eta[i] * d[i] + x[i] * at.hx[i] + y[i] * at.hy[i];
  }
}

PetscErrorCode SGNVelocityOnGrid(SGNWater water, const PetscReal modes[], PetscReal u[], PetscReal w[])
{
  SGNGrid grid = water->grid;
  SGNPipeline pipeline = {0};

  ReadVelocity(grid, modes, &pipeline);
  return SGNPipelineRun(grid, &pipeline, VelocityKernel, &(Velocity){water, u, SGNSecondWrite(grid, u), w});
}

typedef struct {
  SGNWater water;
  const PetscReal *U, *u, *w;
} Residual;

static void ResidualKernel(const void *context, const SGNBlock *block)
{
  const Residual *in = context;
  const SGNDepths at = SGNDepthsFrom(in->water, block->first);
  const SGNPair U = SGNPairFrom(in->water->grid, in->U, block->first);
  const SGNPair u = SGNPairFrom(in->water->grid, in->u, block->first);
  const PetscReal *w = in->w + block->first;
  PetscReal *x = block->out[X], *y = block->out[Y], *p = block->out[SCALAR];

  SGN_FOR_POINTS (i, block) {
    const PetscReal d = (w[i] - u.x[i] * at.hx[i] - u.y[i] * at.hy[i]) / at.eta[i];
    const Force Gu = GAt(at, i, u.x[i], u.y[i], d);

    x[i] = U.x[i] - Gu.x;
    y[i] = U.y[i] - Gu.y;
    p[i] = -Gu.p;
  }
}

PetscErrorCode SGNResidualOfG(SGNWater water, const PetscReal U[], const PetscReal u[], const PetscReal w[],
                              PetscReal modes[])
{
  SGNPipeline pipeline = {0};

  PetscFunctionBegin;
  PetscCall(SGNEventBegin(SGN_EVENT_G));
  WriteForce(water->grid, modes, &pipeline);
  PetscCall(SGNPipelineRun(water->grid, &pipeline, ResidualKernel, &(Residual){water, U, u, w}));
  PetscCall(SGNEventEnd(SGN_EVENT_G));
  PetscFunctionReturn(PETSC_SUCCESS);
}

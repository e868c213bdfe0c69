#include "constraint/pressure/S.h"

#include "base/events.h"
#include "constraint/shell.h"
#include "spectral/pipeline.h"

typedef struct {
  SGNWater water;
  const PetscReal *U, *p;
  PetscReal *u, *v, *w, *energies;
} Fields;

/* What M and b need at a point, from one division. */
typedef struct {
  PetscReal hx, hy, per_eta, along;
} Point;

static inline Point PointAt(SGNDepths at, PetscInt i)
{
  const PetscReal hx = at.hx[i], hy = at.hy[i], stretch = 1 + at.a_d / 4 * (hx * hx + hy * hy);
  const PetscReal inverse = 1 / (at.eta[i] * stretch);

  return (Point){hx, hy, inverse * stretch, at.a_d / 4 * inverse};
}

typedef struct {
  PetscReal x, y, s; /* s is (x, y) . grad h */
} Flux;

/* M^-1 f = (f - a_d grad h (grad h . f) / (4 + a_d |grad h|^2)) / eta */
static inline Flux SolveM(Point point, PetscReal fx, PetscReal fy)
{
  const PetscReal along = point.along * (point.hx * fx + point.hy * fy);
  const PetscReal x = point.per_eta * fx - point.hx * along, y = point.per_eta * fy - point.hy * along;

  return (Flux){x, y, point.hx * x + point.hy * y};
}

SGNPressureCoefficients SGNPressureCoefficientsAt(SGNDepths at, PetscInt i)
{
  const Point point = PointAt(at, i);
  const Flux first = SolveM(point, 1, 0), second = SolveM(point, 0, 1);
  const PetscReal per_eta = point.per_eta;

  return (SGNPressureCoefficients){3 / at.a_d * per_eta * per_eta * per_eta,
                                   1.5 * per_eta * point.hx,
                                   1.5 * per_eta * point.hy,
                                   first.x,
                                   first.y,
                                   second.y};
}

PetscErrorCode SGNOperatorSCreate(SGNWater water, const PetscReal eta[], SGNOperatorS *S)
{
  SGNGrid grid = water->grid;
  SGNDepths at = SGNDepthsFrom(water, 0);
  PetscReal *a;

  PetscFunctionBegin;
  S->water = water;
  at.eta = eta;
  PetscCall(PetscMalloc1(grid->rows + grid->box.n[0], &S->stiffness));
  PetscCall(PetscMalloc1(grid->points, &a));
  for (PetscInt axis = 0; axis < grid->box.dim; axis++) {
    for (PetscInt i = 0; i < grid->points; i++)
      a[i] = axis ? SolveM(PointAt(at, i), 0, 1).y : SolveM(PointAt(at, i), 1, 0).x;
    PetscCall(SGNGridStiffness(grid, axis, a, S->stiffness));
  }
  PetscCall(PetscFree(a));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNOperatorSDestroy(SGNOperatorS *S)
{
  return PetscFree(S->stiffness);
}

/* S p = p / C + b . F + div F, where F = M^-1 (b p - grad p) */
static void SKernel(const void *context, const SGNBlock *block)
{
  const Fields *fields = context;
  const SGNDepths at = SGNDepthsFrom(fields->water, block->first);
  const PetscReal *p = fields->p + block->first, *px = block->in[0], *py = block->in[1], per_c = 3 / at.a_d;
  PetscReal *x = block->out[0], *y = block->out[1], *local = block->out[2];

  SGN_FOR_POINTS (i, block) {
    const Point point = PointAt(at, i);
    const PetscReal head = p[i] * point.per_eta;
    const Flux flux = SolveM(point, 1.5 * head * point.hx - px[i], 1.5 * head * point.hy - py[i]);

    x[i] = flux.x;
    y[i] = flux.y;
    local[i] = point.per_eta * (per_c * head * point.per_eta + 1.5 * flux.s);
  }
}

static PetscErrorCode ApplyS(const SGNOperatorS *S, const PetscReal p[], PetscReal Sp[])
{
  PetscFunctionBegin;
  PetscCall(SGNEventBegin(SGN_EVENT_S));
  PetscCall(SGNGridFlux(S->water->grid, (SGNFlux){SGN_FLUX_BOTH, p, Sp, S->stiffness}, SKernel,
                        &(Fields){.water = S->water, .p = p}));
  PetscCall(SGNEventEnd(SGN_EVENT_S));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode MatMult_S(Mat matrix, Vec p, Vec Sp)
{
  SGNOperatorS *S;

  PetscFunctionBegin;
  PetscCall(MatShellGetContext(matrix, &S));
  SGN_CALL_ON_ARRAYS(ApplyS, S, p, Sp);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNMatCreateS(SGNOperatorS *S, Vec like, Mat *matrix)
{
  return SGNMatCreateShell(like, "S", MatMult_S, S, matrix);
}

static void RightSideKernel(const void *context, const SGNBlock *block)
{
  const Fields *fields = context;
  const SGNDepths at = SGNDepthsFrom(fields->water, block->first);
  const SGNPair U = SGNPairFrom(fields->water->grid, fields->U, block->first);
  PetscReal *x = block->out[0], *y = block->out[1], *local = block->out[2];

  SGN_FOR_POINTS (i, block) {
    const Point point = PointAt(at, i);
    const Flux flux = SolveM(point, U.x[i], U.y[i]);

    x[i] = flux.x;
    y[i] = flux.y;
    local[i] = 1.5 * point.per_eta * flux.s;
  }
}

PetscErrorCode SGNPressureRightSide(SGNWater water, const PetscReal U[], PetscReal result[])
{
  PetscFunctionBegin;
  PetscCall(SGNGridFlux(water->grid, (SGNFlux){SGN_FLUX_DIVERGENCE, .result = result}, RightSideKernel,
                        &(Fields){.water = water, .U = U}));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* As SKernel, with F = M^-1 (b p - grad p - U), which is -u. */
static void ExcessKernel(const void *context, const SGNBlock *block)
{
  const Fields *fields = context;
  const SGNDepths at = SGNDepthsFrom(fields->water, block->first);
  const SGNPair U = SGNPairFrom(fields->water->grid, fields->U, block->first);
  const PetscReal *p = fields->p + block->first, *px = block->in[0], *py = block->in[1], per_c = 3 / at.a_d;
  const PetscInt count = block->count;
  PetscReal *x = block->out[0], *y = block->out[1], *local = block->out[2], of_flow = 0, of_p = 0;

#pragma omp simd reduction(+ : of_flow, of_p)
  for (PetscInt i = 0; i < count; i++) {
    const Point point = PointAt(at, i);
    const PetscReal head = p[i] * point.per_eta, squeeze = per_c * head * point.per_eta;
    const Flux flux = SolveM(point, 1.5 * head * point.hx - px[i] - U.x[i], 1.5 * head * point.hy - py[i] - U.y[i]);

    x[i] = flux.x;
    y[i] = flux.y;
    local[i] = point.per_eta * (squeeze + 1.5 * flux.s);
    of_flow -= flux.x * U.x[i] + flux.y * U.y[i];
    of_p += head * squeeze;
  }
  fields->energies[0] += of_flow;
  fields->energies[1] += of_p;
}

PetscErrorCode SGNPressureExcess(const SGNOperatorS *S, const PetscReal U[], const PetscReal p[], PetscReal excess[],
                                 PetscReal energies[2])
{
  PetscFunctionBegin;
  energies[0] = energies[1] = 0;
  PetscCall(SGNEventBegin(SGN_EVENT_S));
  PetscCall(SGNGridFlux(S->water->grid, (SGNFlux){SGN_FLUX_BOTH, p, excess, S->stiffness}, ExcessKernel,
                        &(Fields){.water = S->water, .U = U, .p = p, .energies = energies}));
  PetscCall(SGNEventEnd(SGN_EVENT_S));
  PetscCall(SGNReduce(S->water->grid->comm, MPI_SUM, 2, energies));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* w = 3 p / (a_d eta^2) - s / 2 */
static void RecoverKernel(const void *context, const SGNBlock *block)
{
  const Fields *fields = context;
  const SGNDepths at = SGNDepthsFrom(fields->water, block->first);
  const SGNPair U = SGNPairFrom(fields->water->grid, fields->U, block->first);
  const PetscReal *p = fields->p + block->first, *px = block->in[0], *py = block->in[1], per_c = 3 / at.a_d;
  PetscReal *u = fields->u + block->first, *v = fields->v + block->first, *w = fields->w + block->first;

  SGN_FOR_POINTS (i, block) {
    const Point point = PointAt(at, i);
    const PetscReal head = p[i] * point.per_eta;
    const Flux flux = SolveM(point, U.x[i] + px[i] - 1.5 * head * point.hx, U.y[i] + py[i] - 1.5 * head * point.hy);

    u[i] = flux.x;
    v[i] = flux.y;
    w[i] = per_c * head * point.per_eta - flux.s / 2;
  }
}

PetscErrorCode SGNPressureRecover(SGNWater water, const PetscReal U[], const PetscReal p[], PetscReal u[],
                                  PetscReal w[])
{
  Fields fields = {water, U, p, u, SGNSecondWrite(water->grid, u), NULL, NULL};

  fields.w = w;
  return SGNGridFlux(water->grid, (SGNFlux){SGN_FLUX_GRADIENT, .p = p}, RecoverKernel, &fields);
}

#include "constraint/pressure.h"

#include "base/events.h"
#include "spectral/pipeline.h"

typedef struct {
  SGNMedium medium;
  const PetscReal *U, *p;
  PetscReal *u, *v, *w;
} Fields;

/* What M and b need at a point, from one division. */
typedef struct {
  PetscReal hx, hy, per_eta, along;
} Point;

static inline Point PointAt(SGNWater water, PetscInt i)
{
  const PetscReal hx = water.hx[i], hy = water.hy[i], stretch = 1 + water.ad / 4 * (hx * hx + hy * hy);
  const PetscReal inverse = 1 / (water.eta[i] * stretch);

  return (Point){hx, hy, inverse * stretch, water.ad / 4 * inverse};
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

PetscErrorCode SGNPressureStiffness(SGNMedium medium, const PetscReal eta[], PetscReal **stiffness)
{
  SGNGrid grid = medium->grid;
  SGNWater water = SGNWaterFrom(medium, 0);
  PetscReal *a;

  PetscFunctionBegin;
  water.eta = eta;
  PetscCall(PetscMalloc1(grid->rows + grid->box.n[0], stiffness));
  PetscCall(PetscMalloc1(grid->points, &a));
  for (PetscInt axis = 0; axis < grid->box.dim; axis++) {
    for (PetscInt i = 0; i < grid->points; i++)
      a[i] = axis ? SolveM(PointAt(water, i), 0, 1).y : SolveM(PointAt(water, i), 1, 0).x;
    PetscCall(SGNGridStiffness(grid, axis, a, *stiffness));
  }
  PetscCall(PetscFree(a));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static void ApplyKernel(const void *context, const SGNBlock *block)
{
  const Fields *fields = context;
  const SGNWater water = SGNWaterFrom(fields->medium, block->first);
  const PetscReal *p = fields->p + block->first, *px = block->in[0], *py = block->in[1], per_c = 3 / water.ad;
  PetscReal *x = block->out[0], *y = block->out[1], *local = block->out[2];

  SGN_FOR_POINTS (i, block) {
    const Point point = PointAt(water, i);
    const PetscReal head = p[i] * point.per_eta;
    const Flux flux = SolveM(point, 1.5 * head * point.hx - px[i], 1.5 * head * point.hy - py[i]);

    x[i] = flux.x;
    y[i] = flux.y;
    local[i] = point.per_eta * (per_c * head * point.per_eta + 1.5 * flux.s);
  }
}

PetscErrorCode SGNPressureApply(SGNMedium medium, const PetscReal stiffness[], const PetscReal p[], PetscReal result[])
{
  PetscFunctionBegin;
  PetscCall(SGNEventBegin(SGN_EVENT_S));
  PetscCall(SGNGridFlux(medium->grid, (SGNFlux){SGN_FLUX_BOTH, p, result, stiffness}, ApplyKernel,
                        &(Fields){.medium = medium, .p = p}));
  PetscCall(SGNEventEnd(SGN_EVENT_S));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static void RightSideKernel(const void *context, const SGNBlock *block)
{
  const Fields *fields = context;
  const SGNWater water = SGNWaterFrom(fields->medium, block->first);
  const SGNPair U = SGNPairFrom(fields->medium->grid, fields->U, block->first);
  PetscReal *x = block->out[0], *y = block->out[1], *local = block->out[2];

  SGN_FOR_POINTS (i, block) {
    const Point point = PointAt(water, i);
    const Flux flux = SolveM(point, U.x[i], U.y[i]);

    x[i] = flux.x;
    y[i] = flux.y;
    local[i] = 1.5 * point.per_eta * flux.s;
  }
}

PetscErrorCode SGNPressureRightSide(SGNMedium medium, const PetscReal U[], PetscReal result[])
{
  PetscFunctionBegin;
  PetscCall(SGNGridFlux(medium->grid, (SGNFlux){SGN_FLUX_DIVERGENCE, .result = result}, RightSideKernel,
                        &(Fields){.medium = medium, .U = U}));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* w = 3 p / (a_d eta^2) - s / 2 */
static void RecoverKernel(const void *context, const SGNBlock *block)
{
  const Fields *fields = context;
  const SGNWater water = SGNWaterFrom(fields->medium, block->first);
  const SGNPair U = SGNPairFrom(fields->medium->grid, fields->U, block->first);
  const PetscReal *p = fields->p + block->first, *px = block->in[0], *py = block->in[1], per_c = 3 / water.ad;
  PetscReal *u = fields->u + block->first, *v = fields->v + block->first, *w = fields->w + block->first;

  SGN_FOR_POINTS (i, block) {
    const Point point = PointAt(water, i);
    const PetscReal head = p[i] * point.per_eta;
    const Flux flux = SolveM(point, U.x[i] + px[i] - 1.5 * head * point.hx, U.y[i] + py[i] - 1.5 * head * point.hy);

    u[i] = flux.x;
    v[i] = flux.y;
    w[i] = per_c * head * point.per_eta - flux.s / 2;
  }
}

PetscErrorCode SGNPressureRecover(SGNMedium medium, const PetscReal U[], const PetscReal p[], PetscReal u[],
                                  PetscReal w[])
{
  Fields fields = {medium, U, p, u, SGNSecondWrite(medium->grid, u), NULL};

  fields.w = w;
  return SGNGridFlux(medium->grid, (SGNFlux){SGN_FLUX_GRADIENT, .p = p}, RecoverKernel, &fields);
}

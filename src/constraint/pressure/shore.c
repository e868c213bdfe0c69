#include "constraint/pressure/shore.h"

#include "base/events.h"
#include "constraint/pressure/Q.h"
#include "constraint/shell.h"
#include "spectral/pipeline.h"

typedef struct {
  SGNWater water;
  const PetscReal *V, *p;
  PetscReal *u, *energy;
} Fields;

typedef struct {
  const PetscReal *eta, *phi, *chi, *hx, *hy, *h_t;
  PetscReal a_d, least_depth;
} Shore;

static inline Shore ShoreFrom(SGNWater water, PetscInt first, const PetscReal zeros[])
{
  const SGNMasks *m = water->masks;

  return (Shore){water->eta + first,  m->phi + first,      m->chi + first,
                 m->slope[0] + first, m->slope[1] + first, water->bed->rate ? water->bed->rate + first : zeros,
                 water->dispersion,   m->least_depth};
}

/* What P, b and C need at a point, from one division. */
typedef struct {
  PetscReal hx, hy, chi, a, per_eta, along, per_C;
} Point;

static inline Point PointAt(Shore at, PetscInt i)
{
  const PetscReal hx = at.hx[i], hy = at.hy[i], a = at.a_d * at.phi[i], eta = PetscMax(at.eta[i], at.least_depth);
  const PetscReal stretch = 4 + a * (hx * hx + hy * hy), nonzero = a > 0 ? a : 1,
                  inverse = 1 / (eta * stretch * nonzero);
  const PetscReal per_eta = inverse * stretch * nonzero, per_a = a > 0 ? inverse * stretch * eta : 0;

  return (Point){hx, hy, at.chi[i], a, per_eta, a * inverse * eta * nonzero, 3 * per_a * per_eta * per_eta * per_eta};
}

typedef struct {
  PetscReal x, y;
} Vector;

/* P (v - chi T* p / eta), where T* p = b p - grad p */
static inline Vector Velocity(Point at, Vector v, PetscReal p, PetscReal px, PetscReal py)
{
  const PetscReal head = 1.5 * p * at.per_eta, weight = at.chi * at.per_eta;
  const PetscReal x = v.x - weight * (head * at.hx - px), y = v.y - weight * (head * at.hy - py);
  const PetscReal along = at.along * (at.hx * x + at.hy * y);

  return (Vector){x - at.hx * along, y - at.hy * along};
}

/* b . chi u - p / C, the part of T (chi u) - p / C that has no derivative */
static inline PetscReal Local(Point at, Vector u, PetscReal p)
{
  return 1.5 * at.per_eta * at.chi * (at.hx * u.x + at.hy * u.y) - p * at.per_C;
}

static void SKernel(const void *context, const SGNBlock *block)
{
  const Fields *fields = context;
  const Shore shore = ShoreFrom(fields->water, block->first, block->zeros);
  const PetscReal *p = fields->p + block->first, *px = block->in[0], *py = block->in[1];
  PetscReal *x = block->out[0], *y = block->out[1], *local = block->out[2];

  SGN_FOR_POINTS (i, block) {
    const Point at = PointAt(shore, i);
    const Vector u = Velocity(at, (Vector){0, 0}, p[i], px[i], py[i]);

    x[i] = -at.chi * u.x;
    y[i] = -at.chi * u.y;
    local[i] = -Local(at, u, p[i]);
  }
}

static PetscErrorCode ApplyS(SGNWater water, const PetscReal p[], PetscReal Sp[])
{
  PetscFunctionBegin;
  PetscCall(SGNEventBegin(SGN_EVENT_S));
  PetscCall(SGNGridFlux(water->grid, (SGNFlux){SGN_FLUX_BOTH | SGN_FLUX_FILTERED, p, Sp, NULL}, SKernel,
                        &(Fields){.water = water, .p = p}));
  PetscCall(SGNEventEnd(SGN_EVENT_S));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Where phi = 0 the result means nothing, and the preconditioner ignores it. */
static PetscErrorCode MatMult_S(Mat matrix, Vec p, Vec Sp)
{
  SGNWater water;

  PetscFunctionBegin;
  PetscCall(MatShellGetContext(matrix, &water));
  SGN_CALL_ON_ARRAYS(ApplyS, water, p, Sp);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The velocity of the guess, its energy, and the residual. */
static void GuessKernel(const void *context, const SGNBlock *block)
{
  const Fields *fields = context;
  SGNGrid grid = fields->water->grid;
  const Shore shore = ShoreFrom(fields->water, block->first, block->zeros);
  const SGNPair V = SGNPairFrom(grid, fields->V, block->first);
  const PetscReal *p = fields->p + block->first, *px = block->in[0], *py = block->in[1];
  const PetscInt count = block->count;
  PetscReal *x = block->out[0], *y = block->out[1], *local = block->out[2], energy = 0;
  PetscReal *ux = fields->u + block->first, *uy = SGNSecondWrite(grid, fields->u) + block->first;

#pragma omp simd reduction(+ : energy)
  for (PetscInt i = 0; i < count; i++) {
    const Point at = PointAt(shore, i);
    const PetscReal h_t = shore.h_t[i], lift = at.a * h_t / 4;
    const Vector u = Velocity(at, (Vector){V.x[i] - lift * at.hx, V.y[i] - lift * at.hy}, p[i], px[i], py[i]);

    ux[i] = u.x;
    uy[i] = u.y;
    x[i] = at.chi * u.x;
    y[i] = at.chi * u.y;
    local[i] = Local(at, u, p[i]) + 1.5 * h_t * at.per_eta;
    energy += shore.eta[i] * (u.x * u.x + u.y * u.y + at.a * h_t * h_t);
  }
  *fields->energy += energy;
}

static void CorrectKernel(const void *context, const SGNBlock *block)
{
  const Fields *fields = context;
  const Shore shore = ShoreFrom(fields->water, block->first, block->zeros);
  const PetscReal *p = fields->p + block->first, *px = block->in[0], *py = block->in[1];
  PetscReal *ux = fields->u + block->first, *uy = SGNSecondWrite(fields->water->grid, fields->u) + block->first;

  SGN_FOR_POINTS (i, block) {
    const Vector change = Velocity(PointAt(shore, i), (Vector){0, 0}, p[i], px[i], py[i]);

    ux[i] += change.x;
    uy[i] += change.y;
  }
}

/* p += correction, and w = eta p / C - (u . grad h + h_t) / 2 */
static void Finish(SGNWater water, const PetscReal correction[], PetscReal p[], const PetscReal velocity[],
                   PetscReal w[])
{
  const Shore shore = ShoreFrom(water, 0, NULL);
  const SGNPair u = SGNPairFrom(water->grid, velocity, 0);
  const PetscInt n = water->grid->points;

#pragma omp simd
  for (PetscInt i = 0; i < n; i++) {
    const Point at = PointAt(shore, i);

    p[i] += correction[i];
    w[i] = shore.eta[i] * p[i] * at.per_C - (at.hx * u.x[i] + at.hy * u.y[i]) / 2;
  }
  for (PetscInt i = 0; i < n && shore.h_t; i++) w[i] -= shore.h_t[i] / 2;
}

PetscErrorCode SGNShoreSolve(SGNConstraint constraint, const PetscReal V[], PetscReal p[], PetscReal u[], PetscReal w[])
{
  SGNWater water = constraint->water;
  PetscReal *residual, energy = 0, rtol, atol, dtol;
  const PetscReal *correction;
  PetscInt most, iterations;

  PetscFunctionBegin;
  PetscCall(VecGetArrayWrite(constraint->rhs, &residual));
  PetscCall(SGNGridFlux(water->grid, (SGNFlux){SGN_FLUX_BOTH | SGN_FLUX_FILTERED, p, residual, NULL}, GuessKernel,
                        &(Fields){water, V, p, u, &energy}));
  PetscCall(VecRestoreArrayWrite(constraint->rhs, &residual));
  PetscCall(SGNReduce(water->grid->comm, MPI_SUM, 1, &energy));

  PetscCall(KSPGetTolerances(constraint->ksp, &rtol, &atol, &dtol, &most));
  PetscCall(KSPSetTolerances(constraint->ksp, rtol, isfinite(energy) ? PetscMax(atol, rtol * sqrt(energy)) : atol, dtol,
                             most));
  PetscCall(KSPSolve(constraint->ksp, constraint->rhs, constraint->solution));
  PetscCall(KSPSetTolerances(constraint->ksp, rtol, atol, dtol, most));
  PetscCall(KSPGetIterationNumber(constraint->ksp, &iterations));
  constraint->solves++;
  constraint->iterations += iterations;

  PetscCall(VecGetArrayRead(constraint->solution, &correction));
  if (iterations)
    PetscCall(SGNGridFlux(water->grid, (SGNFlux){SGN_FLUX_GRADIENT | SGN_FLUX_FILTERED, .p = correction}, CorrectKernel,
                          &(Fields){.water = water, .p = correction, .u = u}));
  Finish(water, correction, p, u, w);
  PetscCall(VecRestoreArrayRead(constraint->solution, &correction));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Create(SGNConstraint constraint, PC pc)
{
  SGNWater water = constraint->water;
  SGNOperatorQ Q;

  PetscFunctionBegin;
  PetscCall(SGNOperatorQCreate(water, constraint->pressure_rank, PETSC_FALSE, &Q));
  constraint->data = Q;
  PetscCall(SGNGridCreateFastField(water->grid, &constraint->rhs));
  PetscCall(SGNMatCreateShell(constraint->rhs, "S", MatMult_S, water, &constraint->matrix));
  PetscCall(SGNPCSetQ(pc, Q));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Destroy(SGNConstraint constraint)
{
  SGNOperatorQ Q = constraint->data;

  return SGNOperatorQDestroy(&Q);
}

static PetscErrorCode Describe(SGNConstraint constraint, PetscInt *rank, char text[SGN_DESCRIPTION_SIZE])
{
  return SGNOperatorQDescribe(constraint->data, rank, SGN_DESCRIPTION_SIZE, text);
}

const SGNConstraintForm SGNShoreForm = {.name = "pressure", .create = Create, .destroy = Destroy, .describe = Describe};

/* The scheme for shallow water at the shore and in bores: limited slopes, the hydrostatic reconstruction, which keeps a
 * lake at rest, and the HLL flux. It works on strips of faces, and skips those that are dry or wholly spectral. */
#include "coast/coast_impl.h"

/* Between minmod (1) and the monotonised central limiter (2). */
static const PetscReal LIMITER = 1.9;

void SGNCoastListStrips(SGNCoast *coast)
{
  const PetscReal *theta = coast->theta;

  for (PetscInt axis = 0; axis < PetscMin(coast->dim, 2); axis++) {
    const SGNRows faces = coast->halo->faces[axis];
    const PetscInt s = coast->halo->next[axis];
    SGNStrip *strips = coast->strips[axis];
    PetscInt listed = 0;

    for (PetscInt row = faces.first; row < faces.end; row += faces.pitch)
      for (PetscInt i = row; i < row + faces.count; i++) {
        if (theta[i] + theta[i + s] == 2) continue;
        PetscInt count = PetscMin(SGN_STRIP, row + faces.count - i);

        while (theta[i + count - 1] + theta[i + count - 1 + s] == 2) count--;
        strips[listed++] = (SGNStrip){i, count, PETSC_FALSE};
        i += SGN_STRIP - 1;
      }
    coast->strip_count[axis] = listed;
  }
}

/* max(x, 0), without a branch that could keep the loop over faces from being vectorised. */
static inline PetscReal Positive(PetscReal x)
{
  return (x + fabs(x)) / 2;
}

/* From a point to its next face. */
static inline PetscReal HalfSlope(const PetscReal f[], PetscInt i, PetscInt s)
{
  const PetscReal p = f[i] - f[i - s], q = f[i + s] - f[i], central = (p + q) / 4;
  const PetscReal high = LIMITER / 2 * Positive(PetscMin(p, q)), low = -LIMITER / 2 * Positive(-PetscMax(p, q));

  return PetscClipInterval(central, low, high);
}

/* One side of a face: side is 1 for the point before it, and -1 for the one after. u is normal to the face. */
typedef struct {
  PetscReal zeta, eta, u, v;
  PetscReal pull; /* of the surface's slope within the point's half cell */
} Side;

typedef struct {
  const PetscReal *zeta, *eta, *u, *v;
  PetscInt s;
  PetscReal g;
} Line;

static inline Side SideOf(Line l, PetscInt i, PetscReal side)
{
  const PetscReal tilt = HalfSlope(l.zeta, i, l.s);

  return (Side){l.zeta[i] + side * tilt, l.eta[i] + side * HalfSlope(l.eta, i, l.s),
                l.u[i] + side * HalfSlope(l.u, i, l.s), l.v[i] + side * HalfSlope(l.v, i, l.s), l.g * l.eta[i] * tilt};
}

typedef struct {
  PetscReal mass, tangential;
  PetscReal out, in; /* of normal momentum: what the point before loses, and the one after gains */
} Flux;

static inline Flux FluxAt(Line line, PetscInt i)
{
  const Side l = SideOf(line, i, 1), r = SideOf(line, i + line.s, -1);
  const PetscReal g = line.g, bed = PetscMax(l.zeta - l.eta, r.zeta - r.eta);
  const PetscReal el = Positive(l.zeta - bed), er = Positive(r.zeta - bed), cl = sqrt(g * el), cr = sqrt(g * er);
  const PetscReal low = -Positive(PetscMax(cl - l.u, cr - r.u)), high = Positive(PetscMax(l.u + cl, r.u + cr));
  const PetscReal per_width = 1 / PetscMax(high - low, 1e-150), ql = el * l.u, qr = er * r.u;
  const PetscReal pl = g * el * el / 2, pr = g * er * er / 2;
  const PetscReal mass = (high * ql - low * qr + high * low * (er - el)) * per_width;
  const PetscReal normal = (high * (ql * l.u + pl) - low * (qr * r.u + pr) + high * low * (qr - ql)) * per_width;
  /* Water that runs against a closed face stops. */
  const PetscReal stop_l = l.eta * l.u * Positive(l.u) * (el > 0 ? 0 : 1),
                  stop_r = -r.eta * r.u * Positive(-r.u) * (er > 0 ? 0 : 1);

  return (Flux){mass, Positive(mass) * l.v - Positive(-mass) * r.v, normal - pl + stop_l + l.pull,
                normal - pr + stop_r - r.pull};
}

static void Add(PetscInt count, PetscReal weight, const PetscReal *restrict values, PetscReal *restrict sum)
{
  for (PetscInt i = 0; i < count; i++) sum[i] += weight * values[i];
}

static void AddFluxes(SGNCoast *coast, PetscInt axis, SGNStrip *strip)
{
  const PetscInt s = coast->halo->next[axis], first = strip->first, count = strip->count;
  const Line line = {coast->zeta + first,  coast->eta + first, coast->u[axis] + first, coast->u[1 - axis] + first, s,
                     coast->model->gravity};
  const PetscReal *theta = coast->theta + first, per_dx = 1 / coast->spacing[axis];
  PetscReal *flux = coast->flux[axis] + first, *local = coast->local_flux[axis] + first;
  PetscReal mass[SGN_STRIP], out[SGN_STRIP], in[SGN_STRIP], tangential[SGN_STRIP], water = 0;

#pragma omp simd reduction(+ : water)
  for (PetscInt i = 0; i < count; i++) water += line.eta[i] + line.eta[i + s];
  strip->wet = (PetscBool)(water > 0);
  if (!strip->wet) return;
#pragma omp simd
  for (PetscInt i = 0; i < count; i++) {
    const Flux f = FluxAt(line, i);

    mass[i] = f.mass;
    out[i] = f.out;
    in[i] = f.in;
    tangential[i] = f.tangential;
  }
#pragma omp simd
  for (PetscInt i = 0; i < count; i++) {
    local[i] = mass[i];
    flux[i] += (1 - (theta[i] + theta[i + s]) / 2) * mass[i];
  }
  Add(count, -per_dx, out, coast->local_force[axis] + first);
  Add(count, per_dx, in, coast->local_force[axis] + first + s);
  if (coast->dim == 1) return;
  Add(count, -per_dx, tangential, coast->local_force[1 - axis] + first);
  Add(count, per_dx, tangential, coast->local_force[1 - axis] + first + s);
}

/* The share of its outflow that each point can afford over the whole step. So eta >= 0 in every stage. */
static PetscErrorCode FindAllowance(SGNCoast *coast, PetscReal allowed[])
{
  const SGNRows points = coast->halo->points;
  const PetscReal *x = coast->flux[0], *y = coast->flux[1], *available = coast->available;
  const PetscReal step = coast->model->step, by_x = step / coast->spacing[0], by_y = step / coast->spacing[1];
  const PetscInt s = SGNAcross(coast);

  SGN_FOR_ROWS (i, points) {
    const PetscReal east = x[i], west = x[i - 1], north = y[i], south = y[i - s], water = available[SGN_PLAIN(i)];
    const PetscReal outflow =
        by_x * (PetscMax(east, 0) - PetscMin(west, 0)) + by_y * (PetscMax(north, 0) - PetscMin(south, 0));

    allowed[i] = outflow > water ? water / outflow : 1;
  }
  return SGNHaloFill(coast->halo, SGN_EVEN, allowed);
}

/* Cuts the fluxes to the allowance of the point that they leave, which keeps the momentum of the water held back. The
 * force also loses u times the finite volumes' own eta_t, since the rate of U has V times the whole eta_t. */
static void Limit(SGNCoast *coast, PetscInt axis, const SGNStrip *strip, const PetscReal allowed[])
{
  const PetscInt s = coast->halo->next[axis], first = strip->first, count = strip->count;
  const PetscReal *local = coast->local_flux[axis] + first, per_dx = 1 / coast->spacing[axis];
  PetscReal *flux = coast->flux[axis] + first, share[SGN_STRIP], before[SGN_STRIP], after[SGN_STRIP];

  allowed += first;
#pragma omp simd
  for (PetscInt i = 0; i < count; i++) {
    const PetscReal left = allowed[i], right = allowed[i + s];

    share[i] = flux[i] > 0 ? left : right;
  }
  for (PetscInt c = 0; c < coast->dim; c++) {
    const PetscReal *u = coast->u[c] + first;

#pragma omp simd
    for (PetscInt i = 0; i < count; i++) {
      const PetscReal left = u[i], right = u[i + s], held = (1 - share[i]) * (flux[i] > 0 ? left : right);

      before[i] = local[i] * (held + share[i] * left);
      after[i] = local[i] * (held + share[i] * right);
    }
    Add(count, per_dx, before, coast->local_force[c] + first);
    Add(count, -per_dx, after, coast->local_force[c] + first + s);
  }
#pragma omp simd
  for (PetscInt i = 0; i < count; i++) flux[i] *= share[i];
}

PetscErrorCode SGNCoastFiniteVolumes(SGNCoast *coast)
{
  PetscReal *allowed = coast->work[0];

  PetscFunctionBegin;
  for (PetscInt c = 0; c < coast->dim; c++) PetscCall(PetscArrayzero(coast->local_force[c], coast->halo->size));
  for (PetscInt axis = 0; axis < coast->dim; axis++)
    for (PetscInt i = 0; i < coast->strip_count[axis]; i++) AddFluxes(coast, axis, &coast->strips[axis][i]);
  PetscCall(FindAllowance(coast, allowed));
  for (PetscInt axis = 0; axis < coast->dim; axis++)
    for (PetscInt i = 0; i < coast->strip_count[axis]; i++)
      if (coast->strips[axis][i].wet) Limit(coast, axis, &coast->strips[axis][i], allowed);
  PetscFunctionReturn(PETSC_SUCCESS);
}

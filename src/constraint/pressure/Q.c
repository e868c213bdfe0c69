#include "constraint/pressure/Q.h"

#include "base/arrays.h"
#include "base/events.h"
#include "base/vectors.h"
#include "constraint/shell.h"
#include "spectral/modes.h"
#include "spectral/pipeline.h"

/* The fit covers this much more than the present range of l, so that it is seldom made again. */
static const PetscReal MARGIN = 1.1;

/* Where the depth changes within a few cells, the top modes give Q^T S Q a few eigenvalues near 3. A tapered Q has this
 * share less at the top of each axis, which brings them below 2. It was chosen on the harbour of docs/beds.md. */
static const PetscReal TAPER = 0.2;

/* c = c0 / eta^3 and a = a0 / eta, where c0 and a0 depend on the bed alone. Single precision is ample for
 * coefficients of a preconditioner, which stays exactly symmetric, and halves their traffic. */
struct _n_SGNOperatorQ {
  SGNWater water;
  PetscInt rank; /* asked for */
  PetscBool tapered;
  SGNFit fit;
  PetscInt64 version, bed_version; /* of the water and the bed that it was last made for */
  float *root, *gain;              /* sqrt(l / eta) and c0^(-1/2), padded to whole lanes */
  PetscReal reach_min, reach_max;  /* the range of l / eta */
  size_t stride;
  float *phi;         /* c^(-1/2) phi_j, a padded field for each j */
  float *psi;         /* modes for each j */
  PetscReal *work;    /* a line, and one for each j */
  PetscReal *storage; /* of all in single precision */
  Vec last;           /* result */
  SGNVecVersion last_version;
  PetscInt64 results; /* so far */
};

PetscErrorCode SGNOperatorQCreate(SGNWater water, PetscInt rank, PetscBool tapered, SGNOperatorQ *result)
{
  SGNGrid grid = water->grid;
  SGNOperatorQ q;

  PetscFunctionBegin;
  PetscCall(PetscNew(&q));
  q->water = water;
  q->rank = rank;
  q->tapered = tapered;
  q->stride = ((size_t)grid->points / SGN_LANES + 1) * SGN_LANES;
  PetscCall(
      SGNArrayCreate(((2 + SGN_FIT_MAX_RANK) * q->stride + (size_t)SGN_FIT_MAX_RANK * grid->modes) / 2, &q->storage));
  PetscCall(SGNArrayCreate((size_t)(1 + SGN_FIT_MAX_RANK) * grid->line_size, &q->work));
  q->root = (float *)q->storage;
  q->gain = q->root + q->stride;
  q->phi = q->gain + q->stride;
  q->psi = q->phi + SGN_FIT_MAX_RANK * q->stride;
  *result = q;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNOperatorQDestroy(SGNOperatorQ *q)
{
  PetscFunctionBegin;
  if (!*q) PetscFunctionReturn(PETSC_SUCCESS);
  SGNArrayDestroy(&(*q)->storage);
  SGNArrayDestroy(&(*q)->work);
  PetscCall(VecDestroy(&(*q)->last));
  PetscCall(PetscFree(*q));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* With masks, a_d is a_d phi, and Q is 0 where phi is. */
static PetscErrorCode FollowBed(SGNOperatorQ q)
{
  SGNWater water = q->water;
  const PetscInt n = water->grid->points;
  PetscReal *const *slope = water->masks ? water->masks->slope : water->bed->slope;
  const PetscReal *hx = slope[0], *hy = slope[1], *phi = water->masks ? water->masks->phi : NULL;
  const float dispersion = (float)water->dispersion, per_dim = 1 / (float)water->grid->box.dim;
  float least = INFINITY, greatest = 0, *root = q->root, *gain = q->gain;

  PetscFunctionBegin;
#pragma omp simd reduction(min : least) reduction(max : greatest)
  for (PetscInt i = 0; i < n; i++) {
    const float a_d = phi ? dispersion * (float)phi[i] : dispersion;
    const float s2 = (float)(hx[i] * hx[i] + hy[i] * hy[i]), share = 1 / (4 + a_d * s2);
    const float a0 = (4 + a_d * s2 * (1 - per_dim)) * share, per_c0 = a_d / (3 + 9 * a_d * s2 * share);
    const float reach = sqrtf(a0 * per_c0);

    root[i] = sqrtf(reach);
    gain[i] = sqrtf(per_c0);
    least = PetscMin(least, reach);
    greatest = PetscMax(greatest, reach);
  }
  PetscReal range[2] = {-least, greatest};
  PetscCall(SGNReduce(water->grid->comm, MPI_MAX, 2, range));
  q->reach_min = -range[0];
  q->reach_max = range[1];
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* With masks the range reaches 0. A length far below a cell acts like 0, so the fit stops there. The ends are powers of
 * a fixed ratio, so that the fit depends on the present water alone, and a restart finds the same. */
static PetscBool FindRange(SGNOperatorQ q, PetscReal range[2])
{
  SGNWater water = q->water;
  const PetscReal top = hypot(SGNModesTop(water->grid, 0), SGNModesTop(water->grid, 1)), ratio = log(1.5);

  range[0] = water->eta_min * q->reach_min;
  range[1] = water->eta_max * q->reach_max;
  if (water->masks) {
    range[0] = exp(ratio * floor(log(PetscMax(range[0] * top, 0.4)) / ratio)) / top;
    range[1] = PetscMax(exp(ratio * ceil(log(range[1] * top) / ratio)) / top, 1.5 * range[0]);
    return (PetscBool)(range[0] != q->fit.shortest || range[1] != q->fit.longest);
  }
  const PetscBool outside = (PetscBool)(range[0] < q->fit.shortest || range[1] > q->fit.longest);
  range[0] /= MARGIN;
  range[1] *= MARGIN;
  return outside;
}

static inline PetscReal Taper(PetscReal k, PetscReal top)
{
  const PetscReal cube = top > 0 ? k * k * k / (top * top * top) : 0;

  return 1 - TAPER * PetscSqr(cube * cube);
}

static void FillPsi(SGNOperatorQ q)
{
  SGNGrid grid = q->water->grid;
  const PetscInt size = grid->line_size;
  const PetscReal top[2] = {SGNModesTop(grid, 0), SGNModesTop(grid, 1)};
  PetscReal *f = q->work;

  for (PetscInt line = 0; line < grid->lines; line++) {
    const PetscReal *k[2];

    (q->water->masks ? SGNModesFilteredWavenumbers : SGNModesMagnitudes)(grid, line, k);
    for (PetscInt node = 0; node < q->fit.nodes; node++) {
#pragma omp simd
      for (PetscInt w = 0; w < size; w++)
        f[w] = SGNFitTarget(q->fit.length[node], k[0][w] * k[0][w] + k[1][w] * k[1][w]);
      for (PetscInt j = 0; j < q->fit.rank; j++) {
        PetscReal *psi = f + (size_t)(1 + j) * size;
        const PetscReal weight = q->fit.psi[j][node];

#pragma omp simd
        for (PetscInt w = 0; w < size; w++) psi[w] = (node ? psi[w] : 0) + weight * f[w];
      }
    }
    for (PetscInt w = 0; w < size; w++) f[w] = q->tapered ? Taper(k[0][w], top[0]) * Taper(k[1][w], top[1]) : 1;
    for (size_t j = 0; j < (size_t)q->fit.rank; j++)
      for (size_t w = 0; w < (size_t)size; w++)
        q->psi[j * grid->modes + (size_t)line * size + w] = (float)(f[w] * f[(1 + j) * size + w]);
  }
}

/* The lanes that start at a point. Depths are in units of the deepest, which keeps any user's units in range. */
static inline void FillPhi(SGNOperatorQ q, PetscInt first, const PetscReal eta[SGN_LANES])
{
  const SGNFit *fit = &q->fit;
  const PetscReal per_deepest = 1 / q->water->eta_max;
  const float centre = (float)(fit->centre * sqrt(per_deepest)), stretch = (float)fit->stretch;
  PetscReal t[SGN_LANES];
  float scale[SGN_LANES];

#pragma omp simd
  for (int w = 0; w < SGN_LANES; w++) {
    const float depth = (float)(eta[w] * per_deepest), root_depth = sqrtf(depth),
                root = root_depth * q->root[first + w];

    const float place = stretch * (root - centre) / (root + centre);

    t[w] = PetscMax(place, -1);
    scale[w] = q->gain[first + w] * depth * root_depth;
  }
  for (PetscInt j = 0; j < fit->rank; j++) {
    float *phi = q->phi + j * q->stride + first;
    PetscReal sum[SGN_LANES] = {0};

    for (PetscInt i = fit->nodes - 1; i >= 0; i--) {
#pragma omp simd
      for (int w = 0; w < SGN_LANES; w++) sum[w] = sum[w] * t[w] + fit->phi[j][i];
    }
#pragma omp simd
    for (int w = 0; w < SGN_LANES; w++) phi[w] = scale[w] * (float)sum[w];
  }
}

static PetscErrorCode Update(SGNOperatorQ q)
{
  SGNWater water = q->water;
  SGNGrid grid = water->grid;
  const PetscInt64 bed_version = water->masks ? water->masks->version : water->bed->version;
  PetscReal range[2];

  PetscFunctionBegin;
  if (q->version == water->version && q->bed_version == bed_version) PetscFunctionReturn(PETSC_SUCCESS);
  q->version = water->version;
  if (q->bed_version != bed_version) PetscCall(FollowBed(q));
  q->bed_version = bed_version;
  if (FindRange(q, range)) {
    PetscCall(SGNFitCompute(range[0], range[1], hypot(SGNModesTop(grid, 0), SGNModesTop(grid, 1)), q->rank, &q->fit));
    FillPsi(q);
  }
  for (PetscInt i = 0; i < grid->points; i += SGN_LANES) {
    PetscReal last[SGN_LANES];
    const PetscReal *eta = water->eta + i;

    if (i + SGN_LANES > grid->points) {
      for (int w = 0; w < SGN_LANES; w++) last[w] = eta[PetscMin(w, grid->points - i - 1)];
      eta = last;
    }
    FillPhi(q, i, eta);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

typedef struct {
  SGNOperatorQ q;
  const PetscReal *r;
  PetscReal *z;
} Fields;

static void SplitKernel(const void *context, const SGNBlock *block)
{
  const Fields *fields = context;
  const PetscReal *r = fields->r + block->first;

  for (PetscInt j = 0; j < fields->q->fit.rank; j++) {
    const float *phi = fields->q->phi + j * fields->q->stride + block->first;
    PetscReal *out = block->out[j];

    SGN_FOR_POINTS (i, block) out[i] = phi[i] * r[i];
  }
}

static void JoinKernel(const void *context, const SGNBlock *block)
{
  const Fields *fields = context;
  PetscReal *z = fields->z + block->first;

  for (PetscInt j = 0; j < fields->q->fit.rank; j++) {
    const float *phi = fields->q->phi + j * fields->q->stride + block->first;
    const PetscReal *in = block->in[j];

    if (j) {
      SGN_FOR_POINTS (i, block) z[i] += phi[i] * in[i];
    } else {
      SGN_FOR_POINTS (i, block) z[i] = phi[i] * in[i];
    }
  }
}

static PetscErrorCode ApplyQQt(SGNOperatorQ q, const PetscReal r[], PetscReal z[])
{
  SGNGrid grid = q->water->grid;
  const PetscReal units = PetscPowRealInt(q->water->eta_max, 3); /* that FillPhi took out of Q Q^T */
  Fields fields = {.q = q, .r = r};

  PetscFunctionBegin;
  fields.z = z;
  PetscCall(SGNEventBegin(SGN_EVENT_Q));
  PetscCall(SGNPipelineConvolve(grid, q->fit.rank, q->psi, units, SplitKernel, JoinKernel, &fields));
  PetscCall(SGNEventEnd(SGN_EVENT_Q));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNOperatorQDescribe(SGNOperatorQ q, PetscInt *rank, size_t size, char text[])
{
  PetscFunctionBegin;
  PetscCall(Update(q));
  *rank = q->fit.rank;
  (void)snprintf(text, size, "preconditioner of rank %" PetscInt_FMT, *rank);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode PCSetUp_Q(PC pc)
{
  SGNOperatorQ q;

  PetscFunctionBegin;
  PetscCall(PCShellGetContext(pc, &q));
  PetscCall(Update(q));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode PCApply_Q(PC pc, Vec r, Vec z)
{
  SGNOperatorQ q;

  PetscFunctionBegin;
  PetscCall(PCShellGetContext(pc, &q));
  SGN_CALL_ON_ARRAYS(ApplyQQt, q, r, z);
  PetscCall(PetscObjectReference((PetscObject)z));
  PetscCall(VecDestroy(&q->last));
  q->last = z;
  q->results++;
  q->last_version = SGNVecGetVersion(z);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscInt64 SGNOperatorQCountResults(SGNOperatorQ q)
{
  return q->results;
}

Vec SGNOperatorQLastResult(SGNOperatorQ q)
{
  return q->last && SGNVecGetVersion(q->last).state == q->last_version.state ? q->last : NULL;
}

static PetscErrorCode PCView_Q(PC pc, PetscViewer viewer)
{
  SGNOperatorQ q;

  PetscFunctionBegin;
  PetscCall(PCShellGetContext(pc, &q));
  PetscCall(PetscViewerASCIIPrintf(viewer, "Q Q^T, by FFTW: rank %" PetscInt_FMT ", worst error of the fit %.2g\n",
                                   q->fit.rank, q->fit.error));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNPCSetQ(PC pc, SGNOperatorQ q)
{
  return SGNPCSetShell(pc, (SGNPCShell){"Q Q^T", PCSetUp_Q, PCApply_Q, PCView_Q}, q);
}

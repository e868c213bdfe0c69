#include "constraint/low_rank.h"

#include "base/arrays.h"
#include "base/events.h"
#include "spectral/modes.h"
#include "spectral/pipeline.h"

/* The fit covers this much more than the present range of l, so that it is seldom made again. */
static const PetscReal MARGIN = 1.1;

/* c = c0 / eta^3 and a = a0 / eta, where c0 and a0 depend on the bed alone. Single precision is ample for
 * coefficients of a preconditioner, which stays exactly symmetric, and halves their traffic. */
struct _n_SGNLowRank {
  SGNMedium medium;
  PetscInt rank; /* asked for */
  SGNFit fit;
  PetscInt64 version;
  float *root, *gain;             /* sqrt(l / eta) and c0^(-1/2), padded to whole lanes */
  PetscReal reach_min, reach_max; /* the range of l / eta */
  size_t stride;
  float *phi;         /* c^(-1/2) phi_j, a padded field for each j */
  float *psi;         /* modes for each j */
  PetscReal *work;    /* a line, and one for each j */
  PetscReal *storage; /* of all in single precision */
};

PetscErrorCode SGNLowRankCreate(SGNMedium medium, PetscInt rank, SGNLowRank *result)
{
  SGNGrid grid = medium->grid;
  const PetscReal ad = medium->dispersion;
  PetscReal range[2] = {-INFINITY, 0};
  SGNLowRank q;

  PetscFunctionBegin;
  PetscCall(PetscNew(&q));
  q->medium = medium;
  q->rank = rank;
  q->stride = ((size_t)grid->points / SGN_LANES + 1) * SGN_LANES;
  PetscCall(
      SGNArrayCreate(((2 + SGN_FIT_MAX_RANK) * q->stride + (size_t)SGN_FIT_MAX_RANK * grid->modes) / 2, &q->storage));
  PetscCall(SGNArrayCreate((size_t)(1 + SGN_FIT_MAX_RANK) * grid->line_size, &q->work));
  q->root = (float *)q->storage;
  q->gain = q->root + q->stride;
  q->phi = q->gain + q->stride;
  q->psi = q->phi + SGN_FIT_MAX_RANK * q->stride;
  for (PetscInt i = 0; i < grid->points; i++) {
    const PetscReal s2 = SGNSlopeSquared(medium, i), share = s2 / (4 + ad * s2);
    const PetscReal c0 = 3 / ad + 9 * share, a0 = 1 - ad * share / (PetscReal)grid->box.dim, reach = sqrt(a0 / c0);

    q->root[i] = (float)sqrt(reach);
    q->gain[i] = (float)(1 / sqrt(c0));
    range[0] = PetscMax(range[0], -reach);
    range[1] = PetscMax(range[1], reach);
  }
  PetscCall(SGNReduce(grid->comm, MPI_MAX, 2, range));
  q->reach_min = -range[0];
  q->reach_max = range[1];
  *result = q;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNLowRankDestroy(SGNLowRank *q)
{
  PetscFunctionBegin;
  if (!*q) PetscFunctionReturn(PETSC_SUCCESS);
  SGNArrayDestroy(&(*q)->storage);
  SGNArrayDestroy(&(*q)->work);
  PetscCall(PetscFree(*q));
  PetscFunctionReturn(PETSC_SUCCESS);
}

const SGNFit *SGNLowRankFit(SGNLowRank q)
{
  return &q->fit;
}

static void FillPsi(SGNLowRank q)
{
  SGNGrid grid = q->medium->grid;
  const PetscInt size = grid->line_size;
  PetscReal *f = q->work;

  for (PetscInt line = 0; line < grid->lines; line++) {
    const PetscReal *k[2];

    SGNModesMagnitudes(grid, line, k);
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
    for (size_t j = 0; j < (size_t)q->fit.rank; j++)
      for (size_t w = 0; w < (size_t)size; w++)
        q->psi[j * grid->modes + (size_t)line * size + w] = (float)f[(1 + j) * size + w];
  }
}

/* The lanes that start at a point. Depths are in units of the deepest, which keeps any user's units in range. */
static inline void FillPhi(SGNLowRank q, PetscInt first, const PetscReal eta[SGN_LANES])
{
  const SGNFit *fit = &q->fit;
  const PetscReal per_deepest = 1 / q->medium->eta_max;
  const float centre = (float)(fit->centre * sqrt(per_deepest)), stretch = (float)fit->stretch;
  PetscReal t[SGN_LANES];
  float scale[SGN_LANES];

#pragma omp simd
  for (int w = 0; w < SGN_LANES; w++) {
    const float depth = (float)(eta[w] * per_deepest), root_depth = sqrtf(depth),
                root = root_depth * q->root[first + w];

    t[w] = stretch * (root - centre) / (root + centre);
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

PetscErrorCode SGNLowRankUpdate(SGNLowRank q)
{
  SGNMedium medium = q->medium;
  SGNGrid grid = medium->grid;
  const PetscReal shortest = medium->eta_min * q->reach_min, longest = medium->eta_max * q->reach_max;

  PetscFunctionBegin;
  if (q->version == medium->version) PetscFunctionReturn(PETSC_SUCCESS);
  q->version = medium->version;
  if (shortest < q->fit.shortest || longest > q->fit.longest) {
    PetscCall(SGNFitCompute(shortest / MARGIN, longest * MARGIN, hypot(SGNModesTop(grid, 0), SGNModesTop(grid, 1)),
                            q->rank, &q->fit));
    FillPsi(q);
  }
  for (PetscInt i = 0; i < grid->points; i += SGN_LANES) {
    PetscReal last[SGN_LANES];
    const PetscReal *eta = medium->eta + i;

    if (i + SGN_LANES > grid->points) {
      for (int w = 0; w < SGN_LANES; w++) last[w] = eta[PetscMin(w, grid->points - i - 1)];
      eta = last;
    }
    FillPhi(q, i, eta);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

typedef struct {
  SGNLowRank q;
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

PetscErrorCode SGNLowRankApply(SGNLowRank q, const PetscReal r[], PetscReal z[])
{
  SGNGrid grid = q->medium->grid;
  const PetscReal units = PetscPowRealInt(q->medium->eta_max, 3); /* that FillPhi took out of Q Q^T */
  Fields fields = {.q = q, .r = r};

  PetscFunctionBegin;
  fields.z = z;
  PetscCall(SGNEventBegin(SGN_EVENT_Q));
  PetscCall(SGNPipelineConvolve(grid, q->fit.rank, q->psi, units, SplitKernel, JoinKernel, &fields));
  PetscCall(SGNEventEnd(SGN_EVENT_Q));
  PetscFunctionReturn(PETSC_SUCCESS);
}

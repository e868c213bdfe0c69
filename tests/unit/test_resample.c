/* The resampling of a bed, against closed forms and a quadrature, on seeded random patches. */
#include "scratch.h"

#include "bed/file_impl.h"

enum { NODES = 9, POINTS = 7, FINE_NODES = 4001 };

/* The patch's extension beyond the box, for a profile. */
static PetscReal Extended(const SGNBedPatch *patch, const SGNBox *box, PetscReal x)
{
  const PetscReal length = box->length[0], period = box->wall[0] ? 2 * length : length, *node = patch->node[0];
  const PetscReal folded = x - box->origin[0] - period * floor((x - box->origin[0]) / period);
  const PetscReal inside = box->origin[0] + (folded > length ? period - folded : folded);
  PetscInt k = 1;

  while (k < patch->n[0] - 1 && node[k] < inside) k++;
  return patch->depth[k - 1] +
         (patch->depth[k] - patch->depth[k - 1]) * (inside - node[k - 1]) / (node[k] - node[k - 1]);
}

static PetscErrorCode MatchesQuadrature(void)
{
  uint64_t seed = 7;

  PetscFunctionBegin;
  for (PetscInt trial = 0; trial < 20; trial++) {
    PetscReal node[NODES], depth[NODES], whole[POINTS], y = 0;

    for (PetscInt k = 0; k < NODES; k++) {
      node[k] = (k ? node[k - 1] : -3) + 0.1 + Uniform(&seed);
      depth[k] = k == NODES - 1 && trial % 2 ? depth[0] : 1 + Uniform(&seed);
    }
    const SGNBedPatch patch = {.n = {NODES, 1}, .node = {node, &y}, .depth = depth};
    const SGNBox box = {
        1, {POINTS, 1}, {node[NODES - 1] - node[0], 1}, {node[0], 0}, {trial % 2 ? PETSC_FALSE : PETSC_TRUE}};
    const PetscReal sigma = 0.02 * pow(200, Uniform(&seed)), step = 1e-3;
    PetscCall(SGNBedPatchResample(&patch, &box, (PetscReal[]){sigma, sigma}, whole));
    for (PetscInt i = 0; i < POINTS; i++) {
      PetscReal sum = 0;

      for (PetscInt k = -7000; k <= 7000; k++) {
        const PetscReal z = step * (PetscReal)k;

        sum += step * exp(-z * z / 2) / sqrt(2 * PETSC_PI) *
               Extended(&patch, &box, SGNBoxCoordinate(&box, 0, i) + sigma * z);
      }
      ExpectBelow(fabs(whole[i] - sum), 1e-5);
    }
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A Gaussian multiplies cos(k x) by exp(-k^2 sigma^2 / 2). The short wave has the grid's own spacing: sampled before
 * it was smoothed, it would add a constant. */
static PetscErrorCode DampsWavesAndDoesNotAlias(void)
{
  const SGNBox box = {1, {32, 1}, {2 * PETSC_PI, 1}, {0, 0}, {PETSC_FALSE}};
  const PetscReal sigma = SGNBoxSpacing(&box, 0);
  PetscReal node[FINE_NODES], depth[FINE_NODES], whole[32], y = 0;

  PetscFunctionBegin;
  for (PetscInt k = 0; k < FINE_NODES; k++) {
    node[k] = box.length[0] * (PetscReal)k / (FINE_NODES - 1);
    depth[k] = 3 + cos(2 * node[k]) + cos(32 * node[k]);
  }
  PetscCall(SGNBedPatchResample(&(SGNBedPatch){.n = {FINE_NODES, 1}, .node = {node, &y}, .depth = depth}, &box,
                                (PetscReal[]){sigma, sigma}, whole));
  for (PetscInt i = 0; i < 32; i++)
    ExpectBelow(fabs(whole[i] - 3 - exp(-2 * sigma * sigma) * cos(2 * SGNBoxCoordinate(&box, 0, i))), 1e-6);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The result for f(x) g(y) is the product of the results for f and for g. */
static PetscErrorCode AxesSeparate(void)
{
  const SGNBox box = {2, {POINTS, 4}, {NODES - 1, 4}, {0, 0}, {PETSC_FALSE, PETSC_TRUE}};
  const PetscReal sigma[2] = {0.7, 1.3};
  PetscReal node[NODES], factor[2][NODES], depth[NODES * 5], line[2][POINTS], whole[POINTS * 4];
  uint64_t seed = 3;

  PetscFunctionBegin;
  for (PetscInt k = 0; k < NODES; k++) {
    node[k] = (PetscReal)k;
    for (PetscInt a = 0; a < 2; a++) factor[a][k] = 1 + Uniform(&seed);
  }
  for (PetscInt k = 0; k < NODES * 5; k++) depth[k] = factor[0][k % NODES] * factor[1][k / NODES];
  for (PetscInt a = 0; a < 2; a++)
    PetscCall(SGNBedPatchResample(&(SGNBedPatch){.n = {a ? 5 : NODES, 1}, .node = {node, node}, .depth = factor[a]},
                                  &(SGNBox){1, {box.n[a], 1}, {box.length[a], 1}, {0, 0}, {box.wall[a]}},
                                  (PetscReal[]){sigma[a], 0}, line[a]));
  PetscCall(
      SGNBedPatchResample(&(SGNBedPatch){.n = {NODES, 5}, .node = {node, node}, .depth = depth}, &box, sigma, whole));
  for (PetscInt k = 0; k < POINTS * 4; k++)
    ExpectBelow(fabs(whole[k] - line[0][k % POINTS] * line[1][k / POINTS]), 1e-13);
  PetscFunctionReturn(PETSC_SUCCESS);
}

TEST_MAIN(TEST(MatchesQuadrature), TEST(DampsWavesAndDoesNotAlias), TEST(AxesSeparate))

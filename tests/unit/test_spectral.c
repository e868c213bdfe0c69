/* Transforms, derivatives and interpolation against trigonometric functions. */
#include "boxes.h"
#include "harness.h"

#include "base/arrays.h"
#include "spectral/modes.h"
#include "spectral/pipeline.h"
#include "spectral/probe.h"

enum { SIZE = 1024 };

static PetscInt Parities(SGNGrid grid)
{
  return 2 * grid->box.dim;
}

static PetscErrorCode CheckOrthonormal(SGNGrid grid)
{
  PetscReal field[SIZE], modes[SIZE], back[SIZE], again[SIZE];

  PetscFunctionBegin;
  for (PetscInt parity = 0; parity < Parities(grid); parity++) {
    FillNoise(grid->points, grid->first_row, field);
    PetscCall(SGNGridForward(grid, parity, field, modes));
    PetscCall(SGNGridInverse(grid, parity, modes, back));
    ExpectBelow(Distance(grid->points, field, back), 1e-14);
    PetscReal gap = SGNDot(grid->points, field, field) - SGNDot(grid->modes, modes, modes);
    PetscCall(SGNReduce(grid->comm, MPI_SUM, 1, &gap));
    ExpectBelow(fabs(gap), 1e-12);

    FillNoise(grid->modes, 1, modes);
    PetscCall(SGNGridInverse(grid, parity, modes, back));
    PetscCall(SGNGridForward(grid, parity, back, again));
    SGNModesProject(grid, parity, modes);
    ExpectBelow(Distance(grid->modes, modes, again), 1e-14);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode TransformsAreOrthonormal(void)
{
  return ForEachGrid(1, CheckOrthonormal);
}

static void Load(const void *field, const SGNBlock *block)
{
  for (PetscInt i = 0; i < block->count; i++) block->out[0][i] = ((const PetscReal *)field)[block->first + i];
}

static PetscErrorCode CheckDerivatives(SGNGrid grid)
{
  PetscFunctionBegin;
  for (PetscInt parity = 0; parity < Parities(grid); parity++)
    for (PetscInt axis = 0; axis < grid->box.dim; axis++) {
      PetscReal field[SIZE] = {0}, exact[SIZE] = {0}, derivative[SIZE], modes[SIZE] = {0};
      const PetscInt high[2] = {grid->box.wall[0] ? grid->box.n[0] - 1 : (grid->box.n[0] - 1) / 2,
                                grid->box.wall[1] ? grid->box.n[1] - 1 : (grid->box.n[1] - 1) / 2};
      SGNPipeline truncated = {.write_band = PETSC_TRUE};

      AddWave(grid, parity, 2, 3, SGN_VALUE, 1, field);
      AddWave(grid, parity, high[0], high[1], SGN_VALUE, 1, field);
      AddWave(grid, parity, 2, 3, axis, 1, exact);
      SGNPipelineWrite(&truncated, 0, parity, axis, 1, modes);
      PetscCall(SGNPipelineRun(grid, &truncated, Load, field));
      PetscCall(SGNGridInverse(grid, parity ^ SGNOdd(axis), modes, derivative));
      ExpectBelow(Distance(grid->points, derivative, exact), 1e-12);

      AddWave(grid, parity, high[0], high[1], axis, 1, exact);
      PetscCall(SGNGridDerivative(grid, parity, axis, field, derivative));
      ExpectBelow(Distance(grid->points, derivative, exact), 1e-12);
    }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode DerivativesAreExactAndTruncationDropsHighModes(void)
{
  return ForEachGrid(1, CheckDerivatives);
}

static void Laplacian(const void *context, const SGNBlock *block)
{
  for (PetscInt i = 0; i < block->count; i++) {
    block->out[0][i] = block->in[0][i];
    block->out[1][i] = block->in[1][i];
    block->out[2][i] = 0;
  }
}

static PetscErrorCode CheckFlux(SGNGrid grid)
{
  PetscReal field[SIZE], result[SIZE], exact[SIZE] = {0}, first[SIZE], second[SIZE];

  PetscFunctionBegin;
  FillNoise(grid->points, grid->first_row, field);
  PetscCall(SGNGridFlux(grid, (SGNFlux){SGN_FLUX_BOTH, .p = field, .result = result}, Laplacian, NULL));
  for (PetscInt axis = 0; axis < grid->box.dim; axis++) {
    PetscCall(SGNGridDerivative(grid, SGN_EVEN, axis, field, first));
    PetscCall(SGNGridDerivative(grid, SGNOdd(axis), axis, first, second));
    for (PetscInt i = 0; i < grid->points; i++) exact[i] += second[i];
  }
  ExpectBelow(Distance(grid->points, result, exact), 1e-12);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode OneAxisDerivativesMatchFullTransforms(void)
{
  return ForEachGrid(1, CheckFlux);
}

static PetscErrorCode CheckProbe(SGNGrid grid)
{
  const PetscReal x[] = {-1.234, 4.9}, y[] = {3.01, 6.789};
  PetscReal field[SIZE] = {0}, modes[SIZE], values[2];
  SGNProbe probe;

  PetscFunctionBegin;
  const PetscInt waves[3][2] = {{0, 0}, {5, 2}, {grid->box.n[0] / (grid->box.wall[0] ? 2 : 4), 6}};
  for (int j = 0; j < 3; j++) AddWave(grid, SGN_EVEN, waves[j][0], waves[j][1], SGN_VALUE, 1, field);
  PetscCall(SGNGridForward(grid, SGN_EVEN, field, modes));
  PetscCall(SGNProbeCreate(grid, 2, x, y, &probe));
  PetscCall(SGNProbeEvaluate(probe, modes, values));
  PetscCall(SGNProbeDestroy(&probe));
  for (int i = 0; i < 2; i++) {
    for (int j = 0; j < 3; j++) values[i] -= Wave(&grid->box, SGN_EVEN, waves[j], SGN_VALUE, (PetscReal[]){x[i], y[i]});
    ExpectBelow(fabs(values[i]), 1e-13);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ProbesInterpolateExactly(void)
{
  return ForEachGrid(1, CheckProbe);
}

TEST_MAIN(TEST(TransformsAreOrthonormal), TEST(DerivativesAreExactAndTruncationDropsHighModes),
          TEST(OneAxisDerivativesMatchFullTransforms), TEST(ProbesInterpolateExactly))

/* Spectral resampling of lines keeps the modes that both grids hold, the Nyquist modes too, and drops the rest. */
#include "harness.h"

#include "spectral/resample.h"

enum { MOST = 12 };

/* The sum of the modes up to `top` at point i of n, on an axis of length 1. */
static PetscReal Line(SGNLineKind kind, PetscInt top, PetscBool top_has_sine, PetscInt i, PetscInt n)
{
  const PetscReal x = ((PetscReal)i + (kind == SGN_LINE_PERIODIC ? 0 : 0.5)) / (PetscReal)n;
  PetscReal sum = 0;

  for (PetscInt k = 0; k <= top; k++) {
    const PetscReal angle = PETSC_PI * (PetscReal)k * x, weight = 1 / (1 + (PetscReal)k);

    if (kind == SGN_LINE_EVEN) sum += weight * cos(angle);
    else if (kind == SGN_LINE_ODD) sum += weight * sin(angle);
    else sum += weight * (cos(2 * angle) + (k < top || top_has_sine ? sin(2 * angle) / 2 : 0));
  }
  return sum;
}

static PetscReal LineOfGrid(SGNLineKind kind, PetscInt holder, PetscInt i, PetscInt n)
{
  const PetscInt top[] = {holder / 2, holder - 1, holder};

  return Line(kind, top[kind], (PetscBool)(holder % 2), i, n);
}

static PetscErrorCode EveryPairOfSizes(void)
{
  PetscReal in[MOST], out[MOST];

  PetscFunctionBegin;
  for (SGNLineKind kind = SGN_LINE_PERIODIC; kind <= SGN_LINE_ODD; kind++) {
    for (PetscInt pair = 0; pair < MOST * MOST; pair++) {
      const PetscInt from = 1 + pair / MOST, to = 1 + pair % MOST;
      SGNResampler resampler;

      for (PetscInt i = 0; i < from; i++) in[i] = LineOfGrid(kind, from, i, from);
      PetscCall(SGNResamplerCreate(kind, from, to, &resampler));
      SGNResamplerApply(resampler, in, out);
      PetscCall(SGNResamplerDestroy(&resampler));
      for (PetscInt i = 0; i < to; i++) ExpectBelow(fabs(out[i] - LineOfGrid(kind, PetscMin(from, to), i, to)), 1e-13);
    }
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

TEST_MAIN(TEST(EveryPairOfSizes))

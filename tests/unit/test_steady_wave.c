/* The steady wave against the equations themselves, which it is not computed from. */
#include "harness.h"

#include "terms/wavemaker/steady.h"

enum { SAMPLES = 1000 };

/* In the wave's frame V_t + B_x = 0 makes B - c V constant. */
static PetscErrorCode Check(PetscReal a, PetscReal height, PetscReal period)
{
  const PetscReal g = 9.81, h = 2;
  PetscReal least = INFINITY, greatest = -INFINITY, mean = 0, z[3], crest[3];
  SGNSteadyWave wave;

  PetscFunctionBegin;
  assert_true(SGNSteadyWaveFind(g, a, h, height, period, &wave));
  for (int i = 0; i < SAMPLES; i++) {
    SGNSteadyWaveSurface(&wave, 2 * PETSC_PI * i / SAMPLES, z);
    const PetscReal eta = h + z[0], u = wave.speed - wave.flux / eta, ux = wave.flux * z[1] / (eta * eta);
    const PetscReal uxx = wave.flux * (z[2] / (eta * eta) - 2 * z[1] * z[1] / pow(eta, 3));
    const PetscReal V = u - a * (3 * eta * eta * z[1] * ux + pow(eta, 3) * uxx) / (3 * eta);
    const PetscReal B = g * z[0] + u * V - u * u / 2 - a * PetscSqr(eta * ux) / 2 +
                        (a - 1) * g / 3 * (eta * z[1] * z[1] - 2 * eta * z[1] * z[1] - eta * eta * z[2]);

    least = PetscMin(least, B - wave.speed * V);
    greatest = PetscMax(greatest, B - wave.speed * V);
    mean += eta * u / SAMPLES;
  }
  SGNSteadyWaveSurface(&wave, 0, crest);
  SGNSteadyWaveSurface(&wave, PETSC_PI, z);
  ExpectBelow((greatest - least) / (g * height), 1e-6);
  ExpectBelow(fabs(mean) / height, 1e-6);
  ExpectBelow(fabs((crest[0] - z[0]) / height - 1), 1e-7);
  ExpectBelow(fabs(wave.k * wave.speed * period / (2 * PETSC_PI) - 1), 1e-8);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode WavesSolveTheEquations(void)
{
  static const PetscReal dispersions[] = {1, 1.159, 1.4},
                         waves[][2] = {{1e-6, 4}, {0.2, 2}, {0.5, 4.5}, {0.5, 40}, {1, 9}};

  PetscFunctionBegin;
  for (int i = 0; i < 3; i++)
    for (int j = 0; j < 5; j++) PetscCall(Check(dispersions[i], waves[j][0], waves[j][1]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

TEST_MAIN(TEST(WavesSolveTheEquations))

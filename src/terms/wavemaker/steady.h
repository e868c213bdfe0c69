/* The model's own periodic wave of permanent form over a level bed. Its mean elevation is 0, and so is its mean eta u.
 */
#ifndef SGN_STEADY_H
#define SGN_STEADY_H

#include "base/base.h"

enum { SGN_STEADY_HARMONICS = 256 };

/* zeta = sum_n amplitude[n] cos(n k (x - speed t)), for n up to harmonics, and u = speed - flux / (depth + zeta) */
typedef struct {
  PetscInt harmonics;
  PetscReal k, speed, flux, amplitude[SGN_STEADY_HARMONICS + 1];
} SGNSteadyWave;

/* False if the model has no such wave. */
PetscBool SGNSteadyWaveFind(PetscReal gravity, PetscReal dispersion, PetscReal depth, PetscReal height,
                            PetscReal period, SGNSteadyWave *wave);

/* zeta and its first two derivatives along x, at the phase k (x - speed t). */
void SGNSteadyWaveSurface(const SGNSteadyWave *wave, PetscReal phase, PetscReal zeta[3]);

#endif

/* The profiles along x of the sources that raise the waves. They go with a relaxation of zeta and V at the rate gamma.
 */
#ifndef SGN_PROFILES_H
#define SGN_PROFILES_H

#include "terms/wavemaker/steady.h"
#include "terms/wavemaker/zone.h"

#include <complex.h>

/* The mass and the two forces at x, for the linear wave zeta = Re exp(i (kx (x - x1) + ky y - omega t)) at
 * t = y = 0. */
void SGNProfileOfLinearWave(const SGNZone *zone, PetscReal omega, PetscReal ky, PetscReal x, PetscReal gamma,
                            double complex sources[3]);

/* What a long wave's own height adds to the mass and the force at x: multiples of the square of the free wave's zeta,
 * and of that square's slope. */
typedef struct {
  PetscReal square[2], slope[2];
} SGNHeightProfile;

SGNHeightProfile SGNProfileOfHeight(const SGNZone *zone, PetscReal x, PetscReal gamma);

/* The mass and the force at x are Re sum_n sources[n] exp(-i n omega t), for a crest that is at x1 at t = 0. */
void SGNProfileOfSteadyWave(const SGNZone *zone, const SGNSteadyWave *wave, PetscReal x, PetscReal gamma,
                            PetscInt count, double complex sources[][2]);

#endif

/* A record as even samples of a signal that is 0 before and after them. */
#ifndef SGN_SAMPLES_H
#define SGN_SAMPLES_H

#include "terms/wavemaker/wavemaker.h"

typedef struct {
  PetscInt count;
  PetscReal start, interval, *zeta;
} SGNSamples;

/* An evenly spaced record keeps its samples. Any other is interpolated, finely enough to keep what its closest rows
 * hold of the angular frequencies up to top. The caller frees zeta. */
PetscErrorCode SGNSamplesCreate(const SGNWaveRecord *record, PetscReal top, SGNSamples *samples);

/* Makes the signal rise after `begin`, and fall before its end, over the time `ramp`. */
void SGNSamplesFade(SGNSamples *samples, PetscReal begin, PetscReal ramp);

/* Continues the signal to rest beyond both ends, smoothly enough that leaving out the frequencies above top does not
 * round off the ends themselves. Each continuation lasts `lead`. */
PetscErrorCode SGNSamplesContinue(SGNSamples *samples, PetscReal top, PetscReal *lead);

#endif

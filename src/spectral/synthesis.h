/* Many Fourier series along one axis, summed at even points by one rank alone. */
#ifndef SGN_SYNTHESIS_H
#define SGN_SYNTHESIS_H

#include "base/base.h"

#include <complex.h>

typedef struct _n_SGNSynthesis *SGNSynthesis;

/* For `count` series, at `points` points over their period. */
PetscErrorCode SGNSynthesisCreate(PetscInt points, PetscInt count, SGNSynthesis *synthesis);
PetscErrorCode SGNSynthesisDestroy(SGNSynthesis *synthesis);

/* Returns the coefficients, all 0: `count` of them for each mode m from 0 up to, but not including, points / 2. */
double complex *SGNSynthesisStart(SGNSynthesis synthesis);

/* Returns `count` values for each point p: Re sum_m coefficient_m exp(2 pi i m p / points). */
const PetscReal *SGNSynthesisSum(SGNSynthesis synthesis);

#endif

/* Spectral interpolation of whole lines between two grids on the same axis. It does not communicate. */
#ifndef SGN_RESAMPLE_H
#define SGN_RESAMPLE_H

#include "base/base.h"

/* Between walls the points are cell centres, and a line is even or odd in the walls. */
typedef enum { SGN_LINE_PERIODIC, SGN_LINE_EVEN, SGN_LINE_ODD } SGNLineKind;

typedef struct _n_SGNResampler *SGNResampler;

PetscErrorCode SGNResamplerCreate(SGNLineKind kind, PetscInt from, PetscInt to, SGNResampler *resampler);
PetscErrorCode SGNResamplerDestroy(SGNResampler *resampler);

/* Modes that the new grid lacks are dropped, so nothing aliases. */
void SGNResamplerApply(SGNResampler resampler, const PetscReal in[], PetscReal out[]);

#endif

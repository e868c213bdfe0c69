/* Spectral interpolation of a field at fixed points, on or off the grid. */
#ifndef SGN_PROBE_H
#define SGN_PROBE_H

#include "spectral/grid.h"

typedef struct _n_SGNProbe *SGNProbe;

/* For the modes of an even field. y is not read in 1D. */
PetscErrorCode SGNProbeCreate(SGNGrid grid, PetscInt count, const PetscReal x[], const PetscReal y[], SGNProbe *probe);
PetscErrorCode SGNProbeDestroy(SGNProbe *probe);

/* Collective; every rank gets all the values. */
PetscErrorCode SGNProbeEvaluate(SGNProbe probe, const PetscReal modes[], PetscReal values[]);

/* The same two calls for the grid values of a field of any parity. */
PetscErrorCode SGNProbeCreateForValues(SGNGrid grid, SGNParity parity, PetscInt count, const PetscReal x[],
                                       const PetscReal y[], SGNProbe *probe);
PetscErrorCode SGNProbeEvaluateValues(SGNProbe probe, const PetscReal field[], PetscReal values[]);

/* The bytes that a probe of so many points takes, on one rank. */
PetscReal SGNProbeMemory(const SGNBox *box, PetscInt count);

#endif

/* A probe for many points, at a cost of O(N log N + points). Private to this folder; the calls are as in probe.h. */
#ifndef SGN_PROBE_REFINED_H
#define SGN_PROBE_REFINED_H

#include "spectral/grid.h"

typedef struct _n_SGNRefinedProbe *SGNRefinedProbe;

PetscErrorCode SGNRefinedProbeCreate(SGNGrid grid, SGNParity parity, PetscInt count, const PetscReal x[],
                                     const PetscReal y[], SGNRefinedProbe *probe);
PetscErrorCode SGNRefinedProbeDestroy(SGNRefinedProbe *probe);
PetscErrorCode SGNRefinedProbeEvaluate(SGNRefinedProbe probe, const PetscReal modes[], PetscReal values[]);
PetscErrorCode SGNRefinedProbeEvaluateValues(SGNRefinedProbe probe, const PetscReal field[], PetscReal values[]);
PetscReal SGNRefinedProbeMemory(const SGNBox *box, PetscInt count);

#endif

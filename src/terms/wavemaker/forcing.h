/* The sources of all the waves together, in the columns where the envelope rises. Not collective. */
#ifndef SGN_FORCING_H
#define SGN_FORCING_H

#include "model/source.h"
#include "terms/wavemaker/waves.h"

typedef struct _n_SGNForcing *SGNForcing;

/* gamma is the relaxation rate in each of those columns. The forcing points to the zone and the waves. */
PetscErrorCode SGNForcingCreate(const SGNZone *zone, const SGNWaves *waves, const PetscReal gamma[],
                                SGNForcing *forcing);
PetscErrorCode SGNForcingDestroy(SGNForcing *forcing);

/* first_row is the box's row that is this rank's first. */
void SGNForcingAdd(SGNForcing forcing, PetscInt first_row, const SGNSourceBlock *block);

#endif

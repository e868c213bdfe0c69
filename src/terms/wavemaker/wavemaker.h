/* The wavemaker: a zone that absorbs like a sponge, and in which sources raise the waves asked for. */
#ifndef SGN_WAVEMAKER_H
#define SGN_WAVEMAKER_H

#include "model/source.h"
#include "terms/wavemaker/zone.h"

extern const SGNOption SGNWavemakerOptions[];

typedef struct _n_SGNWavemaker *SGNWavemaker;

/* Collective. The wavemaker is NULL if the options ask for none. */
PetscErrorCode SGNWavemakerCreate(SGNSettings settings, SGNWater water, const SGNSponges *sponges,
                                  const SGNWaveRecord *record, SGNWavemaker *maker);
PetscErrorCode SGNWavemakerDestroy(SGNWavemaker *maker);

/* Adds the zone's relaxation rate to a field. The sources are right only together with that damping. */
void SGNWavemakerAddRate(SGNWavemaker maker, PetscReal rate[]);
void SGNWavemakerAdd(SGNWavemaker maker, const SGNSourceBlock *block);

/* Adds to the initial zeta and u_1 the part of a record that is already on its way to x1, or passing it. Without this
 * the record's first moments are not reproduced. Other waves add nothing. */
PetscErrorCode SGNWavemakerAddInitial(SGNWavemaker maker, PetscReal zeta[], PetscReal u[]);

SGNSourceScales SGNWavemakerGetScales(SGNWavemaker maker);
PetscErrorCode SGNWavemakerView(SGNWavemaker maker, PetscViewer viewer);

#endif

/* The model's grid values, and the rates of the two forms from them. Private to this folder. */
#ifndef SGN_RATES_H
#define SGN_RATES_H

#include "model/model.h"
#include "spectral/pipeline.h"

/* Sets all grid values but the velocity's, and the water. */
PetscErrorCode SGNLoadGridValues(SGNModel model, Vec state);

PetscErrorCode SGNSpectralInvariants(SGNModel model, PetscReal sums[4]);

/* to = from + sign (eta V - G u), for vectors of grid values over a moving bed. */
PetscErrorCode SGNAddBedMomentum(SGNModel model, PetscReal sign, const PetscReal from[], PetscReal to[]);

/* dispersive is the part of the potential that a_d > 1 adds, or NULL. */
PetscErrorCode SGNHamiltonianRate(SGNModel model, const PetscReal dispersive[], PetscReal rate[]);
PetscErrorCode SGNMomentumRate(SGNModel model, const PetscReal dispersive[], PetscReal rate[]);

/* Sets mass, and adds to force, the sources' share of eta_t and V_t on a block. Returns V there. */
SGNPair SGNSourcesAdd(SGNModel model, const SGNBlock *block, PetscReal mass[], PetscReal *const force[2]);

#endif

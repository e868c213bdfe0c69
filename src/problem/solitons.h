/* Exact solitary waves as parts of an initial state. */
#ifndef SGN_SOLITONS_H
#define SGN_SOLITONS_H

#include "base/settings.h"
#include "bed/frame.h"
#include "water/water.h"

/* Collective. Adds the waves of the -sgn_soliton_ options to the field zeta and to the dim components of u. */
PetscErrorCode SGNSolitonsAdd(SGNSettings settings, SGNWater water, const SGNFrame *frame, PetscReal gravity,
                              PetscReal zeta[], PetscReal u[]);

#endif

/* Kajiura's filter: the rise of the surface that a rise of the bed makes in real water. */
#ifndef SGN_KAJIURA_H
#define SGN_KAJIURA_H

#include "spectral/grid.h"

/* Collective. Gives the surface's rise less the bed's. Over a flat bed the surface rises by 1 / cosh(k h) of each mode.
 * Over any bed the spread has no volume, and is 0 for a uniform uplift and where the depth is not positive. */
PetscErrorCode SGNKajiuraSpread(SGNGrid grid, const PetscReal depth[], const PetscReal uplift[], PetscReal spread[]);

#endif

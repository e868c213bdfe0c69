/* An initial state from a NetCDF file. */
#ifndef SGN_INITIAL_FILE_H
#define SGN_INITIAL_FILE_H

#include "base/settings.h"
#include "bed/frame.h"
#include "spectral/grid.h"

extern const SGNOption SGNInitialFileOptions[];

/* Collective. If -sgn_initial_file is given, interpolates its state to the grid and adds it to the field zeta and to
 * the dim components of u. */
PetscErrorCode SGNInitialFileAdd(SGNSettings settings, SGNGrid grid, const SGNFrame *frame, PetscReal zeta[],
                                 PetscReal u[]);

#endif

/* An initial state from a NetCDF file. */
#ifndef SGN_INITIAL_FILE_H
#define SGN_INITIAL_FILE_H

#include "base/settings.h"
#include "bed/bed.h"
#include "bed/frame.h"

extern const SGNOption SGNInitialFileOptions[];

/* Collective. If -sgn_initial_file is given, interpolates its state to the grid and adds it to the field zeta and to
 * the dim components of u. With may_dry a missing value leaves the bed dry; without, it is refused. */
PetscErrorCode SGNInitialFileAdd(SGNSettings settings, SGNBed bed, const SGNFrame *frame, PetscBool may_dry,
                                 PetscReal zeta[], PetscReal u[]);

#endif

/* A whole bed on one rank, linear between the nodes of a rectilinear grid. Nothing here communicates. */
#ifndef SGN_BED_PATCH_H
#define SGN_BED_PATCH_H

#include "base/arrays.h"
#include "base/box.h"

/* A profile has n[1] = 1. */
typedef struct {
  PetscInt n[2];
  PetscReal *node[2], *depth;
  PetscBool blended[2][2]; /* for each end of each axis: its node mixes the file's opposite edges */
} SGNBedPatch;

PetscErrorCode SGNBedPatchDestroy(SGNBedPatch *patch);

/* The patch, mirrored at walls or repeated, convolved with a Gaussian along each axis, at the box's points. With a
 * standard deviation of 0 this is linear interpolation. The outer nodes must be the box's ends. */
PetscErrorCode SGNBedPatchResample(const SGNBedPatch *patch, const SGNBox *box, const PetscReal sigma[2],
                                   PetscReal whole[]);

/* Warns if the bed, deepened to min_depth, jumps across a periodic edge by more than the part `slight` of the depth. */
PetscErrorCode SGNBedPatchWarnOfJumps(const SGNBedPatch *patch, const SGNBox *box, PetscReal min_depth,
                                      PetscReal slight);

#endif

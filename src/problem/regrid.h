/* Interpolation of a whole field from a file's points to the box's, one axis at a time. It does not communicate. */
#ifndef SGN_REGRID_H
#define SGN_REGRID_H

#include "base/box.h"

/* Whether ascending points reach to within one of their spacings of the box's first and last points. */
PetscBool SGNRegridCovers(const SGNBox *box, PetscInt axis, PetscInt count, const PetscReal points[]);

/* Whether a position is within one spacing of the points, as far as values are continued. */
PetscBool SGNRegridReaches(PetscInt count, const PetscReal points[], PetscReal position);

/* The cubic through the four nearest points, as weights. It has no width where the points do not reach. */
typedef struct {
  PetscInt first, width;
  PetscReal weight[4];
} SGNStencil;
SGNStencil SGNRegridStencil(PetscInt count, const PetscReal points[], PetscReal position);

/* Turns an array round so that it starts with the value at `first`. */
void SGNRotate(PetscInt count, PetscInt first, PetscReal values[]);

/* Replaces *field, of n[0] * n[1] values with x running fastest, by a new array that has the box's points along one
 * axis, and updates n. odd says that the field changes sign in that axis's walls. A single point is repeated, and the
 * field is 0 where the points do not reach. */
PetscErrorCode SGNRegridAxis(const SGNBox *box, PetscInt axis, const PetscReal points[], PetscBool odd, PetscInt n[2],
                             PetscReal **field);

#endif

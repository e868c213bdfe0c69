/* The rectangle and its grid points. A 1D box has n[1] = 1, length[1] = 1 and origin[1] = 0. */
#ifndef SGN_BOX_H
#define SGN_BOX_H

#include "base/base.h"

typedef struct {
  PetscInt dim, n[2];
  PetscReal length[2], origin[2];
  PetscBool wall[2];
} SGNBox;

static inline PetscReal SGNBoxSpacing(const SGNBox *box, PetscInt axis)
{
  return box->length[axis] / (PetscReal)box->n[axis];
}

/* Periodic points start at the origin; points between walls are cell centres. */
static inline PetscReal SGNBoxCoordinate(const SGNBox *box, PetscInt axis, PetscInt index)
{
  const PetscReal cells = (PetscReal)index + (box->wall[axis] ? 0.5 : 0);

  return box->origin[axis] + cells * box->length[axis] / (PetscReal)box->n[axis];
}

#endif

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

/* The digits that place a point to about a millionth of the box. On a map, the box may lie far from 0. */
static inline int SGNBoxDigits(const SGNBox *box)
{
  const PetscReal offset = fmax(fabs(box->origin[0]) / box->length[0], fabs(box->origin[1]) / box->length[1]);

  return 6 + (int)log10(PetscClipInterval(offset, 1, 1e9));
}

/* "x = 1" or "x = 1, y = 2", for a message. */
enum { SGN_PLACE_SIZE = 64 };
static inline const char *SGNBoxNamePlace(const SGNBox *box, const PetscReal position[2], char place[SGN_PLACE_SIZE])
{
  const int digits = SGNBoxDigits(box);

  if (box->dim == 1) (void)snprintf(place, SGN_PLACE_SIZE, "x = %.*g", digits, position[0]);
  else (void)snprintf(place, SGN_PLACE_SIZE, "x = %.*g, y = %.*g", digits, position[0], digits, position[1]);
  return place;
}

#endif

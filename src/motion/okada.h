/* The vertical displacement of an elastic half-space's surface by slip on a rectangle, with Poisson's ratio 1/4.
 * Y. Okada, Bull. Seismol. Soc. Am. 75, 1135 (1985). */
#ifndef SGN_OKADA_H
#define SGN_OKADA_H

#include "base/base.h"

/* In Okada's frame the lower edge runs from x = 0 to length along y = 0, and the rectangle rises towards +y. */
typedef struct {
  PetscReal length, width, depth; /* of the lower edge; the upper edge must be below the surface, however little */
  PetscReal sin_dip, cos_dip;
  PetscReal strike_slip, dip_slip, opening; /* positive if left-lateral, and if a thrust */
} SGNRectangle;

PetscReal SGNOkadaUplift(const SGNRectangle *rectangle, PetscReal x, PetscReal y);

#endif

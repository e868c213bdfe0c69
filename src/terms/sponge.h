/* Sponge layers along the edges of the box. */
#ifndef SGN_SPONGE_H
#define SGN_SPONGE_H

#include "base/settings.h"
#include "water/water.h"

typedef struct {
  const SGNBox *box;
  PetscReal gravity;
  PetscReal width[2][2]; /* for each axis, at its low and its high end */
} SGNSponges;

PetscErrorCode SGNSpongesRead(SGNSettings settings, const SGNBox *box, PetscReal gravity, SGNSponges *sponges);

/* The relaxation rate of one axis's layers, at a coordinate along it and in water of this depth. */
PetscReal SGNSpongesRate(const SGNSponges *sponges, PetscInt axis, PetscReal coordinate, PetscReal depth);

#endif

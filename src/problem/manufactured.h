/* The paper's manufactured solution, h = 2 + sin(2 pi x), eta = 2 + sin(2 pi x) sin(10 t), u = cos(2 pi x) cos(10 t),
 * on a periodic box of length 1. */
#ifndef SGN_MANUFACTURED_H
#define SGN_MANUFACTURED_H

#include "model/source.h"
#include "spectral/grid.h"

typedef struct _n_SGNManufactured *SGNManufactured;

/* Refuses a box or a dispersion for which the forcing does not hold. */
PetscErrorCode SGNManufacturedCreate(SGNGrid grid, PetscReal gravity, PetscReal dispersion,
                                     SGNManufactured *manufactured);
PetscErrorCode SGNManufacturedDestroy(SGNManufactured *manufactured);

/* Fills the fields that are not NULL with the exact solution. */
void SGNManufacturedSolution(SGNManufactured manufactured, PetscReal time, PetscReal depth[], PetscReal zeta[],
                             PetscReal u[]);

SGNSource SGNManufacturedSource(SGNManufactured manufactured);

#endif

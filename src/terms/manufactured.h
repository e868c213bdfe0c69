/* The paper's manufactured solution, h = 2 + sin(2 pi x), eta = 2 + sin(2 pi x) sin(10 t), u = cos(2 pi x) cos(10 t),
 * on a periodic box of length 1. */
#ifndef SGN_MANUFACTURED_H
#define SGN_MANUFACTURED_H

#include "spectral/grid.h"

/* Fills the fields that are not NULL with the exact solution. */
void SGNManufacturedSolution(SGNGrid grid, PetscReal time, PetscReal depth[], PetscReal zeta[], PetscReal u[]);

#endif

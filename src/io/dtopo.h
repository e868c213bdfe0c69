/* GeoClaw's files of a moving bed. Type 1 is a table of t, x, y and the uplift. Types 2 and 3 have a header of nine
 * lines, and then each time's rows from north to south. Not collective. */
#ifndef SGN_DTOPO_H
#define SGN_DTOPO_H

#include "io/coordinates.h"

typedef struct {
  SGNLattice lattice;
  PetscInt count;
  PetscReal *times, *values; /* a field for each time, with x running fastest and y ascending */
} SGNDtopo;

/* Destroy it after an error too. */
PetscErrorCode SGNDtopoRead(const char path[], SGNDtopo *dtopo);
PetscErrorCode SGNDtopoDestroy(SGNDtopo *dtopo);

void SGNDtopoWindow(const SGNDtopo *dtopo, PetscInt record, const PetscInt start[2], const PetscInt count[2],
                    PetscReal values[]);

#endif

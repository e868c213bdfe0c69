/* S in finite differences, as an AIJ matrix for PETSc's own preconditioners. It is the matrix of the form
 *
 *   sum over points of  p^2 / C + mean over sides of (b p - D p) . M^-1 (b p - D p)
 *
 * where D is a gradient by one-sided differences: to the left or right in 1D, and into each quadrant in 2D. So it is
 * symmetric and positive definite on any bed, and of second order, with 3 or 9 entries a row. A wall mirrors p. */
#ifndef SGN_DIFFERENCES_H
#define SGN_DIFFERENCES_H

#include "water/water.h"

#include <petscmat.h>

typedef struct _n_SGNDifferences {
  SGNWater water;
  Mat matrix;
  PetscReal *entries;                    /* each point's share, in the order that the matrix was given */
  PetscInt64 water_version, bed_version; /* that the matrix holds */
} * SGNDifferences;

/* Collective. Assembles the matrix for the present water. */
PetscErrorCode SGNDifferencesCreate(SGNWater water, const char prefix[], SGNDifferences *differences);
PetscErrorCode SGNDifferencesDestroy(SGNDifferences *differences);

/* Collective. Assembles it again if the water has changed. */
PetscErrorCode SGNDifferencesUpdate(SGNDifferences differences);

#endif

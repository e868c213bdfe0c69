/* Every eigenvalue of G u = lambda A u, from the assembled matrices. */
#ifndef SGN_DENSE_H
#define SGN_DENSE_H

#include "base/base.h"

#include <petscmat.h>

/* The work grows as the cube of the size, and the memory as 16 bytes times its square. */
enum { SGN_DENSE_MOST_UNKNOWNS = 4096 };

/* Every rank gets them all, in ascending order. */
PetscErrorCode SGNDenseEigenvalues(Mat G, Mat A, PetscReal values[]);

#endif

/* A spectral transformation for an end of the spectrum that lies in a cluster.
 *
 * Krylov-Schur needs thousands of steps there, and loses ground at every restart. It is given p(T) in place of T,
 * where the Chebyshev polynomial p stays within [-1, 1] on the unwanted eigenvalues and rises steeply on the wanted
 * ones. One step then does the work of many, with one orthogonalisation. */
#ifndef SGN_CHEBYSHEV_H
#define SGN_CHEBYSHEV_H

#include "analysis/pencil.h"

#include <slepceps.h>

typedef struct _n_SGNChebyshev *SGNChebyshev;

/* Makes it the transformation of eps, which it must outlive. The wanted eigenvalues lie at or beyond `estimate`, and
 * the spectrum ends before `other_end` on the other side. */
PetscErrorCode SGNChebyshevCreate(SGNPencil pencil, EPS eps, PetscReal estimate, PetscReal other_end,
                                  SGNChebyshev *chebyshev);
PetscErrorCode SGNChebyshevDestroy(SGNChebyshev *chebyshev);

/* y = p(T) x */
PetscErrorCode SGNChebyshevApply(SGNChebyshev chebyshev, Vec x, Vec y);

/* Turns an eigenvalue of p(T) and a bound on its error into those of T. */
void SGNChebyshevMapBack(SGNChebyshev chebyshev, PetscReal *value, PetscReal *error);

#endif

/* The pressure form's preconditioner Q Q^T.
 *
 * Locally S has the symbol c + a |k|^2, with c = 1 / C + b . M^-1 b and a the mean eigenvalue of M^-1. Its inverse
 * square root is c^(-1/2) f(l, k) with l = sqrt(a / c), so with the separable fit of f (fit.h)
 *
 *   Q = sum over j of c^(-1/2) phi_j(l(x)) psi_j(|k|)
 *
 * and Q Q^T costs one forward and one inverse transform a term. */
#ifndef SGN_Q_H
#define SGN_Q_H

#include "constraint/pressure/fit.h"
#include "water/water.h"

#include <petscpc.h>

typedef struct _n_SGNOperatorQ *SGNOperatorQ;

/* A rank of 0 follows the depth contrast. A tapered Q is smaller for the top modes, as Richardson's iteration needs. */
PetscErrorCode SGNOperatorQCreate(SGNWater water, PetscInt rank, PetscBool tapered, SGNOperatorQ *q);
PetscErrorCode SGNOperatorQDestroy(SGNOperatorQ *q);

/* Collective. The rank for the present water, and a few words that say it. */
PetscErrorCode SGNOperatorQDescribe(SGNOperatorQ q, PetscInt *rank, size_t size, char text[]);

/* Makes pc the PCShell that applies Q Q^T. Its set-up follows the water. */
PetscErrorCode SGNPCSetQ(PC pc, SGNOperatorQ q);

/* How often the PC has been applied, and the vector that it last wrote, or NULL if that has changed since. */
PetscInt64 SGNOperatorQCountResults(SGNOperatorQ q);
Vec SGNOperatorQLastResult(SGNOperatorQ q);

#endif

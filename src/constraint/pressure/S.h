/* The pressure form. G splits exactly as M + T* C T, with
 *
 *   M = eta (1 + a_d grad h grad h^T / 4)     C = a_d eta^3 / 3     T u = div u + b . u     b = 3 grad h / (2 eta)
 *
 * so the scalar p = C T u solves S p = p / C + T M^-1 T* p = T M^-1 U, and u = M^-1 (U - T* p).
 * All arrays are grid values. On Nyquist modes the gradient vanishes, and no preconditioner of this kind would
 * work; S gives them the stiffness of their true wavenumber. */
#ifndef SGN_S_H
#define SGN_S_H

#include "water/water.h"

#include <petscmat.h>

typedef struct {
  SGNWater water;
  PetscReal *stiffness; /* of the Nyquist modes */
} SGNOperatorS;

/* Collective. The stiffness is fixed for the given total depth. */
PetscErrorCode SGNOperatorSCreate(SGNWater water, const PetscReal eta[], SGNOperatorS *S);
PetscErrorCode SGNOperatorSDestroy(SGNOperatorS *S);

/* A MatShell that reads the water at each product. */
PetscErrorCode SGNMatCreateS(SGNOperatorS *S, Vec like, Mat *matrix);

/* 1 / C, b and the entries of M^-1 at one point. */
typedef struct {
  PetscReal per_c, bx, by, xx, xy, yy;
} SGNPressureCoefficients;

SGNPressureCoefficients SGNPressureCoefficientsAt(SGNDepths at, PetscInt i);

/* T M^-1 U */
PetscErrorCode SGNPressureRightSide(SGNWater water, const PetscReal U[], PetscReal result[]);

/* u = M^-1 (U - T* p) and w = eta div u + u . grad h */
PetscErrorCode SGNPressureRecover(SGNWater water, const PetscReal U[], const PetscReal p[], PetscReal u[],
                                  PetscReal w[]);

/* Collective. S p less the right side. energies gets the sums of u . U, for the u that p gives, and of p^2 / C. */
PetscErrorCode SGNPressureExcess(const SGNOperatorS *S, const PetscReal U[], const PetscReal p[], PetscReal excess[],
                                 PetscReal energies[2]);

#endif

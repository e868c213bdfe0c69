/* The paper's operator G, on the modes of a velocity. With d = div u and s = u . grad h,
 *
 *   G u = eta u + a_d [grad h (eta^2 d / 2 + eta s) - grad(eta^3 d / 3 + eta^2 s / 2)] */
#ifndef SGN_G_H
#define SGN_G_H

#include "water/water.h"

#include <petscmat.h>

/* A MatShell that reads the water at each product. */
PetscErrorCode SGNMatCreateG(SGNWater water, Vec like, Mat *G);

/* The product itself. u and Gu may be the same array. */
PetscErrorCode SGNApplyG(SGNWater water, const PetscReal u[], PetscReal Gu[]);

/* From the modes of u, the grid values of u and of w = eta d + s. */
PetscErrorCode SGNVelocityOnGrid(SGNWater water, const PetscReal modes[], PetscReal u[], PetscReal w[]);

/* The modes of U - G u, from such grid values. */
PetscErrorCode SGNResidualOfG(SGNWater water, const PetscReal U[], const PetscReal u[], const PetscReal w[],
                              PetscReal modes[]);

#endif

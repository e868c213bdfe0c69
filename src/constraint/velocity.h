/* The paper's operators, on the dim components of a velocity's modes. With d = div u and s = u . grad h,
 *
 *   G u = eta u + a_d [grad h (eta^2 d / 2 + eta s) - grad(eta^3 d / 3 + eta^2 s / 2)]
 *   A u = sigma u - alpha grad d
 *
 * In and out may be the same array. */
#ifndef SGN_VELOCITY_H
#define SGN_VELOCITY_H

#include "constraint/constraint.h"

struct _n_SGNVelocity {
  SGNMedium medium;
  PetscReal sigma, alpha;
  PetscReal product; /* this rank's share of in . out, for the operator that was last applied */
  PetscReal *work;   /* modes, for the operators on grid values */
  Mat G, A;          /* on grid values; made when asked for */
};

typedef PetscErrorCode (*SGNVelocityOperator)(SGNVelocity velocity, const PetscReal in[], PetscReal out[]);

PetscErrorCode SGNVelocityCreate(SGNMedium medium, SGNVelocity *velocity);
PetscErrorCode SGNVelocityDestroy(SGNVelocity *velocity);

PetscErrorCode SGNVelocityApplyG(SGNVelocity velocity, const PetscReal in[], PetscReal out[]);
PetscErrorCode SGNVelocityApplyA(SGNVelocity velocity, const PetscReal in[], PetscReal out[]);
PetscErrorCode SGNVelocitySolveA(SGNVelocity velocity, const PetscReal in[], PetscReal out[]);

/* The modes of a vector's grid values. */
PetscErrorCode SGNVelocityForward(SGNVelocity velocity, const PetscReal u[], PetscReal modes[]);
/* Removes the redundant part of a vector's modes, which G does not see. */
void SGNVelocityProject(SGNVelocity velocity, PetscReal modes[]);
/* One of the three operators, on grid values. */
PetscErrorCode SGNVelocityOnGrid(SGNVelocity velocity, SGNVelocityOperator apply, const PetscReal in[],
                                 PetscReal out[]);

/* The grid values of u and of w = eta d + s. */
PetscErrorCode SGNVelocityEvaluate(SGNVelocity velocity, const PetscReal modes[], PetscReal u[], PetscReal w[]);
/* The modes of U - G u, from grid values. */
PetscErrorCode SGNVelocityResidual(SGNVelocity velocity, const PetscReal U[], const PetscReal u[], const PetscReal w[],
                                   PetscReal modes[]);

#endif

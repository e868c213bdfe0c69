/* The pressure form. G splits exactly as M + T* C T, with
 *
 *   M = eta (1 + a_d grad h grad h^T / 4)     C = a_d eta^3 / 3     T u = div u + b . u     b = 3 grad h / (2 eta)
 *
 * so the scalar p = C T u solves S p = p / C + T M^-1 T* p = T M^-1 U, and u = M^-1 (U - T* p).
 * All arrays are grid values. On Nyquist modes the gradient vanishes, and no preconditioner of this kind would
 * work; S gives them the stiffness of their true wavenumber. */
#ifndef SGN_PRESSURE_H
#define SGN_PRESSURE_H

#include "constraint/medium.h"

/* The stiffness for a total depth eta; free it with PetscFree. */
PetscErrorCode SGNPressureStiffness(SGNMedium medium, const PetscReal eta[], PetscReal **stiffness);

PetscErrorCode SGNPressureApply(SGNMedium medium, const PetscReal stiffness[], const PetscReal p[], PetscReal result[]);
PetscErrorCode SGNPressureRightSide(SGNMedium medium, const PetscReal U[], PetscReal result[]);
PetscErrorCode SGNPressureRecover(SGNMedium medium, const PetscReal U[], const PetscReal p[], PetscReal u[],
                                  PetscReal w[]);

#endif

/* The pressure form where dispersion fades out towards a shore or a bore. With the water's masks phi and chi, S is that
 * of S.h with a_d phi for a_d, T acting on chi u, and p = 0 wherever phi = 0:
 *
 *   u = P (V - chi (a_d phi h_t grad h / 4 + T* p / eta))        P = eta M^-1
 *   p / C = T (chi u) + 3 h_t / (2 eta)
 *
 * Its derivatives are filtered as those of the coast's rates are; otherwise short oblique waves would lose their
 * inertia. The KSP finds the correction to a guess of p. */
#ifndef SGN_SHORE_FORM_H
#define SGN_SHORE_FORM_H

#include "constraint/constraint.h"

/* SGNConstraintCreate takes this form for water that has masks. */
extern const SGNConstraintForm SGNShoreForm;

/* Collective. p holds a guess on entry. w is the whole vertical velocity, h_t included. The tolerance is measured
 * against the energy of u. The caller reads the KSP's converged reason. */
PetscErrorCode SGNShoreSolve(SGNConstraint constraint, const PetscReal V[], PetscReal p[], PetscReal u[],
                             PetscReal w[]);

#endif

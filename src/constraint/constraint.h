/* The constraint G u = U, solved by a KSP in either of two forms.
 *
 * In the velocity form the KSP's operator is G, its preconditioner is A, and its vectors are the modes of u. In the
 * pressure form they are the scalar S, a low-rank approximation of its inverse, and grid values of p. */
#ifndef SGN_CONSTRAINT_H
#define SGN_CONSTRAINT_H

#include "base/settings.h"
#include "constraint/coefficients.h"

#include <petscksp.h>

typedef enum { SGN_CONSTRAINT_VELOCITY, SGN_CONSTRAINT_PRESSURE } SGNConstraintForm;
extern const char *const SGNConstraintForms[];
extern const SGNOption SGNConstraintOptions[];

enum { SGN_WARM_START = 12 }; /* past solutions, by default */

/* A study solves once, from zero, with the paper's coefficients. A run solves again and again, from warm starts. */
typedef enum { SGN_USE_STUDY, SGN_USE_RUN } SGNConstraintUse;

typedef struct _n_SGNVelocity *SGNVelocity;
typedef struct _n_SGNLowRank *SGNLowRank;
typedef struct _n_SGNStop *SGNStop;

typedef struct _n_SGNConstraint {
  SGNMedium medium;
  SGNConstraintForm form;
  SGNCoefficientRule rule;
  PetscBool set_given, rtol_given; /* by the user */
  SGNVelocity velocity;            /* G and A, which exist in both forms */
  SGNLowRank low_rank;             /* the pressure form's preconditioner */
  PetscReal *stiffness;            /* of its Nyquist modes */
  SGNStop stop;
  KSP ksp;
  Vec rhs, solution; /* the KSP's */
  PetscInt64 solves, iterations;
} * SGNConstraint;

PetscErrorCode SGNConstraintCreate(SGNSettings settings, SGNMedium medium, SGNConstraintUse use,
                                   SGNConstraint *constraint);
PetscErrorCode SGNConstraintDestroy(SGNConstraint *constraint);

/* U and u below are grid values with dim components, one after another. */

/* Sets rhs from U, and brings the preconditioner up to date with the medium. */
PetscErrorCode SGNConstraintPrepare(SGNConstraint constraint, const PetscReal U[]);
/* Turns a vector of the KSP into u, and into the vertical velocity w = eta div u + u . grad h. */
PetscErrorCode SGNConstraintRecover(SGNConstraint constraint, const PetscReal U[], Vec solution, PetscReal u[],
                                    PetscReal w[]);
/* Prepare, KSPSolve and Recover. The caller reads the KSP's converged reason. */
PetscErrorCode SGNConstraintSolve(SGNConstraint constraint, const PetscReal U[], PetscReal u[], PetscReal w[]);

/* Removes from a vector of the KSP the part that its operator does not see: the redundant coefficients of u. */
PetscErrorCode SGNConstraintProject(SGNConstraint constraint, Vec x);

/* The coefficients that the rule gives for the present medium; A takes them. */
PetscErrorCode SGNConstraintGetCoefficients(SGNConstraint constraint, SGNCoefficients *coefficients);
/* The rank of the pressure form's preconditioner. */
PetscErrorCode SGNConstraintGetRank(SGNConstraint constraint, PetscInt *rank);

/* G and A (owned by the constraint), and the inverse of A, on grid values. */
PetscErrorCode SGNConstraintGetOperators(SGNConstraint constraint, Mat *G, Mat *A);
PetscErrorCode SGNConstraintConfigurePC(SGNConstraint constraint, PC pc);

#endif

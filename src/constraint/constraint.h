/* The constraint G u = U, solved by a KSP in one of two forms: velocity/ is the paper's, and pressure/ a scalar one. */
#ifndef SGN_CONSTRAINT_H
#define SGN_CONSTRAINT_H

#include "base/settings.h"
#include "constraint/pressure/differences.h"
#include "constraint/velocity/on_grid.h"

#include <petscksp.h>

extern const SGNOption SGNConstraintOptions[];

/* Who asks, in the refusal of an option that water with masks cannot serve. */
#define SGN_COAST_NEEDS "-sgn_shoreline and -sgn_breaking"

enum { SGN_WARM_START = 12 }; /* past solutions, by default */
enum { SGN_DESCRIPTION_SIZE = 64 };

/* A study solves once, from zero, with the paper's coefficients. A run solves again and again, from warm starts. */
typedef enum { SGN_USE_STUDY, SGN_USE_RUN } SGNConstraintUse;

typedef struct _n_SGNConstraint *SGNConstraint;
typedef struct _n_SGNWarmStart *SGNWarmStart;
typedef struct _n_SGNConvergence *SGNConvergence;

/* Consecutive values of a vector of the KSP, numbered as they would be on a single rank. */
typedef struct {
  PetscInt component, first, count;
} SGNPiece;

/* U and u are grid values with dim components, one after another. w = eta div u + u . grad h. */
typedef struct {
  const char *name;
  PetscBool dual; /* its iterates minimise the error of the dual problem, which changes how the energy is best summed */
  /* Sets the constraint's data, rhs and matrix, and makes pc the preconditioner. */
  PetscErrorCode (*create)(SGNConstraint, PC pc);
  PetscErrorCode (*destroy)(SGNConstraint);
  PetscErrorCode (*right_side)(SGNConstraint, const PetscReal U[], PetscReal b[]);
  PetscErrorCode (*recover)(SGNConstraint, const PetscReal U[], const PetscReal x[], PetscReal u[], PetscReal w[]);
  /* A quicker solve from the guess in the solution, whose error is well below its tolerance; or NULL. */
  PetscErrorCode (*correct)(SGNConstraint, const PetscReal U[], PetscReal *tolerance);
  /* Removes the part of a vector that the matrix does not see; NULL if there is none. */
  void (*project)(SGNGrid, PetscReal x[]);
  /* The rank's values in order. The piece after the last is empty. */
  SGNPiece (*piece)(SGNGrid, PetscInt index);
  /* The preconditioner in a few words, and its rank, or 0 if it has none. */
  PetscErrorCode (*describe)(SGNConstraint, PetscInt *rank, char text[SGN_DESCRIPTION_SIZE]);
} SGNConstraintForm;

extern const SGNConstraintForm SGNVelocityForm, SGNPressureForm;

struct _n_SGNConstraint {
  SGNWater water;
  const SGNConstraintForm *form;
  void *data; /* the form's */
  SGNConstraintUse use;
  PetscReal accuracy; /* a run's -sgn_accuracy, or 0. It is kept here because the form is the first thing it chooses. */
  SGNCoefficientRule rule;
  PetscInt pressure_rank;
  PetscBool set_given, rtol_given, guess_given; /* by the user */
  PetscBool may_correct, corrects;              /* the options allow the form's correct; and it is in use */
  PetscReal corrected_to;                       /* its last tolerance, as a share of the solution */
  KSP ksp;
  Mat matrix;
  Vec rhs, solution, work[2];
  SGNWarmStart warm_start;    /* or NULL */
  SGNConvergence convergence; /* or NULL */
  SGNOnGrid on_grid;          /* made when asked for */
  SGNDifferences differences; /* for one of PETSc's own preconditioners, or NULL */
  PetscInt misses;            /* of the tolerance by the true residual, in a row */
  PetscInt64 solves, iterations;
};

PetscErrorCode SGNConstraintCreate(SGNSettings settings, SGNWater water, SGNConstraintUse use,
                                   SGNConstraint *constraint);
PetscErrorCode SGNConstraintDestroy(SGNConstraint *constraint);

/* Collective. Gives the water this surface, and tells PETSc that the operators have changed. */
PetscErrorCode SGNConstraintSetSurface(SGNConstraint constraint, const PetscReal zeta[]);

/* The same after the water's eta was written. */
PetscErrorCode SGNConstraintDepthChanged(SGNConstraint constraint);

/* In a run, takes the faster set of coefficients for the present water, unless the user chose. */
PetscErrorCode SGNConstraintChooseRule(SGNSettings settings, SGNConstraint constraint);

/* Sets corrects, from the options and the KSP as it is now. */
PetscErrorCode SGNConstraintChooseSolve(SGNConstraint constraint);

/* Sets rhs from U, and brings any assembled matrix up to date. */
PetscErrorCode SGNConstraintPrepare(SGNConstraint constraint, const PetscReal U[]);
/* Turns a vector of the KSP into u and w. */
PetscErrorCode SGNConstraintRecover(SGNConstraint constraint, const PetscReal U[], Vec solution, PetscReal u[],
                                    PetscReal w[]);
/* Prepare and KSPSolve, or the form's correct; then Recover. The caller reads the KSP's converged reason. */
PetscErrorCode SGNConstraintSolve(SGNConstraint constraint, const PetscReal U[], PetscReal u[], PetscReal w[]);

/* Removes from a vector of the KSP the part that its matrix does not see. */
PetscErrorCode SGNConstraintProject(SGNConstraint constraint, Vec x);

/* The rank of the preconditioner; 0 if it has none. */
PetscErrorCode SGNConstraintGetRank(SGNConstraint constraint, PetscInt *rank);

/* G and A (owned by the constraint), and the inverse of A, on grid values, whichever the form. */
PetscErrorCode SGNConstraintGetOperators(SGNConstraint constraint, Mat *G, Mat *A);
PetscErrorCode SGNConstraintConfigurePC(SGNConstraint constraint, PC pc);

#endif

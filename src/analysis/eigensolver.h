/* SLEPc's search for a few eigenvalues of a pencil. Each value is checked against the operators before it is returned,
 * and a multiple one is listed as often as it occurs. */
#ifndef SGN_EIGENSOLVER_H
#define SGN_EIGENSOLVER_H

#include "analysis/chebyshev.h"

/* SGN_SELECTED is the part of the spectrum that the user's -eps_target or the like asks for. */
typedef enum { SGN_LOWEST, SGN_HIGHEST, SGN_SELECTED } SGNSpectrumPart;

typedef struct _n_SGNEigensolver {
  MPI_Comm comm;
  SGNPencil pencil;
  SGNSpectrumPart part;
  EPS eps;
  SGNChebyshev chebyshev;  /* or NULL */
  PetscReal estimate;      /* the latest approximation of the innermost wanted value */
  PetscInt failed_restart; /* the last in which Lanczos met a value that had not converged */
  PetscRandom random;      /* for the starting vectors */
  PetscReal target;        /* of SGN_SELECTED */
  PetscInt count;
  PetscReal *values, *errors; /* from the wanted end; an eigenvalue lies within errors[i] of values[i] */
  Vec *vectors;
  const struct _n_SGNEigensolver *deflated; /* a solver whose vectors this one keeps clear of, or NULL */
  struct _n_SGNEigensolver *next;           /* the one that keeps clear of this one's, while it works */
  PetscBool stopped;                        /* by the user */
} * SGNEigensolver;

/* Reads the -eps_ options. The solver is NULL if the part is SGN_SELECTED and they select nothing but an end. */
PetscErrorCode SGNEigensolverCreate(SGNPencil pencil, SGNSpectrumPart part, SGNEigensolver *solver);
/* Seeks the one eigenvalue that comes next once the vectors of another solver are taken out. It reads no options. */
PetscErrorCode SGNEigensolverCreateDeflated(SGNEigensolver deflated, SGNEigensolver *solver);
PetscErrorCode SGNEigensolverDestroy(SGNEigensolver *solver);

/* The user's -eps_ and -st_ options, for a message. */
enum { SGN_EIGENSOLVER_OPTIONS_SIZE = 300 };
PetscErrorCode SGNEigensolverNameOptions(char text[SGN_EIGENSOLVER_OPTIONS_SIZE]);

/* Makes a call on the EPS, and turns SLEPc's objections into messages for the user. */
PetscErrorCode SGNEigensolverCallSLEPc(SGNEigensolver solver, PetscErrorCode (*step)(EPS));

/* Fails unless all the values that were asked for converge. For an end, other_end lies just beyond the opposite one. */
PetscErrorCode SGNEigensolverSolve(SGNEigensolver solver, PetscReal other_end);

#endif

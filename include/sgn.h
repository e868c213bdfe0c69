/* libsgn: the Serre-Green-Naghdi equations over a variable bed, in 1D and 2D.
 *
 * Every function returns a PetscErrorCode and is collective on the problem's communicator. A problem is made in
 * this order:
 *
 *   SGNCreate, [SGNSetOptionsPrefix, SGNSetGrid, SGNSetGravity], SGNSetFromOptions, [SGNSetField], SGNSetUp
 *
 * Bad input raises PETSC_ERR_USER_INPUT and a failed computation PETSC_ERR_NOT_CONVERGED, on every rank. */
#ifndef SGN_H
#define SGN_H

#include <petscts.h>

#define SGN_EXTERN PETSC_EXTERN __attribute__((visibility("default")))

typedef struct _n_SGN *SGN;

typedef enum { SGN_BOUNDARY_PERIODIC, SGN_BOUNDARY_WALL } SGNBoundary;

/* Still depth h, surface elevation zeta, and the depth-averaged velocity (u, v). */
typedef enum { SGN_FIELD_DEPTH, SGN_FIELD_ZETA, SGN_FIELD_U, SGN_FIELD_V } SGNField;

/* Called after every step of SGNAdvance. */
typedef PetscErrorCode (*SGNMonitor)(SGN sgn, PetscInt step, PetscReal time, void *context);

SGN_EXTERN PetscErrorCode SGNCreate(MPI_Comm comm, SGN *sgn);
SGN_EXTERN PetscErrorCode SGNDestroy(SGN *sgn);

/* With the prefix "a_", the problem reads -a_sgn_n, -a_ts_type, -a_ksp_rtol and so on. */
SGN_EXTERN PetscErrorCode SGNSetOptionsPrefix(SGN sgn, const char prefix[]);

/* Each array has dim (1 or 2) entries. origin may be NULL (0), and so may boundary (periodic). */
SGN_EXTERN PetscErrorCode SGNSetGrid(SGN sgn, PetscInt dim, const PetscInt n[], const PetscReal length[],
                                     const PetscReal origin[], const SGNBoundary boundary[]);
SGN_EXTERN PetscErrorCode SGNSetGravity(SGN sgn, PetscReal gravity);

/* Reads the options, which override the calls above, and fixes the grid. */
SGN_EXTERN PetscErrorCode SGNSetFromOptions(SGN sgn);

/* A field is a Vec of nx * ny values with x running fastest; each rank owns whole rows, and may own none.
 * The caller destroys it. */
SGN_EXTERN PetscErrorCode SGNCreateField(SGN sgn, Vec *field);

/* Fills fields with the coordinates of the grid points. Either may be NULL. */
SGN_EXTERN PetscErrorCode SGNGetCoordinates(SGN sgn, Vec x, Vec y);

/* Gives the bed or a part of the initial state, in place of its option. The values are copied. */
SGN_EXTERN PetscErrorCode SGNSetField(SGN sgn, SGNField name, Vec field);

/* Builds the bed, the initial state, the operators and the time stepper. */
SGN_EXTERN PetscErrorCode SGNSetUp(SGN sgn);

/* Steps to exactly this time. It may be called again with a later one. */
SGN_EXTERN PetscErrorCode SGNAdvance(SGN sgn, PetscReal time);

/* Replaces the monitor; NULL removes it. */
SGN_EXTERN PetscErrorCode SGNSetMonitor(SGN sgn, SGNMonitor monitor, void *context);

SGN_EXTERN PetscErrorCode SGNGetTime(SGN sgn, PetscReal *time);

/* Copies the present values into a field. */
SGN_EXTERN PetscErrorCode SGNGetField(SGN sgn, SGNField name, Vec field);

/* The integrals of zeta, of G u (two entries) and of the energy density. Any may be NULL. */
SGN_EXTERN PetscErrorCode SGNGetInvariants(SGN sgn, PetscReal *mass, PetscReal momentum[], PetscReal *energy);

/* The problem owns both. Their vectors are in an internal layout: use them for settings, monitors and statistics,
 * and SGNGetField for values. */
SGN_EXTERN PetscErrorCode SGNGetTS(SGN sgn, TS *ts);
SGN_EXTERN PetscErrorCode SGNGetKSP(SGN sgn, KSP *ksp);

/* G and A at the present state, as shells that the problem owns; call it again after advancing. They act on grid
 * values of a velocity: on each rank its rows of u, then its rows of v. Either may be NULL. */
SGN_EXTERN PetscErrorCode SGNGetOperators(SGN sgn, Mat *G, Mat *A);

/* Makes pc a shell that applies the inverse of A to such vectors. The problem must outlive it. */
SGN_EXTERN PetscErrorCode SGNConfigurePC(SGN sgn, PC pc);

/* The coefficients of A = sigma - alpha grad div at the present state, and the bound on the condition number of
 * inv(A) G. Any may be NULL. */
SGN_EXTERN PetscErrorCode SGNGetCoefficients(SGN sgn, PetscReal *sigma, PetscReal *alpha, PetscReal *kappa_ub);

#endif

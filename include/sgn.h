/* libsgn: the Serre-Green-Naghdi equations over a variable bed, in 1D and 2D.
 *
 * Every function returns a PetscErrorCode and is collective on the problem's communicator. A problem is made in
 * this order:
 *
 *   SGNCreate, [options, handlers, SGNSetGrid, SGNSetGravity], [SGNSetFromOptions, SGNSetField]
 *
 * and then goes to one of SGNRun, SGNSolve and SGNSpectrum, or to SGNSetUp or SGNLoad and from there to SGNAdvance.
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

/* Called after every step of SGNAdvance and SGNRun. */
typedef PetscErrorCode (*SGNMonitor)(SGN sgn, PetscInt step, PetscReal time, void *context);

/* Called on the one rank that would otherwise print the warning. */
typedef void (*SGNWarningHandler)(const char message[], void *context);

typedef struct {
  PetscReal done; /* the part of the work, from 0 to 1; negative outside SGNRun, where it is not known */
  PetscReal time;
  PetscInt64 steps;
  PetscBool last; /* the steps are over, for whatever reason */
} SGNProgress;

/* Called on every rank: by SGNRun once it is set up, before each step and after the last, by SGNConverge before each
 * step, and by SGNSolve and SGNSpectrum between iterations. It returns NULL to go on. To stop the work, it returns on
 * any rank the name of what asks for that, such as "SIGINT". It must not call this library. */
typedef const char *(*SGNProgressHandler)(const SGNProgress *progress, void *context);

SGN_EXTERN PetscErrorCode SGNCreate(MPI_Comm comm, SGN *sgn);
SGN_EXTERN PetscErrorCode SGNDestroy(SGN *sgn);

/* Either of these gives the problem options of its own, and it then reads none from PETSc's global database. The name
 * has its dash, and a flag's value may be NULL. An option overrides every case, and a case those added before it. An
 * unknown option is refused, and one that has no effect gets a warning. */
SGN_EXTERN PetscErrorCode SGNSetOption(SGN sgn, const char name[], const char value[]);
SGN_EXTERN PetscErrorCode SGNAddCase(SGN sgn, const char path[]);

/* Makes the two calls above fill the global database instead, whose other options the problem then reads too. */
SGN_EXTERN PetscErrorCode SGNUseGlobalOptions(SGN sgn);

/* The value in force, or else the one that was given, or else NULL. The text holds until the next call. */
SGN_EXTERN PetscErrorCode SGNGetOption(SGN sgn, const char name[], const char **value);

/* NULL prints warnings on standard error again, or removes the handler of progress. */
SGN_EXTERN PetscErrorCode SGNSetWarningHandler(SGN sgn, SGNWarningHandler handler, void *context);
SGN_EXTERN PetscErrorCode SGNSetProgressHandler(SGN sgn, SGNProgressHandler handler, void *context);

/* Keeps SGNRun, SGNSolve, SGNSpectrum and SGNConverge from printing their reports. */
SGN_EXTERN PetscErrorCode SGNSetQuiet(SGN sgn, PetscBool quiet);

/* Counts time that was spent before SGNCreate in the set-up time that SGNRun reports. */
SGN_EXTERN PetscErrorCode SGNAddSetUpTime(SGN sgn, PetscReal seconds);

/* With the prefix "a_", the problem reads -a_sgn_n, -a_ts_type, -a_ksp_rtol and so on. */
SGN_EXTERN PetscErrorCode SGNSetOptionsPrefix(SGN sgn, const char prefix[]);

/* Each array has dim (1 or 2) entries. origin may be NULL (0), and so may boundary (periodic). */
SGN_EXTERN PetscErrorCode SGNSetGrid(SGN sgn, PetscInt dim, const PetscInt n[], const PetscReal length[],
                                     const PetscReal origin[], const SGNBoundary boundary[]);
SGN_EXTERN PetscErrorCode SGNSetGravity(SGN sgn, PetscReal gravity);

/* Reads the options, which override the calls above, and fixes the grid. */
SGN_EXTERN PetscErrorCode SGNSetFromOptions(SGN sgn);

/* The grid that SGNSetFromOptions fixed. Each array gets dim entries, and any may be NULL. */
SGN_EXTERN PetscErrorCode SGNGetGrid(SGN sgn, PetscInt *dim, PetscInt n[], PetscReal length[], PetscReal origin[],
                                     SGNBoundary boundary[]);

/* A field is a Vec of nx * ny values with x running fastest; each rank owns whole rows, and may own none.
 * The caller destroys it. */
SGN_EXTERN PetscErrorCode SGNCreateField(SGN sgn, Vec *field);

/* Fills fields with the coordinates of the grid points. Either may be NULL. */
SGN_EXTERN PetscErrorCode SGNGetCoordinates(SGN sgn, Vec x, Vec y);

/* Gives the bed or a part of the initial state, in place of its option. The values are copied. */
SGN_EXTERN PetscErrorCode SGNSetField(SGN sgn, SGNField name, Vec field);

/* The same for the formula of the option -sgn_NAME: depth, zeta, eta, u, v, uplift, rhs_x or rhs_y. */
SGN_EXTERN PetscErrorCode SGNSetFieldByName(SGN sgn, const char name[], Vec field);

/* The program's commands, with all their options and files. passed, which may be NULL, says whether the eigenvalues
 * lie within their bound. After SGNRun the problem is at its final time, and can be read, saved and advanced. */
SGN_EXTERN PetscErrorCode SGNRun(SGN sgn);
SGN_EXTERN PetscErrorCode SGNSolve(SGN sgn);
SGN_EXTERN PetscErrorCode SGNSpectrum(SGN sgn, PetscBool *passed);

/* The command converge. It runs copies of the problem on other grids, so it refuses fields from SGNSetField, and leaves
 * the problem itself not set up. converged, which may be NULL, says whether any grid and step met -sgn_accuracy. */
SGN_EXTERN PetscErrorCode SGNConverge(SGN sgn, PetscBool *converged);

/* Builds the bed, the initial state, the operators and the time stepper. */
SGN_EXTERN PetscErrorCode SGNSetUp(SGN sgn);

/* SGNSave writes a checkpoint. SGNLoad continues from one, in place of SGNSetUp, under the rules of -sgn_restart. */
SGN_EXTERN PetscErrorCode SGNSave(SGN sgn, const char path[]);
SGN_EXTERN PetscErrorCode SGNLoad(SGN sgn, const char path[]);

/* Steps to exactly this time. It may be called again with a later one. */
SGN_EXTERN PetscErrorCode SGNAdvance(SGN sgn, PetscReal time);

/* Replaces the monitor; NULL removes it. */
SGN_EXTERN PetscErrorCode SGNSetMonitor(SGN sgn, SGNMonitor monitor, void *context);

SGN_EXTERN PetscErrorCode SGNGetTime(SGN sgn, PetscReal *time);

/* Copies the present values into a field. */
SGN_EXTERN PetscErrorCode SGNGetField(SGN sgn, SGNField name, Vec field);

/* Any quantity that the outputs would hold, under its name there. SGNGetQuantityName lists them from index 0, and gives
 * NULL after the last; is_field may be NULL. */
SGN_EXTERN PetscErrorCode SGNGetFieldByName(SGN sgn, const char name[], Vec field);
SGN_EXTERN PetscErrorCode SGNGetNumberByName(SGN sgn, const char name[], PetscReal *number);
SGN_EXTERN PetscErrorCode SGNGetQuantityName(SGN sgn, PetscInt index, const char **name, PetscBool *is_field);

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

/* The problem behind the public handle. Only this folder includes it.
 *
 * It is built in stages. Each stage runs those before it, and does nothing a second time:
 *   SGNSetFromOptions  the box, the physics and the bed's file; then the grid, unless it would not fit in memory
 *   SGNSetUpBed        the water, with the water at rest
 *   SGNSetUpStudy      for solve and spectrum: the initial eta, and the constraint
 *   SGNSetUpModel      for a run, in place of the last: the initial state, the model and the TS
 * SGNStepControlSetUp then chooses the scheme's step, or for a restart SGNCheckpointRestore. */
#ifndef SGN_HANDLE_H
#define SGN_HANDLE_H

#include "bed/file.h"
#include "coast/coast.h"
#include "driver/options/options.h"
#include "motion/motion.h"
#include "output/sample.h"
#include "stepping/snapshot.h"
#include "terms/manufactured.h"
#include "terms/terms.h"

#include <sgn.h>

/* The options of the box and the bed, of the initial state, of SGNRun and of SGNConverge. */
extern const SGNOption SGNProblemOptions[], SGNInitialOptions[], SGNRunOptions[], SGNConvergeOptions[];

/* The fields that a caller can give: those of SGNField, and these. */
enum { SGN_GIVEN_ETA = SGN_FIELD_V + 1, SGN_GIVEN_UPLIFT, SGN_GIVEN_RHS, SGN_GIVEN_FIELDS = SGN_GIVEN_RHS + 2 };

struct _n_SGN {
  MPI_Comm comm;
  SGNSettings settings;
  SGNOptionSources options;
  SGNBox box;
  PetscBool has_box;
  PetscReal gravity, dispersion;
  SGNBedFile bed_file; /* or NULL */
  SGNFrame frame;
  SGNGrid grid;
  Vec given[SGN_GIVEN_FIELDS]; /* from SGNSetField */
  PetscBool manufactured, study;
  PetscBool shoreline, breaking;
  SGNBed bed;
  SGNMotion motion; /* or NULL */
  SGNWater water;
  SGNConstraint constraint;
  SGNModel model;
  SGNStepControl control;
  PetscBool ready;         /* to be read and advanced */
  struct SGNRunState *run; /* what outputs and checkpoints keep track of */

  SGNMonitor monitor;
  SGNProgressHandler progress;
  void *monitor_context, *progress_context;
  SGNWarningSink warnings, *outer_warnings;
  PetscBool quiet, monitor_failed;
  char stopped_by[64]; /* empty until the handler of progress asks to stop */
  double started;      /* by SGNWallTime */
  int entered;         /* how often */
};

#define SGNCheckHandle(sgn) PetscCheck(sgn, PETSC_COMM_SELF, PETSC_ERR_ARG_NULL, "The problem is NULL; call SGNCreate")

#define SGNCheckOrder(condition, sgn, message)                                                                         \
  do {                                                                                                                 \
    SGNCheckHandle(sgn);                                                                                               \
    PetscCheck(condition, (sgn)->comm, PETSC_ERR_ORDER, message);                                                      \
  } while (0)

#define SGNCheckSetUp(sgn) SGNCheckOrder((sgn)->ready, sgn, "Call SGNSetUp first")

/* Between these two, the problem's own options are PETSc's default database, so that every object and every lookup
 * finds them, and warnings go to its handler. Each public call that reads options or may warn works between them. */
PetscErrorCode SGNEnter(SGN sgn);
PetscErrorCode SGNLeave(SGN sgn);

#define SGNCallWithin(sgn, call)                                                                                       \
  do {                                                                                                                 \
    PetscCall(SGNEnter(sgn));                                                                                          \
    const PetscErrorCode within_ = (call);                                                                             \
    PetscCall(SGNLeave(sgn));                                                                                          \
    PetscCall(within_);                                                                                                \
  } while (0)

/* Enters a problem that is not set up, loads and checks its options as those of a command, and does the work. */
typedef PetscErrorCode (*SGNWork)(SGN sgn, const void *argument);
PetscErrorCode SGNPerform(SGN sgn, SGNCommand command, SGNWork work, const void *argument);

/* Leaves the problem for the time that the caller's monitor takes. */
PetscErrorCode SGNCallMonitor(SGN sgn);

/* Calls the handler of progress, and sets stopped_by on every rank if it asks to stop on any. The same message raises
 * the flag, which may be NULL, on every rank if any has raised it. */
PetscErrorCode SGNPoll(SGN sgn, SGNProgress progress, PetscBool *flag);

PetscErrorCode SGNSetUpBed(SGN sgn);
PetscErrorCode SGNSetUpStudy(SGN sgn);
PetscErrorCode SGNSetUpModel(SGN sgn);

/* Fills the field zeta and the dim components of u, and gives the water that surface. */
PetscErrorCode SGNFormInitialState(SGN sgn, PetscReal zeta[], PetscReal u[]);

/* An upper estimate of a run's memory over all ranks, and the refusal of a problem that would not fit. */
PetscReal SGNMemoryNeeded(SGN sgn);
PetscErrorCode SGNCheckMemory(SGN sgn);

/* Unless the problem is quiet, these print the header that states it, as far as it is set up, and the closing line that
 * names a much faster constraint, if there is one. Lines are "%-10s %s": a label, then text. */
PetscErrorCode SGNViewHeader(SGN sgn);
PetscErrorCode SGNViewAdvice(SGN sgn);
void SGNViewLine(SGN sgn, const char label[], const char format[], ...) PETSC_ATTRIBUTE_FORMAT(3, 4);

/* Brings the model to the present state, or refuses a problem that has none. */
PetscErrorCode SGNUpdate(SGN sgn);

/* Once they have served. A formula that one replaced is no longer recorded as in force. */
PetscErrorCode SGNDropGivenFields(SGN sgn);

/* Refuses a Vec that is not laid out as a field. */
PetscErrorCode SGNCheckField(SGN sgn, Vec field);

/* With no room for values yet. */
SGNSample SGNSampleOf(SGN sgn);

#endif

/* A run in progress, and the parts that this folder divides it into. Every call is collective. */
#ifndef SGN_RUN_STATE_H
#define SGN_RUN_STATE_H

#include "driver/handle.h"
#include "io/checkpoint_file.h"
#include "io/gauge_file.h"
#include "io/json.h"
#include "output/gauges.h"
#include "output/maps.h"
#include "output/schedule.h"

/* The files below are open on rank 0 only. A path is NULL if that output was not asked for. */
typedef struct {
  const char *path;
  SGNSchedule schedule;
  SGNRecordCount found; /* by a restart, in the existing file */
  SGNOutputLock lock;
  SGNFieldFile file;
  PetscReal *first[SGN_MOST_QUANTITIES], first_time; /* the first record, until the file is opened */
} SGNFieldOutput;

typedef struct {
  const char *path;
  SGNSchedule schedule;
  SGNRecordCount found;
  SGNOutputLock lock;
  SGNGaugeFile file;
  SGNFingerprint print; /* on rank 0: of all the values in the file */
  SGNGauges points;
} SGNGaugeOutput;

typedef struct SGNRunState {
  SGN sgn;
  PetscReal time, final_time;
  PetscInt steps, first_step, most_steps; /* all counted from time 0 */
  SGNTotals initial;                      /* at the start; its time is NaN until it is measured */
  const SGNQuantity *quantities[SGN_MOST_QUANTITIES];
  SGNFieldOutput fields;
  SGNGaugeOutput gauges;
  SGNMaps maps; /* or NULL */
  const char *checkpoint_path, *restart_path;
  SGNSchedule checkpoints;
  SGNCheckpointLock checkpoint_lock;
  SGNRunIdentity identity;
  PetscBool dry, running;
  PetscBool begun; /* whether the outputs have been replaced, or continued */
  SGNJson summary;
  double setup_seconds, step_seconds;
  SGNSample sample; /* holds one field at a time, on its way to or from a file */
  PetscReal *whole; /* the same for the whole grid, on rank 0 */
} SGNRunState;

/* state.c */

/* Gives the problem its run. */
PetscErrorCode SGNRunStateCreate(SGN sgn);
PetscErrorCode SGNRunStateDestroy(SGNRunState **run);

/* Lets go of every file, whatever became of it, and forgets the paths. It does not communicate. */
PetscErrorCode SGNRunStateRelease(SGNRunState *run);

/* Once the bed is set up. */
PetscErrorCode SGNRunStateSetUp(SGNRunState *run);

/* Brings the sample's totals up to date. It raises an error if the state has gone dry or blown up, so call it before
 * the state is written. */
PetscErrorCode SGNRunStateMeasure(SGNRunState *run);

/* Sets the sample to a field of the output that a restart continues, as SGNFieldFileRead does. */
PetscErrorCode SGNRunStateReadField(SGNRunState *run, const char name[], PetscInt64 record);

/* field_output.c and gauge_output.c. Inspect looks at the file that a restart continues, and Start puts the
 * first record by; neither changes a file. */
PetscErrorCode SGNFieldOutputInspect(SGNRunState *run);
PetscErrorCode SGNFieldOutputStart(SGNRunState *run);
PetscErrorCode SGNFieldOutputOpen(SGNRunState *run);
PetscErrorCode SGNFieldOutputWrite(SGNRunState *run);
PetscErrorCode SGNFieldOutputClose(SGNRunState *run);

PetscErrorCode SGNGaugeOutputSetUp(SGNRunState *run);
PetscErrorCode SGNGaugeOutputInspect(SGNRunState *run);
PetscErrorCode SGNGaugeOutputStart(SGNRunState *run);
PetscErrorCode SGNGaugeOutputWrite(SGNRunState *run);
PetscErrorCode SGNGaugeOutputFlush(SGNRunState *run);

/* checkpoint.c */
PetscErrorCode SGNCheckpointRestore(SGNRunState *run, const char path[]);
PetscErrorCode SGNCheckpointWrite(SGNRunState *run);

/* restart_checks.c: what a restart refuses. path is the checkpoint or an output. Only rank 0 holds saved and found. */
PetscErrorCode SGNRestartCheckOptions(SGNRunState *run, const char path[], SGNSettings saved);
PetscErrorCode SGNRestartCheckBed(SGNRunState *run, const char path[], const PetscReal depth[]);
PetscErrorCode SGNRestartCheckRecords(SGNRunState *run, const char path[], const SGNSchedule *schedule,
                                      SGNRecordCount *found);

/* identity.c: which run a file belongs to, by its content. */

/* Sets the run's identity from the initial state; call it before a restart restores another. */
PetscErrorCode SGNIdentitySetUp(SGNRunState *run);
/* Refuses a checkpoint of other input files than those given, and takes its identity. */
PetscErrorCode SGNIdentityRestore(SGNRunState *run, SGNSettings saved, const SGNRunIdentity *identity);
/* These refuse an inspected output of another run than the restored one. Only rank 0 holds what was found there. */
PetscErrorCode SGNIdentityCheckFields(SGNRunState *run, SGNRunIdentity *found);
PetscErrorCode SGNIdentityCheckGauges(SGNRunState *run, const SGNGaugePrints *found);

/* report.c */
PetscErrorCode SGNReportOutputs(SGNRunState *run);
PetscErrorCode SGNReportMemory(SGNRunState *run);
PetscErrorCode SGNReportResults(SGNRunState *run);
PetscErrorCode SGNReportSummary(SGNRunState *run, PetscBool completed);

#endif

/* SGNRun: the time loop, with its outputs and checkpoints. */
#include "base/clock.h"
#include "driver/run/state.h"
#include "io/output_path.h"

const SGNOption SGNRunOptions[] = {
    {"-sgn_output", SGN_OPTION_OUTPUT, "F.nc", NULL, "fields as CF NetCDF; always the first and the last state"},
    {"-sgn_output_interval", SGN_OPTION_VALUE, "T", NULL, "time between records of the fields"},
    {"-sgn_map_window", SGN_OPTION_VALUE, "t0[,t1]", NULL,
     "add maps of the surface's extremes and statistics, the greatest speed and the time of arrival, from t0 to t1 or "
     "to the end"},
    {"-sgn_arrival_threshold", SGN_OPTION_VALUE, "A", "1% of the greatest wave",
     "the change of level that counts as a wave's arrival"},
    {"-sgn_gauge_output", SGN_OPTION_OUTPUT, "F.csv", NULL, "the records of the gauges, as CSV"},
    {"-sgn_gauge_interval", SGN_OPTION_VALUE, "T", "every step", "time between records of the gauges"},
    {"-sgn_summary", SGN_OPTION_OUTPUT, "F.json", NULL, "counts, timings and drifts, as JSON"},
    {"-sgn_checkpoint", SGN_OPTION_OUTPUT, "F", NULL, "all that a restart needs; written at the end and on a signal"},
    {"-sgn_checkpoint_interval", SGN_OPTION_VALUE, "T", NULL, "simulated time between further checkpoints"},
    {"-sgn_restart", SGN_OPTION_INPUT, "F", NULL, "continue from this checkpoint; repeat the run's other options"},
    {"-sgn_dry_run", SGN_OPTION_FLAG, "", NULL,
     "only state the problem and the memory it needs, and write the bed to -sgn_output"},
    {NULL, SGN_OPTION_VALUE, NULL, NULL, NULL}};

/* NetCDF counts records in 32 bits, and closer times than these would merge as round-off. */
static const PetscReal most_records = 1e9;

static const double flush_period = 0.25; /* seconds that the gauges' lines may wait in memory */

static PetscErrorCode ReadOutput(SGNRunState *run, const char option[], const char interval_option[], const char **path,
                                 SGNSchedule *schedule)
{
  SGNSettings settings = run->sgn->settings;
  PetscReal interval = 0;
  PetscBool given;

  PetscFunctionBegin;
  PetscCall(SGNSettingsText(settings, option, path));
  PetscCall(SGNSettingsReal(settings, interval_option, SGN_POSITIVE, &interval, &given));
  *schedule = SGN_NO_SCHEDULE;
  if (*path) schedule->interval = interval;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ReadOutputs(SGNRunState *run)
{
  SGN sgn = run->sgn;

  PetscFunctionBegin;
  PetscCall(ReadOutput(run, "-sgn_output", "-sgn_output_interval", &run->fields.path, &run->fields.schedule));
  PetscCall(ReadOutput(run, "-sgn_gauge_output", "-sgn_gauge_interval", &run->gauges.path, &run->gauges.schedule));
  PetscCall(ReadOutput(run, "-sgn_checkpoint", "-sgn_checkpoint_interval", &run->checkpoint_path, &run->checkpoints));
  PetscCall(SGNSettingsText(sgn->settings, "-sgn_restart", &run->restart_path));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* On rank 0. Files that exist are locked before the set-up reads them, and new ones are created only after it. */
static PetscErrorCode LockOutputs(SGNRunState *run, PetscBool create)
{
  PetscFunctionBegin;
  PetscCall(SGNOutputLockAcquire(run->fields.path, create, &run->fields.lock));
  PetscCall(SGNOutputLockAcquire(run->gauges.path, create, &run->gauges.lock));
  if (run->fields.path) PetscCall(SGNOutputCheck(run->fields.path, PETSC_FALSE));
  if (run->gauges.path) PetscCall(SGNOutputCheck(run->gauges.path, PETSC_TRUE));
  if (run->checkpoint_path) PetscCall(SGNCheckpointFileLock(run->checkpoint_path, create, &run->checkpoint_lock));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode SetUpMaps(SGNRunState *run)
{
  SGN sgn = run->sgn;
  PetscReal window[2] = {0, PETSC_MAX_REAL}, threshold = 0;
  PetscBool given;
  PetscInt count;

  PetscFunctionBegin;
  PetscCall(SGNSettingsReals(sgn->settings, "-sgn_map_window", SGN_NOT_NEGATIVE, 2, window, &count));
  SGNRequire(window[0] < window[1], sgn->comm, "-sgn_map_window must end after it begins; give t0,t1 with t0 < t1");
  if (count) PetscCall(SGNSettingsReal(sgn->settings, "-sgn_arrival_threshold", SGN_POSITIVE, &threshold, &given));
  if (count && run->fields.path) PetscCall(SGNMapsCreate(window, run->quantities, sgn->grid->points, &run->maps));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode StartSchedule(SGNRunState *run, const char option[], SGNSchedule *schedule)
{
  PetscFunctionBegin;
  SGNRequire(schedule->interval <= 0 || run->final_time / schedule->interval <= most_records, run->sgn->comm,
             "%s %g fits more than %.0e times into the run; give a longer one", option, schedule->interval,
             most_records);
  SGNSchedulePass(schedule, run->time);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* All that comes before the first step. No file changes. */
static PetscErrorCode Prepare(SGNRunState *run)
{
  SGN sgn = run->sgn;
  const char *summary;

  PetscFunctionBegin;
  SGNCallOnRoot(sgn->comm, LockOutputs(run, PETSC_FALSE));
  PetscCall(SGNSettingsText(sgn->settings, "-sgn_summary", &summary));
  PetscCall(SGNJsonOpen(sgn->comm, summary, "run", &run->summary));
  PetscCall(SGNSetUpModel(sgn));
  if (!run->restart_path) PetscCall(SGNStepControlSetUp(sgn->control));
  PetscCall(SGNRunStateSetUp(run));
  PetscCall(SGNGaugeOutputSetUp(run));
  PetscCall(SetUpMaps(run));
  if (!run->restart_path) PetscCall(SGNOptionsCheckUnread(&sgn->options, (PetscBool)!run->dry));
  PetscCall(TSGetMaxTime(sgn->control->ts, &run->final_time));
  SGNRequire(run->final_time < PETSC_MAX_REAL, sgn->comm, "a run needs a final time; give -ts_max_time");
  PetscCall(TSGetMaxSteps(sgn->control->ts, &run->most_steps));
  PetscCall(SGNIdentitySetUp(run));
  if (run->restart_path) {
    PetscCall(SGNCheckpointRestore(run, run->restart_path));
    PetscCall(
        SGNOptionsCheckUnread(&sgn->options, (PetscBool)!run->dry)); /* only now has the scheme read its options */
  }
  sgn->ready = PETSC_TRUE;
  PetscCall(SGNGetTime(sgn, &run->time));
  PetscCall(TSGetStepNumber(sgn->control->ts, &run->steps));
  run->first_step = run->steps;
  PetscCall(StartSchedule(run, "-sgn_output_interval", &run->fields.schedule));
  PetscCall(StartSchedule(run, "-sgn_gauge_interval", &run->gauges.schedule));
  PetscCall(StartSchedule(run, "-sgn_checkpoint_interval", &run->checkpoints));
  if (run->restart_path) {
    PetscCall(SGNFieldOutputInspect(run));
    PetscCall(SGNGaugeOutputInspect(run));
  }
  PetscCall(SGNRunStateMeasure(run));
  if (run->maps && run->maps->window[0] > SGNTimeEnd(run->final_time))
    PetscCall(SGNWarn(sgn->comm, "-sgn_map_window begins after the final time, so the maps will be empty"));
  PetscCall(SGNMapsAdd(run->maps, run->time, run->sample));
  PetscCall(SGNGaugeOutputStart(run));
  PetscCall(SGNFieldOutputStart(run));
  SGNCallOnRoot(sgn->comm, LockOutputs(run, PETSC_TRUE));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* On rank 0. Any checkpoint there but the one that this run continues would not match the new records. */
static PetscErrorCode RemoveEarlierCheckpoint(SGNRunState *run)
{
  PetscBool continued = PETSC_FALSE;

  PetscFunctionBegin;
  if (run->restart_path) PetscCall(SGNOutputIsSameFile(run->checkpoint_path, run->restart_path, &continued));
  if (!continued) PetscCall(SGNCheckpointFileRemove(run->checkpoint_path, &run->checkpoint_lock));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The first change to any file. It waits for the first step, during which PETSc may still refuse an option. */
static PetscErrorCode BeginOutputs(SGNRunState *run)
{
  MPI_Comm comm = run->sgn->comm;
  const double started = SGNWallTime();

  PetscFunctionBegin;
  if (run->begun) PetscFunctionReturn(PETSC_SUCCESS);
  run->begun = PETSC_TRUE;
  PetscCall(SGNJsonBegin(run->summary));
  if (run->checkpoint_path) SGNCallOnRoot(comm, RemoveEarlierCheckpoint(run));
  if (run->gauges.path) SGNCallOnRoot(comm, SGNGaugeFileOpen(run->gauges.file));
  PetscCall(SGNFieldOutputOpen(run));
  const double seconds = SGNWallTime() - started;
  run->setup_seconds += seconds;
  run->step_seconds -= seconds;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The next time that a step must land on. Checkpoints have none, so they leave the steps as they are. */
static PetscReal NextTarget(const SGNRunState *run)
{
  const PetscReal record = PetscMin(run->fields.schedule.next, run->gauges.schedule.next);
  const PetscReal edge = SGNMapsNextEdge(run->maps, run->time);
  const PetscReal target = SGNTimeReached(edge, record) ? record : edge;

  return target >= run->final_time || SGNTimeReached(target, run->final_time) ? run->final_time : target;
}

static PetscErrorCode Step(SGNRunState *run)
{
  const SGNSchedule *gauges = &run->gauges.schedule;

  PetscFunctionBegin;
  PetscCall(SGNStepControlStep(run->sgn->control, NextTarget(run)));
  PetscCall(BeginOutputs(run));
  PetscCall(SGNGetTime(run->sgn, &run->time));
  PetscCall(TSGetStepNumber(run->sgn->control->ts, &run->steps));
  PetscCall(SGNMapsAdd(run->maps, run->time, run->sample));
  if (SGNTimeReached(run->time, run->fields.schedule.next)) PetscCall(SGNFieldOutputWrite(run));
  if (gauges->interval <= 0 || SGNTimeReached(run->time, gauges->next)) PetscCall(SGNGaugeOutputWrite(run));
  PetscCall(SGNCallMonitor(run->sgn));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static SGNProgress Progress(const SGNRunState *run, PetscReal first_time, PetscBool last)
{
  const PetscReal span = run->final_time - first_time;

  return (SGNProgress){span > 0 ? (run->time - first_time) / span : 0, run->time, run->steps, last};
}

static PetscErrorCode Loop(SGNRunState *run)
{
  const PetscReal first_time = run->time;
  const char *stopped_by = run->sgn->stopped_by;
  double next_flush = SGNWallTime() + flush_period;

  PetscFunctionBegin;
  while (!SGNTimeReached(run->time, run->final_time) && run->steps < run->most_steps) {
    const double now = SGNWallTime();
    PetscBool flush = (PetscBool)(now >= next_flush);

    PetscCall(SGNPoll(run->sgn, Progress(run, first_time, PETSC_FALSE), &flush));
    if (*stopped_by) break;
    if (flush) next_flush = now + flush_period;
    if (flush) PetscCall(SGNGaugeOutputFlush(run));
    if (SGNTimeReached(run->time, run->checkpoints.next)) PetscCall(SGNCheckpointWrite(run));
    PetscCall(Step(run));
  }
  PetscCall(BeginOutputs(run));
  /* A stop with a checkpoint is only a pause, which leaves no record of its own. */
  if (!*stopped_by || !run->checkpoint_path) {
    PetscCall(SGNFieldOutputWrite(run));
    PetscCall(SGNGaugeOutputWrite(run));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A stop is not an error here. */
static PetscErrorCode Evolve(SGNRunState *run)
{
  SGN sgn = run->sgn;
  const double started = SGNWallTime();
  const PetscReal first_time = run->time;

  PetscFunctionBegin;
  run->setup_seconds = started - sgn->started;
  const PetscErrorCode code = Loop(run);
  run->step_seconds += SGNWallTime() - started;
  const SGNProgress last = Progress(run, first_time, PETSC_TRUE);
  if (sgn->progress) (void)sgn->progress(&last, sgn->progress_context);
  PetscCall(code);
  PetscCall(SGNRunStateMeasure(run));
  PetscCall(SGNCheckpointWrite(run));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Keeps what was computed before a failure that has reached every rank. Its own errors must not hide that failure's
 * message. */
static PetscErrorCode Salvage(SGNRunState *run)
{
  SGNFailure ignored;

  PetscFunctionBegin;
  PetscCall(PetscPushErrorHandler(SGNFailureHandler, &ignored));
  if (!BeginOutputs(run)) (void)SGNReportSummary(run, PETSC_FALSE);
  PetscCall(PetscPopErrorHandler());
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode FullRun(SGNRunState *run)
{
  SGN sgn = run->sgn;

  PetscFunctionBegin;
  const PetscErrorCode prepared = Prepare(run);
  if (prepared == PETSC_ERR_NOT_CONVERGED) PetscCall(SGNJsonBegin(run->summary)); /* a failure, not a refusal */
  PetscCall(prepared);
  PetscCall(SGNPoll(sgn, Progress(run, run->time, PETSC_FALSE), NULL));
  PetscCall(SGNViewHeader(sgn));
  PetscCall(SGNReportOutputs(run));
  const PetscErrorCode code = Evolve(run);
  if (code == PETSC_ERR_NOT_CONVERGED) PetscCall(Salvage(run));
  PetscCall(code);
  SGNCallOnRoot(sgn->comm, SGNGaugeFileDestroy(&run->gauges.file));
  PetscCall(SGNFieldOutputClose(run));
  PetscCall(SGNReportSummary(run, (PetscBool)!sgn->stopped_by[0]));
  PetscCheck(!sgn->stopped_by[0], sgn->comm, PETSC_ERR_NOT_CONVERGED, "stopped by %s at t = %.6g; %s%.300s",
             sgn->stopped_by, run->time,
             run->checkpoint_path ? "to continue, add -sgn_restart " : "a run with -sgn_checkpoint could be continued",
             run->checkpoint_path ? run->checkpoint_path : "");
  PetscCall(TSViewFromOptions(sgn->control->ts, NULL, "-ts_view"));
  PetscCall(SGNReportResults(run));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A case's -sgn_output may hold the results of a long run, which a look at the bed must not cost. */
static PetscErrorCode DryRun(SGNRunState *run)
{
  SGN sgn = run->sgn;
  int has_records = run->fields.path && SGNIsRoot(sgn->comm) && SGNFieldFileHasRecords(run->fields.path);

  PetscFunctionBegin;
  SGNCallOnRoot(sgn->comm, has_records ? PETSC_SUCCESS : LockOutputs(run, PETSC_FALSE));
  PetscCall(SGNSetUpBed(sgn));
  PetscCall(SGNRunStateSetUp(run));
  PetscCall(SGNOptionsCheckUnread(&sgn->options, (PetscBool)!run->dry));
  PetscCall(SGNViewHeader(sgn));
  PetscCallMPI(MPI_Bcast(&has_records, 1, MPI_INT, 0, sgn->comm));
  if (has_records) {
    PetscCall(SGNWarn(sgn->comm, "'%.300s' holds the records of a run, so it is left as it is", run->fields.path));
    run->fields.path = NULL;
  }
  SGNCallOnRoot(sgn->comm, SGNOutputLockAcquire(run->fields.path, PETSC_TRUE, &run->fields.lock));
  PetscCall(SGNFieldOutputOpen(run));
  PetscCall(SGNFieldOutputClose(run));
  PetscCall(SGNReportMemory(run));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Run(SGN sgn, const void *unused)
{
  PetscFunctionBegin;
  PetscCall(SGNRunStateCreate(sgn));
  SGNRunState *run = sgn->run;
  PetscCall(SGNSettingsFlag(sgn->settings, "-sgn_dry_run", &run->dry));
  PetscCall(ReadOutputs(run));
  run->running = PETSC_TRUE;
  const PetscErrorCode code = run->dry ? DryRun(run) : FullRun(run);
  run->running = PETSC_FALSE;
  PetscCall(SGNRunStateRelease(run));
  PetscFunctionReturn(code);
}

PetscErrorCode SGNRun(SGN sgn)
{
  return SGNPerform(sgn, SGN_COMMAND_RUN, Run, NULL);
}

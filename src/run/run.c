#include "run/run.h"

#include "io/output_path.h"
#include "run/progress.h"
#include "run/session.h"

const SGNOption SGNRunOptions[] = {
    {"-sgn_output", SGN_OPTION_OUTPUT, "F.nc", NULL, "fields as CF NetCDF; always the first and the last state"},
    {"-sgn_output_interval", SGN_OPTION_VALUE, "T", NULL, "time between records of the fields"},
    {"-sgn_map_window", SGN_OPTION_VALUE, "t0[,t1]", NULL,
     "add maps of the greatest elevation and the wave height from t0 to t1, or to the end"},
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

static PetscErrorCode ReadOutput(SGNSession *session, const char option[], const char interval_option[],
                                 const char **path, SGNSchedule *schedule)
{
  SGNSettings settings = session->sgn->settings;
  PetscReal interval = 0;
  PetscBool given;

  PetscFunctionBegin;
  PetscCall(SGNSettingsText(settings, option, path));
  PetscCall(SGNSettingsReal(settings, interval_option, SGN_POSITIVE, &interval, &given));
  *schedule = SGN_NO_SCHEDULE;
  if (*path) schedule->interval = interval;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ReadOutputs(SGNSession *session)
{
  SGN sgn = session->sgn;

  PetscFunctionBegin;
  PetscCall(
      ReadOutput(session, "-sgn_output", "-sgn_output_interval", &session->fields.path, &session->fields.schedule));
  PetscCall(ReadOutput(session, "-sgn_gauge_output", "-sgn_gauge_interval", &session->gauges.path,
                       &session->gauges.schedule));
  PetscCall(ReadOutput(session, "-sgn_checkpoint", "-sgn_checkpoint_interval", &session->checkpoint_path,
                       &session->checkpoints));
  PetscCall(SGNSettingsText(sgn->settings, "-sgn_restart", &session->restart_path));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* On rank 0. Files that exist are locked before the set-up reads them, and new ones are created only after it. */
static PetscErrorCode LockOutputs(SGNSession *session, PetscBool create)
{
  PetscFunctionBegin;
  PetscCall(SGNOutputLockAcquire(session->fields.path, create, &session->fields.lock));
  PetscCall(SGNOutputLockAcquire(session->gauges.path, create, &session->gauges.lock));
  if (session->fields.path) PetscCall(SGNOutputCheck(session->fields.path, PETSC_FALSE));
  if (session->gauges.path) PetscCall(SGNOutputCheck(session->gauges.path, PETSC_TRUE));
  if (session->checkpoint_path)
    PetscCall(SGNCheckpointFileLock(session->checkpoint_path, create, &session->checkpoint_lock));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode SetUpMaps(SGNSession *session)
{
  SGN sgn = session->sgn;
  PetscReal window[2] = {0, PETSC_MAX_REAL};
  PetscInt count;

  PetscFunctionBegin;
  PetscCall(SGNSettingsReals(sgn->settings, "-sgn_map_window", SGN_NOT_NEGATIVE, 2, window, &count));
  SGNRequire(window[0] < window[1], sgn->comm, "-sgn_map_window must end after it begins; give t0,t1 with t0 < t1");
  if (count && session->fields.path)
    PetscCall(SGNMapsCreate(window, session->quantities, sgn->grid->points, &session->maps));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode StartSchedule(SGNSession *session, const char option[], SGNSchedule *schedule)
{
  PetscFunctionBegin;
  SGNRequire(schedule->interval <= 0 || session->final_time / schedule->interval <= most_records, session->sgn->comm,
             "%s %g fits more than %.0e times into the run; give a longer one", option, schedule->interval,
             most_records);
  SGNSchedulePass(schedule, session->time);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* All that comes before the first step. No file changes. */
static PetscErrorCode Prepare(SGNSession *session, const SGNRunContext *context)
{
  SGN sgn = session->sgn;
  const char *summary;

  PetscFunctionBegin;
  SGNCallOnRoot(sgn->comm, LockOutputs(session, PETSC_FALSE));
  PetscCall(SGNSettingsText(sgn->settings, "-sgn_summary", &summary));
  PetscCall(SGNJsonOpen(sgn->comm, summary, "run", &session->summary));
  PetscCall(session->restart_path ? SGNSetUpModel(sgn) : SGNSetUp(sgn));
  PetscCall(SGNSessionSetUp(session));
  PetscCall(SGNGaugeOutputSetUp(session));
  PetscCall(SetUpMaps(session));
  if (!session->restart_path) PetscCall(context->check(sgn));
  PetscCall(TSGetMaxTime(sgn->control->ts, &session->final_time));
  SGNRequire(session->final_time < PETSC_MAX_REAL, sgn->comm, "a run needs a final time; give -ts_max_time");
  PetscCall(TSGetMaxSteps(sgn->control->ts, &session->most_steps));
  PetscCall(SGNIdentitySetUp(session));
  if (session->restart_path) {
    PetscCall(SGNCheckpointRestore(session));
    PetscCall(context->check(sgn)); /* only now has the scheme read its options */
  }
  PetscCall(SGNGetTime(sgn, &session->time));
  PetscCall(TSGetStepNumber(sgn->control->ts, &session->steps));
  session->first_step = session->steps;
  PetscCall(StartSchedule(session, "-sgn_output_interval", &session->fields.schedule));
  PetscCall(StartSchedule(session, "-sgn_gauge_interval", &session->gauges.schedule));
  PetscCall(StartSchedule(session, "-sgn_checkpoint_interval", &session->checkpoints));
  if (session->restart_path) {
    PetscCall(SGNFieldOutputInspect(session));
    PetscCall(SGNGaugeOutputInspect(session));
  }
  PetscCall(SGNSessionMeasure(session));
  if (!session->restart_path) session->initial = session->sample.totals;
  if (session->maps && session->maps->window[0] > SGNTimeEnd(session->final_time))
    PetscCall(SGNWarn(sgn->comm, "-sgn_map_window begins after the final time, so the maps will be empty"));
  PetscCall(SGNMapsAdd(session->maps, session->time, session->sample));
  PetscCall(SGNGaugeOutputStart(session));
  PetscCall(SGNFieldOutputStart(session));
  SGNCallOnRoot(sgn->comm, LockOutputs(session, PETSC_TRUE));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* On rank 0. Any checkpoint there but the one that this run continues would not match the new records. */
static PetscErrorCode RemoveEarlierCheckpoint(SGNSession *session)
{
  PetscBool continued = PETSC_FALSE;

  PetscFunctionBegin;
  if (session->restart_path)
    PetscCall(SGNOutputIsSameFile(session->checkpoint_path, session->restart_path, &continued));
  if (!continued) PetscCall(SGNCheckpointFileRemove(session->checkpoint_path, &session->checkpoint_lock));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The first change to any file. It waits for the first step, during which PETSc may still refuse an option. */
static PetscErrorCode BeginOutputs(SGNSession *session)
{
  MPI_Comm comm = session->sgn->comm;
  const double started = SGNWallTime();

  PetscFunctionBegin;
  if (session->begun) PetscFunctionReturn(PETSC_SUCCESS);
  session->begun = PETSC_TRUE;
  PetscCall(SGNJsonBegin(session->summary));
  if (session->checkpoint_path) SGNCallOnRoot(comm, RemoveEarlierCheckpoint(session));
  if (session->gauges.path) SGNCallOnRoot(comm, SGNGaugeFileOpen(session->gauges.file));
  PetscCall(SGNFieldOutputOpen(session));
  const double seconds = SGNWallTime() - started;
  session->setup_seconds += seconds;
  session->step_seconds -= seconds;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The next time that a step must land on. Checkpoints have none, so they leave the steps as they are. */
static PetscReal NextTarget(const SGNSession *session)
{
  const PetscReal record = PetscMin(session->fields.schedule.next, session->gauges.schedule.next);
  const PetscReal edge = SGNMapsNextEdge(session->maps, session->time);
  const PetscReal target = SGNTimeReached(edge, record) ? record : edge;

  return target >= session->final_time || SGNTimeReached(target, session->final_time) ? session->final_time : target;
}

static PetscErrorCode Step(SGNSession *session)
{
  const SGNSchedule *gauges = &session->gauges.schedule;

  PetscFunctionBegin;
  PetscCall(SGNStepControlStep(session->sgn->control, NextTarget(session)));
  PetscCall(BeginOutputs(session));
  PetscCall(SGNGetTime(session->sgn, &session->time));
  PetscCall(TSGetStepNumber(session->sgn->control->ts, &session->steps));
  PetscCall(SGNMapsAdd(session->maps, session->time, session->sample));
  if (SGNTimeReached(session->time, session->fields.schedule.next)) PetscCall(SGNFieldOutputWrite(session));
  if (gauges->interval <= 0 || SGNTimeReached(session->time, gauges->next)) PetscCall(SGNGaugeOutputWrite(session));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Loop(SGNSession *session, SGNProgress *progress, int *stop)
{
  SGNRequest request = {0, 0};

  PetscFunctionBegin;
  while (!SGNTimeReached(session->time, session->final_time) && session->steps < session->most_steps) {
    PetscCall(SGNProgressPoll(progress, session->time, session->steps, &request));
    if (request.stop) break;
    if (request.flush) PetscCall(SGNGaugeOutputFlush(session));
    if (SGNTimeReached(session->time, session->checkpoints.next)) PetscCall(SGNCheckpointWrite(session));
    PetscCall(Step(session));
  }
  *stop = request.stop;
  PetscCall(BeginOutputs(session));
  /* A stop with a checkpoint is only a pause, which leaves no record of its own. */
  if (!request.stop || !session->checkpoint_path) {
    PetscCall(SGNFieldOutputWrite(session));
    PetscCall(SGNGaugeOutputWrite(session));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A signal is not an error here: it is returned in stop. */
static PetscErrorCode Evolve(SGNSession *session, const SGNRunContext *context, int *stop)
{
  SGNProgress progress;

  PetscFunctionBegin;
  PetscCall(SGNProgressStart(session->sgn->comm, context->terminal, session->time, session->final_time, &progress));
  session->setup_seconds = progress.started - context->started;
  const PetscErrorCode code = Loop(session, &progress, stop);
  session->step_seconds += SGNWallTime() - progress.started;
  SGNProgressEnd(&progress);
  PetscCall(code);
  PetscCall(SGNSessionMeasure(session));
  PetscCall(SGNCheckpointWrite(session));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Keeps what was written before a failure. Its own errors must not hide that failure's message. The fields need
 * nothing: each record was complete when it was written. */
static PetscErrorCode Salvage(SGNSession *session, PetscErrorCode code)
{
  SGNFailure ignored;

  PetscFunctionBegin;
  PetscCall(PetscPushErrorHandler(SGNFailureHandler, &ignored));
  /* These calls are collective, and only this error is known to reach every rank. */
  if (code == PETSC_ERR_NOT_CONVERGED && !BeginOutputs(session)) (void)SGNReportSummary(session, PETSC_FALSE);
  (void)SGNGaugeFileDestroy(&session->gauges.file);
  PetscCall(PetscPopErrorHandler());
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode FullRun(SGNSession *session, const SGNRunContext *context)
{
  SGN sgn = session->sgn;
  int stop = 0;

  PetscFunctionBegin;
  const PetscErrorCode prepared = Prepare(session, context);
  if (prepared == PETSC_ERR_NOT_CONVERGED) PetscCall(SGNJsonBegin(session->summary)); /* a failure, not a refusal */
  PetscCall(prepared);
  SGNProgressCatchSignals();
  PetscCall(SGNView(sgn, PETSC_VIEWER_STDOUT_(sgn->comm)));
  PetscCall(SGNReportOutputs(session));
  const PetscErrorCode code = Evolve(session, context, &stop);
  if (code) PetscCall(Salvage(session, code));
  PetscCall(code);
  SGNCallOnRoot(sgn->comm, SGNGaugeFileDestroy(&session->gauges.file));
  PetscCall(SGNFieldOutputClose(session));
  PetscCall(SGNReportSummary(session, (PetscBool)!stop));
  PetscCheck(!stop, sgn->comm, PETSC_ERR_NOT_CONVERGED, "stopped by %s at t = %g; %s%.300s",
             SGNProgressSignalName(stop), session->time,
             session->checkpoint_path ? "to continue, add -sgn_restart "
                                      : "a run with -sgn_checkpoint could be continued",
             session->checkpoint_path ? session->checkpoint_path : "");
  PetscCall(TSViewFromOptions(sgn->control->ts, NULL, "-ts_view"));
  PetscCall(SGNReportResults(session));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A case's -sgn_output may hold the results of a long run, which a look at the bed must not cost. */
static PetscErrorCode DryRun(SGNSession *session, const SGNRunContext *context)
{
  SGN sgn = session->sgn;
  int has_records = session->fields.path && SGNIsRoot(sgn->comm) && SGNFieldFileHasRecords(session->fields.path);

  PetscFunctionBegin;
  SGNCallOnRoot(sgn->comm, has_records ? PETSC_SUCCESS : LockOutputs(session, PETSC_FALSE));
  PetscCall(SGNSetUpBed(sgn));
  PetscCall(SGNSessionSetUp(session));
  PetscCall(context->check(sgn));
  PetscCall(SGNView(sgn, PETSC_VIEWER_STDOUT_(sgn->comm)));
  PetscCallMPI(MPI_Bcast(&has_records, 1, MPI_INT, 0, sgn->comm));
  if (has_records) {
    PetscCall(SGNWarn(sgn->comm, "'%.300s' holds the records of a run, so it is left as it is", session->fields.path));
    session->fields.path = NULL;
  }
  SGNCallOnRoot(sgn->comm, SGNOutputLockAcquire(session->fields.path, PETSC_TRUE, &session->fields.lock));
  PetscCall(SGNFieldOutputOpen(session));
  PetscCall(SGNFieldOutputClose(session));
  PetscCall(SGNReportMemory(session));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* It does not communicate, so it serves after any failure too. */
static PetscErrorCode Release(SGNSession *session)
{
  PetscFunctionBegin;
  PetscCall(SGNJsonDestroy(&session->summary));
  PetscCall(SGNOutputLockRelease(&session->checkpoint_lock.partial));
  PetscCall(SGNOutputLockRelease(&session->checkpoint_lock.whole));
  PetscCall(SGNOutputLockRelease(&session->gauges.lock));
  PetscCall(SGNOutputLockRelease(&session->fields.lock));
  PetscCall(SGNGaugesDestroy(&session->gauges.points));
  for (int i = 0; session->quantities[i]; i++) PetscCall(PetscFree(session->fields.first[i]));
  PetscCall(SGNMapsDestroy(&session->maps));
  PetscCall(PetscFree2(session->sample.values, session->whole));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNRun(SGN sgn, const SGNRunContext *context)
{
  SGNSession session = {.sgn = sgn};

  PetscFunctionBegin;
  PetscCall(SGNSettingsFlag(sgn->settings, "-sgn_dry_run", &session.dry));
  PetscCall(ReadOutputs(&session));
  const PetscErrorCode code = session.dry ? DryRun(&session, context) : FullRun(&session, context);
  PetscCall(Release(&session));
  PetscCall(code);
  PetscCall(VecDestroy(&session.sample.field));
  PetscFunctionReturn(PETSC_SUCCESS);
}

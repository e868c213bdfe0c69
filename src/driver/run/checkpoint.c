/* -sgn_checkpoint and -sgn_restart. The file's fields are the depth, the stepping's snapshot, and the named ones. */
#include "driver/run/state.h"
#include "io/output_path.h"

#include <strings.h>

/* Everything but the fields. Counts are doubles, because the classic format has no 64-bit integers. */
typedef struct {
  PetscReal time, largest_step, steps, solves, iterations;
  PetscReal fields, levels, level_times[SGN_MAX_LEVELS], choices[SGN_SCHEME_CHOICES + 2], model[SGN_MODEL_NUMBERS];
  PetscReal initial_mass, initial_energy, last_records[2], map_window[2], map_times[2];
  SGNRunIdentity identity;
  SGNFingerprint gauges;
  PetscReal step_memory[4];
} Numbers;

typedef struct {
  SGNCheckpointEntry entries[20];
} Table;

/* A new entry must be optional, or older files would lack it. */
static Table Describe(Numbers *numbers)
{
  return (Table){{{"time", 1, &numbers->time, PETSC_FALSE},
                  {"largest_step", 1, &numbers->largest_step, PETSC_FALSE},
                  {"steps", 1, &numbers->steps, PETSC_FALSE},
                  {"solves", 1, &numbers->solves, PETSC_FALSE},
                  {"iterations", 1, &numbers->iterations, PETSC_FALSE},
                  {"stepper_fields", 1, &numbers->fields, PETSC_FALSE},
                  {"levels", 1, &numbers->levels, PETSC_FALSE},
                  {"level_times", SGN_MAX_LEVELS, numbers->level_times, PETSC_FALSE},
                  {"initial_mass", 1, &numbers->initial_mass, PETSC_FALSE},
                  {"initial_energy", 1, &numbers->initial_energy, PETSC_FALSE},
                  {"last_records", 2, numbers->last_records, PETSC_FALSE},
                  {"map_window", 2, numbers->map_window, PETSC_FALSE},
                  {"map_times", 2, numbers->map_times, PETSC_FALSE},
                  {"wave_file_checksum", 1, &numbers->identity.wave_file_checksum, PETSC_FALSE},
                  {"run_identity", SGN_IDENTITY_SIZE, (PetscReal *)&numbers->identity, PETSC_TRUE},
                  {"gauge_fingerprint", SGN_FINGERPRINT_SIZE, (PetscReal *)&numbers->gauges, PETSC_TRUE},
                  {"scheme_choices", SGN_SCHEME_CHOICES + 2, numbers->choices, PETSC_TRUE},
                  {"model_numbers", SGN_MODEL_NUMBERS, numbers->model, PETSC_TRUE},
                  {"step_memory", 4, numbers->step_memory, PETSC_TRUE},
                  {NULL, 0, NULL, PETSC_FALSE}}};
}

static Numbers Collect(const SGNRunState *run, const SGNSnapshot *snapshot)
{
  Numbers numbers = {.time = snapshot->time,
                     .largest_step = snapshot->largest_step,
                     .steps = (PetscReal)snapshot->steps,
                     .solves = (PetscReal)snapshot->solves,
                     .iterations = (PetscReal)snapshot->iterations,
                     .fields = (PetscReal)snapshot->fields,
                     .levels = (PetscReal)snapshot->levels,
                     .initial_mass = run->initial.mass,
                     .initial_energy = run->initial.energy,
                     .last_records = {run->fields.schedule.last, run->gauges.schedule.last},
                     .map_times = {-1, -1},
                     .identity = run->identity,
                     .gauges = run->gauges.print};

  for (PetscInt i = 0; i < snapshot->levels; i++) numbers.level_times[i] = snapshot->level_times[i];
  memcpy(numbers.step_memory, snapshot->step_memory, sizeof numbers.step_memory);
  memcpy(numbers.model, snapshot->model, sizeof numbers.model);
  memcpy(numbers.choices, snapshot->choices, sizeof numbers.choices);
  for (int i = 0; run->maps && i < 2; i++) {
    numbers.map_window[i] = run->maps->window[i];
    numbers.map_times[i] = run->maps->times[i];
  }
  return numbers;
}

/* The fields that go by name: first the states of the source terms, which are zeros if a checkpoint lacks them, and
 * then the running fields of the maps, whose owner it marks as lost. */
enum { MOST_NAMED_FIELDS = SGN_MOST_QUANTITIES * SGN_MOST_RUNNING_FIELDS };
typedef struct {
  int count;
  SGNNamedField fields[MOST_NAMED_FIELDS];
  PetscBool *lost[MOST_NAMED_FIELDS];
} NamedFields;

static PetscErrorCode Name(NamedFields *named, SGNNamedField field, PetscBool *lost)
{
  PetscFunctionBegin;
  PetscCheck(named->count < MOST_NAMED_FIELDS, PETSC_COMM_SELF, PETSC_ERR_PLIB, "Raise MOST_NAMED_FIELDS");
  named->fields[named->count] = field;
  named->lost[named->count++] = lost;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode NameSourceFields(const SGNRunState *run, NamedFields *named)
{
  PetscFunctionBegin;
  for (SGNSource source = run->sgn->model->sources; source; source = source->next)
    for (const SGNNamedField *field = source->type->state ? source->type->state(source->self) : NULL;
         field && field->name; field++)
      PetscCall(Name(named, *field, NULL));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode NameMapFields(const SGNRunState *run, NamedFields *named)
{
  PetscFunctionBegin;
  for (int i = 0; SGNMapsHaveBegun(run->maps) && i < run->maps->count; i++) {
    SGNRunningFields *running = &run->maps->running[i];

    for (int k = 0; !running->lost && k < SGN_MOST_RUNNING_FIELDS && running->accumulator->names[k]; k++)
      PetscCall(Name(named, (SGNNamedField){running->accumulator->names[k], running->fields[k]}, &running->lost));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Put(SGNRunState *run, SGNCheckpointFile file, PetscInt index, const PetscReal field[])
{
  PetscFunctionBegin;
  PetscCall(SGNGridGather(run->sgn->grid, field, run->whole));
  SGNCallOnRoot(run->sgn->comm, SGNCheckpointFilePut(file, index, run->whole));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Save(SGNRunState *run, SGNCheckpointFile *file)
{
  SGN sgn = run->sgn;
  NamedFields named = {0};
  char names[SGN_CHECKPOINT_NAMES_SIZE] = "";
  SGNSnapshot snapshot;

  PetscFunctionBegin;
  PetscCall(NameSourceFields(run, &named));
  PetscCall(NameMapFields(run, &named));
  PetscCall(SGNSnapshotGet(sgn->control, &snapshot));
  Numbers numbers = Collect(run, &snapshot);
  const Table table = Describe(&numbers);
  for (int i = 0; i < named.count; i++)
    (void)snprintf(names + strlen(names), sizeof names - strlen(names), "%s ", named.fields[i].name);
  SGNCallOnRoot(sgn->comm, SGNCheckpointFileCreate(run->checkpoint_path, &sgn->box, sgn->settings, table.entries,
                                                   1 + snapshot.fields + named.count, names, file));
  PetscCall(Put(run, *file, 0, sgn->bed->unmoved));
  for (PetscInt i = 0; i < snapshot.fields; i++) {
    PetscCall(SGNSnapshotGetField(sgn->control, i, run->sample.values));
    PetscCall(Put(run, *file, 1 + i, run->sample.values));
  }
  for (int i = 0; i < named.count; i++) PetscCall(Put(run, *file, 1 + snapshot.fields + i, named.fields[i].values));
  SGNCallOnRoot(sgn->comm, SGNCheckpointFileCommit(file, &run->checkpoint_lock));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNCheckpointWrite(SGNRunState *run)
{
  MPI_Comm comm = run->sgn->comm;
  SGNCheckpointFile file = NULL;

  PetscFunctionBegin;
  if (!run->checkpoint_path || run->checkpoints.last == run->time) PetscFunctionReturn(PETSC_SUCCESS);
  /* A lost state must not replace a sound checkpoint, and a checkpoint must not get ahead of the records. */
  PetscCall(SGNRunStateMeasure(run));
  PetscCall(SGNGaugeOutputFlush(run));
  if (run->gauges.path) SGNCallOnRoot(comm, SGNOutputSync(run->gauges.path));
  if (run->fields.path) SGNCallOnRoot(comm, SGNOutputSync(run->fields.path));
  const PetscErrorCode code = Save(run, &file);
  PetscCall(SGNCheckpointFileDestroy(&file));
  PetscCall(code);
  run->checkpoints.last = run->time;
  SGNSchedulePass(&run->checkpoints, run->time);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Get(SGNRunState *run, SGNCheckpointFile file, PetscInt index, PetscReal field[])
{
  PetscFunctionBegin;
  SGNCallOnRoot(run->sgn->comm, SGNCheckpointFileGet(file, index, run->whole));
  PetscCall(SGNGridScatter(run->sgn->grid, run->whole, field));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Whether these options are as they were. Only rank 0 holds the saved ones. */
static PetscErrorCode AreSame(SGNSettings settings, SGNSettings saved, const char *const names[], int *same)
{
  PetscFunctionBegin;
  *same = 1;
  for (int i = 0; names[i]; i++) {
    const char *now = SGNSettingsInForce(settings, names[i]), *then = SGNSettingsInForce(saved, names[i]);

    if (!now) PetscCall(SGNSettingsText(settings, names[i], &now));
    if (strcasecmp(now ? now : "", then ? then : "") != 0 &&
        !(now && then && strtod(now, NULL) > 0 && strtod(now, NULL) == strtod(then, NULL)))
      *same = 0;
  }
  PetscCallMPI(MPI_Bcast(same, 1, MPI_INT, 0, settings->comm));
  PetscFunctionReturn(PETSC_SUCCESS);
}

typedef struct {
  SGNRunState *run;
  SGNCheckpointFile file;
} Reader;

static PetscErrorCode ReadField(void *reader, PetscInt index, PetscReal field[])
{
  return Get(((Reader *)reader)->run, ((Reader *)reader)->file, 1 + index, field);
}

/* Only the same scheme can use the step and the history. */
static PetscErrorCode RestoreState(SGNRunState *run, SGNCheckpointFile file, SGNSettings saved, const Numbers *numbers)
{
  static const char *const scheme[] = {"-ts_type",        "-ts_rk_type",        "-ts_ssp_type",
                                       "-ts_ssp_nstages", "-ts_ssp_num_stages", NULL};
  static const char *const choices[] = {"-sgn_sbdf_delta", "-sgn_sigma", "-sgn_alpha", NULL};
  SGN sgn = run->sgn;
  int same_scheme, same_choices;
  SGNSnapshot snapshot = {.time = numbers->time,
                          .steps = (PetscInt)numbers->steps,
                          .solves = (PetscInt64)numbers->solves,
                          .iterations = (PetscInt64)numbers->iterations};

  PetscFunctionBegin;
  PetscCall(Get(run, file, 0, run->sample.values));
  PetscCall(SGNRestartCheckBed(run, run->restart_path, run->sample.values));
  PetscCall(AreSame(sgn->settings, saved, scheme, &same_scheme));
  PetscCall(AreSame(sgn->settings, saved, choices, &same_choices));
  memcpy(snapshot.model, numbers->model, sizeof snapshot.model);
  if (same_scheme && same_choices) memcpy(snapshot.choices, numbers->choices, sizeof snapshot.choices);
  if (same_scheme) {
    snapshot.largest_step = numbers->largest_step;
    memcpy(snapshot.step_memory, numbers->step_memory, sizeof snapshot.step_memory);
    snapshot.fields = (PetscInt)numbers->fields;
    snapshot.levels = (PetscInt)numbers->levels;
    PetscCall(PetscArraycpy(snapshot.level_times, numbers->level_times, SGN_MAX_LEVELS));
  }
  PetscCall(SGNSnapshotRestore(sgn->control, &snapshot, ReadField, &(Reader){run, file}));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The window may change, as long as the part of it that has passed stays the same. */
static PetscErrorCode RestoreWindow(SGNRunState *run, const Numbers *numbers)
{
  SGNMaps maps = run->maps;
  const PetscReal time = numbers->time;

  PetscFunctionBegin;
  if (!maps || SGNTimeReached(maps->window[0], time)) PetscFunctionReturn(PETSC_SUCCESS);
  SGNRequire(numbers->map_times[1] >= 0 && maps->window[0] == numbers->map_window[0] &&
                 SGNTimeReached(fmin(maps->window[1], time), numbers->map_times[1]) &&
                 SGNTimeReached(numbers->map_times[1], fmin(maps->window[1], time)),
             run->sgn->comm,
             "-sgn_map_window: '%.300s' holds no maps of this window; restore it, or begin it at t = %.15g or later",
             run->restart_path, time);
  PetscCall(PetscArraycpy(maps->times, numbers->map_times, 2));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode RestoreNamedFields(SGNRunState *run, SGNCheckpointFile file, PetscInt first,
                                         PetscErrorCode (*list)(const SGNRunState *, NamedFields *))
{
  MPI_Comm comm = run->sgn->comm;
  NamedFields named = {0};

  PetscFunctionBegin;
  PetscCall(list(run, &named));
  for (int i = 0; i < named.count; i++) {
    const SGNNamedField *field = &named.fields[i];
    PetscInt place = -1;

    SGNCallOnRoot(comm, SGNCheckpointFileFind(file, field->name, &place));
    PetscCallMPI(MPI_Bcast(&place, 1, MPIU_INT, 0, comm));
    PetscCall(place >= 0 ? Get(run, file, first + place, field->values)
                         : PetscArrayzero(field->values, run->sgn->grid->points));
    if (place >= 0 || !named.lost[i] || *named.lost[i]) continue;
    *named.lost[i] = PETSC_TRUE;
    PetscCall(SGNWarn(comm, "'%.300s' holds no %s, so the maps that need it will be missing", run->restart_path,
                      field->name));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Restore(SGNRunState *run, SGNSettings saved, SGNCheckpointFile *opened)
{
  SGN sgn = run->sgn;
  const char *path = run->restart_path;
  Numbers numbers = {0};
  const Table table = Describe(&numbers);

  PetscFunctionBegin;
  SGNCallOnRoot(sgn->comm, SGNCheckpointFileOpen(path, &sgn->box, saved, table.entries, opened));
  SGNCheckpointFile file = *opened;
  PetscCallMPI(MPI_Bcast(&numbers, (int)sizeof numbers, MPI_BYTE, 0, sgn->comm));
  PetscCall(SGNRestartCheckOptions(run, path, saved));
  SGNRequire(SGNTimeReached(run->final_time, numbers.time), sgn->comm,
             "'%.300s' is at t = %g, past -ts_max_time %g; give a later final time", path, numbers.time,
             run->final_time);
  PetscCall(
      RestoreNamedFields(run, file, 1 + (PetscInt)numbers.fields, NameSourceFields)); /* the step depends on them */
  PetscCall(RestoreState(run, file, saved, &numbers));
  PetscCall(SGNIdentityRestore(run, saved, &numbers.identity));
  PetscCall(RestoreWindow(run, &numbers));
  PetscCall(RestoreNamedFields(run, file, 1 + (PetscInt)numbers.fields, NameMapFields));
  run->initial = (SGNTotals){.mass = numbers.initial_mass, .energy = numbers.initial_energy};
  run->fields.schedule.last = numbers.last_records[0];
  run->gauges.schedule.last = numbers.last_records[1];
  run->gauges.print = numbers.gauges;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNCheckpointRestore(SGNRunState *run, const char path[])
{
  SGNCheckpointFile file = NULL;
  SGNSettings saved;

  PetscFunctionBegin;
  run->restart_path = path;
  PetscCall(SGNSettingsCreate(PETSC_COMM_SELF, &saved));
  const PetscErrorCode code = Restore(run, saved, &file);
  PetscCall(SGNCheckpointFileDestroy(&file));
  PetscCall(SGNSettingsDestroy(&saved));
  PetscFunctionReturn(code);
}

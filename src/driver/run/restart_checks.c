/* A restart must continue the same problem, in files that belong to it. */
#include "driver/run/state.h"
#include "problem/initial_file.h"

/* The same bed may differ by round-off with other ranks, FFTW plans or compilers. */
static const PetscReal bed_tolerance = 1e-10;

static const char *Cure(const SGNRunState *run, const char path[])
{
  return path == run->restart_path ? "restore it, or begin a new run from an output with -sgn_initial_file"
                                   : "that file belongs to another run, so name another -sgn_output";
}

/* An option of the initial state may be left out of a restart, and then keeps its saved value. */
static PetscErrorCode CheckOption(SGNRunState *run, const char path[], SGNSettings saved, const char name[],
                                  PetscBool initial)
{
  SGNSettings settings = run->sgn->settings;
  const char *now = SGNSettingsInForce(settings, name), *then = SGNSettingsInForce(saved, name);
  PetscBool given;

  PetscFunctionBegin;
  PetscCall(PetscOptionsHasName(NULL, settings->prefix, name, &given));
  if (initial && !given && then && path == run->restart_path) PetscCall(SGNSettingsRecord(settings, name, then));
  if (!given && (initial || !then)) PetscFunctionReturn(PETSC_SUCCESS);
  SGNRequire(now == then || (now && then && !strcmp(now, then)), PETSC_COMM_SELF,
             "%s is %.100s, but was %.100s in '%.300s'; %s", name, now ? now : "not set", then ? then : "not set", path,
             Cure(run, path));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode CheckMotion(SGNRunState *run, const char path[], SGNSettings saved)
{
  const char *now = SGNSettingsInForce(run->sgn->settings, SGN_MOTION_CHECKSUM),
             *then = SGNSettingsInForce(saved, SGN_MOTION_CHECKSUM);

  PetscFunctionBegin;
  SGNRequire(!strcmp(now ? now : "", then ? then : ""), PETSC_COMM_SELF,
             "-sgn_uplift, -sgn_uplift_file and -sgn_fault_file do not move the bed as in '%.300s'; %s", path,
             Cure(run, path));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Files may move, so they are compared by content, and so is the bed's formula. The scheme, the step, the solver and
 * the outputs may change. */
static PetscErrorCode CheckOptionsOnRoot(SGNRunState *run, const char path[], SGNSettings saved)
{
  static const SGNOption *const physics[] = {SGNProblemOptions, SGNBedFileOptions, SGNCoastOptions, NULL};
  static const SGNOption *const initial[] = {SGNInitialOptions, SGNInitialFileOptions, NULL};
  static const char *const equations[] = {"-sgn_form", "-sgn_dealias", NULL};

  PetscFunctionBegin;
  for (int i = 0; physics[i]; i++)
    for (const SGNOption *option = physics[i]; option->name; option++)
      if (option->kind != SGN_OPTION_INPUT && option->kind != SGN_OPTION_FORMULA)
        PetscCall(CheckOption(run, path, saved, option->name, PETSC_FALSE));
  for (PetscInt i = 0; SGNSourceTypeAt(i); i++)
    for (const SGNOption *option = SGNSourceTypeAt(i)->options; option && option->name; option++)
      if (option->kind != SGN_OPTION_INPUT) PetscCall(CheckOption(run, path, saved, option->name, PETSC_FALSE));
  PetscCall(CheckMotion(run, path, saved));
  for (int i = 0; equations[i]; i++) PetscCall(CheckOption(run, path, saved, equations[i], PETSC_FALSE));
  for (int i = 0; initial[i]; i++)
    for (const SGNOption *option = initial[i]; option->name; option++)
      if (option->kind != SGN_OPTION_INPUT) PetscCall(CheckOption(run, path, saved, option->name, PETSC_TRUE));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNRestartCheckOptions(SGNRunState *run, const char path[], SGNSettings saved)
{
  PetscFunctionBegin;
  SGNCallOnRoot(run->sgn->comm, CheckOptionsOnRoot(run, path, saved));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNRestartCheckBed(SGNRunState *run, const char path[], const PetscReal depth[])
{
  SGN sgn = run->sgn;
  PetscReal change = 0;

  PetscFunctionBegin;
  for (PetscInt i = 0; i < sgn->grid->points; i++) change = fmax(change, fabs(depth[i] - sgn->bed->unmoved[i]));
  PetscCall(SGNReduce(sgn->comm, MPI_MAX, 1, &change));
  SGNRequire(change <= bed_tolerance * fmax(sgn->bed->depth_max, -sgn->bed->depth_min), sgn->comm,
             "the bed of %s differs by up to %.3g from that in '%.300s'; %s",
             sgn->bed_file ? "-sgn_depth_file" : "-sgn_depth", change, path, Cure(run, path));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNRestartCheckRecords(SGNRunState *run, const char path[], const SGNSchedule *schedule,
                                      SGNRecordCount *found)
{
  MPI_Comm comm = run->sgn->comm;

  PetscFunctionBegin;
  PetscCallMPI(MPI_Bcast(found, (int)sizeof *found, MPI_BYTE, 0, comm));
  SGNRequire(!found->kept || SGNTimeReached(found->last_time, schedule->last), comm,
             "'%.300s' ends at t = %g, but the run in '%.300s' had written up to t = %g; to continue without the "
             "missing records, name another output",
             path, found->last_time, run->restart_path, schedule->last);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* SGNConverge: what it is asked, and the life of its search. */
#include "driver/converge/search.h"

#include <strings.h>

const SGNOption SGNConvergeOptions[] = {
    {"-sgn_accuracy", SGN_OPTION_VALUE, "E", "1e-3",
     "the error to meet, of the grid and the step together, over the waves' size"},
    {"-sgn_max_points", SGN_OPTION_VALUE, "N", "12 times the case's; at least 2048 in 1D and 16384 in 2D",
     "refine to no more grid points than this, in all"},
    {"-sgn_summary", SGN_OPTION_OUTPUT, "F.json", NULL,
     "file for the results and every trial; one that the case names is left to its run"},
    {NULL, SGN_OPTION_VALUE, NULL, NULL, NULL}};

static PetscErrorCode ReadLimits(SGNSearch *search)
{
  SGN sgn = search->sgn;
  const PetscInt most = 1 << 28;
  const PetscReal points = (PetscReal)sgn->box.n[0] * (PetscReal)sgn->box.n[1];

  PetscFunctionBegin;
  search->accuracy = 1e-3;
  PetscCall(SGNSettingsReal(sgn->settings, "-sgn_accuracy", SGN_POSITIVE, &search->accuracy, NULL));
  SGNRequire(search->accuracy >= 1e-10 && search->accuracy <= 0.5, sgn->comm,
             "converge can measure a -sgn_accuracy from 1e-10 to 0.5 of the waves' size, not %.6g; 1e-3 gives three "
             "digits",
             search->accuracy);
  search->most_points = (PetscInt)PetscClipInterval(12 * points, sgn->box.dim > 1 ? 16384 : 2048, (PetscReal)most);
  PetscCall(SGNSettingsInt(sgn->settings, "-sgn_max_points", 1, most, &search->most_points, NULL));
  SGNRequire((PetscReal)search->most_points >= points, sgn->comm,
             "-sgn_max_points is below the %.0f points of -sgn_n, where the search starts; raise it, or lower -sgn_n",
             points);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A run's steps land on its records, so those of the trials land on the closest records too. */
static PetscErrorCode ReadTimes(SGNSearch *search)
{
  static const char *const outputs[][2] = {{"-sgn_output", "-sgn_output_interval"},
                                           {"-sgn_gauge_output", "-sgn_gauge_interval"}};
  SGNSettings settings = search->sgn->settings;
  PetscBool given;

  PetscFunctionBegin;
  PetscCall(SGNSettingsReal(settings, "-ts_init_time", SGN_NOT_NEGATIVE, &search->start, &given));
  PetscCall(SGNSettingsReal(settings, "-ts_max_time", SGN_NOT_NEGATIVE, &search->end, &given));
  SGNRequire(search->end > search->start, settings->comm,
             "converge needs a final time after the start; give -ts_max_time");
  const PetscReal duration = search->end - search->start;
  PetscReal closest = duration;
  for (int i = 0; i < 2; i++) {
    PetscReal interval = duration;
    const char *path;

    PetscCall(SGNSettingsText(settings, outputs[i][0], &path));
    PetscCall(SGNSettingsReal(settings, outputs[i][1], SGN_POSITIVE, &interval, &given));
    SGNRequire(!path || duration / interval <= 1e9, settings->comm, "%s %g is too short for the run; give a longer one",
               outputs[i][1], interval);
    if (path) closest = fmin(closest, interval);
  }
  search->interval = closest / ceil(SGN_SURFACE_TIMES * closest / duration - 1e-9);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode OpenSummary(SGNSearch *search)
{
  SGN sgn = search->sgn;
  SGNSettings given = sgn->options.given;
  PetscBool ours = (PetscBool)!given;
  const char *path;

  PetscFunctionBegin;
  for (PetscInt i = 0; given && i < given->count; i++)
    if (!strcasecmp(given->in_force[i].name, "-sgn_summary")) ours = PETSC_TRUE;
  PetscCall(SGNSettingsText(sgn->settings, "-sgn_summary", &path));
  PetscCall(SGNJsonOpen(sgn->comm, ours ? path : NULL, SGNCommandNames[SGN_COMMAND_CONVERGE], &search->summary));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Search(SGNSearch *search)
{
  static const char *const ignored[] = {"-sgn_restart", "-sgn_dry_run", "-ts_max_steps"};
  SGN sgn = search->sgn;
  PetscBool found;

  PetscFunctionBegin;
  for (int i = 0; i < SGN_GIVEN_FIELDS; i++)
    SGNRequire(!sgn->given[i], sgn->comm, "converge cannot refine a field that is an array; give a formula or a file");
  search->given_box = sgn->box;
  PetscCall(SGNSetFromOptions(sgn));
  search->keeps_width = (PetscBool)(sgn->box.dim > 1 && sgn->bed_file && SGNBedFileIsProfile(sgn->bed_file) &&
                                    !SGNSettingsInForce(search->originals, "-sgn_length"));
  PetscCall(ReadLimits(search));
  PetscCall(ReadTimes(search));
  for (size_t i = 0; i < sizeof ignored / sizeof *ignored; i++) {
    PetscCall(PetscOptionsHasName(NULL, sgn->settings->prefix, ignored[i], &found));
    if (found) PetscCall(SGNWarn(sgn->comm, "%s has no effect: each trial runs the whole case", ignored[i]));
  }
  PetscCall(OpenSummary(search));
  PetscCall(SGNSearchRun(search));
  PetscCall(SGNSearchReportResults(search));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Converge(SGN sgn, const void *argument)
{
  PetscBool *const *converged = argument;
  SGNSearch *search;

  PetscFunctionBegin;
  PetscCall(PetscNew(&search));
  search->sgn = sgn;
  PetscCall(SGNTrialOptionsSave(search));
  const PetscErrorCode code = Search(search);
  if (*converged) **converged = (PetscBool)(search->best != NULL);
  PetscCall(SGNTrialOptionsRestore(search));
  PetscCall(SGNJsonDestroy(&search->summary));
  for (PetscInt i = 0; i < search->count; i++) {
    PetscCall(PetscFree(search->trials[i].surfaces.zeta));
    for (int j = 0; j < SGN_TRIAL_WARNINGS; j++) PetscCall(PetscFree(search->trials[i].warnings[j]));
  }
  PetscCall(PetscFree(search));
  PetscFunctionReturn(code);
}

PetscErrorCode SGNConverge(SGN sgn, PetscBool *converged)
{
  return SGNPerform(sgn, SGN_COMMAND_CONVERGE, Converge, (const void *)&converged);
}

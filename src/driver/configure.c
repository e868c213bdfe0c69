/* The public calls that give a problem its options and its handlers. */
#include "driver/handle.h"
#include "io/case_file.h"

static PetscErrorCode TakeOptions(SGN sgn, PetscBool own)
{
  PetscFunctionBegin;
  SGNCheckOrder(!sgn->has_box, sgn, "Give the options before SGNSetFromOptions");
  SGNCheckOrder(!sgn->settings->prefix, sgn, "A problem with a prefix takes its options from PETSc's global database");
  if (sgn->options.given) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(SGNSettingsCreate(sgn->comm, &sgn->options.given));
  if (own) PetscCall(PetscOptionsCreate(&sgn->options.database));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNUseGlobalOptions(SGN sgn)
{
  PetscFunctionBegin;
  SGNCheckOrder(!sgn->options.database, sgn, "Call SGNUseGlobalOptions before SGNSetOption and SGNAddCase");
  PetscCall(TakeOptions(sgn, PETSC_FALSE));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNSetOption(SGN sgn, const char name[], const char value[])
{
  PetscFunctionBegin;
  PetscCall(TakeOptions(sgn, PETSC_TRUE));
  SGNRequire(name, sgn->comm, "SGNSetOption needs a name, such as -sgn_n");
  if (!SGNOptionIsWellFormed(name)) PetscCall(SGNRefuseUnknownOption(sgn->comm, name, NULL));
  if (SGNCaseFileIsInclusion(name)) PetscFunctionReturn(SGNAddCase(sgn, value));
  PetscCall(PetscOptionsSetValue(sgn->options.database, name, value));
  PetscCall(SGNSettingsRecord(sgn->options.given, name, value ? value : ""));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNAddCase(SGN sgn, const char path[])
{
  PetscFunctionBegin;
  PetscCall(TakeOptions(sgn, PETSC_TRUE));
  SGNOptionSources *options = &sgn->options;
  SGNCheckOrder(!options->loaded, sgn, "Call SGNAddCase before SGNGetOption");
  SGNRequire(path, sgn->comm, "-options_file has no value; give one after it");
  PetscCall(PetscRealloc((size_t)(options->cases + 1) * sizeof *options->case_paths, &options->case_paths));
  PetscCall(PetscStrallocpy(path, &options->case_paths[options->cases++]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNGetOption(SGN sgn, const char name[], const char **value)
{
  PetscBool found;

  PetscFunctionBegin;
  SGNCheckHandle(sgn);
  if (!name || !SGNOptionIsWellFormed(name)) PetscCall(SGNRefuseUnknownOption(sgn->comm, name ? name : "", NULL));
  *value = SGNSettingsInForce(sgn->settings, name);
  if (*value) PetscFunctionReturn(PETSC_SUCCESS);
  SGNCallWithin(sgn, SGNOptionsLoad(&sgn->options, SGN_IN_ALL));
  PetscCall(PetscOptionsFindPair(sgn->options.database, sgn->settings->prefix, name, value, &found));
  if (!found || !*value) *value = found ? "" : NULL;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNSetOptionsPrefix(SGN sgn, const char prefix[])
{
  PetscFunctionBegin;
  SGNCheckOrder(!sgn->has_box, sgn, "Call SGNSetOptionsPrefix before SGNSetFromOptions");
  SGNCheckOrder(!sgn->options.given, sgn, "A problem with options of its own takes no prefix");
  PetscCall(PetscFree(sgn->settings->prefix));
  PetscCall(PetscStrallocpy(prefix, &sgn->settings->prefix));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNSetMonitor(SGN sgn, SGNMonitor monitor, void *context)
{
  PetscFunctionBegin;
  SGNCheckHandle(sgn);
  sgn->monitor = monitor;
  sgn->monitor_context = context;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNSetWarningHandler(SGN sgn, SGNWarningHandler handler, void *context)
{
  PetscFunctionBegin;
  SGNCheckHandle(sgn);
  sgn->warnings = (SGNWarningSink){handler, context};
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNSetProgressHandler(SGN sgn, SGNProgressHandler handler, void *context)
{
  PetscFunctionBegin;
  SGNCheckHandle(sgn);
  sgn->progress = handler;
  sgn->progress_context = context;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNSetQuiet(SGN sgn, PetscBool quiet)
{
  PetscFunctionBegin;
  SGNCheckHandle(sgn);
  sgn->quiet = quiet;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNAddSetUpTime(SGN sgn, PetscReal seconds)
{
  PetscFunctionBegin;
  SGNCheckHandle(sgn);
  sgn->started -= seconds;
  PetscFunctionReturn(PETSC_SUCCESS);
}

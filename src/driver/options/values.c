/* The checks of options.h that look at values: those of PETSc's options, and the names of files. */
#include "driver/options/options.h"
#include "driver/options/petsc_options.h"
#include "io/output_path.h"

#include <petscviewer.h>
#include <strings.h>

/* One part of a viewer's value, which is [type][:file[:format[:mode]]]; empty if it is absent. */
enum { VIEWER_TYPE, VIEWER_FILE, VIEWER_FORMAT };
static PetscErrorCode GetViewerPart(const char name[], int part, char text[PETSC_MAX_PATH_LEN])
{
  const char *value;
  PetscBool found;

  PetscFunctionBegin;
  PetscCall(PetscOptionsFindPair(NULL, NULL, name, &value, &found));
  if (!found || !value) value = "";
  for (int i = 0; i < part; i++) value = strchr(value, ':') ? strchr(value, ':') + 1 : "";
  (void)snprintf(text, PETSC_MAX_PATH_LEN, "%.*s", (int)strcspn(value, ":"), value);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode CheckViewer(MPI_Comm comm, const char name[])
{
  char text[PETSC_MAX_PATH_LEN];
  PetscViewer viewer;
  PetscEnum format;
  PetscBool known = PETSC_TRUE;
  SGNFailure failure;

  PetscFunctionBegin;
  PetscCall(GetViewerPart(name, VIEWER_FORMAT, text));
  if (text[0]) PetscCall(PetscEnumFind(PetscViewerFormats, text, &format, &known));
  SGNRequire(known, comm, "%s: '%.100s' is not a viewer's format; try ascii_info, or leave it out", name, text);
  PetscCall(GetViewerPart(name, VIEWER_TYPE, text));
  if (!text[0]) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(PetscViewerCreate(PETSC_COMM_SELF, &viewer));
  PetscCall(PetscPushErrorHandler(SGNFailureHandler, &failure));
  const PetscErrorCode code = PetscViewerSetType(viewer, text);
  PetscCall(PetscPopErrorHandler());
  PetscCall(PetscViewerDestroy(&viewer));
  SGNRequire(!code, comm, "%s: '%.100s' is not a viewer; give no value, or :FILE to write to a file", name, text);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode CheckValue(SGNSettings settings, const SGNPetscOption *option)
{
  const char *text;
  PetscReal real = 0;
  PetscInt count = 0;

  PetscFunctionBegin;
  if (option->kind == SGN_PETSC_WORD) PetscCall(SGNSettingsText(settings, option->name, &text));
  if (option->kind == SGN_PETSC_COUNT) PetscCall(SGNSettingsInt(settings, option->name, 0, INT_MAX, &count, NULL));
  if (option->kind == SGN_PETSC_SIGNED) PetscCall(SGNSettingsReal(settings, option->name, SGN_ANY, &real, NULL));
  if (option->kind == SGN_PETSC_REAL || option->kind == SGN_PETSC_FRACTION)
    PetscCall(SGNSettingsReal(settings, option->name, SGN_NOT_NEGATIVE, &real, NULL));
  SGNRequire(option->kind != SGN_PETSC_FRACTION || real < 1, settings->comm, "%s must be below 1, not %g", option->name,
             real);
  if (option->kind == SGN_PETSC_VIEWER) PetscCall(CheckViewer(settings->comm, option->name));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* These options do nothing without another. A case may hold them for the user to complete; given directly, they
 * show that a result is expected. */
static PetscErrorCode CheckPrerequisites(SGNCommand command, SGNSettings given)
{
  static const struct {
    const char *name, *needs;
    PetscBool refuse;
  } rules[] = {{"-sgn_gauge_x", "-sgn_gauge_output", PETSC_TRUE},
               {"-sgn_gauge_line", "-sgn_gauge_output", PETSC_TRUE},
               {"-sgn_gauge_file", "-sgn_gauge_output", PETSC_TRUE},
               {"-sgn_gauge_velocity", "-sgn_gauge_output", PETSC_FALSE},
               {"-sgn_checkpoint_interval", "-sgn_checkpoint", PETSC_TRUE},
               {"-sgn_map_window", "-sgn_output", PETSC_TRUE},
               {"-sgn_arrival_threshold", "-sgn_map_window", PETSC_FALSE},
               {"-sgn_output_interval", "-sgn_output", PETSC_FALSE},
               {"-sgn_gauge_interval", "-sgn_gauge_output", PETSC_FALSE}};

  PetscFunctionBegin;
  for (size_t i = 0; command == SGN_COMMAND_RUN && i < sizeof rules / sizeof *rules; i++) {
    PetscBool found;

    if (!SGNSettingsInForce(given, rules[i].name)) continue;
    PetscCall(PetscOptionsHasName(NULL, NULL, rules[i].needs, &found));
    SGNRequire(found || !rules[i].refuse, given->comm, "%s needs a file to write to; name one with %s", rules[i].name,
               rules[i].needs);
    if (!found) PetscCall(SGNWarn(given->comm, "%s has no effect without %s", rules[i].name, rules[i].needs));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* spectrum sets the constraint up, which reads these options, but never solves with its KSP. */
static PetscErrorCode WarnOfIdleKSP(MPI_Comm comm, SGNSettings unread)
{
  PetscFunctionBegin;
  for (PetscInt i = 0; i < unread->count; i++) {
    const char *name = unread->in_force[i].name;

    if (!strncasecmp(name, "-ksp_", 5))
      PetscCall(SGNWarn(comm, "%s has no effect on spectrum; SLEPc's own solves take -st_%s", name, name + 1));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Adds the files that the options of one kind name, each under its option. */
static PetscErrorCode ListFiles(SGNSettings files, SGNOptionKind kind, unsigned commands)
{
  PetscFunctionBegin;
  for (int i = 0; SGNOptionGroupAt(i).options; i++) {
    for (const SGNOption *option = SGNOptionGroupAt(i).options; option->name; option++) {
      const char *path;

      if (option->kind == kind && SGNOptionGroupAt(i).commands & commands)
        PetscCall(SGNSettingsText(files, option->name, &path));
    }
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* PETSc's viewers write files too. */
static PetscErrorCode ListViewerFiles(SGNSettings files)
{
  PetscFunctionBegin;
  for (const SGNPetscOption *option = SGNPetscOptions; option->name; option++) {
    char path[PETSC_MAX_PATH_LEN];

    if (option->kind != SGN_PETSC_VIEWER) continue;
    PetscCall(GetViewerPart(option->name, VIEWER_FILE, path));
    if (path[0] && strcmp(path, "stdout") != 0 && strcmp(path, "stderr") != 0)
      PetscCall(SGNSettingsRecord(files, option->name, path));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode CheckDistinct(const SGNSetting *output, const char name[], const char path[])
{
  PetscBool same;

  PetscFunctionBegin;
  /* A new checkpoint replaces the old in one step, long after that has been read. */
  if (!strcmp(output->name, "-sgn_checkpoint") && !strcmp(name, "-sgn_restart")) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(SGNOutputIsSameFile(output->value, path, &same));
  SGNRequire(!same, PETSC_COMM_SELF, "%s would overwrite '%.300s', the file of %s; give it another name", output->name,
             path, name);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode CheckOutputs(SGNSettings outputs, SGNSettings inputs, const SGNOptionSources *sources)
{
  PetscFunctionBegin;
  for (PetscInt i = 0; i < outputs->count; i++) {
    const SGNSetting *output = &outputs->in_force[i];

    for (PetscInt j = 0; j < sources->cases; j++) PetscCall(CheckDistinct(output, "the case", sources->case_paths[j]));
    for (PetscInt j = 0; j < inputs->count; j++)
      PetscCall(CheckDistinct(output, inputs->in_force[j].name, inputs->in_force[j].value));
    for (PetscInt j = 0; j < i; j++)
      if (!strncmp(outputs->in_force[j].name, "-sgn_", 5))
        PetscCall(CheckDistinct(output, outputs->in_force[j].name, outputs->in_force[j].value));
    if (strncmp(output->name, "-sgn_", 5) != 0) PetscCall(SGNOutputCheck(output->value, PETSC_TRUE));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode CheckFiles(const SGNOptionSources *sources, SGNCommand command, SGNSettings outputs,
                                 SGNSettings inputs)
{
  char partial[PETSC_MAX_PATH_LEN];

  PetscFunctionBegin;
  PetscCall(PetscStrallocpy(sources->settings->prefix, &outputs->prefix));
  PetscCall(PetscStrallocpy(sources->settings->prefix, &inputs->prefix));
  /* The summary of converge must not replace what a run of the case wrote. */
  PetscCall(ListFiles(outputs, SGN_OPTION_OUTPUT, command == SGN_COMMAND_CONVERGE ? SGN_IN_STEPPING : 1U << command));
  const char *checkpoint = SGNSettingsInForce(outputs, "-sgn_checkpoint");
  if (checkpoint) {
    (void)snprintf(partial, sizeof partial, "%s" SGN_PARTIAL_SUFFIX, checkpoint);
    PetscCall(SGNSettingsRecord(outputs, "-sgn_checkpoint (as it is written)", partial));
  }
  if (sources->given) PetscCall(ListViewerFiles(outputs));
  PetscCall(ListFiles(inputs, SGN_OPTION_INPUT, SGN_IN_ALL));
  SGNCallOnRoot(outputs->comm, CheckOutputs(outputs, inputs, sources));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode CheckPetscValues(SGNCommand command, SGNSettings unread, SGNSettings values)
{
  PetscBool has_span;

  PetscFunctionBegin;
  if (command == SGN_COMMAND_SPECTRUM) PetscCall(WarnOfIdleKSP(values->comm, unread));
  for (const SGNPetscOption *option = SGNPetscOptions; option->name; option++) PetscCall(CheckValue(values, option));
  PetscCall(PetscOptionsHasName(NULL, NULL, "-ts_time_span", &has_span));
  SGNRequire(!has_span, values->comm, "-ts_time_span does not work here; use -ts_max_time and -sgn_output_interval");
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNOptionsCheckValues(const SGNOptionSources *sources, SGNCommand command)
{
  SGNSettings unread, values, outputs, inputs;
  PetscErrorCode code = PETSC_SUCCESS;

  PetscFunctionBegin;
  PetscCall(SGNListUnreadOptions(&unread));
  PetscCall(SGNSettingsCreate(sources->settings->comm, &values));
  PetscCall(SGNSettingsCreate(values->comm, &outputs));
  PetscCall(SGNSettingsCreate(values->comm, &inputs));
  if (sources->given) code = CheckPrerequisites(command, sources->given);
  if (!code && sources->given) code = CheckPetscValues(command, unread, values);
  if (!code) code = CheckFiles(sources, command, outputs, inputs);
  /* Only a new entry is unread. */
  for (PetscInt i = 0; sources->given && i < unread->count; i++) {
    PetscCall(PetscOptionsClearValue(NULL, unread->in_force[i].name));
    PetscCall(PetscOptionsSetValue(NULL, unread->in_force[i].name, unread->in_force[i].value));
  }
  PetscCall(SGNSettingsDestroy(&inputs));
  PetscCall(SGNSettingsDestroy(&outputs));
  PetscCall(SGNSettingsDestroy(&values));
  PetscCall(SGNSettingsDestroy(&unread));
  PetscFunctionReturn(code);
}

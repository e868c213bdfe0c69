/* The checks of option_checks.h that look at values: those of PETSc's options, and the names of files. */
#include "cli/option_checks.h"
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

static PetscErrorCode CheckViewer(const char name[])
{
  char text[PETSC_MAX_PATH_LEN];
  PetscViewer viewer;
  PetscEnum format;
  PetscBool known = PETSC_TRUE;
  SGNFailure failure;

  PetscFunctionBegin;
  PetscCall(GetViewerPart(name, VIEWER_FORMAT, text));
  if (text[0]) PetscCall(PetscEnumFind(PetscViewerFormats, text, &format, &known));
  SGNRequire(known, PETSC_COMM_WORLD, "%s: '%.100s' is not a viewer's format; try ascii_info, or leave it out", name,
             text);
  PetscCall(GetViewerPart(name, VIEWER_TYPE, text));
  if (!text[0]) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(PetscViewerCreate(PETSC_COMM_SELF, &viewer));
  PetscCall(PetscPushErrorHandler(SGNFailureHandler, &failure));
  const PetscErrorCode code = PetscViewerSetType(viewer, text);
  PetscCall(PetscPopErrorHandler());
  PetscCall(PetscViewerDestroy(&viewer));
  SGNRequire(!code, PETSC_COMM_WORLD, "%s: '%.100s' is not a viewer; give no value, or :FILE to write to a file", name,
             text);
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
  if (option->kind == SGN_PETSC_VIEWER) PetscCall(CheckViewer(option->name));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* These options do nothing without another. A case may hold them for the user to complete; on the command line they
 * are still unread, and show that a result is expected. */
static PetscErrorCode CheckPrerequisites(SGNCommand command, SGNSettings unread)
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

    if (!SGNSettingsInForce(unread, rules[i].name)) continue;
    PetscCall(PetscOptionsHasName(NULL, NULL, rules[i].needs, &found));
    SGNRequire(found || !rules[i].refuse, PETSC_COMM_WORLD, "%s needs a file to write to; name one with %s",
               rules[i].name, rules[i].needs);
    if (!found) PetscCall(SGNWarn(PETSC_COMM_WORLD, "%s has no effect without %s", rules[i].name, rules[i].needs));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* spectrum sets the constraint up, which reads these options, but never solves with its KSP. */
static PetscErrorCode WarnOfIdleKSP(SGNSettings unread)
{
  PetscFunctionBegin;
  for (PetscInt i = 0; i < unread->count; i++) {
    const char *name = unread->in_force[i].name;

    if (!strncasecmp(name, "-ksp_", 5))
      PetscCall(
          SGNWarn(PETSC_COMM_WORLD, "%s has no effect on spectrum; SLEPc's own solves take -st_%s", name, name + 1));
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

static PetscErrorCode CheckOutputs(SGNSettings outputs, SGNSettings inputs, int cases, const char *const case_paths[])
{
  PetscFunctionBegin;
  for (PetscInt i = 0; i < outputs->count; i++) {
    const SGNSetting *output = &outputs->in_force[i];

    for (int j = 0; j < cases; j++) PetscCall(CheckDistinct(output, "the case", case_paths[j]));
    for (PetscInt j = 0; j < inputs->count; j++)
      PetscCall(CheckDistinct(output, inputs->in_force[j].name, inputs->in_force[j].value));
    for (PetscInt j = 0; j < i; j++)
      if (!strncmp(outputs->in_force[j].name, "-sgn_", 5))
        PetscCall(CheckDistinct(output, outputs->in_force[j].name, outputs->in_force[j].value));
    if (strncmp(output->name, "-sgn_", 5) != 0) PetscCall(SGNOutputCheck(output->value, PETSC_TRUE));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode CheckFiles(SGNCommand command, int cases, const char *const case_paths[])
{
  SGNSettings outputs, inputs;
  char partial[PETSC_MAX_PATH_LEN];

  PetscFunctionBegin;
  PetscCall(SGNSettingsCreate(PETSC_COMM_WORLD, &outputs));
  PetscCall(SGNSettingsCreate(PETSC_COMM_WORLD, &inputs));
  PetscCall(ListFiles(outputs, SGN_OPTION_OUTPUT, 1U << command));
  const char *checkpoint = SGNSettingsInForce(outputs, "-sgn_checkpoint");
  if (checkpoint) {
    (void)snprintf(partial, sizeof partial, "%s" SGN_PARTIAL_SUFFIX, checkpoint);
    PetscCall(SGNSettingsRecord(outputs, "-sgn_checkpoint (as it is written)", partial));
  }
  PetscCall(ListViewerFiles(outputs));
  PetscCall(ListFiles(inputs, SGN_OPTION_INPUT, SGN_IN_ALL));
  SGNCallOnRoot(PETSC_COMM_WORLD, CheckOutputs(outputs, inputs, cases, case_paths));
  PetscCall(SGNSettingsDestroy(&outputs));
  PetscCall(SGNSettingsDestroy(&inputs));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNCheckOptionValues(SGNCommand command, int cases, const char *const case_paths[])
{
  SGNSettings unread, values;
  PetscBool has_span;

  PetscFunctionBegin;
  PetscCall(SGNListUnreadOptions(&unread));
  PetscCall(CheckPrerequisites(command, unread));
  if (command == SGN_COMMAND_SPECTRUM) PetscCall(WarnOfIdleKSP(unread));
  PetscCall(SGNSettingsCreate(PETSC_COMM_WORLD, &values));
  for (const SGNPetscOption *option = SGNPetscOptions; option->name; option++) PetscCall(CheckValue(values, option));
  PetscCall(SGNSettingsDestroy(&values));
  PetscCall(PetscOptionsHasName(NULL, NULL, "-ts_time_span", &has_span));
  SGNRequire(!has_span, PETSC_COMM_WORLD,
             "-ts_time_span does not work here; use -ts_max_time and -sgn_output_interval");
  PetscCall(CheckFiles(command, cases, case_paths));
  /* Only a new entry is unread. */
  for (PetscInt i = 0; i < unread->count; i++) {
    const SGNSetting *option = &unread->in_force[i];

    PetscCall(PetscOptionsClearValue(NULL, option->name));
    PetscCall(PetscOptionsSetValue(NULL, option->name, option->value));
  }
  PetscCall(SGNSettingsDestroy(&unread));
  PetscFunctionReturn(PETSC_SUCCESS);
}

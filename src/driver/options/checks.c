#include "base/given_options.h"
#include "driver/options/options.h"
#include "driver/options/petsc_options.h"
#include "driver/options/spelling.h"
#include "io/case_file.h"

#include <ctype.h>
#include <strings.h>

enum { NAME_SIZE = 256 };

static PetscBool IsKnown(const char name[])
{
  return (PetscBool)(SGNOptionFind(name, SGN_IN_ALL) || SGNPetscOptionFind(name));
}

static SGNSuggestion Suggest(const char name[])
{
  SGNSuggestion suggestion = {.word = name};

  for (int i = 0; SGNOptionGroupAt(i).options; i++)
    for (const SGNOption *option = SGNOptionGroupAt(i).options; option->name; option++)
      SGNSuggestionConsider(&suggestion, option->name);
  for (const SGNPetscOption *option = SGNPetscOptions; option->name; option++)
    SGNSuggestionConsider(&suggestion, option->name);
  return suggestion;
}

/* For an option that cannot be tried on the object that would read it. */
static PetscBool IsMisspelt(const char name[])
{
  const SGNSuggestion suggestion = Suggest(name);

  return (PetscBool)(!IsKnown(name) && (!SGNPetscOptionReaders(name) || (suggestion.best && suggestion.distance <= 2)));
}

PetscBool SGNOptionIsWellFormed(const char name[])
{
  return (PetscBool)(name[0] == '-' && isalpha((unsigned char)name[1]) && !strpbrk(name, "= ") &&
                     strlen(name) < NAME_SIZE);
}

PetscErrorCode SGNRefuseUnknownOption(MPI_Comm comm, const char name[], const char case_path[])
{
  const SGNSuggestion suggestion = Suggest(name);
  const char *in = case_path ? " in " : "", *place = case_path ? case_path : "";

  PetscFunctionBegin;
  SGNRequire(!suggestion.best, comm, "unknown option %.100s%s%.300s; did you mean %s%s?", name, in, place,
             suggestion.best, strpbrk(name, "= ") ? ", with its value as the next word" : "");
  SGNRequire(!SGNPetscOptionReaders(name), comm,
             "unknown option %.100s%s%.300s: no solver in use reads it; correct it, or leave it out", name, in, place);
  SETERRQ(comm, PETSC_ERR_USER_INPUT, "unknown option %.100s%s%.300s; sgn COMMAND --help lists them all", name, in,
          place);
}

PetscErrorCode SGNListUnreadOptions(SGNSettings *unread)
{
  char **names, **values, name[NAME_SIZE];
  PetscInt count;

  PetscFunctionBegin;
  PetscCall(SGNSettingsCreate(PETSC_COMM_SELF, unread));
  PetscCall(PetscOptionsLeftGet(NULL, &count, &names, &values));
  for (PetscInt i = 0; i < count; i++) {
    (void)snprintf(name, sizeof name, "-%s", names[i]);
    PetscCall(SGNSettingsRecord(*unread, name, values[i] ? values[i] : ""));
  }
  PetscCall(PetscOptionsLeftRestore(NULL, &count, &names, &values));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode MarkRead(const char name[])
{
  PetscBool found;

  PetscFunctionBegin;
  PetscCall(PetscOptionsHasName(NULL, NULL, name, &found));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Calls check for each option that has not been read. */
typedef PetscErrorCode (*Check)(const SGNOptionSources *sources, const char name[], void *context);
static PetscErrorCode ForEachUnread(const SGNOptionSources *sources, Check check, void *context)
{
  PetscErrorCode code = PETSC_SUCCESS;
  SGNSettings unread;

  PetscFunctionBegin;
  if (!sources->given) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(SGNListUnreadOptions(&unread));
  for (PetscInt i = 0; i < unread->count && !code; i++) code = check(sources, unread->in_force[i].name, context);
  PetscCall(SGNSettingsDestroy(&unread));
  PetscFunctionReturn(code);
}

/* What the caller did not give comes from elsewhere, such as PETSC_OPTIONS, which serves other programs too. */
static PetscErrorCode CheckGiven(const SGNOptionSources *sources, const char name[], void *commands)
{
  PetscBool given = PETSC_FALSE;

  for (PetscInt i = 0; i < sources->given->count; i++)
    if (!strcasecmp(sources->given->in_force[i].name, name)) given = PETSC_TRUE;
  if (!given) return MarkRead(name);
  if (IsKnown(name) || SGNPetscOptionReaders(name) & *(unsigned *)commands) return PETSC_SUCCESS;
  return SGNRefuseUnknownOption(sources->settings->comm, name, NULL);
}

typedef struct {
  unsigned commands;
  const char *path;
  SGNSettings before; /* the options that were unread */
} Case;

static PetscErrorCode CheckFromCase(const SGNOptionSources *sources, const char name[], void *context)
{
  const Case *file = context;

  if (SGNSettingsInForce(file->before, name) || (!IsKnown(name) && SGNPetscOptionReaders(name) & file->commands))
    return PETSC_SUCCESS;
  return IsMisspelt(name) ? SGNRefuseUnknownOption(sources->settings->comm, name, file->path) : MarkRead(name);
}

/* What is there already wins, so the cases are loaded last to first. */
PetscErrorCode SGNOptionsLoad(SGNOptionSources *sources, unsigned commands)
{
  const SGNOption *tables[SGN_MAX_OPTION_GROUPS + 1] = {NULL};

  PetscFunctionBegin;
  if (sources->loaded || !sources->given) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(ForEachUnread(sources, CheckGiven, &commands));
  for (int i = 0; i < SGN_MAX_OPTION_GROUPS; i++) tables[i] = SGNOptionGroupAt(i).options;
  for (PetscInt i = sources->cases - 1; i >= 0; i--) {
    Case file = {commands, sources->case_paths[i], NULL};

    PetscCall(SGNListUnreadOptions(&file.before));
    PetscErrorCode code = SGNCaseFileLoad(sources->settings->comm, file.path, tables);
    if (!code) code = ForEachUnread(sources, CheckFromCase, &file);
    PetscCall(SGNSettingsDestroy(&file.before));
    PetscCall(code);
  }
  sources->loaded = PETSC_TRUE;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscBool IsSolverOption(const char name[])
{
  return (PetscBool)(SGNPetscOptionReaders(name) != 0);
}

enum { IDLE_SIZE = 512 };

/* A dry run makes no solver, so most options stay unread. PetscFinalize reads only the global database. */
static PetscErrorCode CheckIdle(const SGNOptionSources *sources, const char name[], void *list)
{
  const char *dry_run = SGNSettingsInForce(sources->settings, "-sgn_dry_run");
  const PetscBool dry = (PetscBool)(dry_run && !strcmp(dry_run, "true"));
  const SGNPetscOption *option = SGNPetscOptionFind(name);
  const PetscBool late = (PetscBool)(option && (option->kind == SGN_PETSC_VIEWER || option->kind == SGN_PETSC_LATE));
  const size_t used = strlen(list);

  if (SGNPetscOptionIsReadInSolve(name) || (late && (!sources->database || IsSolverOption(name)))) return PETSC_SUCCESS;
  if (dry ? IsMisspelt(name) : !IsKnown(name)) return SGNRefuseUnknownOption(sources->settings->comm, name, NULL);
  if (!dry) (void)snprintf((char *)list + used, IDLE_SIZE - used, "%s%s", used ? ", " : "", name);
  return PETSC_SUCCESS;
}

PetscErrorCode SGNOptionsCheckUnread(const SGNOptionSources *sources, PetscBool steps)
{
  char idle[IDLE_SIZE] = "";

  PetscFunctionBegin;
  PetscCall(ForEachUnread(sources, CheckIdle, idle));
  if (idle[0]) PetscCall(SGNWarn(sources->settings->comm, "no effect with this command and these settings: %s", idle));
  if (steps && sources->given) PetscCall(SGNGivenOptionsList(IsSolverOption, sources->settings));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode WarnIfSLEPcs(const SGNOptionSources *sources, const char name[], void *unused)
{
  if (!SGNPetscOptionIsReadInSolve(name)) return PETSC_SUCCESS;
  return SGNWarn(sources->settings->comm, "SLEPc never read %s; check its spelling", name);
}

PetscErrorCode SGNOptionsWarnUnreadBySLEPc(const SGNOptionSources *sources)
{
  return ForEachUnread(sources, WarnIfSLEPcs, NULL);
}

/* Our own options have been checked, and so have the numbers and viewers among PETSc's. */
static PetscBool IsUnchecked(const char name[])
{
  const SGNPetscOption *option = SGNPetscOptionFind(name);

  if (option) return (PetscBool)(option->kind == SGN_PETSC_WORD || option->kind == SGN_PETSC_OTHER);
  return (PetscBool)(IsSolverOption(name) && !SGNOptionFind(name, SGN_IN_ALL));
}

static PetscBool ObjectsToArgument(PetscErrorCode code)
{
  return (PetscBool)(code == PETSC_ERR_USER || code == PETSC_ERR_SUP || code == PETSC_ERR_SUP_SYS ||
                     code == PETSC_ERR_ARG_WRONG || code == PETSC_ERR_ARG_WRONGSTATE ||
                     code == PETSC_ERR_ARG_OUTOFRANGE || code == PETSC_ERR_ARG_INCOMP ||
                     code == PETSC_ERR_ARG_UNKNOWN_TYPE);
}

/* An error on the way would overwrite the failure, so work on a copy. */
void SGNFailureExplain(SGNFailure *failure)
{
  SGNFailure original = *failure;
  const char *text = original.message;
  char suspects[300] = "";

  original.message[strcspn(text, "\n")] = '\0';
  if (!text[strspn(text, " ")]) (void)PetscErrorMessage(original.code, &text, NULL);
  if (original.code == PETSC_ERR_MEM) text = "out of memory; use a smaller grid, or more machines";
  if (ObjectsToArgument(original.code)) {
    if (SGNGivenOptionsFormat(IsUnchecked, suspects, sizeof suspects)) suspects[0] = '\0';
    original.code = PETSC_ERR_USER_INPUT;
  }
  failure->code = original.code;
  (void)snprintf(failure->message, sizeof failure->message, suspects[0] ? "%s: %.700s" : "%s%s", suspects,
                 text ? text : "unknown error");
}

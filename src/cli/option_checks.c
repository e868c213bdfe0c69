#include "cli/option_checks.h"

#include "base/given_options.h"
#include "driver/handle.h"
#include "driver/options/petsc_options.h"
#include "driver/options/spelling.h"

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

PetscErrorCode SGNRefuseUnknownOption(const char name[], const char case_path[])
{
  const SGNSuggestion suggestion = Suggest(name);
  const char *in = case_path ? " in " : "", *place = case_path ? case_path : "";

  PetscFunctionBegin;
  SGNRequire(!suggestion.best, PETSC_COMM_WORLD, "unknown option %.100s%s%.300s; did you mean %s%s?", name, in, place,
             suggestion.best, strpbrk(name, "= ") ? ", with its value as the next word" : "");
  SGNRequire(!SGNPetscOptionReaders(name), PETSC_COMM_WORLD,
             "unknown option %.100s%s%.300s: no solver in use reads it; correct it, or leave it out", name, in, place);
  SETERRQ(PETSC_COMM_WORLD, PETSC_ERR_USER_INPUT, "unknown option %.100s%s%.300s; sgn COMMAND --help lists them all",
          name, in, place);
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

static PetscBool IsOnCommandLine(const SGNArguments *arguments, const char wanted[])
{
  const char *name, *value;

  for (int index = 0; SGNArgumentsNext(arguments, &index, &name, &value);)
    if (!strcasecmp(name, wanted)) return PETSC_TRUE;
  return PETSC_FALSE;
}

/* What else is unread comes from the environment's PETSC_OPTIONS, which serves other programs too. */
PetscErrorCode SGNCheckCommandLine(const SGNArguments *arguments)
{
  SGNSettings unread;

  PetscFunctionBegin;
  PetscCall(SGNListUnreadOptions(&unread));
  for (PetscInt i = 0; i < unread->count; i++) {
    const char *name = unread->in_force[i].name;

    if (!IsOnCommandLine(arguments, name)) PetscCall(MarkRead(name));
    else if (!IsKnown(name) && !(SGNPetscOptionReaders(name) & (1U << arguments->command)))
      PetscCall(SGNRefuseUnknownOption(name, NULL));
  }
  PetscCall(SGNSettingsDestroy(&unread));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNCheckCaseOptions(SGNCommand command, const char path[], SGNSettings before)
{
  SGNSettings unread;

  PetscFunctionBegin;
  PetscCall(SGNListUnreadOptions(&unread));
  for (PetscInt i = 0; i < unread->count; i++) {
    const char *name = unread->in_force[i].name;

    if (SGNSettingsInForce(before, name)) continue;
    if (!IsKnown(name) && SGNPetscOptionReaders(name) & (1U << command)) continue;
    if (IsMisspelt(name)) PetscCall(SGNRefuseUnknownOption(name, path));
    PetscCall(MarkRead(name));
  }
  PetscCall(SGNSettingsDestroy(&unread));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscBool IsSolverOption(const char name[])
{
  return (PetscBool)(SGNPetscOptionReaders(name) != 0);
}

/* A dry run makes no solver, so most options stay unread. */
PetscErrorCode SGNCheckUnreadOptions(SGN sgn)
{
  const char *dry_run = SGNSettingsInForce(sgn->settings, "-sgn_dry_run");
  const PetscBool dry = (PetscBool)(dry_run && !strcmp(dry_run, "true"));
  char idle[512] = "";
  SGNSettings unread;

  PetscFunctionBegin;
  PetscCall(SGNListUnreadOptions(&unread));
  for (PetscInt i = 0; i < unread->count; i++) {
    const char *name = unread->in_force[i].name;
    const SGNPetscOption *option = SGNPetscOptionFind(name);
    const size_t used = strlen(idle);

    if (SGNPetscOptionIsReadInSolve(name) || (option && option->kind >= SGN_PETSC_LATE)) continue;
    if (dry ? IsMisspelt(name) : !IsKnown(name)) PetscCall(SGNRefuseUnknownOption(name, NULL));
    if (!dry) (void)snprintf(idle + used, sizeof idle - used, "%s%s", used ? ", " : "", name);
  }
  if (idle[0]) PetscCall(SGNWarn(sgn->comm, "no effect with this command and these settings: %s", idle));
  PetscCall(SGNSettingsDestroy(&unread));
  if (sgn->control) PetscCall(SGNGivenOptionsList(IsSolverOption, sgn->settings));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNWarnUnreadBySLEPc(void)
{
  SGNSettings unread;

  PetscFunctionBegin;
  PetscCall(SGNListUnreadOptions(&unread));
  for (PetscInt i = 0; i < unread->count; i++)
    if (SGNPetscOptionIsReadInSolve(unread->in_force[i].name))
      PetscCall(SGNWarn(PETSC_COMM_WORLD, "SLEPc never read %s; check its spelling", unread->in_force[i].name));
  PetscCall(SGNSettingsDestroy(&unread));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The program has checked its own options, and the numbers and viewers among PETSc's. */
static PetscBool IsUnchecked(const char name[])
{
  const SGNPetscOption *option = SGNPetscOptionFind(name);

  if (option) return (PetscBool)(option->kind == SGN_PETSC_WORD || option->kind == SGN_PETSC_OTHER);
  return (PetscBool)(IsSolverOption(name) && !SGNOptionFind(name, SGN_IN_ALL));
}

/* An error on the way would overwrite the failure, so work on a copy. */
void SGNFailureNameOptions(SGNFailure *failure)
{
  const SGNFailure original = *failure;
  char suspects[300];
  const PetscErrorCode code = SGNGivenOptionsFormat(IsUnchecked, suspects, sizeof suspects);

  *failure = original;
  if (!code && suspects[0])
    (void)snprintf(failure->message, sizeof failure->message, "%s: %.700s", suspects, original.message);
}

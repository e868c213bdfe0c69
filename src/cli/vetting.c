#include "cli/vetting.h"

#include "cli/petsc_options.h"
#include "cli/spelling.h"
#include "core/problem.h"

#include <strings.h>

enum { NAME_SIZE = 256 };

static PetscBool IsKnown(const char name[])
{
  return (PetscBool)(SGNOptionFind(name, SGN_IN_ALL) || SGNPetscOptionFind(name));
}

static SGNGuess Guess(const char name[])
{
  SGNGuess guess = {.word = name};

  for (int i = 0; i < SGN_OPTION_GROUPS; i++)
    for (const SGNOption *option = SGNOptionGroups[i].options; option->name; option++)
      SGNGuessConsider(&guess, option->name);
  for (const SGNPetscOption *option = SGNPetscOptions; option->name; option++) SGNGuessConsider(&guess, option->name);
  return guess;
}

/* For an option that cannot be tried on the object that would read it. */
static PetscBool IsMisspelt(const char name[])
{
  const SGNGuess guess = Guess(name);

  return (PetscBool)(!IsKnown(name) && (!SGNPetscOptionReaders(name) || (guess.best && guess.distance <= 2)));
}

PetscErrorCode SGNVetRefuse(const char name[], const char case_path[])
{
  const SGNGuess guess = Guess(name);
  const char *in = case_path ? " in " : "", *place = case_path ? case_path : "";

  PetscFunctionBegin;
  SGNRequire(!guess.best, PETSC_COMM_WORLD, "unknown option %.100s%s%.300s; did you mean %s%s?", name, in, place,
             guess.best, strpbrk(name, "= ") ? ", with its value as the next word" : "");
  SGNRequire(!SGNPetscOptionReaders(name), PETSC_COMM_WORLD,
             "unknown option %.100s%s%.300s: no solver in use reads it; correct it, or leave it out", name, in, place);
  SETERRQ(PETSC_COMM_WORLD, PETSC_ERR_USER_INPUT, "unknown option %.100s%s%.300s; sgn COMMAND --help lists them all",
          name, in, place);
}

PetscErrorCode SGNVetListUnread(SGNSettings *unread)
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
PetscErrorCode SGNVetCommandLine(const SGNArguments *arguments)
{
  SGNSettings unread;

  PetscFunctionBegin;
  PetscCall(SGNVetListUnread(&unread));
  for (PetscInt i = 0; i < unread->count; i++) {
    const char *name = unread->in_force[i].name;

    if (!IsOnCommandLine(arguments, name)) PetscCall(MarkRead(name));
    else if (!IsKnown(name) && !SGNPetscOptionReaders(name)) PetscCall(SGNVetRefuse(name, NULL));
  }
  PetscCall(SGNSettingsDestroy(&unread));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNVetCase(SGNCommand command, const char path[], SGNSettings before)
{
  SGNSettings unread;

  PetscFunctionBegin;
  PetscCall(SGNVetListUnread(&unread));
  for (PetscInt i = 0; i < unread->count; i++) {
    const char *name = unread->in_force[i].name;

    if (SGNSettingsInForce(before, name)) continue;
    if (!IsKnown(name) && SGNPetscOptionReaders(name) & (1U << command)) continue;
    if (IsMisspelt(name)) PetscCall(SGNVetRefuse(name, path));
    PetscCall(MarkRead(name));
  }
  PetscCall(SGNSettingsDestroy(&unread));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Splits a copy of the whole database into words, which are only candidates for names: a value may hold spaces. */
static PetscErrorCode ListSolverOptions(SGNSettings list)
{
  char *all, *rest;

  PetscFunctionBegin;
  PetscCall(PetscOptionsGetAll(NULL, &all));
  for (char *word = strtok_r(all, " ", &rest); word; word = strtok_r(NULL, " ", &rest)) {
    const char *value;
    PetscBool found;

    if (!SGNPetscOptionReaders(word) || strlen(word) >= NAME_SIZE || SGNSettingsInForce(list, word)) continue;
    PetscCall(PetscOptionsFindPair(NULL, NULL, word, &value, &found));
    if (found) PetscCall(SGNSettingsRecord(list, word, value ? value : "true"));
  }
  PetscCall(PetscFree(all));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A dry run makes no solver, so most options stay unread. */
PetscErrorCode SGNVetUnread(SGN sgn)
{
  const char *dry_run = SGNSettingsInForce(sgn->settings, "-sgn_dry_run");
  const PetscBool dry = (PetscBool)(dry_run && !strcmp(dry_run, "true"));
  char idle[512] = "";
  SGNSettings unread;

  PetscFunctionBegin;
  PetscCall(SGNVetListUnread(&unread));
  for (PetscInt i = 0; i < unread->count; i++) {
    const char *name = unread->in_force[i].name;
    const SGNPetscOption *option = SGNPetscOptionFind(name);
    const size_t used = strlen(idle);

    if (SGNPetscOptionIsReadInSolve(name) || (option && option->kind >= SGN_PETSC_LATE)) continue;
    if (dry ? IsMisspelt(name) : !IsKnown(name)) PetscCall(SGNVetRefuse(name, NULL));
    if (!dry) (void)snprintf(idle + used, sizeof idle - used, "%s%s", used ? ", " : "", name);
  }
  if (idle[0]) PetscCall(SGNWarn(sgn->comm, "no effect with this command and these settings: %s", idle));
  PetscCall(SGNSettingsDestroy(&unread));
  if (!dry) PetscCall(ListSolverOptions(sgn->settings));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscBool Quotes(const char message[], const char value[])
{
  const size_t length = strlen(value);

  for (const char *at = strstr(message, value); at && length; at = strstr(at + 1, value))
    if ((at == message || strchr(" '\"", at[-1])) && strchr(" '\",.:\n", at[length])) return PETSC_TRUE;
  return PETSC_FALSE;
}

static PetscErrorCode FindCulprit(const SGNFailure *failure, char culprit[NAME_SIZE])
{
  SGNSettings options;

  PetscFunctionBegin;
  PetscCall(SGNSettingsCreate(PETSC_COMM_SELF, &options));
  PetscCall(ListSolverOptions(options));
  for (PetscInt i = 0; i < options->count; i++) {
    const SGNSetting *option = &options->in_force[i];
    /* Most of PETSc's preconditioners need the entries of a matrix, and say so only by the method they miss. */
    const int needs_entries = failure->code == PETSC_ERR_SUP && !strcasecmp(option->name, "-pc_type");

    if (Quotes(failure->message, option->value) || (needs_entries && !culprit[0]))
      (void)snprintf(culprit, NAME_SIZE, "%.100s %.100s", option->name, option->value);
  }
  PetscCall(SGNSettingsDestroy(&options));
  PetscFunctionReturn(PETSC_SUCCESS);
}

void SGNVetNameOption(SGNFailure *failure)
{
  const SGNFailure original = *failure;
  char culprit[NAME_SIZE] = "";

  (void)FindCulprit(&original, culprit);
  *failure = original;
  if (culprit[0]) (void)snprintf(failure->message, sizeof failure->message, "%s: %.700s", culprit, original.message);
}

#include "cli/arguments.h"

#include "driver/options/spelling.h"
#include "io/case_file.h"

#include <ctype.h>

static PetscBool IsAny(const char word[], const char *const choices[])
{
  while (*choices && strcmp(word, *choices) != 0) choices++;
  return (PetscBool)(*choices != NULL);
}

SGNArguments SGNArgumentsRead(int argc, char **argv)
{
  static const char *const help[] = {"--help", "-help", "-h", NULL};
  static const char *const version[] = {"--version", "-version", "-V", NULL};
  SGNArguments arguments = {.command = SGN_COMMANDS};
  int next = 1;

  for (int i = 1; i < argc; i++) {
    if (IsAny(argv[i], help)) arguments.help = PETSC_TRUE;
    if (IsAny(argv[i], version)) arguments.version = PETSC_TRUE;
  }
  if (next < argc && !strcmp(argv[next], "help")) {
    arguments.help = PETSC_TRUE;
    next++;
  }
  if (next < argc) arguments.command_word = argv[next++];
  for (int i = 0; arguments.command_word && i < SGN_COMMANDS; i++)
    if (!strcmp(arguments.command_word, SGNCommandNames[i])) arguments.command = (SGNCommand)i;
  if (next < argc && argv[next][0] != '-') arguments.case_path = argv[next++];
  arguments.count = argc - next;
  arguments.words = argv + next;
  return arguments;
}

/* -1e3 and -inf are values. Two dashes make a name, to be refused with the right spelling. */
static PetscBool IsName(const char word[])
{
  char *end;

  if (word[0] != '-' || !isalpha((unsigned char)word[word[1] == '-' ? 2 : 1])) return PETSC_FALSE;
  (void)strtod(word, &end);
  return (PetscBool)(*end && *end != ',');
}

/* After an option that takes a formula, -x and -sin(x) are its value, but -sgn_u is the next option. */
static PetscBool IsValueOf(const char name[], const char word[])
{
  const SGNOption *option = SGNOptionFind(name, SGN_IN_ALL);

  if (!IsName(word)) return PETSC_TRUE;
  return (PetscBool)(option && option->kind == SGN_OPTION_FORMULA && (!strchr(word, '_') || strpbrk(word, " (*/+^")));
}

/* Steps through the options, from *index = 0. The name is NULL for a stray word, and the value for a bare flag. */
static PetscBool Next(const SGNArguments *arguments, int *index, const char **name, const char **value)
{
  if (*index >= arguments->count) return PETSC_FALSE;
  const char *word = arguments->words[(*index)++];
  *name = IsName(word) ? word : NULL;
  *value = *name ? NULL : word;
  if (*name && *index < arguments->count && IsValueOf(word, arguments->words[*index]))
    *value = arguments->words[(*index)++];
  return PETSC_TRUE;
}

PetscErrorCode SGNArgumentsGive(const SGNArguments *arguments, SGN sgn)
{
  const char *name, *value, *previous = NULL;

  PetscFunctionBegin;
  if (arguments->command == SGN_COMMANDS) {
    SGNSuggestion suggestion = {.word = arguments->command_word};

    SGNRequire(suggestion.word, PETSC_COMM_WORLD, "give a command: run, solve, spectrum or converge; see sgn --help");
    for (int i = 0; i < SGN_COMMANDS; i++) SGNSuggestionConsider(&suggestion, SGNCommandNames[i]);
    SGNRequire(!suggestion.best, PETSC_COMM_WORLD, "unknown command '%.100s'; did you mean %s?", suggestion.word,
               suggestion.best);
    SETERRQ(PETSC_COMM_WORLD, PETSC_ERR_USER_INPUT,
            "'%.100s' is not a command; start with run, solve, spectrum or converge, or see sgn --help",
            suggestion.word);
  }
  PetscCall(SGNUseGlobalOptions(sgn)); /* where PETSC_OPTIONS is, and where PETSc looks as it ends */
  if (arguments->case_path) PetscCall(SGNAddCase(sgn, arguments->case_path));
  for (int index = 0; Next(arguments, &index, &name, &value); previous = name) {
    SGNRequire(name || previous, PETSC_COMM_WORLD,
               "stray word '%.100s'; there is one case, and options start with a dash", value);
    SGNRequire(name, PETSC_COMM_WORLD,
               "stray word '%.100s' after %.100s and its value; quote a value that holds spaces, and put the case "
               "right after the command",
               value, previous);
    SGNRequire(value || !SGNCaseFileIsInclusion(name), PETSC_COMM_WORLD, "%s has no value; give one after it", name);
    PetscCall(SGNSetOption(sgn, name, value));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNArgumentsStartPetsc(const SGNArguments *arguments)
{
  /* PETSc keeps the array. Its signal handler would print a traceback for a closed pipe, and undo nohup. */
  static const char *const fixed[] = {"sgn", "-skip_petscrc", "-no_signal_handler", NULL};
  char **argv = (char **)fixed;
  const char *name, *value;
  int argc = 3;

  PetscFunctionBegin;
  for (int index = 0; Next(arguments, &index, &name, &value);) /* PETSc reads some as it starts */
    if (name && SGNOptionIsWellFormed(name) && !SGNCaseFileIsInclusion(name))
      PetscCall(PetscOptionsSetValue(NULL, name, value));
  PetscCall(PetscInitialize(&argc, &argv, NULL, NULL));
  PetscFunctionReturn(PETSC_SUCCESS);
}

#include "cli/arguments.h"

#include "cli/option_checks.h"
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

PetscBool SGNArgumentsNext(const SGNArguments *arguments, int *index, const char **name, const char **value)
{
  if (*index >= arguments->count) return PETSC_FALSE;
  const char *word = arguments->words[(*index)++];
  *name = IsName(word) ? word : NULL;
  *value = *name ? NULL : word;
  if (*name && *index < arguments->count && IsValueOf(word, arguments->words[*index]))
    *value = arguments->words[(*index)++];
  return PETSC_TRUE;
}

static PetscBool IsWellFormed(const char name[])
{
  return (PetscBool)(name[1] != '-' && !strpbrk(name, "= "));
}

static PetscErrorCode CheckWords(const SGNArguments *arguments)
{
  const char *name, *value, *previous = NULL;

  PetscFunctionBegin;
  if (arguments->command == SGN_COMMANDS) {
    SGNSuggestion suggestion = {.word = arguments->command_word};

    SGNRequire(suggestion.word, PETSC_COMM_WORLD, "give a command: run, solve or spectrum; see sgn --help");
    for (int i = 0; i < SGN_COMMANDS; i++) SGNSuggestionConsider(&suggestion, SGNCommandNames[i]);
    SGNRequire(!suggestion.best, PETSC_COMM_WORLD, "unknown command '%.100s'; did you mean %s?", suggestion.word,
               suggestion.best);
    SETERRQ(PETSC_COMM_WORLD, PETSC_ERR_USER_INPUT,
            "'%.100s' is not a command; start with run, solve or spectrum, or see sgn --help", suggestion.word);
  }
  for (int index = 0; SGNArgumentsNext(arguments, &index, &name, &value); previous = name) {
    SGNRequire(name || previous, PETSC_COMM_WORLD,
               "stray word '%.100s'; there is one case, and options start with a dash", value);
    SGNRequire(name, PETSC_COMM_WORLD,
               "stray word '%.100s' after %.100s and its value; quote a value that holds spaces, and put the case "
               "right after the command",
               value, previous);
    SGNRequire(value || !SGNCaseFileIsInclusion(name), PETSC_COMM_WORLD, "%s has no value; give one after it", name);
    if (!IsWellFormed(name)) PetscCall(SGNRefuseUnknownOption(name, NULL));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Insert(const SGNArguments *arguments)
{
  const char *name, *value;

  PetscFunctionBegin;
  for (int index = 0; SGNArgumentsNext(arguments, &index, &name, &value);)
    if (name && IsWellFormed(name) && !SGNCaseFileIsInclusion(name)) PetscCall(PetscOptionsSetValue(NULL, name, value));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode LoadCase(SGNCommand command, const char path[])
{
  const SGNOption *tables[SGN_MAX_OPTION_GROUPS + 1] = {NULL};
  SGNSettings before;

  PetscFunctionBegin;
  for (int i = 0; i < SGN_MAX_OPTION_GROUPS; i++) tables[i] = SGNOptionGroupAt(i).options;
  PetscCall(SGNListUnreadOptions(&before));
  PetscCall(SGNCaseFileLoad(PETSC_COMM_WORLD, path, tables));
  PetscCall(SGNCheckCaseOptions(command, path, before));
  PetscCall(SGNSettingsDestroy(&before));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* What is there already wins, so the cases are loaded last to first. */
static PetscErrorCode LoadCases(const SGNArguments *arguments)
{
  const char *name, *value, **paths;
  int count = 0;

  PetscFunctionBegin;
  PetscCall(PetscMalloc1(arguments->count + 1, &paths));
  if (arguments->case_path) paths[count++] = arguments->case_path;
  for (int index = 0; SGNArgumentsNext(arguments, &index, &name, &value);)
    if (name && SGNCaseFileIsInclusion(name)) paths[count++] = value;
  for (int i = count - 1; i >= 0; i--) PetscCall(LoadCase(arguments->command, paths[i]));
  PetscCall(SGNCheckOptionValues(arguments->command, count, paths));
  PetscCall(PetscFree(paths));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNArgumentsLoad(const SGNArguments *arguments)
{
  /* PETSc keeps the array. Its signal handler would print a traceback for a closed pipe, and undo nohup. */
  static const char *const fixed[] = {"sgn", "-skip_petscrc", "-no_signal_handler", NULL};
  char **argv = (char **)fixed;
  int argc = 3;
  PetscBool log_view;

  PetscFunctionBegin;
  /* Once for what PETSc reads as it starts, and again to override the environment's PETSC_OPTIONS. */
  PetscCall(Insert(arguments));
  PetscCall(PetscInitialize(&argc, &argv, NULL, NULL));
  PetscCall(CheckWords(arguments));
  PetscCall(Insert(arguments));
  PetscCall(SGNCheckCommandLine(arguments));
  PetscCall(LoadCases(arguments));
  PetscCall(PetscOptionsHasName(NULL, NULL, "-log_view", &log_view));
  if (log_view) PetscCall(PetscLogDefaultBegin());
  PetscFunctionReturn(PETSC_SUCCESS);
}

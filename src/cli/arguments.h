/* The command line on its way to the problem, and the help. PETSc's own parser would take the
 * formula -x for an option, pass over stray words, and hang on a bad options file. */
#ifndef SGN_ARGUMENTS_H
#define SGN_ARGUMENTS_H

#include "driver/options/options.h"

#include <sgn.h>

typedef struct {
  int count; /* of the words after the command and the case */
  char **words;
  SGNCommand command; /* SGN_COMMANDS if there is none */
  const char *command_word, *case_path;
  PetscBool help, version;
} SGNArguments;

SGNArguments SGNArgumentsRead(int argc, char **argv);

/* MPI must be running. */
PetscErrorCode SGNArgumentsStartPetsc(const SGNArguments *arguments);

/* Checks the words, and gives the problem its cases and options. */
PetscErrorCode SGNArgumentsGive(const SGNArguments *arguments, SGN sgn);

/* SGN_COMMANDS asks for the overview. */
void SGNPrintHelp(SGNCommand command);

#endif

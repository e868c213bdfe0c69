/* The command line and the case, on their way into PETSc's options database. PETSc's own parser would take the
 * formula -x for an option, pass over stray words, and hang on a bad options file. */
#ifndef SGN_ARGUMENTS_H
#define SGN_ARGUMENTS_H

#include "driver/options/commands.h"

typedef struct {
  int count; /* of the words after the command and the case */
  char **words;
  SGNCommand command; /* SGN_COMMANDS if there is none */
  const char *command_word, *case_path;
  PetscBool help, version;
} SGNArguments;

SGNArguments SGNArgumentsRead(int argc, char **argv);

/* Steps through the options, from *index = 0. The name is NULL for a stray word, and the value for a bare flag. */
PetscBool SGNArgumentsNext(const SGNArguments *arguments, int *index, const char **name, const char **value);

/* Starts PETSc, which MPI must be running for, and fills its database. */
PetscErrorCode SGNArgumentsLoad(const SGNArguments *arguments);

#endif

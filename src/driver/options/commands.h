/* The subcommands and the options of each. Nothing here needs PETSc or MPI to be running. */
#ifndef SGN_COMMANDS_H
#define SGN_COMMANDS_H

#include "base/settings.h"

typedef enum {
  SGN_COMMAND_RUN,
  SGN_COMMAND_SOLVE,
  SGN_COMMAND_SPECTRUM,
  SGN_COMMAND_CONVERGE,
  SGN_COMMANDS
} SGNCommand;

/* A set of commands has bit 1 << command for each. */
enum {
  SGN_IN_RUN = 1 << SGN_COMMAND_RUN,
  SGN_IN_SOLVE = 1 << SGN_COMMAND_SOLVE,
  SGN_IN_SPECTRUM = 1 << SGN_COMMAND_SPECTRUM,
  SGN_IN_CONVERGE = 1 << SGN_COMMAND_CONVERGE,
  SGN_IN_STEPPING = SGN_IN_RUN | SGN_IN_CONVERGE,
  SGN_IN_ALL = SGN_IN_STEPPING | SGN_IN_SOLVE | SGN_IN_SPECTRUM
};

typedef struct {
  const char *title; /* in the help; NULL continues the group before */
  const SGNOption *options;
  unsigned commands;
} SGNOptionGroup;

enum { SGN_MAX_OPTION_GROUPS = 64 };

/* The groups in the order of the help. The one after the last has no options. */
SGNOptionGroup SGNOptionGroupAt(int index);
extern const char *const SGNCommandNames[SGN_COMMANDS];

/* The option of this name in any of the commands, or NULL. As in PETSc, letter case does not matter. */
const SGNOption *SGNOptionFind(const char name[], unsigned commands);

#endif

/* A problem's options: where they come from, and the checks by which none passes unnoticed. PETSc marks each option
 * that is read, and the checks use the marks:
 *
 *   before the set-up, names that nothing could read are refused, and a case's known options are marked, since an
 *   override or another command may leave them idle;
 *   after it, what is still unread is refused if unknown, and otherwise gets a warning.
 *
 * The calls are collective, and look at PETSc's default database: see SGNEnter. */
#ifndef SGN_OPTIONS_H
#define SGN_OPTIONS_H

#include "driver/options/commands.h"

typedef struct {
  SGNSettings settings;  /* the problem's */
  PetscOptions database; /* of the problem's own; NULL if it reads the global one */
  SGNSettings given;     /* by SGNSetOption. NULL if the caller fills the global database, whose names go unchecked. */
  PetscInt cases;
  char **case_paths;
  PetscBool loaded; /* the cases are */
} SGNOptionSources;

/* Refuses the names that none of the commands could read, and adds the cases to the database; only once. */
PetscErrorCode SGNOptionsLoad(SGNOptionSources *sources, unsigned commands);

/* Checks the values of PETSc's common options more strictly than PETSc does, and refuses an output that would
 * overwrite an input, a case or another output. What was unread stays so. */
PetscErrorCode SGNOptionsCheckValues(const SGNOptionSources *sources, SGNCommand command);

/* The check after the set-up. If the problem can step, it also records PETSc's options among those in force. */
PetscErrorCode SGNOptionsCheckUnread(const SGNOptionSources *sources, PetscBool steps);

/* Warns of options that SLEPc might have read while it solved, and did not. */
PetscErrorCode SGNOptionsWarnUnreadBySLEPc(const SGNOptionSources *sources);

/* The options that have not been read, with "" for no value. The caller destroys the list. */
PetscErrorCode SGNListUnreadOptions(SGNSettings *unread);

/* Refuses a word that cannot be an option's name, with the nearest name. */
PetscBool SGNOptionIsWellFormed(const char name[]);
PetscErrorCode SGNRefuseUnknownOption(MPI_Comm comm, const char name[], const char case_path[]);

/* Makes one line of an error of PETSc's own. One that objects to an argument can only come from the user's options, so
 * it becomes bad input, with the options that may have caused it in front. It does not communicate. */
void SGNFailureExplain(SGNFailure *failure);

#endif

/* No option passes unnoticed. PETSc marks each option that is read, and these checks use the marks:
 *
 *   before the set-up, names that nothing could read are refused, and a case's known options are marked, since an
 *   override or another command may leave them idle;
 *   after it, what is still unread is refused if unknown, and otherwise gets a warning.
 *
 * Every call is collective on PETSC_COMM_WORLD. */
#ifndef SGN_OPTION_CHECKS_H
#define SGN_OPTION_CHECKS_H

#include "cli/arguments.h"

#include <sgn.h>

/* Refuses an unknown option, with the nearest known one. case_path may be NULL. */
PetscErrorCode SGNRefuseUnknownOption(const char name[], const char case_path[]);

/* The options that have not been read, with "" for no value. The caller destroys the list. */
PetscErrorCode SGNListUnreadOptions(SGNSettings *unread);

PetscErrorCode SGNCheckCommandLine(const SGNArguments *arguments);

/* Checks the options that a case added to those that were unread before. */
PetscErrorCode SGNCheckCaseOptions(SGNCommand command, const char path[], SGNSettings before);

/* Checks the values of PETSc's common options more strictly than PETSc does, and refuses an output that would
 * overwrite an input, a case or another output. What was unread stays so. */
PetscErrorCode SGNCheckOptionValues(SGNCommand command, int cases, const char *const case_paths[]);

/* The check after the set-up. It also records PETSc's options among those in force. */
PetscErrorCode SGNCheckUnreadOptions(SGN sgn);

/* Warns of options that SLEPc might have read while it solved, and did not. */
PetscErrorCode SGNWarnUnreadBySLEPc(void);

/* PETSc's own messages do not name the option at fault. Puts in front of one the options that may have caused it. */
void SGNFailureNameOptions(SGNFailure *failure);

#endif

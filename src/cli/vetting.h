/* No option passes unnoticed. PETSc marks each option that is read, and these checks use the marks:
 *
 *   before the set-up, names that nothing could read are refused, and a case's known options are marked, since an
 *   override or another command may leave them idle;
 *   after it, what is still unread is refused if unknown, and otherwise gets a warning.
 *
 * Every call is collective on PETSC_COMM_WORLD. */
#ifndef SGN_VETTING_H
#define SGN_VETTING_H

#include "cli/arguments.h"

#include <sgn.h>

/* Refuses an unknown option, with the nearest known one. case_path may be NULL. */
PetscErrorCode SGNVetRefuse(const char name[], const char case_path[]);

/* The options that have not been read, with "" for no value. The caller destroys the list. */
PetscErrorCode SGNVetListUnread(SGNSettings *unread);

PetscErrorCode SGNVetCommandLine(const SGNArguments *arguments);

/* Vets the options that a case added to those that were unread before. */
PetscErrorCode SGNVetCase(SGNCommand command, const char path[], SGNSettings before);

/* Checks the values of PETSc's common options more strictly than PETSc does, and refuses an output that would
 * overwrite an input, a case or another output. What was unread stays so. */
PetscErrorCode SGNVetValues(SGNCommand command, int cases, const char *const case_paths[]);

/* The check after the set-up. It also records PETSc's options among those in force. */
PetscErrorCode SGNVetUnread(SGN sgn);

/* Warns of options that SLEPc might have read while it solved, and did not. */
PetscErrorCode SGNVetAfterSpectrum(void);

/* PETSc's messages quote a bad value but not its option. Puts the name in front of such a message. */
void SGNVetNameOption(SGNFailure *failure);

#endif

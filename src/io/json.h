/* A flat JSON object, the summary of a subcommand. Every call is collective, and rank 0 writes. */
#ifndef SGN_JSON_H
#define SGN_JSON_H

#include "base/base.h"

typedef struct _n_SGNJson *SGNJson;

/* Checks that the path can be written and that no other run holds it, and leaves what is there untouched. The object
 * starts with "command", "version" and "format_version". With a NULL path it is NULL, and the calls below do nothing.
 */
PetscErrorCode SGNJsonOpen(MPI_Comm comm, const char path[], const char command[], SGNJson *json);

/* Says that nothing can be refused any more: until it is closed, the file holds its start and "completed": false, so
 * that a failure or a kill leaves no earlier result standing. */
PetscErrorCode SGNJsonBegin(SGNJson json);

/* Each of these begins the object, if that is still to do. A number that is not finite is written as null. */
PetscErrorCode SGNJsonReal(SGNJson json, const char key[], PetscReal value);
PetscErrorCode SGNJsonInt(SGNJson json, const char key[], PetscInt64 value);
PetscErrorCode SGNJsonBool(SGNJson json, const char key[], PetscBool value);
PetscErrorCode SGNJsonText(SGNJson json, const char key[], const char value[]);
PetscErrorCode SGNJsonReals(SGNJson json, const char key[], PetscInt count, const PetscReal values[]);
PetscErrorCode SGNJsonTexts(SGNJson json, const char key[], PetscInt count, const char *const values[]);

/* Writes the file and frees the object. */
PetscErrorCode SGNJsonClose(SGNJson *json);

/* Frees an object that was not closed, and leaves its file as it is. It does not communicate. */
PetscErrorCode SGNJsonDestroy(SGNJson *json);

#endif

/* The options that the user gave, picked from PETSc's database by their names. Those picked are marked as read. */
#ifndef SGN_GIVEN_OPTIONS_H
#define SGN_GIVEN_OPTIONS_H

#include "base/settings.h"

/* The name has its dash. */
typedef PetscBool (*SGNOptionFilter)(const char name[]);

/* Records them in the list, with "true" for no value. */
PetscErrorCode SGNGivenOptionsList(SGNOptionFilter wanted, SGNSettings list);

/* Writes them as on a command line, cut to the size; "" if there are none. */
PetscErrorCode SGNGivenOptionsFormat(SGNOptionFilter wanted, char text[], size_t size);

#endif

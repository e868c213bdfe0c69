/* Case files: PETSc options, plain or YAML, as people save them. */
#ifndef SGN_CASE_FILE_H
#define SGN_CASE_FILE_H

#include "base/settings.h"

/* Collective. Adds the case's options to the global database, except those that are there already, and marks none
 * as used. tables ends with NULL, and says which options are formulas and which are input files. */
PetscErrorCode SGNCaseFileLoad(MPI_Comm comm, const char path[], const SGNOption *const tables[]);

/* Whether the option, with its dash, names a further case. */
PetscBool SGNCaseFileIsInclusion(const char name[]);

#endif

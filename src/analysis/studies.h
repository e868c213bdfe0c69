/* The subcommands solve and spectrum. Each takes a problem fresh from SGNCreate. */
#ifndef SGN_STUDIES_H
#define SGN_STUDIES_H

#include "driver/handle.h"

extern const SGNOption SGNSolveOptions[], SGNSpectrumOptions[];

/* A study calls this once it has read every option, and before the work starts. */
typedef PetscErrorCode (*SGNOptionsCheck)(SGN sgn);

PetscErrorCode SGNSolveStudy(SGN sgn, SGNOptionsCheck check);

/* passed is false if a check that the user asked for failed. */
PetscErrorCode SGNSpectrumStudy(SGN sgn, SGNOptionsCheck check, PetscBool *passed);

#endif

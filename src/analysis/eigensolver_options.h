/* SLEPc's options that do not fit a study of both ends of the spectrum. */
#ifndef SGN_EIGENSOLVER_OPTIONS_H
#define SGN_EIGENSOLVER_OPTIONS_H

#include "base/base.h"

#include <slepceps.h>

/* After EPSSetFromOptions. Refuses those that would hide an end, and warns of those that will have no effect. */
PetscErrorCode SGNEigensolverCheckOptions(EPS eps);

#endif

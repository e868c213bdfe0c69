/* Every kind of source term. Each is one file of this folder, and one line of terms.c. */
#ifndef SGN_TERMS_H
#define SGN_TERMS_H

#include "model/source.h"

/* The kinds in the order of the help and of a run's header; NULL after the last. */
const SGNSourceType *SGNSourceTypeAt(PetscInt index);

#endif

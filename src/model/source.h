/* Source terms, which are added to the rates of eta and V = G u / eta whichever form is evolved. */
#ifndef SGN_SOURCE_H
#define SGN_SOURCE_H

#include "base/base.h"

/* Some consecutive rows of this rank. Every array starts at the first of them; entries [1] are unused in 1D. */
typedef struct {
  PetscReal time;
  PetscInt first_row, rows; /* counted from the rank's own first row */
  const PetscReal *eta, *zeta, *u[2], *V[2];
  PetscReal *mass, *force[2]; /* a source adds to these: to eta_t and to V_t */
} SGNSourceBlock;

/* It is called for each block in turn, not at all on a rank with no rows, and must not communicate. */
typedef struct {
  void (*add)(void *context, const SGNSourceBlock *block);
  void *context;
} SGNSource;

#endif

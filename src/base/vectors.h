/* The Vecs of the time loop. They are PETSc's MPI Vecs, with the dot product and the updates compiled here for the
 * machine's vector unit, which makes a step about a tenth faster than the reference BLAS does. Duplicates inherit
 * that. The operations keep PETSc's meaning, and take any Vec of the same layout as their other argument. */
#ifndef SGN_VECTORS_H
#define SGN_VECTORS_H

#include "base/base.h"

#include <petscvec.h>

/* The values start as zeros. */
PetscErrorCode SGNVecCreate(MPI_Comm comm, PetscInt local_size, PetscInt size, Vec *vec);

/* Equal versions mean the same Vec with the same values. No Vec has the version {0, 0}. */
typedef struct {
  PetscObjectId id;
  PetscObjectState state;
} SGNVecVersion;

SGNVecVersion SGNVecGetVersion(Vec x);

#endif

/* The lock by which a run keeps other runs from one of its outputs. Nothing here communicates.
 *
 * It is advisory, so readers never notice it, and the system drops it when the process dies. A pipe, a device and a
 * file on a system without locks are written unlocked. */
#ifndef SGN_OUTPUT_LOCK_H
#define SGN_OUTPUT_LOCK_H

#include "base/base.h"

/* All zeros is a lock that is not held. */
typedef struct {
  PetscBool held;
  int descriptor;
  char *created; /* the file's path, if it was made only to be locked */
} SGNOutputLock;

/* Refuses a file that another run holds, and changes no file. An absent one is made, empty, only with create.
 * It does nothing if the path is NULL or the lock is held. */
PetscErrorCode SGNOutputLockAcquire(const char path[], PetscBool create, SGNOutputLock *lock);

/* Also removes a file that was made for the lock, and is still empty. */
PetscErrorCode SGNOutputLockRelease(SGNOutputLock *lock);

#endif

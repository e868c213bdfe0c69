#ifndef _GNU_SOURCE
#define _GNU_SOURCE /* NOLINT: the C library's own switch, for F_OFD_SETLK */
#endif
#include "io/output_lock.h"

#include "io/output_path.h"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

/* The lock belongs to this descriptor: a process's own (F_SETLK) would go whenever NetCDF closed the file. It is not
 * flock's either, which HDF5 takes in order to read. It covers one byte far past the end, because SMB enforces locks.
 */
static PetscBool IsHeldElsewhere(int descriptor)
{
#ifdef F_OFD_SETLK
  const struct flock range = {
      .l_type = F_WRLCK, .l_whence = SEEK_SET, .l_start = (off_t)1 << (8 * sizeof(off_t) - 2), .l_len = 1};
  const int status = fcntl(descriptor, F_OFD_SETLK, &range);
#else
  const int status = flock(descriptor, LOCK_EX | LOCK_NB);
#endif

  return (PetscBool)(status != 0 && (errno == EAGAIN || errno == EACCES));
}

/* Only a living run renames or removes a file between our finding it and our locking it. */
static PetscBool IsStillAt(int descriptor, const char path[])
{
  struct stat opened, named;

  return (PetscBool)(!fstat(descriptor, &opened) && !stat(path, &named) && opened.st_ino == named.st_ino);
}

PetscErrorCode SGNOutputLockAcquire(const char path[], PetscBool create, SGNOutputLock *lock)
{
  char resolved[PETSC_MAX_PATH_LEN];
  struct stat status;

  PetscFunctionBegin;
  if (!path || lock->held) PetscFunctionReturn(PETSC_SUCCESS);
  const PetscBool exists = (PetscBool)(stat(path, &status) == 0);
  if (exists ? !S_ISREG(status.st_mode) : !create) PetscFunctionReturn(PETSC_SUCCESS);
  if (!exists) PetscCall(SGNOutputResolve(path, resolved));
  const int descriptor = open(path, O_WRONLY | O_CLOEXEC | (create ? O_CREAT : 0), 0666);
  SGNCheckWritten(descriptor >= 0 || (exists && errno == ENOENT), path);
  const PetscBool busy = (PetscBool)(descriptor < 0 || IsHeldElsewhere(descriptor) || !IsStillAt(descriptor, path));
  if (busy && descriptor >= 0) (void)close(descriptor);
  SGNRequire(!busy, PETSC_COMM_SELF,
             "'%.300s' is being written by another run; wait for that run, stop it, or name another file", path);
  *lock = (SGNOutputLock){.held = PETSC_TRUE, .descriptor = descriptor};
  if (!exists) PetscCall(PetscStrallocpy(resolved, &lock->created));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNOutputLockRelease(SGNOutputLock *lock)
{
  PetscFunctionBegin;
  if (!lock->held) PetscFunctionReturn(PETSC_SUCCESS);
  if (lock->created && IsStillAt(lock->descriptor, lock->created) && !SGNOutputHasContent(lock->created))
    (void)unlink(lock->created);
  (void)close(lock->descriptor);
  PetscCall(PetscFree(lock->created));
  lock->held = PETSC_FALSE;
  PetscFunctionReturn(PETSC_SUCCESS);
}

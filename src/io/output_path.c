#include "io/output_path.h"

#include <fcntl.h>
#include <libgen.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <unistd.h>

enum { MOST_LINKS = 40 };

PetscErrorCode SGNOutputFailure(const char path[], int error)
{
  const char *cure = "name another file";

  PetscFunctionBegin;
  if (error == ENOSPC || error == EDQUOT || error == EFBIG) cure = "make room, or write less often";
  if (error == ENOENT) cure = "check that its folder exists";
  SETERRQ(PETSC_COMM_SELF, PETSC_ERR_FILE_WRITE, "cannot write '%.300s': %s; %s", path, strerror(error), cure);
}

/* Returns an errno, or 0. name may be absolute, and then folder is not used. */
static int Join(const char folder[], const char name[], char path[PETSC_MAX_PATH_LEN])
{
  const char *separator = strcmp(folder, "/") != 0 ? "/" : "";
  const int length = name[0] == '/' ? snprintf(path, PETSC_MAX_PATH_LEN, "%s", name)
                                    : snprintf(path, PETSC_MAX_PATH_LEN, "%s%s%s", folder, separator, name);

  return length < PETSC_MAX_PATH_LEN ? 0 : ENAMETOOLONG;
}

/* Returns an errno, or 0. realpath alone would fail on a new file, and on a link to one. */
static int Resolve(const char path[], char resolved[PETSC_MAX_PATH_LEN])
{
  char copy[PETSC_MAX_PATH_LEN], folder[PATH_MAX];
  int error = Join(".", path, resolved);

  for (int links = 0; links < MOST_LINKS && !error; links++) {
    if (resolved[strlen(resolved) - 1] == '/') return EISDIR;
    memcpy(copy, resolved, strlen(resolved) + 1);
    if (!realpath(dirname(copy), folder)) return errno;
    const ssize_t length = readlink(resolved, copy, sizeof copy - 1);
    if (length < 0) {
      memcpy(copy, resolved, strlen(resolved) + 1);
      return Join(folder, basename(copy), resolved);
    }
    copy[length] = '\0';
    error = Join(folder, copy, resolved);
  }
  return error ? error : ELOOP;
}

PetscErrorCode SGNOutputResolve(const char path[], char resolved[PETSC_MAX_PATH_LEN])
{
  const int error = Resolve(path, resolved);

  PetscFunctionBegin;
  if (error) PetscCall(SGNOutputFailure(path, error));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNOutputCheck(const char path[], PetscBool stream)
{
  char resolved[PETSC_MAX_PATH_LEN];
  struct stat status;

  PetscFunctionBegin;
  if (stat(path, &status) == 0) {
    if (S_ISDIR(status.st_mode)) PetscCall(SGNOutputFailure(path, EISDIR));
    PetscCheck(stream || S_ISREG(status.st_mode), PETSC_COMM_SELF, PETSC_ERR_FILE_WRITE,
               "cannot write '%.300s': NetCDF needs a regular file, not a pipe or a device; name one", path);
    SGNCheckWritten(access(path, W_OK) == 0, path);
    PetscFunctionReturn(PETSC_SUCCESS);
  }
  /* A folder's permissions do not tell whether it takes new files, so try one. */
  PetscCall(SGNOutputResolve(path, resolved));
  const int descriptor = open(resolved, O_WRONLY | O_CREAT | O_EXCL, 0666);
  SGNCheckWritten(descriptor >= 0, path);
  (void)close(descriptor);
  (void)unlink(resolved);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscBool Names(const char path[], const struct stat *file)
{
  struct stat named;

  return (PetscBool)(stat(path, &named) == 0 && named.st_dev == file->st_dev && named.st_ino == file->st_ino);
}

/* A living run may rename one path to the other between two looks. So the first must name the file both before and
 * after the second does, while that file is held open to keep its number from going to a new one. */
static PetscBool NameOneFile(const char first[], const char second[])
{
  const int descriptor = open(first, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
  struct stat file;
  const int found = descriptor >= 0 ? fstat(descriptor, &file) : stat(first, &file);
  const PetscBool same = (PetscBool)(found == 0 && Names(second, &file) && Names(first, &file));

  if (descriptor >= 0) (void)close(descriptor);
  return same;
}

PetscErrorCode SGNOutputIsSameFile(const char first[], const char second[], PetscBool *same)
{
  char resolved[2][PETSC_MAX_PATH_LEN];
  struct stat status;

  PetscFunctionBegin;
  const PetscBool exists = (PetscBool)(stat(first, &status) == 0);
  if (exists && !S_ISREG(status.st_mode)) *same = PETSC_FALSE;
  else if (exists && NameOneFile(first, second)) *same = PETSC_TRUE;
  else
    *same =
        (PetscBool)(!Resolve(first, resolved[0]) && !Resolve(second, resolved[1]) && !strcmp(resolved[0], resolved[1]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscBool SGNOutputHasContent(const char path[])
{
  struct stat status;

  return (PetscBool)(stat(path, &status) == 0 && S_ISREG(status.st_mode) && status.st_size > 0);
}

PetscErrorCode SGNOutputRoom(const char path[], PetscReal *bytes)
{
  char resolved[PETSC_MAX_PATH_LEN];
  struct statvfs disk;
  struct stat status;

  PetscFunctionBegin;
  PetscCall(SGNOutputResolve(path, resolved));
  *bytes = stat(resolved, &status) == 0 ? (PetscReal)status.st_size : 0;
  *bytes += statvfs(dirname(resolved), &disk) == 0 ? (PetscReal)disk.f_bavail * (PetscReal)disk.f_frsize : INFINITY;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNOutputSync(const char path[])
{
  PetscFunctionBegin;
  if (!SGNOutputHasContent(path)) PetscFunctionReturn(PETSC_SUCCESS);
  const int descriptor = open(path, O_WRONLY);
  SGNCheckWritten(descriptor >= 0, path);
  const int error = fsync(descriptor) == 0 ? 0 : errno;
  (void)close(descriptor);
  /* EINVAL: this file system has no such operation. */
  if (error && error != EINVAL) PetscCall(SGNOutputFailure(path, error));
  PetscFunctionReturn(PETSC_SUCCESS);
}

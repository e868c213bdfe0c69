/* FFTW's measured plans, kept between runs in $XDG_CACHE_HOME/sgn or ~/.cache/sgn. FFTW ignores a damaged file. */
#include "spectral/transform.h"

#include <fftw3-mpi.h>
#include <sys/stat.h>
#include <unistd.h>

/* Returns whether there is a place for the cache. */
static PetscBool CachePath(char path[PETSC_MAX_PATH_LEN])
{
  const char *cache = getenv("XDG_CACHE_HOME"), *home = getenv("HOME");
  int length = 0;

  if (cache && *cache) length = snprintf(path, PETSC_MAX_PATH_LEN, "%s/sgn/fftw-wisdom", cache);
  else if (home && *home) length = snprintf(path, PETSC_MAX_PATH_LEN, "%s/.cache/sgn/fftw-wisdom", home);
  return length > 0 && length < PETSC_MAX_PATH_LEN ? PETSC_TRUE : PETSC_FALSE;
}

PetscErrorCode SGNWisdomLoad(MPI_Comm comm)
{
  char path[PETSC_MAX_PATH_LEN];
  struct stat status;

  PetscFunctionBegin;
  if (SGNIsRoot(comm) && CachePath(path) && !stat(path, &status) && S_ISREG(status.st_mode))
    (void)fftw_import_wisdom_from_filename(path);
  fftw_mpi_broadcast_wisdom(comm);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNWisdomSave(MPI_Comm comm)
{
  char path[PETSC_MAX_PATH_LEN], draft[PETSC_MAX_PATH_LEN + 32];

  PetscFunctionBegin;
  fftw_mpi_gather_wisdom(comm);
  if (!SGNIsRoot(comm) || !CachePath(path)) PetscFunctionReturn(PETSC_SUCCESS);
  for (char *slash = strchr(path + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
    *slash = '\0';
    (void)mkdir(path, 0700);
    *slash = '/';
  }
  /* Renaming keeps the file whole when runs finish planning at once. */
  (void)snprintf(draft, sizeof draft, "%s.%ld", path, (long)getpid());
  if (!fftw_export_wisdom_to_filename(draft) || rename(draft, path)) (void)unlink(draft);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* FFTW's measured plans, kept between runs in $XDG_CACHE_HOME/sgn or ~/.cache/sgn. FFTW ignores a damaged file.
 *
 * FFTW also rejects the plans of a processor with other vector instructions, and a rank that does so plans for itself.
 * The ranks exchange their plans here, because fftw3-mpi's calls for that abort on a rejection. */
#include "spectral/transform.h"

#include <fftw3.h>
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

/* Returns the length of this rank's plans as a text, with its final zero; 0 if there is none. The caller frees it. */
static int Export(char **text)
{
  *text = fftw_export_wisdom_to_string();
  return *text ? (int)strlen(*text) + 1 : 0;
}

static PetscErrorCode Broadcast(MPI_Comm comm)
{
  char *own = NULL, *received = NULL;
  int length = SGNIsRoot(comm) ? Export(&own) : 0;

  PetscFunctionBegin;
  PetscCallMPI(MPI_Bcast(&length, 1, MPI_INT, 0, comm));
  if (!own) PetscCall(PetscCalloc1(length + 1, &received));
  PetscCallMPI(MPI_Bcast(own ? own : received, length, MPI_CHAR, 0, comm));
  if (received) (void)fftw_import_wisdom_from_string(received);
  free(own);
  PetscCall(PetscFree(received));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Rank 0 takes the plans of one rank at a time, so that its memory does not grow with their number. */
static PetscErrorCode Gather(MPI_Comm comm)
{
  PetscMPIInt size, tag, length;
  MPI_Status status;
  MPI_Comm inner;
  char *text;

  PetscFunctionBegin;
  PetscCallMPI(MPI_Comm_size(comm, &size));
  PetscCall(PetscCommDuplicate(comm, &inner, &tag));
  if (!SGNIsRoot(comm)) {
    length = Export(&text);
    const int code = MPI_Ssend(text, length, MPI_CHAR, 0, tag, inner);
    free(text);
    PetscCallMPI(code);
  }
  for (PetscMPIInt rank = 1; SGNIsRoot(comm) && rank < size; rank++) {
    PetscCallMPI(MPI_Probe(rank, tag, inner, &status));
    PetscCallMPI(MPI_Get_count(&status, MPI_CHAR, &length));
    PetscCall(PetscCalloc1(length + 1, &text));
    PetscCallMPI(MPI_Recv(text, length, MPI_CHAR, rank, tag, inner, MPI_STATUS_IGNORE));
    (void)fftw_import_wisdom_from_string(text);
    PetscCall(PetscFree(text));
  }
  PetscCall(PetscCommDestroy(&inner));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNWisdomLoad(MPI_Comm comm)
{
  char path[PETSC_MAX_PATH_LEN];
  struct stat status;

  PetscFunctionBegin;
  if (SGNIsRoot(comm) && CachePath(path) && !stat(path, &status) && S_ISREG(status.st_mode))
    (void)fftw_import_wisdom_from_filename(path);
  PetscCall(Broadcast(comm));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNWisdomSave(MPI_Comm comm)
{
  char path[PETSC_MAX_PATH_LEN], draft[PETSC_MAX_PATH_LEN + 32];

  PetscFunctionBegin;
  PetscCall(Gather(comm));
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

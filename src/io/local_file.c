#include "io/local_file.h"

#include <errno.h>
#include <sys/stat.h>

PetscErrorCode SGNLocalFileProbe(const char path[], SGNLocalFile *file)
{
  struct stat status;
  FILE *stream;

  PetscFunctionBegin;
  PetscCall(PetscMemzero(file, sizeof *file));
  SGNRequire(!strstr(path, "://") && strncmp(path, "/vsi", 4) != 0, PETSC_COMM_SELF,
             "%s is a URL or a virtual path, and only local files are read; download it first", path);
  SGNRequire(!stat(path, &status), PETSC_COMM_SELF, "cannot read %s: %s; check the path", path, strerror(errno));
  SGNRequire(S_ISREG(status.st_mode), PETSC_COMM_SELF, "%s is %s; name a regular file", path,
             S_ISDIR(status.st_mode) ? "a folder" : "a pipe or a device");
  stream = fopen(path, "rb");
  SGNRequire(stream, PETSC_COMM_SELF, "cannot read %s: %s; check its permissions", path, strerror(errno));
  const size_t got = fread(file->start, 1, sizeof file->start, stream);
  (void)fclose(stream);
  file->size = got < sizeof file->start ? got : (size_t)status.st_size;
  PetscFunctionReturn(PETSC_SUCCESS);
}

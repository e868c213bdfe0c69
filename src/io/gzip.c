#include "io/gzip.h"

#include <errno.h>
#include <strings.h>
#include <zlib.h>

enum { MAX_MEGABYTES = 4000, CHUNK = 1 << 16 };

PetscBool SGNGzipRecognise(const SGNLocalFile *file)
{
  return !memcmp(file->start, "\37\213", 2) ? PETSC_TRUE : PETSC_FALSE;
}

static PetscErrorCode Copy(const char path[], gzFile packed, const char copy[], FILE *stream)
{
  char chunk[CHUNK];
  double megabytes = 0;
  int status;

  PetscFunctionBegin;
  for (int got; (got = gzread(packed, chunk, CHUNK)) > 0;) {
    megabytes += 1e-6 * got;
    SGNRequire(megabytes <= MAX_MEGABYTES, PETSC_COMM_SELF,
               "%s unpacks to more than %d MB; unpack it with gunzip first", path, MAX_MEGABYTES);
    SGNRequire(fwrite(chunk, 1, (size_t)got, stream) == (size_t)got && !fflush(stream), PETSC_COMM_SELF,
               "cannot unpack %s to %s: %s; set TMPDIR to a folder with room", path, copy, strerror(errno));
  }
  (void)gzerror(packed, &status);
  SGNRequire(status == Z_OK, PETSC_COMM_SELF, "%s is damaged or cut short; download or compress it again", path);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNGzipUnpack(const char path[], char copy[PATH_MAX])
{
  const char *parent = getenv("TMPDIR"), *name = strrchr(path, '/') ? strrchr(path, '/') + 1 : path;
  size_t length = strlen(name);
  char folder[PATH_MAX - NAME_MAX - 1];

  PetscFunctionBegin;
  *copy = '\0';
  if (length > 5 && !strcasecmp(name + length - 3, ".gz")) length -= 3;
  (void)snprintf(folder, sizeof folder, "%s/sgn-XXXXXX", parent && *parent ? parent : "/tmp");
  SGNRequire(mkdtemp(folder), PETSC_COMM_SELF, "cannot unpack %s to %s: %s; set TMPDIR to a folder with room", path,
             folder, strerror(errno));
  (void)snprintf(copy, PATH_MAX, "%s/%.*s", folder, (int)PetscMin(length, NAME_MAX), name);
  gzFile packed = gzopen(path, "rb");
  FILE *stream = fopen(copy, "wb");
  const int reason = errno;
  const PetscErrorCode code = packed && stream ? Copy(path, packed, copy, stream) : PETSC_SUCCESS;
  const int opened = packed && stream;
  if (packed) (void)gzclose(packed);
  if (stream) (void)fclose(stream);
  SGNRequire(opened, PETSC_COMM_SELF, "cannot unpack %s: %s; unpack it with gunzip first", path, strerror(reason));
  PetscFunctionReturn(code);
}

void SGNGzipRemove(char copy[PATH_MAX])
{
  if (!*copy) return;
  (void)remove(copy);
  *strrchr(copy, '/') = '\0';
  (void)remove(copy);
}

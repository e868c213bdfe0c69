#include "io/gdal_load.h"

#include <dlfcn.h>
#include <unistd.h>

/* The module is beside the library and in the build folder; an installed program looks in the library's folder. */
static const char places[][PATH_MAX / 16] = {"/" SGN_MODULE, "/" SGN_BIN_TO_LIB "/" SGN_MODULE};

/* The file that holds this code. For a program dladdr gives only the name that it was called by. */
static char *FindOwnFile(void)
{
  Dl_info own;

  if (!dladdr(places, &own)) return NULL;
  char *program = strstr(own.dli_fname, "libsgn.") ? NULL : realpath("/proc/self/exe", NULL);
  return program ? program : realpath(own.dli_fname, NULL);
}

static const SGNGDAL *Find(char reason[SGN_GDAL_TEXT_SIZE])
{
  char *own = FindOwnFile(), path[PATH_MAX];
  const SGNGDAL *gdal = NULL;

  (void)snprintf(reason, SGN_GDAL_TEXT_SIZE, "this sgn has no GDAL module");
  for (size_t i = 0; own && !gdal && i < sizeof places / sizeof *places; i++) {
    if (snprintf(path, sizeof path, "%.*s%s", (int)(strrchr(own, '/') - own), own, places[i]) >= PATH_MAX ||
        access(path, F_OK))
      continue;
    void *module = dlopen(path, RTLD_LAZY | RTLD_LOCAL);
    gdal = module ? dlsym(module, SGN_GDAL_SYMBOL) : NULL;
    (void)snprintf(reason, SGN_GDAL_TEXT_SIZE, "its module does not load (%.180s)",
                   gdal ? "it is of another release" : dlerror());
    if (gdal && strcmp(gdal->version, SGN_VERSION) != 0) gdal = NULL;
  }
  free(own);
  return gdal;
}

const SGNGDAL *SGNGDALFind(void)
{
  char reason[SGN_GDAL_TEXT_SIZE];

  return Find(reason);
}

PetscErrorCode SGNGDALLoad(const char purpose[], const char name[], const SGNGDAL **gdal)
{
  char reason[SGN_GDAL_TEXT_SIZE];

  PetscFunctionBegin;
  *gdal = Find(reason);
  SGNRequire(*gdal, PETSC_COMM_SELF, "GDAL is needed to %s %.300s, but %s; " SGN_GDAL_ADVICE, purpose, name, reason);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Keeps GDAL to local files: only drivers that follow no reference are registered and tried, no virtual path is opened,
 * GDAL is not shown the files beside a raster that it would open as datasets, and PROJ fetches no grids. */
#include "gdal/module_impl.h"

#include <dirent.h>
#include <dlfcn.h>
#include <strings.h>
#include <sys/stat.h>

/* GDAL's default cache is a twentieth of the machine's memory, and a window is read only once. */
enum { CACHE_BYTES = 64 << 20 };

/* A driver's name, and that of the function that registers it. The last is only for NetCDF's grid mappings. */
static const char *const drivers[][2] = {
    {"GTiff", "GTiff"},     {"GSAG", "GSAG"},       {"GSBG", "GSBG"},    {"GS7BG", "GS7BG"},
    {"BAG", "BAG"},         {"HFA", "HFA"},         {"AIG", "AIGrid"},   {"GRASSASCIIGrid", "GRASSASCIIGrid"},
    {"SAGA", "SAGA"},       {"RST", "IDRISI"},      {"BT", "BT"},        {"DTED", "DTED"},
    {"SRTMHGT", "SRTMHGT"}, {"USGSDEM", "USGSDEM"}, {"ZMap", "ZMap"},    {"GXF", "GXF"},
    {"ENVI", "ENVI"},       {"EHdr", "EHdr"},       {"netCDF", "netCDF"}};
enum { DRIVERS = sizeof drivers / sizeof *drivers };

void SGNGDALEnter(char problem[])
{
  *problem = '\0';
  CPLPushErrorHandler(CPLQuietErrorHandler);
  CPLErrorReset();
  OSRSetPROJEnableNetwork(0);
}

bool SGNGDALLeave(bool success, char problem[])
{
  if (!success && !*problem)
    (void)snprintf(problem, SGN_GDAL_TEXT_SIZE, "%s",
                   *CPLGetLastErrorMsg() ? CPLGetLastErrorMsg() : "GDAL gives no reason");
  problem[strcspn(problem, "\n")] = '\0';
  CPLPopErrorHandler();
  return success;
}

/* By name, because a build of GDAL may lack any of them. */
static void Register(const char name[])
{
  void (*function)(void);

  *(void **)&function = dlsym(RTLD_DEFAULT, CPLSPrintf("GDALRegister_%s", name));
  if (function) function();
}

/* The regular files that go with a raster, such as its header and its coordinate system. Overviews are left out, and
 * so is a mask that is no TIFF: GDAL would open those with any driver that the program has registered. */
static char **ListCompanions(const char path[])
{
  char *folder = CPLStrdup(CPLGetPath(path)), *stem = CPLStrdup(CPLGetBasename(path));
  char **list = CSLAddString(NULL, CPLGetFilename(path));
  DIR *entries = opendir(folder);

  for (const struct dirent *entry; entries && (entry = readdir(entries));) {
    const char *name = entry->d_name;
    struct stat status;

    if (strncasecmp(name, stem, strlen(stem)) != 0 || EQUAL(CPLGetExtension(name), "ovr") ||
        EQUAL(CPLGetExtension(name), "aux"))
      continue;
    char *companion = CPLStrdup(CPLFormFilename(folder, name, NULL));
    if (!stat(companion, &status) && S_ISREG(status.st_mode) &&
        (!EQUAL(CPLGetExtension(name), "msk") ||
         GDALIdentifyDriverEx(companion, GDAL_OF_RASTER, (const char *[]){"GTiff", NULL}, NULL)))
      list = CSLAddString(list, name);
    CPLFree(companion);
  }
  if (entries) (void)closedir(entries);
  CPLFree(folder);
  CPLFree(stem);
  return list;
}

GDALDatasetH SGNGDALOpenLocal(const char path[], const char netcdf_variable[], char problem[])
{
  const char *allowed[DRIVERS + 1] = {NULL};
  const int first = netcdf_variable ? DRIVERS - 1 : 0, end = netcdf_variable ? DRIVERS : DRIVERS - 1;

  if (*path != '/' || !strncmp(path, "/vsi", 4) || (netcdf_variable && strchr(path, '"'))) {
    (void)snprintf(problem, SGN_GDAL_TEXT_SIZE, "GDAL would not take its path for a plain file's");
    return NULL;
  }
  for (int i = first; i < end; i++) {
    allowed[i - first] = drivers[i][0];
    Register(drivers[i][1]);
  }
  if (GDALGetCacheMax64() > CACHE_BYTES) GDALSetCacheMax64(CACHE_BYTES);
  char **companions = ListCompanions(path);
  char *name = CPLStrdup(netcdf_variable ? CPLSPrintf("NETCDF:\"%s\":%s", path, netcdf_variable) : path);
  CPLErrorReset();
  GDALDatasetH dataset =
      GDALOpenEx(name, GDAL_OF_RASTER | GDAL_OF_READONLY, allowed, NULL, (const char *const *)companions);
  CPLFree(name);
  CSLDestroy(companions);
  if (dataset && GDALGetMetadataItem(dataset, "OVERVIEW_FILE", "OVERVIEWS")) {
    (void)snprintf(problem, SGN_GDAL_TEXT_SIZE,
                   "its metadata refer to another file as OVERVIEW_FILE, and no reference is followed");
    GDALClose(dataset);
    return NULL;
  }
  return dataset;
}

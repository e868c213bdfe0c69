/* What the GDAL module offers. It is a shared object of its own, so that only runs that need GDAL pay for loading it.
 * It knows nothing of PETSc. A function returns false on failure, with the reason in `problem`. */
#ifndef SGN_GDAL_MODULE_H
#define SGN_GDAL_MODULE_H

#include <stdbool.h>
#include <stddef.h>

enum { SGN_GDAL_TEXT_SIZE = 256, SGN_GDAL_WKT_SIZE = 8192 };

/* The horizontal part of a coordinate system. */
typedef struct {
  bool geographic, projected;  /* neither, if it has no place on the globe or there is none */
  double unit;                 /* in degrees or in metres; 0 if there is no system */
  char wkt[SGN_GDAL_WKT_SIZE]; /* of a projected system */
} SGNGDALSystem;

typedef struct {
  void *dataset; /* NULL if no allowed driver knows the file */
  char format[SGN_GDAL_TEXT_SIZE];
  int n[2], bands;
  bool placed, is_picture;
  double transform[6]; /* GDAL's, from a pixel's corner to the system's coordinates */
  SGNGDALSystem system;
} SGNGDALRaster;

typedef struct {
  const char *version; /* SGN_VERSION */

  /* The path is absolute. Close the raster after a failure too. */
  bool (*open)(const char path[], SGNGDALRaster *raster, char problem[]);
  void (*close)(SGNGDALRaster *raster);
  /* Bands count from 1. The texts last until the raster is closed. */
  const char *(*band_name)(const SGNGDALRaster *raster, int band);
  const char *(*band_unit)(const SGNGDALRaster *raster, int band);
  /* A window in the file's order, unpacked, with NaN for missing data. */
  bool (*read)(const SGNGDALRaster *raster, int band, const int start[2], const int count[2], double values[],
               char problem[]);

  bool (*system_of_wkt)(const char wkt[], SGNGDALSystem *system, char problem[]);
  bool (*system_of_epsg)(int code, SGNGDALSystem *system, char problem[]);
  bool (*system_of_netcdf)(const char path[], const char variable[], SGNGDALSystem *system, char problem[]);
  /* Between two systems; an empty text is longitude and latitude on WGS 84. A position with no image becomes NaN. */
  bool (*convert)(const char from[], const char to[], size_t count, double x[], double y[], char problem[]);
  /* A projected system in two parts: the WKT of its geographic system, and its projection as a step for PROJ. */
  bool (*split)(const char wkt[], char base[SGN_GDAL_WKT_SIZE], char step[SGN_GDAL_WKT_SIZE], char problem[]);
} SGNGDAL;

/* The one symbol that the module exports. */
#define SGN_GDAL_SYMBOL "SGNGDALModule"

#endif

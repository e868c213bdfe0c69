/* Loads the GDAL module. Not collective. */
#ifndef SGN_GDAL_LOAD_H
#define SGN_GDAL_LOAD_H

#include "base/base.h"
#include "gdal/module.h"

#define SGN_GDAL_ADVICE "install GDAL (on Debian, libgdal-dev) and build sgn again"

/* The module, or NULL if there is none that loads. It stays loaded, so only the first call takes time. */
const SGNGDAL *SGNGDALFind(void);

/* The same, but refuses if there is none. purpose completes "GDAL is needed to ...", and ends before the name. */
PetscErrorCode SGNGDALLoad(const char purpose[], const char name[], const SGNGDAL **gdal);

#endif

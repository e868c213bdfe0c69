/* Between the files of the GDAL module. */
#ifndef SGN_GDAL_MODULE_IMPL_H
#define SGN_GDAL_MODULE_IMPL_H

#include "gdal/module.h"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <gdal.h>
#include <math.h>
#include <ogr_srs_api.h>

/* Every entry point starts with Enter, which silences GDAL and takes PROJ off the network, and returns through Leave,
 * which gives GDAL's last message as the problem unless there is one already. */
void SGNGDALEnter(char problem[]);
bool SGNGDALLeave(bool success, char problem[]);

/* Opens a local file with one of the allowed drivers, or a variable of it with the NetCDF driver. NULL with no problem
 * and no error of GDAL's means that no such driver knows the file. */
GDALDatasetH SGNGDALOpenLocal(const char path[], const char netcdf_variable[], char problem[]);

bool SGNGDALDescribeSystem(OGRSpatialReferenceH reference, SGNGDALSystem *system);

bool SGNGDALSystemOfWKT(const char wkt[], SGNGDALSystem *system, char problem[]);
bool SGNGDALSystemOfEPSG(int code, SGNGDALSystem *system, char problem[]);
bool SGNGDALSystemOfNetCDF(const char path[], const char variable[], SGNGDALSystem *system, char problem[]);
bool SGNGDALConvert(const char from[], const char to[], size_t count, double x[], double y[], char problem[]);
bool SGNGDALSplit(const char wkt[], char base[], char step[], char problem[]);

#endif

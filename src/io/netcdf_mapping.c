/* The program's own files state their system twice: as WKT for other programs, and as the attributes sgn_map_* of crs,
 * which give it back exactly. */
#include "io/netcdf_mapping.h"

#include "io/gdal_load.h"
#include "io/netcdf_values.h"

enum { TEXT_SIZE = 3 * SGN_GDAL_WKT_SIZE };

/* An output of the first release has only lon(x) and lat(y). */
static PetscErrorCode GetFromDegrees(const char path[], int ncid, SGNLattice *lattice)
{
  SGNCoordinateSystem system = SGNCoordinatesOfMap(SGN_MAP_DEGREES);

  PetscFunctionBegin;
  for (PetscInt a = 0; a < 2; a++) {
    const PetscReal *axis = lattice->axis[a];
    const size_t first = 0, last = (size_t)lattice->n[a] - 1;
    double ends[2];
    int variable, rank;

    if (nc_inq_varid(ncid, a ? "lat" : "lon", &variable) || nc_inq_varndims(ncid, variable, &rank) || rank != 1)
      PetscFunctionReturn(PETSC_SUCCESS);
    SGNCallNetCDFRead(path, nc_get_var1_double(ncid, variable, &first, &ends[0]));
    SGNCallNetCDFRead(path, nc_get_var1_double(ncid, variable, &last, &ends[1]));
    system.scale[a] = (axis[last] - axis[0]) / fabs(ends[1] - ends[0]);
    system.zero[a] = fmin(ends[0], ends[1]) - axis[0] / system.scale[a];
    if (!isfinite(system.scale[a] + system.zero[a])) PetscFunctionReturn(PETSC_SUCCESS);
  }
  lattice->system = system;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscBool GetOwn(int ncid, int mapping, SGNCoordinateSystem *result)
{
  SGNCoordinateSystem system;

  if (SGNNetCDFNumbers(ncid, mapping, "sgn_map_zero", 2, system.zero) != 2 ||
      SGNNetCDFNumbers(ncid, mapping, "sgn_map_scale", 2, system.scale) != 2 ||
      !(system.scale[0] > 0 && system.scale[1] > 0))
    return PETSC_FALSE;
  system.map = *SGNNetCDFLongText(ncid, mapping, "sgn_map_wkt", sizeof system.wkt, system.wkt) ? SGN_MAP_PROJECTED
                                                                                               : SGN_MAP_DEGREES;
  *result = system;
  return PETSC_TRUE;
}

/* A mapping with no WKT has only CF's parameters, which GDAL's own NetCDF driver translates. */
static PetscErrorCode GetFromParameters(const char path[], int ncid, int variable, SGNLattice *lattice)
{
  char name[SGN_NETCDF_TEXT_SIZE], stored[PATH_MAX], problem[SGN_GDAL_TEXT_SIZE];
  const SGNGDAL *gdal = SGNGDALFind();
  SGNGDALSystem system;
  size_t length;

  PetscFunctionBegin;
  SGNCallNetCDFRead(path, nc_inq_varname(ncid, variable, name));
  SGNCallNetCDFRead(path, nc_inq_path(ncid, &length, NULL));
  SGNCallNetCDFRead(path, length < sizeof stored ? nc_inq_path(ncid, NULL, stored) : NC_EMAXNAME);
  if (gdal->system_of_netcdf(stored, name, &system, problem) && system.projected) {
    if (lattice->coordinates == SGN_COORDINATES_UNSTATED) lattice->coordinates = SGN_IN_METRES;
    PetscCall(SGNLatticeSetSystem(lattice, path, &system));
  } else
    PetscCall(SGNWarn(PETSC_COMM_SELF,
                      "the grid mapping of %s is not understood, so its positions are taken as they stand", path));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNNetCDFGetMapping(const char path[], int ncid, int variable, SGNLattice *lattice)
{
  char name[SGN_NETCDF_TEXT_SIZE], kind[SGN_NETCDF_TEXT_SIZE], wkt[SGN_GDAL_WKT_SIZE];
  const int in_metres = lattice->coordinates == SGN_IN_METRES;
  int mapping;

  PetscFunctionBegin;
  name[strcspn(SGNNetCDFText(ncid, variable, "grid_mapping", name), ": ")] = '\0';
  if (nc_inq_varid(ncid, name, &mapping)) {
    if (in_metres && !nc_inq_attid(ncid, NC_GLOBAL, "sgn_format_version", NULL))
      PetscCall(GetFromDegrees(path, ncid, lattice));
    PetscFunctionReturn(PETSC_SUCCESS);
  }
  if (in_metres && GetOwn(ncid, mapping, &lattice->system)) PetscFunctionReturn(PETSC_SUCCESS);
  (void)SGNNetCDFText(ncid, mapping, "grid_mapping_name", kind);
  if (!strcmp(kind, "rotated_latitude_longitude"))
    PetscCall(SGNWarn(PETSC_COMM_SELF,
                      "%s has a rotated pole, so longitudes and latitudes are taken to be the rotated ones; for true "
                      "ones, reproject it with gdalwarp",
                      path));
  else if (lattice->coordinates == SGN_IN_DEGREES) PetscFunctionReturn(PETSC_SUCCESS);
  else if (*SGNNetCDFLongText(ncid, mapping, "crs_wkt", sizeof wkt, wkt) ||
           *SGNNetCDFLongText(ncid, mapping, "spatial_ref", sizeof wkt, wkt))
    PetscCall(SGNLatticeSetWKT(lattice, path, wkt));
  else if (!strcmp(kind, "latitude_longitude"))
    PetscCall(SGNLatticeSetSystem(lattice, path, &(SGNGDALSystem){.geographic = true, .unit = 1}));
  else if (*kind)
    PetscCall(SGNGDALFind() ? GetFromParameters(path, ncid, variable, lattice) : SGNLatticeSetWKT(lattice, path, kind));
  PetscFunctionReturn(PETSC_SUCCESS);
}

#define WGS84 "GEOGCRS[\"WGS 84\",DATUM[\"World Geodetic System 1984\",ELLIPSOID[\"WGS 84\",6378137,298.257223563]]]"
#define DEGREE "ANGLEUNIT[\"degree\",0.0174532925199433]"
#define AXES "CS[Cartesian,2],AXIS[\"(E)\",east],AXIS[\"(N)\",north]"

/* A box in degrees is an equidistant cylindrical projection, with a unit that makes up for the radius of the meridian.
 * That cannot say a degree of longitude longer than one of latitude, as it is within 6.6 degrees of the equator. There,
 * and for a rescaled projection, the WKT holds PROJ's steps, which all that is built on PROJ follows. */
static PetscErrorCode WriteWKT(const SGNCoordinateSystem *system, char wkt[TEXT_SIZE])
{
  const PetscReal *zero = system->zero, *scale = system->scale, degree = 6378137 * PETSC_PI / 180;
  char base[SGN_GDAL_WKT_SIZE] = WGS84, step[SGN_GDAL_WKT_SIZE], problem[SGN_GDAL_TEXT_SIZE];
  PetscReal factor[2] = {scale[0], scale[1]}, offset[2] = {-zero[0] * scale[0], -zero[1] * scale[1]};
  const SGNGDAL *gdal;

  PetscFunctionBegin;
  if (system->map == SGN_MAP_PROJECTED && scale[0] == 1 && scale[1] == 1 && zero[0] == 0 && zero[1] == 0) {
    (void)snprintf(wkt, TEXT_SIZE, "%s", system->wkt);
    PetscFunctionReturn(PETSC_SUCCESS);
  }
  if (system->map == SGN_MAP_DEGREES && scale[0] <= scale[1]) {
    (void)snprintf(wkt, TEXT_SIZE,
                   "PROJCRS[\"sgn box\",BASE" WGS84
                   ",CONVERSION[\"box\",METHOD[\"Equidistant Cylindrical (Spherical)\",ID[\"EPSG\",1029]],"
                   "PARAMETER[\"Latitude of 1st standard parallel\",%.17g," DEGREE
                   "],PARAMETER[\"Longitude of natural origin\",%.17g," DEGREE "],"
                   "PARAMETER[\"False easting\",0,LENGTHUNIT[\"metre\",1]],PARAMETER[\"False "
                   "northing\",%.17g,LENGTHUNIT[\"metre\",1]]]," AXES ",LENGTHUNIT[\"metre on the ground\",%.17g]]",
                   acos(scale[0] / scale[1]) * 180 / PETSC_PI, remainder(zero[0], 360), -zero[1] * degree,
                   degree / scale[1]);
    PetscFunctionReturn(PETSC_SUCCESS);
  }
  if (system->map == SGN_MAP_DEGREES) {
    (void)snprintf(step, sizeof step, " +proj=eqc +R=6378137 +lon_0=%.17g", remainder(zero[0], 360));
    offset[0] = 0;
    for (int a = 0; a < 2; a++) factor[a] /= degree;
  } else {
    PetscCall(SGNGDALLoad("describe", "the box's map projection", &gdal));
    SGNRequire(gdal->split(system->wkt, base, step, problem), PETSC_COMM_SELF,
               "the bed's map projection cannot be described in an output (%s); reproject the bed with gdalwarp",
               problem);
  }
  (void)snprintf(wkt, TEXT_SIZE,
                 "PROJCRS[\"sgn box\",BASE%s,CONVERSION[\"box\",METHOD[\"PROJ-based operation method: +proj=pipeline "
                 "+step%s +step +proj=affine "
                 "+s11=%.17g +s22=%.17g +xoff=%.17g +yoff=%.17g\"]]," AXES ",LENGTHUNIT[\"metre\",1]]",
                 base, step, factor[0], factor[1], offset[0], offset[1]);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static int PutText(int ncid, int variable, const char name[], const char text[])
{
  return nc_put_att_text(ncid, variable, name, strlen(text), text);
}

/* CF's parameters of a transverse Mercator projection in degrees and metres, such as UTM. */
static int PutTransverseMercator(int ncid, int crs, const char wkt[])
{
  static const char *const parameters[][2] = {
      {"latitude_of_projection_origin", "[\"Latitude of natural origin\","},
      {"longitude_of_central_meridian", "[\"Longitude of natural origin\","},
      {"scale_factor_at_central_meridian", "[\"Scale factor at natural origin\","},
      {"false_easting", "[\"False easting\","},
      {"false_northing", "[\"False northing\","}};
  const char *ellipsoid = strstr(wkt, "ELLIPSOID[\"");
  int status = PutText(ncid, crs, "grid_mapping_name", "transverse_mercator");
  char *end;

  for (size_t i = 0; i < sizeof parameters / sizeof *parameters && !status; i++) {
    const char *found = strstr(wkt, parameters[i][1]);

    if (found)
      status = nc_put_att_double(ncid, crs, parameters[i][0], NC_DOUBLE, 1,
                                 &(double){strtod(found + strlen(parameters[i][1]), NULL)});
  }
  if (status || !ellipsoid || !(ellipsoid = strstr(ellipsoid, "\","))) return status;
  status = nc_put_att_double(ncid, crs, "semi_major_axis", NC_DOUBLE, 1, &(double){strtod(ellipsoid + 2, &end)});
  return status || *end != ','
             ? status
             : nc_put_att_double(ncid, crs, "inverse_flattening", NC_DOUBLE, 1, &(double){strtod(end + 1, NULL)});
}

static int NameMapping(int ncid)
{
  int x, y, count = 0, status = nc_inq_nvars(ncid, &count);

  if (nc_inq_dimid(ncid, "x", &x) || nc_inq_dimid(ncid, "y", &y)) return status;
  for (int variable = 0; variable < count && !status; variable++) {
    int rank = 0, dimensions[NC_MAX_VAR_DIMS];

    status = nc_inq_var(ncid, variable, NULL, NULL, &rank, dimensions, NULL);
    if (rank >= 2 && dimensions[rank - 1] == x && dimensions[rank - 2] == y)
      status = PutText(ncid, variable, "grid_mapping", "crs");
  }
  return status;
}

PetscErrorCode SGNNetCDFPutMapping(int ncid, const SGNCoordinateSystem *system, int *variable, int *status)
{
  char wkt[TEXT_SIZE];

  PetscFunctionBegin;
  *status = NC_NOERR;
  *variable = -1;
  if (!system->map) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(WriteWKT(system, wkt));
  *status = nc_def_var(ncid, "crs", NC_INT, 0, NULL, variable);
  const int crs = *variable;
  /* CF has no name for the projection of a box in degrees, so there the name describes the variables lon and lat. */
  if (!*status && system->map == SGN_MAP_DEGREES)
    *status = PutText(ncid, crs, "grid_mapping_name", "latitude_longitude");
  if (!*status && strstr(wkt, "METHOD[\"Transverse Mercator\"") && !strstr(wkt, "\"grad\""))
    *status = PutTransverseMercator(ncid, crs, wkt);
  if (!*status) *status = PutText(ncid, crs, "long_name", "coordinate system of x and y");
  if (!*status) *status = PutText(ncid, crs, "crs_wkt", wkt);
  if (!*status) *status = PutText(ncid, crs, "spatial_ref", wkt);
  if (!*status && *system->wkt) *status = PutText(ncid, crs, "sgn_map_wkt", system->wkt);
  if (!*status) *status = nc_put_att_double(ncid, crs, "sgn_map_zero", NC_DOUBLE, 2, system->zero);
  if (!*status) *status = nc_put_att_double(ncid, crs, "sgn_map_scale", NC_DOUBLE, 2, system->scale);
  if (!*status) *status = NameMapping(ncid);
  PetscFunctionReturn(PETSC_SUCCESS);
}

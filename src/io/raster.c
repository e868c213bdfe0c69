/* Recognises a bed file's format, and what the columns of a table mean. */
#include "io/raster_format.h"

#include "io/netcdf_open.h"

enum { MAX_MEGABYTES = 2000 };

/* Metres. No sea is so deep and no land so high: such a value marks missing data. */
static const PetscReal beyond_earth = 12000;

SGNSign SGNSignOfName(const char name[])
{
  const PetscBool down = SGNLabelHasWord(name, SGN_WORDS_DOWN), up = SGNLabelHasWord(name, SGN_WORDS_UP);
  const PetscBool downwards = SGNLabelHasWord(name, "down downward downwards below");
  const PetscBool upwards = SGNLabelHasWord(name, "up upward upwards above");
  SGNSpan rest = SGNSpanOf(name), symbol;

  if (SGNLabelHasWord(name, "negative neg")) return SGN_SIGN_UNSTATED;
  if (downwards != upwards && SGNLabelHasWord(name, "positive pos"))
    return upwards ? SGN_POSITIVE_UP : SGN_POSITIVE_DOWN;
  if ((down || downwards) != (up || upwards)) return up || upwards ? SGN_POSITIVE_UP : SGN_POSITIVE_DOWN;
  /* h alone is the equations' symbol for the depth. */
  if (!down && !up && SGNSpanNextWord(&rest, " _/([", &symbol) && SGNSpanIsOneOf(symbol, "h")) return SGN_POSITIVE_DOWN;
  return SGN_SIGN_UNSTATED;
}

PetscErrorCode SGNRasterAllocate(SGNRaster *raster, PetscReal nx, PetscReal ny)
{
  PetscFunctionBegin;
  SGNRequire(
      nx * ny <= SGN_RASTER_MAX_POINTS, PETSC_COMM_SELF,
      "%s has %.15g x %.15g points, and the limit for text is %d; cut it down, or convert it to NetCDF and crop it",
      raster->path, nx, ny, SGN_RASTER_MAX_POINTS);
  raster->n[0] = (PetscInt)nx;
  raster->n[1] = (PetscInt)ny;
  for (PetscInt a = 0; a < 2; a++) PetscCall(PetscCalloc1(raster->n[a], &raster->axis[a]));
  PetscCall(PetscMalloc1(raster->n[0] * raster->n[1], &raster->values));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The first column that has no meaning yet. */
static PetscInt FirstFree(const SGNRasterColumns *columns)
{
  PetscInt column = 0;

  while (column == columns->x || column == columns->y || column == columns->value) column++;
  return column;
}

/* Names decide. In a table of two or three columns, those with no known name keep the order x, y, value. */
static PetscErrorCode FindColumns(const SGNTable *table, const char variable[], SGNRasterColumns *columns)
{
  static const char along[] = "distance dist chainage station position offset range";
  char list[SGN_TABLE_LIST_SIZE];

  PetscFunctionBegin;
  if (variable) PetscCall(SGNTableChoose(table, "-sgn_depth_variable", variable, &columns->value));
  else columns->value = SGNTableFind(table, SGN_WORDS_VALUES, -1, -1);
  columns->x = SGNTableFind(table, SGN_WORDS_X, columns->value, -1);
  columns->y = table->columns > 2 ? SGNTableFind(table, SGN_WORDS_Y, columns->value, columns->x) : SGN_TABLE_NONE;
  const PetscInt distance = SGNTableFind(table, along, columns->value, columns->y);
  if (distance >= 0 && distance != columns->x) *columns = (SGNRasterColumns){distance, SGN_TABLE_NONE, columns->value};

  /* A title like "Depth profile" must not turn the columns round. */
  SGNRequire(variable || columns->x != SGN_TABLE_NONE || columns->value != 0, PETSC_COMM_SELF,
             "%s has %s; name the position x or, if that line is a title, start it with #", table->path,
             SGNTableList(table, list));
  const int is_profile = columns->x >= 0 && columns->y == SGN_TABLE_NONE && (columns->value >= 0 || distance >= 0);
  if (table->columns == 2 || (table->columns == 3 && !is_profile)) {
    if (columns->x == SGN_TABLE_NONE) columns->x = FirstFree(columns);
    if (columns->y == SGN_TABLE_NONE && table->columns == 3) columns->y = FirstFree(columns);
    if (columns->value == SGN_TABLE_NONE) columns->value = FirstFree(columns);
  }
  SGNRequire(columns->x >= 0 && columns->y != SGN_TABLE_SEVERAL, PETSC_COMM_SELF,
             "%s has %s; name one x, and for a grid one y (or lon and lat), in a header", table->path,
             SGNTableList(table, list));
  SGNRequire(columns->value >= 0, PETSC_COMM_SELF,
             "%s has %s; say which holds the bed with -sgn_depth_variable NAME or NUMBER", table->path,
             SGNTableList(table, list));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode FromTable(SGNRaster *raster, const SGNTable *table, const char variable[])
{
  SGNRasterColumns columns;

  PetscFunctionBegin;
  if (table->columns > 3 && !table->labels) {
    PetscCall(SGNRasterFromMatrix(raster, table));
    PetscFunctionReturn(PETSC_SUCCESS);
  }
  PetscCall(FindColumns(table, variable, &columns));
  const char *label = SGNTableLabel(table, columns.value);
  raster->sign = SGNSignOfName(label);
  raster->sign_source = "the column's name";
  raster->unit = SGNUnitOfLabel(label);
  if (columns.y < 0) PetscCall(SGNRasterFromProfile(raster, table, &columns));
  else PetscCall(SGNRasterFromXYZ(raster, table, &columns));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* 9999 marks missing data in many text files that do not say so; it is a depth only among others like it. */
static void MarkSentinels(SGNRaster *raster)
{
  const PetscInt count = raster->n[0] * raster->n[1];
  const PetscReal sentinel = 9999 * raster->unit.scale;
  PetscBool plausible = PETSC_FALSE;

  for (PetscInt i = 0; i < count; i++) {
    const PetscReal size = fabs(raster->values[i]);

    if (size > 0.9 * sentinel && size < sentinel) plausible = PETSC_TRUE;
  }
  for (PetscInt i = 0; i < count && !plausible; i++)
    if (fabs(raster->values[i]) >= sentinel && fabs(raster->values[i]) < sentinel + raster->unit.scale)
      raster->values[i] = (PetscReal)NAN;
}

static PetscErrorCode FromText(SGNRaster *raster, const char variable[], char **text, SGNTable *table)
{
  PetscFunctionBegin;
  PetscCall(SGNTextLoad(raster->path, MAX_MEGABYTES, text));
  if (SGNRasterIsEsri(*text)) PetscCall(SGNRasterFromEsri(raster, *text));
  else {
    PetscCall(SGNTableCreate(raster->path, *text, table));
    PetscCall(FromTable(raster, table, variable));
  }
  SGNRequire(!variable || (table->columns && !raster->unplaced), PETSC_COMM_SELF,
             "%s (%s) has no variables or named columns; drop -sgn_depth_variable", raster->path, raster->format);
  MarkSentinels(raster);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode RefuseOtherFormats(const char path[], const SGNLocalFile *file)
{
  static const struct {
    const char *magic, *advice;
  } others[] = {
      {"II*", "a GeoTIFF; convert it with 'gdal_translate -of netCDF'"},
      {"II+", "a GeoTIFF; convert it with 'gdal_translate -of netCDF'"},
      {"DSAA", "a Surfer grid; convert it with 'gdal_translate -of netCDF'"},
      {"PK\3\4", "a zip archive or a workbook; unpack it, or save the sheet as CSV"},
      {"\37\213", "compressed; unpack it with gunzip"},
      {"version ", "a Git LFS pointer; fetch the file itself"},
  };

  PetscFunctionBegin;
  for (size_t i = 0; i < sizeof others / sizeof *others; i++)
    SGNRequire(memcmp(file->start, others[i].magic, strlen(others[i].magic)) != 0, PETSC_COMM_SELF, "%s is %s", path,
               others[i].advice);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNRasterOpen(const char path[], const char variable[], SGNRaster *raster)
{
  SGNLocalFile file;
  SGNTable table = {0};
  char *text = NULL;

  PetscFunctionBegin;
  *raster = (SGNRaster){.path = path, .coordinates = SGN_COORDINATES_UNSTATED, .unit = SGNUnitFind(SGNSpanOf("m"))};
  PetscCall(SGNLocalFileProbe(path, &file));
  PetscCall(RefuseOtherFormats(path, &file));
  const PetscErrorCode code =
      SGNNetCDFRecognise(&file) ? SGNRasterFromNetCDF(raster, variable) : FromText(raster, variable, &text, &table);
  PetscCall(SGNTableDestroy(&table));
  PetscCall(PetscFree(text));
  PetscCall(code);
  if (raster->n[1] > 1 || raster->unplaced) raster->cells = PETSC_TRUE;
  SGNRequire(raster->n[0] >= 2, PETSC_COMM_SELF, "%s has only one position in x; a bed needs at least two", path);
  for (PetscInt a = 0; a < 2; a++)
    SGNRequire(fabs(raster->axis[a][0]) < 1e12 && fabs(raster->axis[a][raster->n[a] - 1]) < 1e12, PETSC_COMM_SELF,
               "%s has positions beyond 1e12; check its coordinates", path);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNRasterDestroy(SGNRaster *raster)
{
  PetscFunctionBegin;
  PetscCall(SGNRasterCloseNetCDF(raster));
  for (PetscInt a = 0; a < 2; a++) PetscCall(PetscFree(raster->axis[a]));
  PetscCall(PetscFree(raster->values));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNRasterRead(const SGNRaster *raster, const PetscInt start[2], const PetscInt count[2], PetscInt pitch,
                             PetscReal values[])
{
  PetscFunctionBegin;
  if (raster->netcdf) PetscCall(SGNRasterReadNetCDF(raster, start, count, pitch, values));
  for (PetscInt j = 0; j < count[1]; j++) {
    PetscReal *row = values + (size_t)j * (size_t)pitch;

    if (!raster->netcdf)
      PetscCall(
          PetscArraycpy(row, raster->values + (size_t)(start[1] + j) * (size_t)raster->n[0] + start[0], count[0]));
    for (PetscInt i = 0; i < count[0]; i++)
      if (fabs(row[i]) > beyond_earth) row[i] = (PetscReal)NAN;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

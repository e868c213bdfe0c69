/* A bed in a text file: which kind of text it is, and what the columns of a table mean. */
#include "io/raster_format.h"

#include <unistd.h>

enum { MAX_MEGABYTES = 2000 };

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
  if (table->columns == 2 || (table->columns == 3 && !is_profile) || !table->labels) {
    if (columns->x == SGN_TABLE_NONE) columns->x = FirstFree(columns);
    if (columns->y == SGN_TABLE_NONE && table->columns >= 3) columns->y = FirstFree(columns);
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
  if (table->columns > 3 && !table->labels && !variable) {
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
  const PetscInt count = raster->lattice.n[0] * raster->lattice.n[1];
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

static PetscErrorCode FromText(SGNRaster *raster, const char stored[], const char variable[], char **text,
                               SGNTable *table)
{
  PetscFunctionBegin;
  PetscCall(SGNTextLoad(stored, MAX_MEGABYTES, text));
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

/* ESRI's tools keep a grid's coordinate system beside it, in a file of the same name that ends in .prj. */
static PetscErrorCode ReadProjectionFile(SGNRaster *raster, char **text)
{
  char path[PATH_MAX + 4];

  PetscFunctionBegin;
  (void)snprintf(path, PATH_MAX, "%s", raster->path);
  for (char *dot; (dot = strrchr(path, '.')) && !strchr(dot, '/');) {
    const PetscBool packed = SGNSpanIsOneOf(SGNSpanOf(dot), ".gz");

    memcpy(dot, ".prj", sizeof ".prj");
    if (access(path, F_OK)) memcpy(dot, ".PRJ", sizeof ".PRJ");
    if (!access(path, F_OK)) {
      PetscCall(SGNTextLoad(path, 1, text));
      if (**text) PetscCall(SGNLatticeSetWKT(&raster->lattice, path, *text));
      break;
    }
    if (!packed) break;
    *dot = '\0';
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNRasterFromText(SGNRaster *raster, const char stored[], const char variable[])
{
  SGNTable table = {0};
  char *text = NULL, *projection = NULL;

  PetscFunctionBegin;
  PetscErrorCode code = FromText(raster, stored, variable, &text, &table);
  if (!code && !raster->unplaced && raster->lattice.n[1] > 1 && raster->lattice.coordinates != SGN_IN_DEGREES)
    code = ReadProjectionFile(raster, &projection);
  PetscCall(SGNTableDestroy(&table));
  PetscCall(PetscFree(text));
  PetscCall(PetscFree(projection));
  PetscFunctionReturn(code);
}

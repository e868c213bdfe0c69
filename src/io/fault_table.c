#include "io/fault_table.h"

#include "io/raster_format.h"

enum { MEGABYTES = 64 };

static const struct {
  const char *name, *words;
  SGNUnitKind kind;
} columns[SGN_FAULT_COLUMNS] = {{"x or lon", "x easting east", SGN_UNIT_LENGTH},
                                {"y or lat", "y northing north", SGN_UNIT_LENGTH},
                                {"depth", "depth dep", SGN_UNIT_LENGTH},
                                {"length", "length len l", SGN_UNIT_LENGTH},
                                {"width", "width wid w", SGN_UNIT_LENGTH},
                                {"strike", "strike str stk", SGN_UNIT_ANGLE},
                                {"dip", "dip", SGN_UNIT_ANGLE},
                                {"rake", "rake", SGN_UNIT_ANGLE},
                                {"slip", "slip dislocation", SGN_UNIT_LENGTH},
                                {"opening", "opening tensile", SGN_UNIT_LENGTH},
                                {"rise", "rise risetime trise ris duration", SGN_UNIT_TIME},
                                {"start", "start starttime rupture trup rup onset delay t0 time t", SGN_UNIT_TIME}};

typedef struct {
  SGNTable table;
  PetscInt places[SGN_FAULT_COLUMNS]; /* negative if absent */
  PetscReal *values, greatest[SGN_FAULT_COLUMNS];
} Reader;

static PetscBool IsTaken(const Reader *reader, int count, PetscInt place)
{
  for (int c = 0; c < count; c++)
    if (reader->places[c] == place) return PETSC_TRUE;
  return PETSC_FALSE;
}

static PetscErrorCode FindColumns(Reader *reader, const SGNBox *box, PetscBool on_globe, SGNFaultTable *faults)
{
  static const char *const geographic[2] = {SGN_WORDS_LONGITUDE, SGN_WORDS_LATITUDE};
  const SGNTable *table = &reader->table;
  const PetscInt x = SGNTableFind(table, columns[SGN_FAULT_X].words, -1, -1);
  const PetscBool named = (PetscBool)(SGNTableFind(table, geographic[0], -1, -1) >= 0 && (on_globe || x < 0));
  char list[SGN_TABLE_LIST_SIZE];

  PetscFunctionBegin;
  faults->degrees = (PetscBool)(named || (x >= 0 && SGNUnitOfLabel(SGNTableLabel(table, x)).kind == SGN_UNIT_ANGLE));
  SGNRequire(on_globe || !faults->degrees, PETSC_COMM_SELF,
             "%s places its faults in degrees, but the box has no place on the globe; give x and y in metres, or a "
             "-sgn_depth_file in degrees or with a coordinate system",
             table->path);
  for (int c = 0; c < SGN_FAULT_COLUMNS; c++) {
    const PetscInt place = SGNTableFind(table, c < 2 && named ? geographic[c] : columns[c].words,
                                        c == SGN_FAULT_START ? reader->places[SGN_FAULT_RISE] : -1, -1);

    SGNRequire(place != SGN_TABLE_SEVERAL && (place < 0 || !IsTaken(reader, c, place)), PETSC_COMM_SELF,
               "%s has no single column for the %s, among %s; rename the others", table->path, columns[c].name,
               SGNTableList(table, list));
    SGNRequire(place >= 0 || c >= SGN_FAULT_OPENING || (c == SGN_FAULT_Y && box->dim == 1), PETSC_COMM_SELF,
               "%s has no column named %s: it has %s; a header must name lon and lat (or x and y), depth, length, "
               "width, strike, dip, rake and slip",
               table->path, columns[c].name, SGNTableList(table, list));
    reader->places[c] = place;
  }
  for (PetscInt place = 0; place < table->columns; place++) {
    const size_t used = strlen(faults->unused);

    if (!IsTaken(reader, SGN_FAULT_COLUMNS, place))
      (void)snprintf(faults->unused + used, sizeof faults->unused - used, "%s%s", used ? ", " : "",
                     SGNTableLabel(table, place));
  }
  const char *depth = SGNTableLabel(table, reader->places[SGN_FAULT_DEPTH]);
  faults->depth_share = SGNLabelHasWord(depth, "top upper")                       ? 0
                        : SGNLabelHasWord(depth, "centroid centre center middle") ? 0.5
                        : SGNLabelHasWord(depth, "bottom lower")                  ? 1
                                                                                  : -1;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscBool IsBare(const Reader *reader, int c)
{
  return (PetscBool)(reader->places[c] >= 0 && !SGNUnitOfLabel(SGNTableLabel(&reader->table, reader->places[c])).kind);
}

/* Tables of earthquakes often mean km, cm and degrees without saying so. In a box of their size that is not guessed. */
static PetscErrorCode CheckUnits(const Reader *reader, const SGNBox *box, PetscBool on_globe, PetscBool degrees)
{
  const char *path = reader->table.path;
  const PetscReal *greatest = reader->greatest;

  PetscFunctionBegin;
  if (!on_globe && box->length[0] < 1e4) PetscFunctionReturn(PETSC_SUCCESS);
  for (int c = SGN_FAULT_DEPTH; c <= SGN_FAULT_WIDTH; c++)
    SGNRequire(!IsBare(reader, c) || greatest[c] == 0 ||
                   greatest[c] >= (c == SGN_FAULT_DEPTH   ? 100
                                   : c == SGN_FAULT_WIDTH ? 500
                                                          : 2000),
               PETSC_COMM_SELF, "%s: a %s of %g may be in km; name the column '%s (km)' or '%s (m)'", path,
               columns[c].name, greatest[c], columns[c].name, columns[c].name);
  SGNRequire(!IsBare(reader, SGN_FAULT_SLIP) || greatest[SGN_FAULT_SLIP] <= 80, PETSC_COMM_SELF,
             "%s: a slip of %g may be in cm; name the column 'slip (cm)' or 'slip (m)'", path,
             greatest[SGN_FAULT_SLIP]);
  SGNRequire(
      degrees || !on_globe || !IsBare(reader, SGN_FAULT_X) || greatest[SGN_FAULT_X] > 360 || greatest[SGN_FAULT_Y] > 90,
      PETSC_COMM_SELF, "%s: x and y may be in degrees; name the columns 'lon' and 'lat', or 'x (m)' and 'y (m)'", path);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode CheckFault(const char path[], PetscInt line, PetscBool degrees, const PetscReal f[])
{
  PetscFunctionBegin;
  for (int c = 0; c < SGN_FAULT_COLUMNS; c++)
    SGNRequireAt(fabs(f[c]) < 1e12, path, line, "the %s, %g, is beyond any fault's; mend it", columns[c].name, f[c]);
  SGNRequireAt(f[SGN_FAULT_LENGTH] > 1e-12 && f[SGN_FAULT_WIDTH] > 1e-12, path, line, "%s",
               "the length and the width must be positive");
  SGNRequireAt(f[SGN_FAULT_DIP] >= 0 && f[SGN_FAULT_DIP] <= 90, path, line,
               "the dip must be from 0 to 90 degrees, not %g; to dip the other way, add 180 to the strike",
               f[SGN_FAULT_DIP]);
  SGNRequireAt(f[SGN_FAULT_RISE] >= 0, path, line, "the rise time is %g; give 0 or more", f[SGN_FAULT_RISE]);
  SGNRequireAt(!degrees || (fabs(f[SGN_FAULT_X]) <= 360 && fabs(f[SGN_FAULT_Y]) < 90), path, line,
               "longitude %g, latitude %g is not on the globe; check the order of the columns", f[SGN_FAULT_X],
               f[SGN_FAULT_Y]);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Parse(Reader *reader, const SGNBox *box, PetscBool on_globe, SGNFaultTable *faults)
{
  const SGNTable *table = &reader->table;

  PetscFunctionBegin;
  PetscCall(FindColumns(reader, box, on_globe, faults));
  faults->count = table->rows;
  PetscCall(PetscCalloc2(table->rows, &faults->faults, table->rows, &faults->lines));
  PetscCall(PetscArraycpy(faults->lines, table->lines, table->rows));
  PetscCall(PetscMalloc1(table->rows, &reader->values));
  for (int c = 0; c < SGN_FAULT_COLUMNS; c++) {
    if (reader->places[c] < 0) continue;
    PetscCall(SGNTableReadColumn(table, reader->places[c], c < 2 && faults->degrees ? SGN_UNIT_ANGLE : columns[c].kind,
                                 PETSC_FALSE, reader->values));
    for (PetscInt row = 0; row < table->rows; row++) {
      faults->faults[row][c] = reader->values[row];
      reader->greatest[c] = fmax(reader->greatest[c], fabs(reader->values[row]));
    }
  }
  for (PetscInt row = 0; row < table->rows; row++)
    PetscCall(CheckFault(table->path, table->lines[row], faults->degrees, faults->faults[row]));
  PetscCall(CheckUnits(reader, box, on_globe, faults->degrees));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNFaultTableRead(const char path[], const SGNBox *box, PetscBool on_globe, SGNFaultTable *faults)
{
  Reader reader = {.values = NULL};
  char *text = NULL;

  PetscFunctionBegin;
  *faults = (SGNFaultTable){.count = 0};
  PetscErrorCode code = SGNTextLoad(path, MEGABYTES, &text);
  if (!code) code = SGNTableCreate(path, text, &reader.table);
  if (!code) code = Parse(&reader, box, on_globe, faults);
  PetscCall(PetscFree(reader.values));
  PetscCall(SGNTableDestroy(&reader.table));
  PetscCall(PetscFree(text));
  PetscFunctionReturn(code);
}

PetscErrorCode SGNFaultTableDestroy(SGNFaultTable *faults)
{
  return PetscFree2(faults->faults, faults->lines);
}

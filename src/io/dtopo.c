#include "io/dtopo.h"

#include "io/number.h"
#include "io/raster_format.h"

enum { MEGABYTES = 2000, HEADER = 9 };
static const char separators[] = " \t,;\"";

static PetscErrorCode Allocate(const char path[], const PetscReal sizes[3], SGNDtopo *dtopo)
{
  PetscFunctionBegin;
  SGNRequire(sizes[0] * sizes[1] * sizes[2] <= SGN_RASTER_MAX_POINTS, PETSC_COMM_SELF,
             "%s has %.15g x %.15g points at %.15g times, and the limit for text is %d in all; convert it to NetCDF",
             path, sizes[0], sizes[1], sizes[2], SGN_RASTER_MAX_POINTS);
  for (int a = 0; a < 2; a++) {
    dtopo->lattice.n[a] = (PetscInt)sizes[a];
    PetscCall(PetscMalloc1(dtopo->lattice.n[a], &dtopo->lattice.axis[a]));
  }
  dtopo->count = (PetscInt)sizes[2];
  PetscCall(PetscMalloc1(dtopo->count, &dtopo->times));
  PetscCall(PetscMalloc1((size_t)(sizes[0] * sizes[1] * sizes[2]), &dtopo->values));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Moves to the next line that holds anything but a comment. */
static PetscBool NextLine(SGNLine *line)
{
  while (SGNTextNextLine(line)) {
    SGNSpan rest = line->span, word;

    if (!SGNSpanIsComment(SGNSpanTrim(rest)) && SGNSpanNextWord(&rest, separators, &word)) return PETSC_TRUE;
  }
  return PETSC_FALSE;
}

/* Counts the numbers with which a line starts, and gives the first. A label may follow them. */
static PetscInt CountNumbers(SGNSpan rest, PetscReal *first)
{
  PetscInt count = 0;

  for (SGNSpan word; SGNSpanNextWord(&rest, separators, &word) && SGNNumberParse(word).valid;)
    if (!count++) *first = SGNNumberParse(word).value;
  return count;
}

/* mx, my and mt; the first x, y and t; and their spacings. */
static PetscErrorCode ReadHeader(const char path[], SGNLine *line, SGNDtopo *dtopo)
{
  static const char *const names[HEADER] = {"mx", "my", "mt", "xlower", "ylower", "t0", "dx", "dy", "dt"};
  PetscReal header[HEADER];

  PetscFunctionBegin;
  for (int k = 0; k < HEADER; k++) {
    SGNRequireAt((!k || NextLine(line)) && CountNumbers(line->span, &header[k]) == 1, path, line->number,
                 "a dtopo file's header has %s here, as one number with a decimal point", names[k]);
    SGNRequireAt(k >= 3 || (header[k] >= 1 + !k && header[k] == floor(header[k])), path, line->number,
                 "%s must be a whole number of at least %d", names[k], 1 + !k);
    SGNRequireAt(k < 6 || header[k] > 0 || header[k - 6] == 1, path, line->number, "%s must be positive", names[k]);
  }
  PetscCall(Allocate(path, header, dtopo));
  for (int a = 0; a < 3; a++) {
    PetscReal *axis = a < 2 ? dtopo->lattice.axis[a] : dtopo->times;

    for (PetscInt i = 0; i < (PetscInt)header[a]; i++) {
      axis[i] = header[3 + a] + (PetscReal)i * header[6 + a];
      SGNRequire(isfinite(axis[i]) && (!i || axis[i] > axis[i - 1]), PETSC_COMM_SELF,
                 "%s: %s is out of all proportion to %s; check the header", path, names[6 + a], names[3 + a]);
    }
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ReadGrids(const char path[], SGNLine line, SGNDtopo *dtopo)
{
  PetscInt k = 0;

  PetscFunctionBegin;
  PetscCall(ReadHeader(path, &line, dtopo));
  const PetscInt nx = dtopo->lattice.n[0], ny = dtopo->lattice.n[1], total = nx * ny * dtopo->count;
  while (NextLine(&line))
    for (SGNSpan rest = line.span, word; SGNSpanNextWord(&rest, separators, &word); k++) {
      const SGNNumber number = SGNNumberParse(word);
      const PetscInt row = k / nx;

      SGNRequireAt(number.valid, path, line.number, "'%.*s' is not a number; mend it", SGNSpanShown(word));
      if (k < total) dtopo->values[(row - row % ny + ny - 1 - row % ny) * nx + k % nx] = number.value;
    }
  SGNRequire(k == total, PETSC_COMM_SELF,
             "%s holds %" PetscInt_FMT " values, but its header promises %" PetscInt_FMT
             "; check mx, my and mt, and write decimals with a point",
             path, k, total);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Of a table: x, y, t and the uplift, and the distinct values of the first three. */
typedef struct {
  SGNTable table;
  PetscReal *columns[4], *distinct[3];
} Rows;

static PetscErrorCode ReadColumns(Rows *rows, SGNLattice *lattice)
{
  static const char *const words[3] = {SGN_WORDS_X, SGN_WORDS_Y, "t time"};
  const SGNTable *table = &rows->table;
  PetscInt places[4] = {1, 2, 0, 6}; /* the last is what the others leave of 0 + 1 + 2 + 3 */
  char list[SGN_TABLE_LIST_SIZE];

  PetscFunctionBegin;
  for (int c = 0; c < 3; c++) {
    if (table->labels) places[c] = SGNTableFind(table, words[c], -1, -1);
    SGNRequire(table->columns == 4 && places[c] >= 0 && (c < 1 || places[c] != places[0]) &&
                   (c < 2 || places[c] != places[1]),
               PETSC_COMM_SELF, "%s has %s; a table of uplifts has the four columns t, x, y and dz", table->path,
               SGNTableList(table, list));
    places[3] -= places[c];
  }
  SGNLatticeSetCoordinates(lattice, SGNCoordinatesOfLabel(SGNTableLabel(table, places[0])));
  for (int c = 0; c < 4; c++) {
    const SGNUnitKind kind = c == 2                                            ? SGN_UNIT_TIME
                             : c < 2 && lattice->coordinates == SGN_IN_DEGREES ? SGN_UNIT_ANGLE
                                                                               : SGN_UNIT_LENGTH;

    PetscCall(PetscMalloc1(table->rows, &rows->columns[c]));
    PetscCall(SGNTableReadColumn(table, places[c], kind, PETSC_FALSE, rows->columns[c]));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ReadRows(const char path[], const char text[], Rows *rows, SGNDtopo *dtopo)
{
  PetscInt n[3] = {1, 1, 1};

  PetscFunctionBegin;
  PetscCall(SGNTableCreate(path, text, &rows->table));
  PetscCall(ReadColumns(rows, &dtopo->lattice));
  const PetscInt count = rows->table.rows;
  for (int a = 0; a < 3; a++) {
    PetscCall(PetscMalloc1(count, &rows->distinct[a]));
    PetscReal *values = rows->distinct[a];
    PetscCall(PetscArraycpy(values, rows->columns[a], count));
    qsort(values, (size_t)count, sizeof *values, SGNCompareReals);
    for (PetscInt i = 1; i < count; i++)
      if (values[i] > values[n[a] - 1]) values[n[a]++] = values[i];
  }
  const PetscReal sizes[3] = {(PetscReal)n[0], (PetscReal)n[1], (PetscReal)n[2]};
  SGNRequire(sizes[0] * sizes[1] * sizes[2] == (PetscReal)count && n[0] > 1, PETSC_COMM_SELF,
             "the %" PetscInt_FMT
             " rows of %s do not fill a grid of its %.0f values of x, %.0f of y and %.0f of t; give "
             "t, x, y and dz for each point at each time, once",
             count, path, sizes[0], sizes[1], sizes[2]);
  PetscCall(Allocate(path, sizes, dtopo));
  for (int a = 0; a < 3; a++)
    PetscCall(PetscArraycpy(a < 2 ? dtopo->lattice.axis[a] : dtopo->times, rows->distinct[a], n[a]));
  for (PetscInt k = 0; k < count; k++) dtopo->values[k] = NAN;
  for (PetscInt row = 0; row < count; row++) {
    PetscInt k = 0;

    for (int a = 2; a >= 0; a--) k = k * n[a] + SGNCountUpTo(n[a], rows->distinct[a], rows->columns[a][row]) - 1;
    SGNRequireAt(isnan(dtopo->values[k]), path, rows->table.lines[row], "%s",
                 "this point and time came before; keep one");
    dtopo->values[k] = rows->columns[3][row];
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A header starts with three lines of one number each. A title may come before it, as before a table. */
static PetscErrorCode Parse(const char path[], const char text[], Rows *rows, SGNDtopo *dtopo)
{
  SGNLine line = SGNTextStart(text), start = line;
  PetscReal number;

  SGNLatticeSetCoordinates(&dtopo->lattice, SGN_COORDINATES_UNSTATED);
  for (int k = 0, run = 0; k < 2 * HEADER && NextLine(&line); k++) {
    if (!run) start = line;
    run = CountNumbers(line.span, &number) == 1 ? run + 1 : 0;
    if (run == 3) return ReadGrids(path, start, dtopo);
  }
  return ReadRows(path, text, rows, dtopo);
}

PetscErrorCode SGNDtopoRead(const char path[], SGNDtopo *dtopo)
{
  Rows rows = {.columns = {NULL}};
  char *text = NULL;

  PetscFunctionBegin;
  *dtopo = (SGNDtopo){.count = 0};
  PetscErrorCode code = SGNTextLoad(path, MEGABYTES, &text);
  if (!code) code = Parse(path, text, &rows, dtopo);
  for (int c = 0; c < 4; c++) PetscCall(PetscFree(rows.columns[c]));
  for (int a = 0; a < 3; a++) PetscCall(PetscFree(rows.distinct[a]));
  PetscCall(SGNTableDestroy(&rows.table));
  PetscCall(PetscFree(text));
  PetscFunctionReturn(code);
}

PetscErrorCode SGNDtopoDestroy(SGNDtopo *dtopo)
{
  PetscFunctionBegin;
  PetscCall(SGNLatticeDestroy(&dtopo->lattice));
  PetscCall(PetscFree(dtopo->times));
  PetscCall(PetscFree(dtopo->values));
  PetscFunctionReturn(PETSC_SUCCESS);
}

void SGNDtopoWindow(const SGNDtopo *dtopo, PetscInt record, const PetscInt start[2], const PetscInt count[2],
                    PetscReal values[])
{
  const PetscInt *n = dtopo->lattice.n;

  SGNWindowCopy(dtopo->values + ((size_t)record * n[1] + start[1]) * n[0] + start[0], (size_t[]){1, (size_t)n[0]},
                (PetscBool[]){PETSC_FALSE, PETSC_FALSE}, count, count[0], values);
}

/* Names may be any text, numbers too, and a row may hold one number only. So the layout is found here, from the
 * header's words; the numbers and their units are read as in any table. */
#include "io/gauge_list.h"

#include "io/number.h"
#include "io/raster_format.h"

#include <ctype.h>

enum { MAX_MEGABYTES = 20, MAX_COLUMNS = 64, MAX_TITLE_ROWS = 100 };

/* Stands for the # of "Gauge #1" while the cells are split, as there it would start a comment. */
static const char hidden_hash = '\1';

static const char delimiters[] = ";\t|, ";

typedef struct {
  PetscInt position[2], name;
} Columns;

static PetscBool IsBlank(SGNSpan row)
{
  SGNSpan word;

  return SGNSpanNextWord(&row, " \t,;|\"-=`", &word) ? PETSC_FALSE : PETSC_TRUE;
}

static PetscBool HasNumberIn(const SGNTable *table, SGNSpan row, PetscInt column)
{
  SGNCells cells = SGNCellsStart(row, table->delimiter, column);
  SGNSpan cell;

  return SGNCellsNext(&cells, &cell) && SGNNumberParse(cell).valid ? PETSC_TRUE : PETSC_FALSE;
}

/* Takes a row's cells for the labels, unless one is a number. Between blanks, "(m)" belongs to the label before it. */
static PetscBool TakeLabels(SGNTable *table, SGNSpan row)
{
  while (row.start < row.end && strchr("#%! ", *row.start)) row.start++;
  SGNCells cells = SGNCellsStart(row, table->delimiter, 0);

  memset(table->labels, 0, MAX_COLUMNS * sizeof *table->labels);
  table->columns = 0;
  for (SGNSpan cell; table->columns < MAX_COLUMNS && SGNCellsNext(&cells, &cell);) {
    if (SGNNumberParse(cell).valid) return PETSC_FALSE;
    if (table->delimiter != ' ' || !table->columns || (cell.start < cell.end && !strchr("([", *cell.start)))
      table->columns++;
    char *label = table->labels[table->columns - 1];
    SGNCellCopy(cell, SGN_TABLE_LABEL_SIZE - strlen(label), label + strlen(label));
  }
  return PETSC_TRUE;
}

/* If the row has a unit under x, adds its cells to the labels. */
static PetscBool TakeUnits(SGNTable *table, SGNSpan row, PetscInt x)
{
  SGNCells cells = SGNCellsStart(row, table->delimiter, x);
  SGNSpan cell, word;

  if (!SGNCellsNext(&cells, &cell) || !SGNSpanNextWord(&cell, " ()[]", &word) || !SGNUnitFind(word).kind)
    return PETSC_FALSE;
  cells = SGNCellsStart(row, table->delimiter, 0);
  for (PetscInt column = 0; column < table->columns && SGNCellsNext(&cells, &cell); column++) {
    char *label = table->labels[column];

    (void)snprintf(label + strlen(label), SGN_TABLE_LABEL_SIZE - strlen(label), " (%.*s)", SGNSpanShown(cell));
  }
  return PETSC_TRUE;
}

/* Whether numbers follow the labels, perhaps after a row of units, to which the line then moves. */
static PetscBool NumbersFollow(SGNTable *table, SGNLine *line, PetscInt x)
{
  for (SGNLine next = *line; SGNCellsNextRow(&next);) {
    for (PetscInt column = 0; column < table->columns; column++)
      if (HasNumberIn(table, next.span, column)) return PETSC_TRUE;
    if (TakeUnits(table, next.span, x)) *line = next;
    else if (!IsBlank(next.span) && !SGNSpanIsComment(next.span)) break;
  }
  return PETSC_FALSE;
}

/* A header names an x, and has numbers under it. Leaves the line there, if it finds one. */
static PetscBool FindHeader(SGNTable *table, SGNLine *line, PetscInt least_columns)
{
  SGNLine row = *line;

  for (PetscInt i = 0; i < MAX_TITLE_ROWS && SGNCellsNextRow(&row); i++)
    for (const char *delimiter = delimiters; *delimiter; delimiter++) {
      SGNLine last = row;

      table->delimiter = *delimiter;
      if (!TakeLabels(table, row.span) || table->columns < least_columns) continue;
      const PetscInt x = SGNTableFind(table, SGN_WORDS_X, -1, -1);
      if (x < 0 || !NumbersFollow(table, &last, x)) continue;
      *line = last;
      return PETSC_TRUE;
    }
  return PETSC_FALSE;
}

static PetscErrorCode FindNamedColumns(const SGNTable *table, PetscInt dim, Columns *columns)
{
  PetscInt *at = columns->position;
  char list[SGN_TABLE_LIST_SIZE];

  PetscFunctionBegin;
  at[0] = SGNTableFind(table, SGN_WORDS_X, -1, -1);
  const PetscBool in_degrees = SGNLabelHasWord(SGNTableLabel(table, at[0]), SGN_WORDS_LONGITUDE);
  at[1] = SGNTableFind(table, in_degrees ? SGN_WORDS_LATITUDE : SGN_WORDS_Y, at[0], -1);
  SGNRequire(dim == 1 || at[1] >= 0, PETSC_COMM_SELF, "%s has %s; in 2D it needs x and y, or lon and lat", table->path,
             SGNTableList(table, list));
  SGNRequire(dim == 2 || (at[1] == SGN_TABLE_NONE && !in_degrees), PETSC_COMM_SELF,
             "%s has %s, but the problem is 1D; give only x", table->path, SGNTableList(table, list));
  columns->name = SGNTableFind(table, "name label station gauge gage site location id number no", at[0], at[1]);
  for (PetscInt column = 0; column < table->columns && columns->name < 0; column++)
    if (column != at[0] && column != at[1] && *table->labels[column] &&
        !SGNNumberParse(SGNTableCell(table, 0, column)).valid)
      columns->name = column;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* With no header, the first row must be the position's numbers, and at most a name that is no number. */
static PetscErrorCode FindBareColumns(SGNTable *table, SGNLine line, PetscInt dim, Columns *columns)
{
  PetscBool found = PETSC_FALSE;

  PetscFunctionBegin;
  PetscCall(PetscFree(table->labels));
  while (!found && SGNCellsNextRow(&line))
    found = IsBlank(line.span) || SGNSpanIsComment(line.span) ? PETSC_FALSE : PETSC_TRUE;
  SGNRequire(found, PETSC_COMM_SELF, "%s has no gauges; give each a row", table->path);
  /* The comma comes first, so that 7,1 is never taken for 7.1. */
  for (const char *delimiter = memchr(line.span.start, ';', (size_t)(line.span.end - line.span.start)) ? ";" : ",\t| ";
       *delimiter; delimiter++) {
    SGNCells cells = SGNCellsStart(line.span, *delimiter, 0);
    PetscInt numbers = 0, words = 0, column = 0;

    for (SGNSpan cell; SGNCellsNext(&cells, &cell); column++) {
      if (SGNNumberParse(cell).valid) columns->position[numbers++ > 0] = column;
      else if (cell.start < cell.end && !words++) columns->name = column;
    }
    table->delimiter = *delimiter;
    table->columns = column;
    if (!words) columns->name = SGN_TABLE_NONE;
    if (numbers == dim && words <= 1) PetscFunctionReturn(PETSC_SUCCESS);
    if (numbers > dim) break;
  }
  SETERRQ(PETSC_COMM_SELF, PETSC_ERR_USER_INPUT,
          "%s, line %" PetscInt_FMT
          ": '%.*s' is neither a gauge nor a header with gauges under it; start the file with the header %s",
          table->path, line.number, SGNSpanShown(line.span), dim == 1 ? "name,x" : "name,x,y or name,lon,lat");
}

/* A full row that starts with a comment's mark and no blank may be a gauge whose name does. */
static PetscErrorCode IndexRows(SGNTable *table, SGNLine line, PetscInt x, PetscInt most)
{
  PetscFunctionBegin;
  PetscCall(PetscMalloc1(most, &table->starts));
  PetscCall(PetscMalloc1(most, &table->lines));
  while (SGNCellsNextRow(&line)) {
    const SGNSpan row = SGNSpanTrim(line.span);

    if (IsBlank(row)) continue;
    if (SGNSpanIsComment(row)) {
      if (row.end - row.start < 2 || row.start[1] == ' ' || !HasNumberIn(table, line.span, x)) continue;
      if (*row.start == '#') {
        PetscCall(SGNWarn(PETSC_COMM_SELF,
                          "%s, line %" PetscInt_FMT
                          " is taken for a comment; if it is a gauge, put its name in double quotes",
                          table->path, line.number));
        continue;
      }
    }
    SGNRequireAt(table->rows < most, table->path, line.number,
                 "there is room for only %" PetscInt_FMT " gauges; keep fewer", most);
    table->starts[table->rows] = line.span.start;
    table->lines[table->rows++] = line.number;
  }
  SGNRequire(table->rows, PETSC_COMM_SELF, "%s has no gauges; give each a row", table->path);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ReadName(const SGNTable *table, PetscInt row, PetscInt column, char name[SGN_GAUGE_NAME_SIZE])
{
  const SGNSpan cell = column < 0 ? SGNSpanOf("") : SGNTableCell(table, row, column);

  PetscFunctionBegin;
  SGNRequireAt(cell.end - cell.start < SGN_GAUGE_NAME_SIZE, table->path, table->lines[row],
               "the name has over %d bytes; shorten it", SGN_GAUGE_NAME_SIZE - 1);
  SGNCellCopy(cell, SGN_GAUGE_NAME_SIZE, name);
  for (char *c = name; *c; c++)
    if ((unsigned char)*c < ' ') *c = *c == hidden_hash ? '#' : ' ';
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Read(SGNTable *table, char text[], PetscInt dim, PetscInt most, SGNGauge gauges[],
                           PetscReal values[])
{
  SGNLine line = SGNTextStart(text);
  Columns columns = {{0, 0}, SGN_TABLE_NONE};

  PetscFunctionBegin;
  for (char *c = text; (c = strstr(c, " #")); c++)
    if (c > text && isalpha((unsigned char)c[-1]) && isdigit((unsigned char)c[2])) c[1] = hidden_hash;
  PetscCall(PetscCalloc1(MAX_COLUMNS, &table->labels));
  if (!FindHeader(table, &line, 2) && !FindHeader(table, &line, 1))
    PetscCall(FindBareColumns(table, line, dim, &columns));
  PetscCall(
      IndexRows(table, line, table->labels ? SGNTableFind(table, SGN_WORDS_X, -1, -1) : columns.position[0], most));
  if (table->labels) PetscCall(FindNamedColumns(table, dim, &columns));
  const SGNCoordinates coordinates = SGNCoordinatesOfLabel(SGNTableLabel(table, columns.position[0]));
  for (PetscInt a = 0; a < 2 && a < dim; a++) {
    PetscCall(SGNTableReadColumn(table, columns.position[a],
                                 coordinates == SGN_IN_DEGREES ? SGN_UNIT_ANGLE : SGN_UNIT_LENGTH, PETSC_FALSE,
                                 values));
    for (PetscInt row = 0; row < table->rows; row++) gauges[row].position[a] = values[row];
  }
  for (PetscInt row = 0; row < table->rows; row++) {
    gauges[row].coordinates = coordinates;
    PetscCall(ReadName(table, row, columns.name, gauges[row].name));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNGaugeListRead(const char path[], PetscInt dim, PetscInt most, SGNGauge gauges[], PetscInt *count)
{
  SGNTable table = {.path = path};
  char *text = NULL;
  PetscReal *values;

  PetscFunctionBegin;
  PetscCall(PetscMalloc1(most, &values));
  PetscErrorCode code = SGNTextLoad(path, MAX_MEGABYTES, &text);
  if (!code) code = Read(&table, text, dim, most, gauges, values);
  *count = table.rows;
  PetscCall(SGNTableDestroy(&table));
  PetscCall(PetscFree(text));
  PetscCall(PetscFree(values));
  PetscFunctionReturn(code);
}

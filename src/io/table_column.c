/* The columns of a table: finding them by name, and reading their numbers. */
#include "io/table.h"

#include "io/number.h"

#include <strings.h>

enum { SURVEYED_ROWS = 100000 };

const char *SGNTableLabel(const SGNTable *table, PetscInt column)
{
  return table->labels ? table->labels[column] : "";
}

static const char word_separators[] = " \t_-/,.:*'\"()[]{}";

PetscBool SGNLabelHasWord(const char label[], const char words[])
{
  SGNSpan rest = SGNSpanOf(label), word;

  while (SGNSpanNextWord(&rest, word_separators, &word))
    if (SGNSpanIsOneOf(word, words)) return PETSC_TRUE;
  return PETSC_FALSE;
}

const char *SGNTableName(const SGNTable *table, PetscInt column, char name[SGN_TABLE_LABEL_SIZE])
{
  const char *label = SGNTableLabel(table, column);
  const SGNSpan span = SGNSpanTrim((SGNSpan){label, label + strcspn(label, "([{")});

  (void)snprintf(name, SGN_TABLE_LABEL_SIZE, "%.*s", (int)(span.end - span.start), span.start);
  return name;
}

PetscInt SGNTableFind(const SGNTable *table, const char words[], PetscInt taken, PetscInt also_taken)
{
  SGNSpan rest = SGNSpanOf(words), word;
  PetscInt found = SGN_TABLE_NONE;

  while (found == SGN_TABLE_NONE && SGNSpanNextWord(&rest, " ", &word)) {
    char wanted[SGN_TABLE_LABEL_SIZE], name[SGN_TABLE_LABEL_SIZE];

    (void)snprintf(wanted, sizeof wanted, "%.*s", SGNSpanShown(word));
    for (PetscInt column = 0; column < table->columns; column++) {
      if (column != taken && column != also_taken && SGNLabelHasWord(SGNTableName(table, column, name), wanted))
        found = found == SGN_TABLE_NONE ? column : SGN_TABLE_SEVERAL;
    }
  }
  return found;
}

const char *SGNTableList(const SGNTable *table, char list[SGN_TABLE_LIST_SIZE])
{
  if (!table->labels)
    (void)snprintf(list, SGN_TABLE_LIST_SIZE, "%" PetscInt_FMT " columns with no header", table->columns);
  else *list = '\0';
  for (PetscInt i = 0; table->labels && i < table->columns; i++) {
    const size_t used = strlen(list);

    (void)snprintf(list + used, SGN_TABLE_LIST_SIZE - used, "%s'%s'", i ? ", " : "the columns ", table->labels[i]);
  }
  return list;
}

PetscErrorCode SGNTableChoose(const SGNTable *table, const char option[], const char choice[], PetscInt *column)
{
  char name[SGN_TABLE_LABEL_SIZE], list[SGN_TABLE_LIST_SIZE], *end;
  const long number = strtol(choice, &end, 10);
  PetscInt matches = 0;

  PetscFunctionBegin;
  for (PetscInt i = 0; i < table->columns; i++) {
    (void)SGNTableName(table, i, name);
    if (*end ? strcasecmp(choice, name) != 0 && strcasecmp(choice, SGNTableLabel(table, i)) != 0 : number != i + 1)
      continue;
    *column = i;
    matches++;
  }
  SGNRequire(matches == 1, PETSC_COMM_SELF, "%s '%s' names no single column: %s has %s; give a name or a number from 1",
             option, choice, table->path, SGNTableList(table, list));
  PetscFunctionReturn(PETSC_SUCCESS);
}

SGNCells SGNTableCells(const SGNTable *table, PetscInt row)
{
  return SGNCellsStart(SGNCellsRow(table->starts[row]), table->delimiter, table->margin);
}

SGNSpan SGNTableCell(const SGNTable *table, PetscInt row, PetscInt column)
{
  SGNCells cells = SGNCellsStart(SGNCellsRow(table->starts[row]), table->delimiter, table->margin + column);
  SGNSpan cell;

  return SGNCellsNext(&cells, &cell) ? cell : SGNSpanOf("");
}

/* Which marks the table's numbers prove to be decimal ones. It is surveyed when the first doubtful number is met. */
typedef struct {
  PetscBool surveyed, point, comma;
} Marks;

static void Survey(const SGNTable *table, Marks *marks)
{
  marks->surveyed = PETSC_TRUE;
  for (PetscInt row = 0; row < PetscMin(table->rows, SURVEYED_ROWS); row++) {
    SGNCells cells = SGNTableCells(table, row);

    for (SGNSpan cell; SGNCellsNext(&cells, &cell);) {
      const SGNNumber number = SGNNumberParse(cell);

      if (number.valid && number.decimal == '.') marks->point = PETSC_TRUE;
      if (number.valid && number.decimal == ',') marks->comma = PETSC_TRUE;
    }
  }
}

static PetscErrorCode ReadCell(const SGNTable *table, PetscInt row, PetscInt column, SGNSpan cell, PetscBool allow_gaps,
                               Marks *marks, PetscReal *value)
{
  const SGNNumber number = SGNNumberParse(cell);

  PetscFunctionBegin;
  *value = number.valid ? number.value : (PetscReal)NAN;
  if (!number.valid && allow_gaps && SGNNumberIsMissing(cell)) PetscFunctionReturn(PETSC_SUCCESS);
  SGNRequireAt(cell.start < cell.end, table->path, table->lines[row],
               "column %" PetscInt_FMT " has no value; fill it in, or delete the row", column + 1);
  SGNRequireAt(number.valid, table->path, table->lines[row],
               "'%.*s' in column %" PetscInt_FMT " is not a number; mend it, or start the line with #",
               SGNSpanShown(cell), column + 1);
  if (!number.doubtful) PetscFunctionReturn(PETSC_SUCCESS);
  if (!marks->surveyed) Survey(table, marks);
  if (marks->point != marks->comma) {
    if (number.doubtful != (marks->point ? '.' : ',')) *value = round(1000 * number.value);
    PetscFunctionReturn(PETSC_SUCCESS);
  }
  /* With no proof either way a point is a decimal mark, and so is a comma between semicolons. */
  SGNRequireAt(!marks->point && (number.doubtful == '.' || table->delimiter == ';'), table->path, table->lines[row],
               "the mark in '%.*s' may be a decimal mark or group thousands; write all numbers like 1234.5",
               SGNSpanShown(cell));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNTableRead(const SGNTable *table, PetscInt first, PetscInt count, PetscBool allow_gaps,
                            PetscReal values[])
{
  Marks marks = {PETSC_FALSE, PETSC_FALSE, PETSC_FALSE};

  PetscFunctionBegin;
  for (PetscInt row = 0; row < table->rows; row++) {
    SGNCells cells = SGNTableCells(table, row);
    SGNSpan cell;

    for (PetscInt column = 0; column < table->columns; column++) {
      /* Between blanks nothing shows which cell of a short row is missing. */
      const int present = SGNCellsNext(&cells, &cell) && (cell.start < cell.end || table->delimiter != ' ');

      SGNRequireAt(present || (table->delimiter != ' ' && count == 1), table->path, table->lines[row],
                   "the row has %" PetscInt_FMT " cells and the first has %" PetscInt_FMT
                   "; complete it, or start the line with #",
                   column, table->columns);
      if (column >= first && column < first + count)
        PetscCall(ReadCell(table, row, column, present ? cell : SGNSpanOf(""), allow_gaps, &marks, values++));
    }
    /* Notes may follow, but numbers may not: they would be the halves of numbers with decimal commas. */
    while (SGNCellsNext(&cells, &cell))
      SGNRequireAt(!SGNNumberParse(cell).valid, table->path, table->lines[row],
                   "the row has more numbers than the first row's %" PetscInt_FMT
                   "; look for a missing value, a stray delimiter or a decimal comma",
                   table->columns);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNTableScale(const SGNTable *table, PetscInt column, SGNUnitKind kind, PetscReal *scale)
{
  const SGNUnit unit = SGNUnitOfLabel(SGNTableLabel(table, column));

  PetscFunctionBegin;
  SGNRequire(!unit.kind || unit.kind == kind, PETSC_COMM_SELF, "%s: the column '%s' is in %s; it must be in %s",
             table->path, SGNTableLabel(table, column), unit.name,
             kind == SGN_UNIT_TIME    ? "seconds"
             : kind == SGN_UNIT_ANGLE ? "degrees"
                                      : "metres");
  *scale = unit.scale;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNTableReadColumn(const SGNTable *table, PetscInt column, SGNUnitKind kind, PetscBool allow_gaps,
                                  PetscReal values[])
{
  PetscReal scale;

  PetscFunctionBegin;
  PetscCall(SGNTableScale(table, column, kind, &scale));
  PetscCall(SGNTableRead(table, column, 1, allow_gaps, values));
  for (PetscInt row = 0; row < table->rows; row++) values[row] *= scale;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Which columns of a series hold its time and its values: by the user's choice, by name, or by what is in them. */
#include "io/number.h"
#include "io/series_impl.h"

enum { NONE = SGN_TABLE_NONE };

static const char time_words[] = "time t seconds sec elapsed zeit temps tiempo tempo tijd";
/* The best first. */
static const char surface_words[] = "zeta \u03b6 eta \u03b7 elevation surface level displacement z wl waterlevel "
                                    "sealevel ssh height verified preliminary observed value";

/* Counts of a column's cells. */
typedef struct {
  PetscInt numbers, wholes, dates, clocks; /* 202001020600 counts as each of these */
  PetscInt rises, falls, unit_steps;       /* from the number before */
  PetscInt gaps;
  PetscReal least, greatest, last;
} Content;

typedef struct {
  const SGNTable *table;
  const SGNSeriesRequest *request;
  Content *content;
  PetscInt surface; /* the column that the user chose or that is named as the surface, or negative */
  SGNTimeColumns *time;
} Finder;

static void Count(SGNSpan cell, Content *content)
{
  const SGNNumber number = SGNNumberParse(cell);
  const PetscReal value = number.value;
  SGNStamp stamp;

  if ((!number.valid || value > 1e7) && SGNStampParse(cell, &stamp)) {
    if (number.valid && isnan(SGNDaysOf(stamp.date, SGN_DATE_YMD) + stamp.clock)) stamp = (SGNStamp){0};
    content->dates += stamp.has_date;
    content->clocks += stamp.has_clock;
  }
  if (!number.valid) {
    content->gaps += SGNNumberIsMissing(cell);
    return;
  }
  if (!content->numbers++) content->least = content->greatest = content->last = value;
  content->wholes += value == floor(value);
  content->rises += value > content->last;
  content->falls += value < content->last;
  content->unit_steps += value == content->last + 1;
  content->least = PetscMin(content->least, value);
  content->greatest = PetscMax(content->greatest, value);
  content->last = value;
}

static void Survey(const SGNTable *table, Content content[])
{
  for (PetscInt row = 0; row < table->rows; row++) {
    SGNCells cells = SGNTableCells(table, row);
    SGNSpan cell;

    for (PetscInt i = 0; i < table->columns && SGNCellsNext(&cells, &cell); i++) Count(cell, &content[i]);
  }
}

/* Whether the numbers run one way, but for a few faults. */
static PetscBool Advances(const Content *content)
{
  const PetscInt with = PetscMax(content->rises, content->falls), against = PetscMin(content->rises, content->falls);

  return with > 0 && 2 * with >= content->numbers - 1 && against <= with / 50 ? PETSC_TRUE : PETSC_FALSE;
}

static PetscBool IsStamps(const Finder *finder, PetscInt column)
{
  const Content *content = &finder->content[column];

  if (2 * content->numbers < finder->table->rows) return (PetscBool)(content->dates || content->clocks);
  if (content->dates < content->numbers) return PETSC_FALSE;
  return (PetscBool)(content->clocks || !Advances(content) ||
                     SGNLabelHasWord(SGNTableLabel(finder->table, column), "date"));
}

static PetscBool IsTime(const SGNTimeColumns *time, PetscInt column)
{
  for (int i = 0; i < SGN_TIME_FIELDS; i++)
    if (time->field[i] == column) return PETSC_TRUE;
  return (PetscBool)(column == time->elapsed || column == time->date || column == time->clock);
}

static void Clear(SGNTimeColumns *time)
{
  *time = (SGNTimeColumns){NONE, NONE, NONE, {NONE, NONE, NONE, NONE, NONE, NONE}};
}

/* Columns named as a year, a month and a day, or as an hour and a minute. Of two MM the first is the month. */
static void FindNamedFields(const Finder *finder)
{
  static const char *const names[] = {"yy yyyy year yr",  "mm mo mon month",          "dd dy day",
                                      "hh hr hour hours", "mm mn min minute minutes", "ss sec second seconds"};
  PetscInt *field = finder->time->field;
  char name[SGN_TABLE_LABEL_SIZE];

  for (PetscInt column = 0; column < finder->table->columns; column++) {
    const SGNSpan word = SGNSpanOf(SGNTableName(finder->table, column, name));

    for (int i = 0; i < SGN_TIME_FIELDS && !IsTime(finder->time, column) && finder->content[column].numbers; i++)
      if (field[i] == NONE && SGNSpanIsOneOf(word, names[i]) && (i != SGN_MONTH || field[SGN_HOUR] == NONE))
        field[i] = column;
  }
  const int dated = field[SGN_YEAR] != NONE && field[SGN_MONTH] != NONE && field[SGN_DAY] != NONE;
  const int timed = field[SGN_HOUR] != NONE &&
                    (dated || (field[SGN_MINUTE] != NONE &&
                               finder->content[field[SGN_HOUR]].wholes == finder->content[field[SGN_HOUR]].numbers));
  for (int i = 0; i < SGN_TIME_FIELDS; i++)
    if (i < SGN_HOUR ? !dated : !timed) field[i] = NONE;
}

/* The first of `count` columns in which two neighbouring rows differ; the greatest such over all rows. */
static PetscInt FinestField(const SGNTable *table, PetscInt first, PetscInt count)
{
  PetscReal before[SGN_TIME_FIELDS] = {0};
  PetscInt finest = SGN_DAY;

  for (PetscInt row = 0; row < table->rows; row++) {
    PetscInt differs = count;

    for (PetscInt i = count - 1; i >= 0; i--) {
      const PetscReal value = SGNNumberParse(SGNTableCell(table, row, first + i)).value;

      if (value != before[i]) differs = i;
      before[i] = value;
    }
    if (differs < count) finest = PetscMax(finest, differs);
  }
  return finest;
}

/* Numbers in the ranges of a year, a month and a day, and as many more fields as tell the rows apart. */
static PetscBool FindBareFields(const Finder *finder, PetscInt first)
{
  static const PetscReal ranges[][2] = {{1800, 2200}, {1, 12}, {1, 31}, {0, 24}, {0, 59}, {0, 61}};
  PetscInt count = 0;

  for (; count < SGN_TIME_FIELDS && first + count < finder->table->columns - 1; count++) {
    const Content *content = &finder->content[first + count];

    if (!content->numbers || content->least < ranges[count][0] || content->greatest > ranges[count][1] ||
        (count < SGN_SECOND && content->wholes < content->numbers) || first + count == finder->surface)
      break;
  }
  if (count <= SGN_DAY) return PETSC_FALSE;
  for (PetscInt i = FinestField(finder->table, first, count); i >= 0; i--) finder->time->field[i] = first + i;
  return PETSC_TRUE;
}

static PetscBool HoldsBareClocks(const SGNTable *table, PetscInt column)
{
  SGNStamp stamp;

  for (PetscInt row = 0; row < table->rows; row++)
    if (!SGNSeriesParseClock(SGNTableCell(table, row, column), &stamp) || isnan(stamp.clock)) return PETSC_FALSE;
  return PETSC_TRUE;
}

/* The first date from a column on, and the clock that completes it or the named fields. */
static void FindStamps(const Finder *finder, PetscInt from)
{
  const PetscInt columns = finder->table->columns;
  SGNTimeColumns *time = finder->time;

  for (PetscInt i = 0; i < columns; i++) {
    const PetscInt column = (from + i) % columns;

    if (!IsStamps(finder, column)) continue;
    if (!finder->content[column].dates && time->clock == NONE) time->clock = column;
    if (finder->content[column].dates && time->date == NONE) time->date = column;
  }
  if (time->date != NONE && finder->content[time->date].clocks) {
    const PetscInt date = time->date;

    Clear(time);
    time->date = date;
  } else if (time->date != NONE && time->clock == NONE && time->field[SGN_HOUR] == NONE && time->date + 2 < columns &&
             time->date + 1 != finder->surface && HoldsBareClocks(finder->table, time->date + 1))
    time->clock = time->date + 1;
}

static PetscErrorCode FindNamedNumber(const Finder *finder, PetscInt *column)
{
  const SGNTable *table = finder->table;
  char list[SGN_TABLE_LIST_SIZE];

  PetscFunctionBegin;
  *column = SGNTableFind(table, time_words, finder->time->date, finder->time->clock);
  for (PetscInt i = 0; i < table->columns && *column == NONE; i++)
    if (SGNUnitOfLabel(SGNTableLabel(table, i)).kind == SGN_UNIT_TIME && !IsTime(finder->time, i)) *column = i;
  SGNRequire(*column != SGN_TABLE_SEVERAL, PETSC_COMM_SELF,
             "%s has %s; say which holds the time with %s NAME or NUMBER", table->path, SGNTableList(table, list),
             finder->request->time.option);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The first column that advances, unless it may only count the rows. A table of many gauges starts with its time. */
static PetscErrorCode FindBareNumber(const Finder *finder)
{
  const SGNTable *table = finder->table;
  PetscInt first = NONE;

  PetscFunctionBegin;
  for (PetscInt i = 0; i < table->columns; i++) {
    if (i == finder->surface) continue;
    if (first == NONE && Advances(&finder->content[i])) first = i;
    else if (first != NONE && table->columns > 2 && (first || !finder->request->all))
      SGNRequire(finder->content[first].unit_steps < table->rows - 1 || finder->content[i].rises < table->rows - 1,
                 PETSC_COMM_SELF,
                 "%s: the time may be in column %" PetscInt_FMT " or %" PetscInt_FMT "; say which with %s NUMBER",
                 table->path, first + 1, i + 1, finder->request->time.option);
  }
  finder->time->elapsed =
      first != NONE && (table->columns > 2 || finder->content[0].falls > 1) ? first : !finder->surface;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscBool HasCalendar(const SGNTimeColumns *time)
{
  return (PetscBool)(time->date != NONE || time->clock != NONE || time->field[SGN_YEAR] != NONE ||
                     time->field[SGN_HOUR] != NONE);
}

static PetscErrorCode FindTime(const Finder *finder)
{
  const SGNSeriesChoice *choice = &finder->request->time;
  SGNTimeColumns *time = finder->time;
  PetscInt column = 0;

  PetscFunctionBegin;
  Clear(time);
  if (choice->value) PetscCall(SGNTableChoose(finder->table, choice->option, choice->value, &column));
  FindNamedFields(finder);
  FindStamps(finder, column);
  if (choice->value) {
    if (IsTime(time, column)) PetscFunctionReturn(PETSC_SUCCESS);
    Clear(time);
    if (IsStamps(finder, column)) time->clock = column;
    else if (!FindBareFields(finder, column)) time->elapsed = column;
    PetscFunctionReturn(PETSC_SUCCESS);
  }
  PetscCall(FindNamedNumber(finder, &column));
  if (column != NONE && !IsTime(time, column) && Advances(&finder->content[column])) {
    Clear(time);
    time->elapsed = column;
  }
  if (HasCalendar(time) || time->elapsed != NONE) PetscFunctionReturn(PETSC_SUCCESS);
  for (PetscInt first = 0; first < finder->table->columns; first++)
    if (FindBareFields(finder, first)) PetscFunctionReturn(PETSC_SUCCESS);
  if (column != NONE) time->elapsed = column;
  else PetscCall(FindBareNumber(finder));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscBool SGNSeriesIsRatio(const SGNTable *table, const SGNSeriesRequest *request, PetscInt column)
{
  const char *label = SGNTableLabel(table, column), *bar = strrchr(label, '/');

  return (PetscBool)(request->scattered && bar && SGNSpanIsOneOf(SGNSpanTrim(SGNSpanOf(bar + 1)), "h") &&
                     SGNUnitOfLabel(label).kind == SGN_UNIT_TIME);
}

/* A probe that failed leaves a column of gaps, which keeps its place among the others. Separators at the ends of
 * lines leave no such column. */
static PetscBool IsDeadProbe(const Finder *finder, PetscInt column)
{
  PetscBool held = (PetscBool)(*SGNTableLabel(finder->table, column) != '\0');

  for (PetscInt i = column + 1; i < finder->table->columns; i++) held = (PetscBool)(held || finder->content[i].numbers);
  return (PetscBool)(held && finder->request->all && finder->content[column].gaps == finder->table->rows);
}

/* With no header, a constant column is a station's number or a flag. With one, a first column with no name counts rows.
 */
static PetscBool MayHoldValues(const Finder *finder, PetscInt column)
{
  const SGNTable *table = finder->table;
  const Content *content = &finder->content[column];
  const SGNUnitKind kind = SGNSeriesIsRatio(table, finder->request, column)
                               ? SGN_UNIT_NONE
                               : SGNUnitOfLabel(SGNTableLabel(table, column)).kind;

  if (IsTime(finder->time, column)) return PETSC_FALSE;
  if (table->columns == 2) return PETSC_TRUE;
  if ((!content->numbers && !IsDeadProbe(finder, column)) || IsStamps(finder, column)) return PETSC_FALSE;
  if (finder->request->all && kind != SGN_UNIT_NONE && kind != SGN_UNIT_LENGTH && kind != SGN_UNIT_OTHER)
    return PETSC_FALSE;
  if (table->labels) return (PetscBool)(column || *table->labels[0]);
  return (PetscBool)(content->least < content->greatest || (finder->request->all && finder->time->elapsed == 0));
}

/* Keeps, of the chosen columns, those whose name holds the best word, if any holds one. Returns how many are left. */
static PetscInt KeepSurfaces(const SGNTable *table, PetscBool chosen[], PetscInt count)
{
  SGNSpan rest = SGNSpanOf(surface_words), word;
  char wanted[SGN_TABLE_LABEL_SIZE], name[SGN_TABLE_LABEL_SIZE];

  while (SGNSpanNextWord(&rest, " ", &word)) {
    PetscInt matches = 0;

    (void)snprintf(wanted, sizeof wanted, "%.*s", SGNSpanShown(word));
    for (PetscInt i = 0; i < table->columns; i++)
      matches += chosen[i] && SGNLabelHasWord(SGNTableName(table, i, name), wanted);
    if (!matches) continue;
    for (PetscInt i = 0; i < table->columns; i++)
      if (!SGNLabelHasWord(SGNTableName(table, i, name), wanted)) chosen[i] = PETSC_FALSE;
    return matches;
  }
  return count;
}

static PetscErrorCode Find(Finder *finder, PetscBool chosen[])
{
  const SGNTable *table = finder->table;
  const SGNSeriesChoice *choice = &finder->request->column;
  char list[SGN_TABLE_LIST_SIZE];
  PetscInt count = 0;

  PetscFunctionBegin;
  if (choice->value) PetscCall(SGNTableChoose(table, choice->option, choice->value, &finder->surface));
  else finder->surface = SGNTableFind(table, surface_words, NONE, NONE);
  Survey(table, finder->content);
  PetscCall(FindTime(finder));
  for (PetscInt i = 0; i < table->columns; i++) {
    chosen[i] =
        choice->value ? (PetscBool)(i == finder->surface && !IsTime(finder->time, i)) : MayHoldValues(finder, i);
    count += chosen[i];
  }
  if (!finder->request->all) count = KeepSurfaces(table, chosen, count);
  SGNRequire(count == 1 || (count && finder->request->all), PETSC_COMM_SELF,
             "%s has %s; say which, other than the time's, holds the surface with %s NAME or NUMBER", table->path,
             SGNTableList(table, list), choice->option);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNSeriesFindColumns(const SGNTable *table, const SGNSeriesRequest *request, SGNTimeColumns *time,
                                    PetscBool chosen[])
{
  Finder finder = {table, request, NULL, NONE, time};

  PetscFunctionBegin;
  PetscCall(PetscCalloc1(table->columns, &finder.content));
  const PetscErrorCode code = Find(&finder, chosen);
  PetscCall(PetscFree(finder.content));
  PetscFunctionReturn(code);
}

/* The times of a series' rows, from plain numbers or from dates and clocks. */
#include "io/number.h"
#include "io/series_impl.h"

#include <ctype.h>
#include <strings.h>

static const PetscReal DAY = 86400;

typedef struct {
  const SGNTable *table;
  const SGNSeriesRequest *request;
  const SGNTimeColumns *columns;
  SGNDateOrder order; /* for the dates that do not show their own */
  SGNStamp first;     /* the first row's */
} Reader;

PetscBool SGNSeriesParseClock(SGNSpan cell, SGNStamp *stamp)
{
  const ptrdiff_t length = cell.end - cell.start;
  const char *c = cell.start;
  char text[16];

  if (SGNStampParse(cell, stamp)) return stamp->has_date ? PETSC_FALSE : PETSC_TRUE;
  if (length != 4 && length != 6) return PETSC_FALSE;
  (void)snprintf(text, sizeof text, "%.2s:%.2s:%.2s", c, c + 2, length == 6 ? c + 4 : "00");
  return SGNStampParse(SGNSpanOf(text), stamp) && !(stamp->clock > DAY) ? PETSC_TRUE : PETSC_FALSE;
}

/* Whether a label spells out a format, like "dd/mm/yyyy": whether its letters hold these, in any case. */
static PetscBool Spells(const char label[], const char letters[])
{
  char bare[SGN_TABLE_LABEL_SIZE], *out = bare;

  for (; *label; label++)
    if (isalpha((unsigned char)*label)) *out++ = (char)tolower((unsigned char)*label);
  *out = '\0';
  return strstr(bare, letters) ? PETSC_TRUE : PETSC_FALSE;
}

/* The user's order, or the header's, or the only one in which more dates exist than in the others. */
static PetscErrorCode FindOrder(Reader *reader)
{
  static const char *const formats[] = {
      [SGN_DATE_DMY] = "ddmmyy", [SGN_DATE_MDY] = "mmddyy", [SGN_DATE_YMD] = "yymmdd"};
  const SGNTable *table = reader->table;
  const char *given = reader->request->order.value, *label = SGNTableLabel(table, reader->columns->date);
  PetscInt existing[3] = {0}, example = -1, ties = 0;
  SGNStamp stamp;

  PetscFunctionBegin;
  for (reader->order = SGN_DATE_DMY; reader->order < SGN_DATE_UNKNOWN; reader->order++)
    if (given ? !strcasecmp(given, SGNDateOrders[reader->order]) : Spells(label, formats[reader->order]))
      PetscFunctionReturn(PETSC_SUCCESS);
  SGNRequire(!given, PETSC_COMM_SELF, "%s takes dmy, mdy or ymd, not '%.20s'", reader->request->order.option, given);
  for (PetscInt row = 0; row < table->rows; row++) {
    if (!SGNStampParse(SGNTableCell(table, row, reader->columns->date), &stamp) || !stamp.has_date ||
        stamp.order != SGN_DATE_UNKNOWN)
      continue;
    if (example < 0) example = row;
    for (int order = 0; order < 3; order++) existing[order] += !isnan(SGNDaysOf(stamp.date, (SGNDateOrder)order));
  }
  reader->order = SGN_DATE_DMY;
  if (example < 0) PetscFunctionReturn(PETSC_SUCCESS);
  for (int order = 1; order < 3; order++)
    if (existing[order] > existing[reader->order]) reader->order = (SGNDateOrder)order;
  for (int order = 0; order < 3; order++) ties += existing[order] == existing[reader->order];
  const SGNSpan cell = SGNTableCell(table, example, reader->columns->date);
  SGNRequireAt(ties == 1, table->path, table->lines[example],
               "the date '%.*s' is ambiguous; give the order of day, month and year with %s dmy, mdy or ymd",
               SGNSpanShown(cell), reader->request->order.option);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ReadFields(const Reader *reader, PetscInt row, SGNStamp *stamp)
{
  static const char *const names[] = {"year", "month", "day", "hour", "minute", "second"};
  static const PetscReal greatest[] = {9999, 12, 31, 24, 60, 61}, seconds[] = {0, 0, 0, 3600, 60, 1};
  const PetscBool date = stamp->has_date, clock = stamp->has_clock;

  PetscFunctionBegin;
  for (int i = 0; i < SGN_TIME_FIELDS; i++) {
    if (reader->columns->field[i] == SGN_TABLE_NONE || (i < SGN_HOUR ? date : clock)) continue;
    const SGNSpan cell = SGNTableCell(reader->table, row, reader->columns->field[i]);
    const SGNNumber number = SGNNumberParse(cell);
    SGNRequireAt(number.valid && number.value >= 0 && number.value <= greatest[i] &&
                     (i >= SGN_HOUR || number.value == floor(number.value)),
                 reader->table->path, reader->table->lines[row], "'%.*s' is no %s; mend it, or start the line with #",
                 SGNSpanShown(cell), names[i]);
    stamp->clock += seconds[i] * number.value;
    if (i >= SGN_HOUR) continue;
    stamp->date[i] = (int)number.value;
    stamp->order = SGN_DATE_YMD;
    stamp->has_date = PETSC_TRUE;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Joins a row's columns into one stamp. */
static PetscErrorCode ReadStamp(const Reader *reader, PetscInt row, SGNStamp *stamp)
{
  const SGNTable *table = reader->table;
  const SGNTimeColumns *columns = reader->columns;

  PetscFunctionBegin;
  *stamp = (SGNStamp){0};
  if (columns->date != SGN_TABLE_NONE) {
    const SGNSpan cell = SGNTableCell(table, row, columns->date);

    SGNRequireAt(SGNStampParse(cell, stamp) && stamp->has_date, table->path, table->lines[row],
                 "'%.*s' is not a date; write it like 2020-01-31 06:00, or start the line with #", SGNSpanShown(cell));
  }
  if (columns->clock != SGN_TABLE_NONE) {
    const SGNSpan cell = SGNTableCell(table, row, columns->clock);
    const char *label = SGNTableLabel(table, columns->clock);
    const SGNStamp date = *stamp;

    SGNRequireAt(SGNSeriesParseClock(cell, stamp), table->path, table->lines[row],
                 "'%.*s' is not a time of day; write it like 06:00:00, or start the line with #", SGNSpanShown(cell));
    if (stamp->clock_fields == 2 && Spells(label, "mmss") && !Spells(label, "hmm")) stamp->clock /= 60;
    stamp->has_date = date.has_date;
    stamp->order = date.order;
    PetscCall(PetscArraycpy(stamp->date, date.date, 3));
  }
  PetscCall(ReadFields(reader, row, stamp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* From the first row's midnight; NaN if the stamp names no moment. */
static PetscReal Seconds(const Reader *reader, const SGNStamp *stamp)
{
  const SGNStamp *const ends[] = {&reader->first, stamp};
  PetscReal days[2] = {0, 0};

  for (int i = 0; i < 2 && stamp->has_date && reader->first.has_date; i++)
    days[i] = SGNDaysOf(ends[i]->date, ends[i]->order == SGN_DATE_UNKNOWN ? reader->order : ends[i]->order);
  return DAY * (days[1] - days[0]) + stamp->clock - (stamp->has_offset ? stamp->offset : reader->first.offset);
}

static PetscErrorCode ReadCalendar(Reader *reader, PetscReal time[])
{
  const SGNTable *table = reader->table;
  SGNStamp stamp;

  PetscFunctionBegin;
  if (reader->columns->date != SGN_TABLE_NONE) PetscCall(FindOrder(reader));
  PetscCall(ReadStamp(reader, 0, &reader->first));
  for (PetscInt row = 0; row < table->rows; row++) {
    PetscCall(ReadStamp(reader, row, &stamp));
    time[row] = Seconds(reader, &stamp);
    SGNRequireAt(!isnan(time[row]), table->path, table->lines[row], "there is no such date or time of day; %s",
                 "mend it, or start the line with #");
    SGNRequireAt(stamp.has_offset == reader->first.has_offset && !strcmp(stamp.zone, reader->first.zone), table->path,
                 table->lines[row],
                 "the time zone is not that of line %" PetscInt_FMT "; give every row an offset like +01:00",
                 table->lines[0]);
    /* A clock with no date passes midnight. */
    if (row && !stamp.has_date && stamp.clock <= DAY) time[row] -= DAY * round((time[row] - time[row - 1]) / DAY);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ReadElapsed(const SGNTable *table, PetscInt column, PetscBool allow_gaps, PetscReal time[])
{
  const char *label = SGNTableLabel(table, column);

  PetscFunctionBegin;
  PetscCall(SGNTableReadColumn(table, column, SGN_UNIT_TIME, allow_gaps, time));
  /* A spreadsheet counts days from 1900, and MATLAB from the year 0. */
  SGNRequireAt(
      !SGNLabelHasWord(label, "date datetime datenum") || SGNUnitOfLabel(label).kind || time[0] < 1e4 || time[0] > 1e8,
      table->path, table->lines[0],
      "the date %.10g may be a count of days; save dates like 2020-01-31 06:00, or name the unit, like 'time (days)'",
      time[0]);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A start with no zone is in the first row's, and one with no date on the record's first day. */
static PetscErrorCode FindStart(const Reader *reader, const PetscReal time[], PetscReal *start)
{
  const SGNSeriesChoice *choice = &reader->request->start;
  const PetscBool calendar = reader->columns->elapsed == SGN_TABLE_NONE ? PETSC_TRUE : PETSC_FALSE;
  const PetscReal earliest = PetscMin(time[0], time[reader->table->rows - 1]);
  SGNStamp stamp;
  char *end;

  PetscFunctionBegin;
  *start = calendar ? earliest : 0;
  if (!choice->value) PetscFunctionReturn(PETSC_SUCCESS);
  if (calendar && SGNStampParse(SGNSpanOf(choice->value), &stamp)) {
    const int unclear = stamp.has_date && (stamp.order == SGN_DATE_UNKNOWN || !reader->first.has_date);

    *start = unclear || (*stamp.zone && strcmp(stamp.zone, reader->first.zone) != 0) ? NAN : Seconds(reader, &stamp);
    if (!stamp.has_date) *start += DAY * floor((earliest + reader->first.offset) / DAY);
  } else {
    *start += strtod(choice->value, &end);
    if (*end) *start = NAN;
  }
  SGNRequire(isfinite(*start), PETSC_COMM_SELF, "%s '%.40s' is no time in %s; give %s", choice->option, choice->value,
             reader->table->path,
             !calendar                ? "a number of seconds, as the file has no dates"
             : reader->first.has_date ? "a date like 2020-01-31T06:00"
                                      : "a time of day like 06:00");
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNSeriesReadTimes(const SGNTable *table, const SGNSeriesRequest *request, const SGNTimeColumns *columns,
                                  PetscReal time[], PetscReal *epoch)
{
  Reader reader = {.table = table, .request = request, .columns = columns};
  PetscReal start;

  PetscFunctionBegin;
  if (columns->elapsed == SGN_TABLE_NONE) PetscCall(ReadCalendar(&reader, time));
  else PetscCall(ReadElapsed(table, columns->elapsed, request->scattered, time));
  PetscCall(FindStart(&reader, time, &start));
  *epoch = columns->elapsed == SGN_TABLE_NONE ? start : NAN;
  if (reader.first.has_date)
    *epoch +=
        DAY * SGNDaysOf(reader.first.date, reader.first.order == SGN_DATE_UNKNOWN ? reader.order : reader.first.order);
  for (PetscInt row = 0; row < table->rows; row++) {
    time[row] -= start;
    SGNRequireAt(!isinf(time[row]), table->path, table->lines[row], "the time is too large; %s", "mend it");
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

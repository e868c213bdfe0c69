/* The cleaning of a series: gap markers, and rows that are reversed or repeated. */
#include "base/arrays.h"
#include "io/series_impl.h"

/* Two rows of one time may differ by this share of a column's range, and one row in so many may repeat in that way. */
static const PetscReal SLIGHT = 0.05, SELDOM = 10;

static PetscReal *Row(const SGNSeries *series, PetscInt row)
{
  return series->values + (size_t)row * series->columns;
}

/* Nines like 9.99, 99.00 and -9999, the ends of a 16-bit integer, and fill values like 1e20. */
static PetscBool LooksLikeMarker(PetscReal value)
{
  const PetscReal size = fabs(value);

  if (!(size >= 9.9)) return PETSC_FALSE;
  if (size >= 1e9 || size == 32767 || size == 32768) return PETSC_TRUE;
  const PetscReal shortfall = pow(10, ceil(log10(size))) - size, power = log10(shortfall);
  return shortfall > 0 && power < 0.5 && fabs(power - round(power)) < 1e-4 ? PETSC_TRUE : PETSC_FALSE;
}

/* The range of a column's values, with or without those that look like markers. */
static void FindRange(const SGNSeries *series, PetscInt column, PetscBool markers, PetscReal range[2])
{
  range[0] = INFINITY;
  range[1] = -INFINITY;
  for (PetscInt row = 0; row < series->rows; row++) {
    const PetscReal value = Row(series, row)[column];

    if (!markers && LooksLikeMarker(value)) continue;
    range[0] = fmin(range[0], value);
    range[1] = fmax(range[1], value);
  }
}

/* 99 is a marker among waves of 0.3, but not among those of 80. */
void SGNSeriesMarkGaps(SGNSeries *series, PetscInt column)
{
  PetscReal range[2];

  FindRange(series, column, PETSC_FALSE, range);
  const PetscReal margin = range[1] > range[0] ? (range[1] - range[0]) / 2 : 0;
  for (PetscInt row = 0; row < series->rows; row++) {
    PetscReal *value = Row(series, row) + column;

    if ((*value < range[0] - margin || *value > range[1] + margin) && LooksLikeMarker(*value)) *value = NAN;
  }
}

static void Reverse(SGNSeries *series)
{
  SGNReverse(series->rows, series->time);
  SGNReverse(series->rows * series->columns, series->values);
  for (PetscInt row = 0; row < series->rows; row++) SGNReverse(series->columns, Row(series, row));
  for (PetscInt low = 0, high = series->rows - 1; low < high; low++, high--) {
    const PetscInt line = series->lines[low];

    series->lines[low] = series->lines[high];
    series->lines[high] = line;
  }
}

/* Fills the gaps of a row from its repetition, and returns their greatest difference over a column's width. */
static PetscReal Merge(SGNSeries *series, PetscInt kept, PetscInt repeated, const PetscReal width[])
{
  PetscReal *first = Row(series, kept), difference = 0;
  const PetscReal *second = Row(series, repeated);

  for (PetscInt i = 0; i < series->columns; i++) {
    if (isnan(first[i])) first[i] = second[i];
    if (first[i] != second[i]) difference = fmax(difference, fabs(first[i] - second[i]) / width[i]);
  }
  return difference;
}

static void MoveRow(SGNSeries *series, PetscInt from, PetscInt to)
{
  series->time[to] = series->time[from];
  series->lines[to] = series->lines[from];
  memmove(Row(series, to), Row(series, from), sizeof *series->values * (size_t)series->columns);
}

static void DropUntimed(SGNSeries *series)
{
  PetscInt kept = 0;

  for (PetscInt row = 0; row < series->rows; row++)
    if (!isnan(series->time[row])) MoveRow(series, row, kept++);
  series->rows = kept;
}

static PetscErrorCode DropRepeats(const char path[], PetscBool scattered, SGNSeries *series, const PetscReal width[])
{
  PetscInt kept = 0, unlike = 0, first_unlike = 0;

  PetscFunctionBegin;
  for (PetscInt row = 0; row < series->rows; row++) {
    const PetscReal time = series->time[row];
    const PetscInt line = series->lines[row];

    if (!kept || time > series->time[kept - 1] ||
        (scattered && time == series->time[kept - 1] && Merge(series, kept - 1, row, width) > 0)) {
      MoveRow(series, row, kept++);
      continue;
    }
    const PetscInt twin = SGNCountUpTo(kept, series->time, time) - 1;
    SGNRequireAt(twin >= 0 && series->time[twin] == time, path, line,
                 "the time is %.10g s before that of line %" PetscInt_FMT "; put the rows in order, or mend the time",
                 series->time[kept - 1] - time, series->lines[kept - 1]);
    const PetscReal difference = Merge(series, twin, row, width);
    if (difference > 0 && !unlike++) first_unlike = line;
    SGNRequireAt(difference <= SLIGHT && SELDOM * (PetscReal)unlike <= (PetscReal)series->rows, path, line,
                 "the time is that of line %" PetscInt_FMT
                 ", but the value is not; delete one, or give the times with more digits and in one time zone",
                 series->lines[twin]);
  }
  series->rows = kept;
  if (unlike)
    PetscCall(SGNWarn(PETSC_COMM_SELF,
                      "%s, line %" PetscInt_FMT ": a time is repeated with a slightly different value (%" PetscInt_FMT
                      " in all); the first is kept",
                      path, first_unlike, unlike));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNSeriesOrderRows(const char path[], PetscBool scattered, SGNSeries *series)
{
  PetscReal *width, range[2];
  PetscInt trend = 0;

  PetscFunctionBegin;
  DropUntimed(series);
  SGNRequire(series->rows, PETSC_COMM_SELF, "%s has no row with a time; check the time's column", path);
  for (PetscInt row = 1; row < series->rows; row++) trend += PetscSign(series->time[row] - series->time[row - 1]);
  if (trend < 0) Reverse(series);
  PetscCall(PetscMalloc1(series->columns, &width));
  for (PetscInt i = 0; i < series->columns; i++) {
    FindRange(series, i, PETSC_TRUE, range);
    width[i] = range[1] - range[0];
  }
  const PetscErrorCode code = DropRepeats(path, scattered, series, width);
  PetscCall(PetscFree(width));
  PetscFunctionReturn(code);
}

#include "problem/wave_file.h"

#include "io/series.h"

/* A hole is so many times longer than most of the nearest intervals, on both its sides. */
static const PetscReal HOLE = 2.5;
enum { NEAREST = 11 };
/* A spike stands so many times the range of all other rows outside that range, in a record of at least so many rows. */
static const PetscReal SPIKE = 2, FEWEST_FOR_SPIKE = 20;

typedef struct {
  const char *path, *datum;
  SGNSeriesRequest request;
  SGNSeries series;
} Record;

static PetscErrorCode DropGaps(const char path[], SGNSeries *series)
{
  PetscInt kept = 0, first = 0;

  PetscFunctionBegin;
  for (PetscInt row = 0; row < series->rows; row++) {
    if (isnan(series->values[row])) {
      if (!first || series->lines[row] < first) first = series->lines[row];
      continue;
    }
    series->time[kept] = series->time[row];
    series->values[kept] = series->values[row];
    series->lines[kept++] = series->lines[row];
  }
  const PetscInt gaps = series->rows - kept;
  series->rows = kept;
  SGNRequireAt(2 * gaps < kept, path, first,
               "the value is missing or marks a gap, in %" PetscInt_FMT " of %" PetscInt_FMT
               " rows; fill them in, delete them, or choose another -sgn_wave_column",
               gaps, gaps + kept);
  SGNRequire(kept >= 2, PETSC_COMM_SELF, "%s has only one time; a wave record needs a row for each time", path);
  if (gaps)
    PetscCall(SGNWarn(PETSC_COMM_SELF,
                      "%s, line %" PetscInt_FMT ": the value is missing or marks a gap (%" PetscInt_FMT
                      " in all); such rows are left out, and bridged",
                      path, first, gaps));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Whether the interval that ends at `row` is a hole, as far as one of its sides shows. Three long intervals in
 * a row are a slower rate of sampling. */
static PetscBool StandsOut(const SGNSeries *series, PetscInt row, PetscInt side)
{
  const PetscReal *time = series->time;
  PetscInt votes = 0;

  for (PetscInt i = row + side; PetscAbsInt(i - row) <= NEAREST && i > 0 && i < series->rows && votes > -2; i += side)
    votes += time[row] - time[row - 1] > HOLE * (time[i] - time[i - 1]) ? 1 : -1;
  return votes >= 0 ? PETSC_TRUE : PETSC_FALSE;
}

static PetscErrorCode WarnOfHoles(const char path[], const SGNSeries *series)
{
  const PetscReal *time = series->time;
  PetscInt holes = 0, longest = 0;

  PetscFunctionBegin;
  for (PetscInt row = 1; row < series->rows && series->rows > 3; row++) {
    const PetscReal interval = time[row] - time[row - 1];

    if (!StandsOut(series, row, -1) || !StandsOut(series, row, 1)) continue;
    if (!holes++ || interval > time[longest] - time[longest - 1]) longest = row;
  }
  if (holes)
    PetscCall(SGNWarn(PETSC_COMM_SELF,
                      "%s, line %" PetscInt_FMT ": the record has a hole from t = %.10g to %.10g (%" PetscInt_FMT
                      " in all); the waves in a gap are lost, and it is bridged by a nearly straight line",
                      path, series->lines[longest], time[longest - 1], time[longest], holes));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A gap marker of an unknown kind, or a slip of the decimal point. */
static PetscErrorCode WarnOfSpike(const char path[], const SGNSeries *series)
{
  const PetscReal *zeta = series->values;
  PetscReal mean = 0, least = INFINITY, greatest = -INFINITY;
  PetscInt farthest = 0, copies = 0;

  PetscFunctionBegin;
  for (PetscInt row = 0; row < series->rows; row++) mean += zeta[row] / (PetscReal)series->rows;
  for (PetscInt row = 0; row < series->rows; row++)
    if (fabs(zeta[row] - mean) > fabs(zeta[farthest] - mean)) farthest = row;
  for (PetscInt row = 0; row < series->rows; row++) {
    copies += zeta[row] == zeta[farthest];
    if (zeta[row] == zeta[farthest]) continue;
    least = PetscMin(least, zeta[row]);
    greatest = PetscMax(greatest, zeta[row]);
  }
  if (FEWEST_FOR_SPIKE * (PetscReal)copies <= (PetscReal)series->rows && greatest > least &&
      fmax(zeta[farthest] - greatest, least - zeta[farthest]) > SPIKE * (greatest - least))
    PetscCall(SGNWarn(PETSC_COMM_SELF,
                      "%s, line %" PetscInt_FMT
                      ": %.6g stands far outside the other values, %.6g to %.6g; if it marks a "
                      "gap, delete the row",
                      path, series->lines[farthest], zeta[farthest], least, greatest));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode SubtractDatum(const char path[], const char datum[], SGNSeries *series)
{
  const PetscReal *time = series->time, span = time[series->rows - 1] - time[0];
  PetscReal *zeta = series->values, level = 0;
  char *end;

  PetscFunctionBegin;
  if (datum && SGNSpanIsOneOf(SGNSpanOf(datum), "mean")) {
    for (PetscInt row = 1; row < series->rows; row++)
      level += (zeta[row] + zeta[row - 1]) / 2 * ((time[row] - time[row - 1]) / span);
  } else if (datum) {
    level = strtod(datum, &end);
    SGNRequire(!*end && isfinite(level), PETSC_COMM_SELF,
               "-sgn_wave_datum takes a level in metres or 'mean', not '%.40s'", datum);
  }
  for (PetscInt row = 0; row < series->rows; row++) {
    zeta[row] -= level;
    SGNRequireAt(fabs(zeta[row]) < 999, path, series->lines[row],
                 "%.6g is no surface elevation in metres; give the still level with -sgn_wave_datum LEVEL or mean, or "
                 "delete the row if it marks a gap",
                 zeta[row]);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Read(Record *record)
{
  PetscFunctionBegin;
  PetscCall(SGNSeriesRead(record->path, &record->request, &record->series));
  PetscCall(DropGaps(record->path, &record->series));
  PetscCall(WarnOfHoles(record->path, &record->series));
  PetscCall(WarnOfSpike(record->path, &record->series));
  PetscCall(SubtractDatum(record->path, record->datum, &record->series));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Share(MPI_Comm comm, Record *record, PetscInt *count, PetscReal **time, PetscReal **zeta)
{
  PetscFunctionBegin;
  SGNCallOnRoot(comm, Read(record));
  *count = record->series.rows;
  PetscCallMPI(MPI_Bcast(count, 1, MPIU_INT, 0, comm));
  PetscCall(PetscMalloc1(*count, time));
  PetscCall(PetscMalloc1(*count, zeta));
  PetscCall(PetscArraycpy(*time, record->series.time, record->series.rows));
  PetscCall(PetscArraycpy(*zeta, record->series.values, record->series.rows));
  PetscCallMPI(MPI_Bcast(*time, (int)*count, MPIU_REAL, 0, comm));
  PetscCallMPI(MPI_Bcast(*zeta, (int)*count, MPIU_REAL, 0, comm));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNWaveFileRead(SGNSettings settings, PetscInt *count, PetscReal **time, PetscReal **zeta)
{
  Record record = {.request = {.time.option = "-sgn_wave_time_column",
                               .column.option = "-sgn_wave_column",
                               .order.option = "-sgn_wave_date_order",
                               .start.option = "-sgn_wave_start"}};
  SGNSeriesChoice *const choices[] = {&record.request.time, &record.request.column, &record.request.order,
                                      &record.request.start, NULL};

  PetscFunctionBegin;
  *count = 0;
  *time = *zeta = NULL;
  PetscCall(SGNSettingsText(settings, "-sgn_wave_file", &record.path));
  if (!record.path) PetscFunctionReturn(PETSC_SUCCESS);
  for (int i = 0; choices[i]; i++) PetscCall(SGNSettingsText(settings, choices[i]->option, &choices[i]->value));
  PetscCall(SGNSettingsText(settings, "-sgn_wave_datum", &record.datum));
  const PetscErrorCode code = Share(settings->comm, &record, count, time, zeta);
  PetscCall(SGNSeriesDestroy(&record.series));
  PetscFunctionReturn(code);
}

#include "io/series_impl.h"

enum { MAX_MEGABYTES = 500 };

typedef struct {
  char *text;
  SGNTable table;
  PetscBool *chosen;
  PetscReal *block;
} Work;

/* Reads `count` adjacent columns of the table into the series, from its column `at` on. */
static PetscErrorCode ReadBlock(Work *work, const SGNSeriesRequest *request, PetscInt first, PetscInt count,
                                PetscInt at, SGNSeries *series)
{
  PetscFunctionBegin;
  PetscCall(PetscMalloc1((size_t)series->rows * count, &work->block));
  PetscCall(SGNTableRead(&work->table, first, count, PETSC_TRUE, work->block));
  for (size_t row = 0; row < (size_t)series->rows; row++)
    PetscCall(PetscArraycpy(series->values + row * series->columns + at, work->block + row * count, count));
  PetscCall(PetscFree(work->block));
  for (PetscInt i = 0; i < count; i++) {
    PetscReal scale = 1;

    if (!SGNSeriesIsRatio(&work->table, request, first + i))
      PetscCall(SGNTableScale(&work->table, first + i, SGN_UNIT_LENGTH, &scale));
    SGNSeriesMarkGaps(series, at + i);
    for (size_t row = 0; row < (size_t)series->rows; row++) series->values[row * series->columns + at + i] *= scale;
    if (!*SGNTableName(&work->table, first + i, series->names[at + i]))
      (void)snprintf(series->names[at + i], SGN_TABLE_LABEL_SIZE, "column %" PetscInt_FMT, first + i + 1);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Read(const char path[], const SGNSeriesRequest *request, Work *work, SGNSeries *series)
{
  SGNTable *table = &work->table;
  SGNTimeColumns time;

  PetscFunctionBegin;
  PetscCall(SGNTextLoad(path, MAX_MEGABYTES, &work->text));
  PetscCall(SGNTableCreate(path, work->text, table));
  SGNRequire(table->rows >= 2 || request->scattered, PETSC_COMM_SELF,
             "%s has one row; a record needs a row for each time", path);
  PetscCall(PetscCalloc1(table->columns, &work->chosen));
  PetscCall(SGNSeriesFindColumns(table, request, &time, work->chosen));
  series->rows = table->rows;
  for (PetscInt i = 0; i < table->columns; i++) series->columns += work->chosen[i];
  PetscCall(PetscMalloc1(series->rows, &series->time));
  PetscCall(PetscMalloc1((size_t)series->rows * series->columns, &series->values));
  PetscCall(PetscMalloc1(series->rows, &series->lines));
  PetscCall(PetscMalloc1(series->columns, &series->names));
  PetscCall(PetscArraycpy(series->lines, table->lines, series->rows));
  PetscCall(SGNSeriesReadTimes(table, request, &time, series->time, &series->epoch));
  for (PetscInt first = 0, at = 0, count; first < table->columns; first += count + 1, at += count) {
    for (count = 0; first + count < table->columns && work->chosen[first + count];) count++;
    if (count) PetscCall(ReadBlock(work, request, first, count, at, series));
  }
  PetscCall(SGNSeriesOrderRows(path, request->scattered, series));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNSeriesRead(const char path[], const SGNSeriesRequest *request, SGNSeries *series)
{
  Work work = {0};

  PetscFunctionBegin;
  *series = (SGNSeries){0};
  const PetscErrorCode code = Read(path, request, &work, series);
  PetscCall(SGNTableDestroy(&work.table));
  PetscCall(PetscFree(work.text));
  PetscCall(PetscFree(work.chosen));
  PetscCall(PetscFree(work.block));
  PetscFunctionReturn(code);
}

PetscErrorCode SGNSeriesDestroy(SGNSeries *series)
{
  PetscFunctionBegin;
  PetscCall(PetscFree(series->time));
  PetscCall(PetscFree(series->values));
  PetscCall(PetscFree(series->lines));
  PetscCall(PetscFree(series->names));
  PetscFunctionReturn(PETSC_SUCCESS);
}

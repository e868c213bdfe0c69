#include "problem/wave_file.h"

#include "io/table.h"

enum { MAX_MEGABYTES = 500 };

typedef struct {
  const char *path, *choice;
  char *text;
  SGNTable table;
  PetscReal *time, *zeta;
} Record;

static PetscErrorCode FindColumns(const Record *record, PetscInt *time, PetscInt *zeta)
{
  const SGNTable *table = &record->table;
  char list[SGN_TABLE_LIST_SIZE];

  PetscFunctionBegin;
  *time = SGNTableFind(table, "time t seconds sec elapsed zeit temps tiempo tempo tijd", -1, -1);
  for (PetscInt i = 0; i < table->columns && *time == SGN_TABLE_NONE; i++)
    if (SGNUnitOfLabel(SGNTableLabel(table, i)).kind == SGN_UNIT_TIME) *time = i;
  SGNRequire(*time != SGN_TABLE_SEVERAL, PETSC_COMM_SELF, "%s has %s; leave only one that is named as time",
             record->path, SGNTableList(table, list));
  if (record->choice) PetscCall(SGNTableChoose(table, "-sgn_wave_column", record->choice, zeta));
  else *zeta = SGNTableFind(table, "zeta \u03b6 eta \u03b7 elevation surface level displacement z", *time, -1);
  if (*time < 0) *time = *zeta == 0 && table->columns == 2 ? 1 : 0;
  if (*zeta < 0 && table->columns == 2) *zeta = 1 - *time;
  SGNRequire(*zeta >= 0 && *zeta != *time, PETSC_COMM_SELF,
             "%s has %s; say which holds the surface with -sgn_wave_column NAME or NUMBER", record->path,
             SGNTableList(table, list));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Read(Record *record)
{
  SGNTable *table = &record->table;
  PetscInt time, zeta;

  PetscFunctionBegin;
  PetscCall(SGNTextLoad(record->path, MAX_MEGABYTES, &record->text));
  PetscCall(SGNTableCreate(record->path, record->text, table));
  SGNRequire(table->rows >= 2, PETSC_COMM_SELF, "%s has one row; a wave record needs a row for each time",
             record->path);
  PetscCall(FindColumns(record, &time, &zeta));
  PetscCall(PetscMalloc1(table->rows, &record->time));
  PetscCall(PetscMalloc1(table->rows, &record->zeta));
  PetscCall(SGNTableReadColumn(table, time, SGN_UNIT_TIME, PETSC_FALSE, record->time));
  PetscCall(SGNTableReadColumn(table, zeta, SGN_UNIT_LENGTH, PETSC_FALSE, record->zeta));
  for (PetscInt row = 0; row < table->rows; row++) {
    SGNRequireAt(!row || record->time[row] > record->time[row - 1], record->path, table->lines[row],
                 "the time %.10g does not follow %.10g; times must increase", record->time[row], record->time[row - 1]);
    SGNRequireAt(fabs(record->zeta[row]) < 999, record->path, table->lines[row],
                 "%.6g is no surface elevation in metres; if it marks a gap, fill the gap or delete the row",
                 record->zeta[row]);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Share(MPI_Comm comm, Record *record, PetscInt *count)
{
  PetscFunctionBegin;
  SGNCallOnRoot(comm, Read(record));
  *count = record->table.rows;
  PetscCallMPI(MPI_Bcast(count, 1, MPIU_INT, 0, comm));
  if (!SGNIsRoot(comm)) {
    PetscCall(PetscMalloc1(*count, &record->time));
    PetscCall(PetscMalloc1(*count, &record->zeta));
  }
  PetscCallMPI(MPI_Bcast(record->time, (int)*count, MPIU_REAL, 0, comm));
  PetscCallMPI(MPI_Bcast(record->zeta, (int)*count, MPIU_REAL, 0, comm));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNWaveFileRead(SGNSettings settings, PetscInt *count, PetscReal **time, PetscReal **zeta)
{
  Record record = {0};

  PetscFunctionBegin;
  *count = 0;
  *time = *zeta = NULL;
  PetscCall(SGNSettingsText(settings, "-sgn_wave_file", &record.path));
  if (!record.path) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(SGNSettingsText(settings, "-sgn_wave_column", &record.choice));
  const PetscErrorCode code = Share(settings->comm, &record, count);
  PetscCall(SGNTableDestroy(&record.table));
  PetscCall(PetscFree(record.text));
  if (code) {
    PetscCall(PetscFree(record.time));
    PetscCall(PetscFree(record.zeta));
  }
  *time = record.time;
  *zeta = record.zeta;
  PetscFunctionReturn(code);
}

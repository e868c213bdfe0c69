/* Between the stages of reading a series: its columns, its times, and the cleaning of its rows. */
#ifndef SGN_SERIES_IMPL_H
#define SGN_SERIES_IMPL_H

#include "io/series.h"

enum { SGN_YEAR, SGN_MONTH, SGN_DAY, SGN_HOUR, SGN_MINUTE, SGN_SECOND, SGN_TIME_FIELDS };

/* Where the time is. A column that does not exist is SGN_TABLE_NONE. */
typedef struct {
  PetscInt elapsed;                /* a plain number, and then there is no other */
  PetscInt date, clock;            /* stamps; the first may hold the clock too */
  PetscInt field[SGN_TIME_FIELDS]; /* a date or a clock that is split into numbers */
} SGNTimeColumns;

/* Finds the time, and marks the columns of values in chosen, which has an entry for each column. */
PetscErrorCode SGNSeriesFindColumns(const SGNTable *table, const SGNSeriesRequest *request, SGNTimeColumns *time,
                                    PetscBool chosen[]);

/* Whether a column is to be drawn as it stands, since its label is like eta/h: over the depth, and not in hours. */
PetscBool SGNSeriesIsRatio(const SGNTable *table, const SGNSeriesRequest *request, PetscInt column);

/* A clock as a stamp, or as 0600 or 060000. */
PetscBool SGNSeriesParseClock(SGNSpan cell, SGNStamp *stamp);

/* The time of each row, in the file's order, and the epoch. */
PetscErrorCode SGNSeriesReadTimes(const SGNTable *table, const SGNSeriesRequest *request, const SGNTimeColumns *columns,
                                  PetscReal time[], PetscReal *epoch);

/* Turns the gap markers of one column, still in the file's unit, into NaN. */
void SGNSeriesMarkGaps(SGNSeries *series, PetscInt column);

/* Makes the times ascend, and drops repeated rows. */
PetscErrorCode SGNSeriesOrderRows(const char path[], PetscBool scattered, SGNSeries *series);

#endif

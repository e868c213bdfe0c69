/* A time series in a text table, as laboratories, tide gauges and buoys publish one. It needs no problem and no grid.
 * Not collective; warnings are printed by the rank that reads. */
#ifndef SGN_SERIES_H
#define SGN_SERIES_H

#include "io/stamp.h"
#include "io/table.h"

/* What the user said, or NULL, and the option that says it, for messages. */
typedef struct {
  const char *option, *value;
} SGNSeriesChoice;

typedef struct {
  SGNSeriesChoice time, column; /* by name, or by number from 1 */
  SGNSeriesChoice order;        /* one of SGNDateOrders */
  SGNSeriesChoice start;        /* the date, or the number of seconds, that becomes time 0 */
  PetscBool all;       /* with no column chosen: every column that is not known to hold something other than lengths */
  PetscBool scattered; /* the rows are only points to draw: one is enough, unlike rows may share a time, and a row with
                          no time is left out */
} SGNSeriesRequest;

typedef struct {
  PetscInt rows, columns;
  PetscReal *time;   /* seconds, ascending (strictly, unless scattered); dates count from the earliest unless a start is
                        chosen */
  PetscReal *values; /* metres, row after row; NaN in a gap */
  PetscReal epoch;   /* time 0 in seconds from 1970, or from midnight if rows have only a clock; NaN if neither */
  PetscInt *lines;   /* each row's line in the file */
  char (*names)[SGN_TABLE_LABEL_SIZE]; /* without their units; "column 3" if there is no header */
} SGNSeries;

/* Rows may run backwards in time, and repeated rows count once. Empty cells, NaN and markers like 99.00 or -9999 become
 * gaps. The series is to be destroyed after an error too. */
PetscErrorCode SGNSeriesRead(const char path[], const SGNSeriesRequest *request, SGNSeries *series);
PetscErrorCode SGNSeriesDestroy(SGNSeries *series);

#endif

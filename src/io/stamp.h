/* Dates and clock times as they are published: 2020-01-02T06:00:00.5+01:00, 2020/01/02 06:00, 02.01.2020 06:00,
 * 1/2/2020 6:00 AM, 02-Jan-2020 06:00 GMT, 20200102T0600Z, 202001020600 and 06:00:00. */
#ifndef SGN_STAMP_H
#define SGN_STAMP_H

#include "io/text.h"

typedef enum { SGN_DATE_DMY, SGN_DATE_MDY, SGN_DATE_YMD, SGN_DATE_UNKNOWN } SGNDateOrder;
extern const char *const SGNDateOrders[]; /* "dmy", "mdy", "ymd", NULL */

typedef struct {
  PetscBool has_date, has_clock, has_offset;
  int date[3];        /* as written */
  SGNDateOrder order; /* if the form shows it */
  PetscReal clock;    /* seconds from midnight; NaN if out of range */
  int clock_fields;   /* 2 for 06:00, which might also be minutes and seconds */
  PetscReal offset;   /* seconds ahead of UTC */
  char zone[5];       /* a name like PDT, whose offset is not looked up; or "" */
} SGNStamp;

/* Whether the whole text has one of the forms. The date need not exist. */
PetscBool SGNStampParse(SGNSpan text, SGNStamp *stamp);

/* The end of the stamp that starts a row of cells between blanks; NULL if none does. */
const char *SGNStampEnd(SGNSpan row);

/* Days from 1970-01-01 to a date; NaN if there is no such day. A year of two digits is from 1969 to 2068. */
PetscReal SGNDaysOf(const int date[3], SGNDateOrder order);

#endif

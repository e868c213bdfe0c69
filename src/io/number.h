/* Numbers as spreadsheets and Fortran write them: 1.5, 1,5, 1.5D+03, 1,234.5, 1.234,5 and 1 234,5. */
#ifndef SGN_NUMBER_H
#define SGN_NUMBER_H

#include "io/text.h"

typedef struct {
  PetscBool valid; /* and finite */
  PetscReal value;
  char decimal;  /* the mark that the number proves to be the decimal one, or 0 */
  char doubtful; /* the mark of 1,234 or 1.234, which may group thousands; value takes it as decimal. Or 0 */
} SGNNumber;

SGNNumber SGNNumberParse(SGNSpan text);

/* Whether the text stands for missing data: nothing, NaN, NA and the like. */
PetscBool SGNNumberIsMissing(SGNSpan text);

#endif

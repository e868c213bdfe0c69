/* The cells of one line of a table. */
#ifndef SGN_CELLS_H
#define SGN_CELLS_H

#include "io/text.h"

typedef struct {
  SGNSpan rest;
  char delimiter; /* a blank stands for any run of blanks and tabs */
  PetscBool done;
} SGNCells;

/* Starts after the first `skipped` cells. */
SGNCells SGNCellsStart(SGNSpan line, char delimiter, PetscInt skipped);

/* The next cell, without blanks or quotes round it. A " #" starts a comment, which ends the line. */
PetscBool SGNCellsNext(SGNCells *cells, SGNSpan *cell);

typedef struct {
  PetscInt count;         /* up to the last cell that is not empty */
  PetscInt leading;       /* empty cells before the first that is not */
  PetscInt numbers;       /* cells that hold a number or NaN */
  PetscInt oddities;      /* signs of the wrong delimiter: text, inner blanks and gaps */
  PetscBool number_first; /* in the first cell that is not empty */
} SGNCellCensus;

/* Only the first few dozen cells are looked at for numbers and oddities. */
SGNCellCensus SGNCellsCensus(SGNSpan line, char delimiter);

#endif

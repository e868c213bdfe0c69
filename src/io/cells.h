/* The rows of a table, and their cells. Quotes work as in RFC 4180. */
#ifndef SGN_CELLS_H
#define SGN_CELLS_H

#include "io/text.h"

typedef struct {
  SGNSpan rest;
  char delimiter; /* a blank stands for any run of blanks and tabs */
  PetscBool done;
} SGNCells;

/* The row that starts here: its line, and further lines while a quoted cell holds line breaks. */
SGNSpan SGNCellsRow(const char start[]);

/* As SGNTextNextLine, but by rows. The number is that of the row's first line. */
PetscBool SGNCellsNextRow(SGNLine *row);

/* Starts after the first `skipped` cells. */
SGNCells SGNCellsStart(SGNSpan line, char delimiter, PetscInt skipped);

/* The next cell, without blanks or quotes round it. A " #" starts a comment, which ends the line. Between blanks,
 * a date and its clock time are one cell. */
PetscBool SGNCellsNext(SGNCells *cells, SGNSpan *cell);

/* Copies a cell's text, with one quote for each doubled one. What does not fit is cut between characters. */
void SGNCellCopy(SGNSpan cell, size_t size, char text[]);

typedef struct {
  PetscInt count;    /* up to the last cell that is not empty */
  PetscInt leading;  /* empty cells before the first that is not */
  PetscInt numbers;  /* cells that hold a number or NaN */
  PetscInt stamps;   /* dates and clock times among them */
  PetscInt run;      /* those that come before any other cell */
  PetscInt gaps;     /* cells that are empty or stand for missing data */
  PetscInt words;    /* all other cells */
  PetscInt oddities; /* signs of the wrong delimiter: text, inner blanks and gaps */
} SGNCellCensus;

/* Only the first few dozen cells are looked at for numbers and oddities. Stamps are numbers if the table is dated. */
SGNCellCensus SGNCellsCensus(SGNSpan line, char delimiter, PetscBool dated);

#endif

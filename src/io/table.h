/* Tables of numbers as people save them: any delimiter and decimal mark, with titles, comments, blank rows, quoted
 * cells, and a header that may hold units. Not collective. */
#ifndef SGN_TABLE_H
#define SGN_TABLE_H

#include "io/cells.h"
#include "io/units.h"

enum { SGN_TABLE_LABEL_SIZE = 64, SGN_TABLE_LIST_SIZE = 160 };

typedef struct {
  const char *path;
  char delimiter;
  PetscBool dated; /* its rows hold dates or clock times */
  PetscInt margin; /* empty columns on the left, which are not counted */
  PetscInt columns, rows;
  char (*labels)[SGN_TABLE_LABEL_SIZE]; /* one a column; NULL if there is no header */
  const char **starts;                  /* of each row, in the text */
  PetscInt *lines;                      /* the line of each row */
} SGNTable;

/* Finds the rows and columns of a text from SGNTextLoad. The table points into path and text, and is to be destroyed
 * after an error too. */
PetscErrorCode SGNTableCreate(const char path[], const char text[], SGNTable *table);
PetscErrorCode SGNTableDestroy(SGNTable *table);

/* A row's cells from the first column on, and one of them, which is empty if the row is short. See SGNCellCopy. */
SGNCells SGNTableCells(const SGNTable *table, PetscInt row);
SGNSpan SGNTableCell(const SGNTable *table, PetscInt row, PetscInt column);

/* Reads `count` adjacent columns, row by row, with no change of units. A gap is NaN if gaps are allowed. */
PetscErrorCode SGNTableRead(const SGNTable *table, PetscInt first, PetscInt count, PetscBool allow_gaps,
                            PetscReal values[]);

/* The factor from the unit of a column's label, which must be of this kind if there is one. */
PetscErrorCode SGNTableScale(const SGNTable *table, PetscInt column, SGNUnitKind kind, PetscReal *scale);

/* Reads one column, times that factor. */
PetscErrorCode SGNTableReadColumn(const SGNTable *table, PetscInt column, SGNUnitKind kind, PetscBool allow_gaps,
                                  PetscReal values[]);

/* The label of a column; "" if there is no header. */
const char *SGNTableLabel(const SGNTable *table, PetscInt column);

/* Its name, which is the part before any brackets. */
const char *SGNTableName(const SGNTable *table, PetscInt column, char name[SGN_TABLE_LABEL_SIZE]);

/* Whether a label holds one of the words of a list that blanks separate. */
PetscBool SGNLabelHasWord(const char label[], const char words[]);

/* The column, other than the two that are taken (or -1), whose label holds one of the words. Earlier words are better.
 * SGN_TABLE_SEVERAL if more than one column holds the best word. */
enum { SGN_TABLE_NONE = -1, SGN_TABLE_SEVERAL = -2 };
PetscInt SGNTableFind(const SGNTable *table, const char words[], PetscInt taken, PetscInt also_taken);

/* The column that the value of an option names, by its label or by its number from 1. */
PetscErrorCode SGNTableChoose(const SGNTable *table, const char option[], const char choice[], PetscInt *column);

/* The columns, for a message. */
const char *SGNTableList(const SGNTable *table, char list[SGN_TABLE_LIST_SIZE]);

#endif

/* A table of rectangular faults, with named columns. Not collective. */
#ifndef SGN_FAULT_TABLE_H
#define SGN_FAULT_TABLE_H

#include "base/box.h"

/* In metres, degrees and seconds. The last three are 0 if the table lacks them, and so is y in 1D. */
enum {
  SGN_FAULT_X,
  SGN_FAULT_Y,
  SGN_FAULT_DEPTH,
  SGN_FAULT_LENGTH,
  SGN_FAULT_WIDTH,
  SGN_FAULT_STRIKE,
  SGN_FAULT_DIP,
  SGN_FAULT_RAKE,
  SGN_FAULT_SLIP,
  SGN_FAULT_OPENING,
  SGN_FAULT_RISE,
  SGN_FAULT_START,
  SGN_FAULT_COLUMNS
};

typedef struct {
  PetscInt count, *lines;
  PetscReal (*faults)[SGN_FAULT_COLUMNS];
  PetscBool degrees;     /* x and y are longitude and latitude */
  PetscReal depth_share; /* how far down the rectangle the depth's label puts it, from 0 to 1; -1 if it does not say */
  char unused[200];      /* the names of other columns */
} SGNFaultTable;

/* The box tells which positions are wanted, and whether bare numbers can be metres. Destroy after an error too. */
PetscErrorCode SGNFaultTableRead(const char path[], const SGNBox *box, PetscBool on_globe, SGNFaultTable *faults);
PetscErrorCode SGNFaultTableDestroy(SGNFaultTable *faults);

#endif

/* What the program knows of PETSc's and SLEPc's options, of which those libraries keep no list. An option that is
 * not named here still works: it is accepted as soon as one of them reads it. */
#ifndef SGN_PETSC_OPTIONS_H
#define SGN_PETSC_OPTIONS_H

#include "driver/options/commands.h"

typedef enum {
  SGN_PETSC_OTHER,
  SGN_PETSC_WORD,     /* needs a value */
  SGN_PETSC_SIGNED,   /* any finite number */
  SGN_PETSC_REAL,     /* 0 or more */
  SGN_PETSC_FRACTION, /* 0 or more, and below 1 */
  SGN_PETSC_COUNT,    /* 0 or more */
  SGN_PETSC_LATE,     /* read during or after the work */
  SGN_PETSC_VIEWER    /* the same, and its value names a viewer */
} SGNPetscKind;

typedef struct {
  const char *name;
  SGNPetscKind kind;
} SGNPetscOption;

/* Ends with a NULL name. */
extern const SGNPetscOption SGNPetscOptions[];

/* NULL if it is not in that table. */
const SGNPetscOption *SGNPetscOptionFind(const char name[]);

/* The commands that make a PETSc object which might read this option, judged by its prefix; 0 if none does. */
unsigned SGNPetscOptionReaders(const char name[]);

/* Whether SLEPc reads options with this prefix only once it has begun to solve. */
PetscBool SGNPetscOptionIsReadInSolve(const char name[]);

#endif

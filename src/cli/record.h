/* sgn record: prints a time series as the library reads it. sgn-plot gets its measurements from here. */
#ifndef SGN_RECORD_H
#define SGN_RECORD_H

#include "cli/arguments.h"

PetscBool SGNRecordIsAsked(const SGNArguments *arguments);
void SGNRecordPrintHelp(void);

/* Starts PETSc, which MPI must be running for, and ends it. */
PetscErrorCode SGNRecordPrint(const SGNArguments *arguments);

#endif

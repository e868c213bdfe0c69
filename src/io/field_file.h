/* The CF NetCDF file of fields. One rank uses it, with arrays of the whole grid.
 *
 * The file's header counts a record only once all of it is written, so the file stays readable whenever the program
 * dies. After an error, abandon the file: closing it would count the unfinished record. */
#ifndef SGN_FIELD_FILE_H
#define SGN_FIELD_FILE_H

#include "base/box.h"
#include "base/settings.h"
#include "io/coordinates.h"
#include "io/fingerprint.h"

typedef enum {
  SGN_STATIC_FIELD,  /* (y, x), written once */
  SGN_MAP,           /* (y, x), written again with each record; it may have missing values */
  SGN_RECORD_FIELD,  /* (time, y, x) */
  SGN_RECORD_NUMBER, /* (time) */
  SGN_SUMMARY_NUMBER /* not in this file, but in the summary of a completed run */
} SGNVariableKind;

typedef struct {
  const char *name;
  SGNVariableKind kind;
  const char *long_name, *units;
  const char *units_1d, *standard_name; /* NULL if they are the same; NULL if CF has none */
  PetscBool may_be_missing;             /* where its value is NaN */
} SGNVariable;

static inline PetscBool SGNVariableHasRecords(const SGNVariable *variable)
{
  return (PetscBool)(variable->kind == SGN_RECORD_FIELD || variable->kind == SGN_RECORD_NUMBER);
}

typedef struct {
  const SGNVariable *const *variables; /* ends with NULL */
  const PetscReal *degrees[2];         /* the longitude of each x and the latitude of each y, or NULL */
  const SGNCoordinateSystem *system;   /* of x and y */
  SGNRunIdentity identity;
} SGNFieldFileContents;

/* What a restart finds in a file of records: how many it keeps, the times of the first and the last of those, and how
 * many follow. */
typedef struct {
  PetscInt64 kept, dropped;
  PetscReal first_time, last_time;
} SGNRecordCount;

typedef struct _n_SGNFieldFile *SGNFieldFile;

/* The path must outlive the file. */
PetscErrorCode SGNFieldFileCreate(const char path[], const SGNBox *box, SGNSettings settings,
                                  const SGNFieldFileContents *contents, SGNFieldFile *file);

/* Whether there is a file in this format that holds records. */
PetscBool SGNFieldFileHasRecords(const char path[]);

/* Reads an existing file's options into saved and its identity, and counts its records up to a time. */
PetscErrorCode SGNFieldFileInspect(const char path[], PetscReal until, SGNSettings saved, SGNRunIdentity *identity,
                                   SGNRecordCount *count);

/* Reads a record of a field or a total; or with record -1, a field that has no records. */
PetscErrorCode SGNFieldFileRead(const char path[], const SGNBox *box, const char name[], PetscInt64 record,
                                size_t count, PetscReal values[]);

/* Opens an inspected file to write after its first records, and brings its attributes up to date. */
PetscErrorCode SGNFieldFileContinue(const char path[], const SGNBox *box, SGNSettings settings, PetscInt64 records,
                                    SGNFieldFile *file);

/* Missing values are changed in place. A variable that is newer than a continued file is passed over. */
PetscErrorCode SGNFieldFilePut(SGNFieldFile file, const SGNVariable *variable, PetscReal values[]);

/* Completes the record whose variables have been put. */
PetscErrorCode SGNFieldFileEndRecord(SGNFieldFile file, PetscReal time);

PetscErrorCode SGNFieldFileClose(SGNFieldFile *file);

/* The same after a failure: the file keeps only the records that were ended. */
PetscErrorCode SGNFieldFileAbandon(SGNFieldFile *file);

#endif

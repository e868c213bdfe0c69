/* The CSV file of gauges: a header line, then the time and one value a column on each line. One rank uses it. */
#ifndef SGN_GAUGE_FILE_H
#define SGN_GAUGE_FILE_H

#include "io/field_file.h"

enum { SGN_GAUGE_LABEL_SIZE = 208 };

/* The format has no place for a mark of its run, so a file is known by the fingerprints of its values. */
typedef struct {
  SGNFingerprint all;   /* of the lines that a restart keeps */
  SGNFingerprint known; /* of as many values as the checkpoint knows of */
  SGNFingerprint last;  /* of the first `surfaces` values of the last line that is kept */
} SGNGaugePrints;

typedef struct _n_SGNGaugeFile *SGNGaugeFile;

/* Touches no file yet. The path must outlive the object. */
PetscErrorCode SGNGaugeFileCreate(const char path[], PetscInt count, char (*labels)[SGN_GAUGE_LABEL_SIZE],
                                  SGNGaugeFile *file);

/* Counts the whole lines of an existing file up to a time, and refuses one with other columns. It changes nothing. */
PetscErrorCode SGNGaugeFileInspect(SGNGaugeFile file, PetscReal until, PetscReal known_values, PetscInt surfaces,
                                   SGNRecordCount *count, SGNGaugePrints *prints);

/* Opens the file after the lines that the inspection kept, or else starts it. */
PetscErrorCode SGNGaugeFileOpen(SGNGaugeFile file);

/* Buffers a line; the first may come before the file is opened. A failure is reported by the next flush; the file then
 * ends with its last whole line. */
void SGNGaugeFileAppend(SGNGaugeFile file, PetscReal time, const PetscReal values[]);
PetscErrorCode SGNGaugeFileFlush(SGNGaugeFile file);

/* Flushes and closes, if the file was opened. */
PetscErrorCode SGNGaugeFileDestroy(SGNGaugeFile *file);

#endif

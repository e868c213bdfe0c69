/* The guard in front of every reader: local, regular files only. */
#ifndef SGN_LOCAL_FILE_H
#define SGN_LOCAL_FILE_H

#include "base/base.h"

typedef struct {
  size_t size;
  char start[8]; /* the first bytes, padded with zeros */
} SGNLocalFile;

/* Not collective. Refuses a URL, a folder, a pipe, a device, and a file that is absent or unreadable. */
PetscErrorCode SGNLocalFileProbe(const char path[], SGNLocalFile *file);

#endif

/* Unpacks a gzip file into a temporary folder, so that every reader can take it. Not collective. */
#ifndef SGN_GZIP_H
#define SGN_GZIP_H

#include "io/local_file.h"

PetscBool SGNGzipRecognise(const SGNLocalFile *file);

/* The copy keeps the file's name, less ".gz". Remove it after an error too. */
PetscErrorCode SGNGzipUnpack(const char path[], char copy[PATH_MAX]);
void SGNGzipRemove(char copy[PATH_MAX]);

#endif

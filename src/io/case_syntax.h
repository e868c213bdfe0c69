/* Between case_file.c and the parsers of its two syntaxes. Not collective. */
#ifndef SGN_CASE_SYNTAX_H
#define SGN_CASE_SYNTAX_H

#include "base/settings.h"
#include "io/text.h"

/* PETSc's database holds 512 options, the command line's among them. */
enum { SGN_CASE_NAME_SIZE = 128, SGN_CASE_MAX_OPTIONS = 400 };

typedef struct _n_SGNCaseOptions *SGNCaseOptions;

/* One file that is being read. */
typedef struct {
  const char *path;
  const SGNOption *const *tables;
  PetscInt nesting; /* of -options_file */
  SGNCaseOptions options;
} SGNCase;

/* Names have their dash. An option that is in no table counts as a plain value. */
SGNOptionKind SGNCaseKind(const SGNCase *file, const char name[]);
PetscErrorCode SGNCaseAdd(const SGNCase *file, PetscInt line, const char name[], SGNSpan value);

PetscErrorCode SGNCaseParsePlain(const SGNCase *file, const char text[]);
PetscErrorCode SGNCaseParseYAML(const SGNCase *file, const char text[]);

#endif

/* What a plain YAML scalar means under YAML 1.1, as PyYAML reads it. */
#ifndef SGN_CASE_SCALAR_H
#define SGN_CASE_SCALAR_H

#include "io/text.h"

typedef enum {
  SGN_SCALAR_TEXT, /* a word, or a number that C reads alike */
  SGN_SCALAR_NULL,
  SGN_SCALAR_TRUE,
  SGN_SCALAR_FALSE,
  SGN_SCALAR_NUMBER, /* in a form of YAML's own: 1_000, 0x10, 0b11 or 1:30 */
  SGN_SCALAR_OCTAL   /* with a leading 0 that changes its value */
} SGNScalarKind;

typedef struct {
  SGNScalarKind kind;
  PetscReal value; /* of the last two kinds */
} SGNScalar;

SGNScalar SGNScalarResolve(const char text[]);

#endif

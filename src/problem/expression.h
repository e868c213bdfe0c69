/* A formula's text as a list of operations. The grammar is Python's, with ^ for a power and C's &&, || and ?:.
 * Nothing here communicates. */
#ifndef SGN_EXPRESSION_H
#define SGN_EXPRESSION_H

#include "io/text.h"

typedef enum { SGN_X, SGN_Y, SGN_LON, SGN_LAT, SGN_T, SGN_VARIABLES } SGNVariable;

/* A function or an operator. Exactly one of the three is set. */
typedef struct {
  const char *names; /* separated by blanks */
  double (*one)(double), (*two)(double, double), (*three)(double, double, double);
  PetscBool repeats; /* takes two or more arguments, from the left */
} SGNOperation;

/* NULL if nothing has this name. An operator is named by its symbol; unary minus is "negative" and ?: is "where". */
const SGNOperation *SGNOperationFind(SGNSpan name);

/* An operation on earlier nodes, or else a variable, or else a constant. */
typedef struct {
  const SGNOperation *operation;
  PetscInt operands[3]; /* those that it does not take repeat the first */
  unsigned variables;   /* bit v is set if the value depends on variable v */
  PetscReal constant;
  PetscBool is_truth; /* the value is 0 or 1 by its form */
} SGNNode;

typedef struct {
  PetscInt count; /* the last node is the whole formula */
  SGNNode *nodes;
} SGNExpression;

/* option names the formula in errors. Free the nodes with PetscFree, after an error too. */
PetscErrorCode SGNExpressionParse(MPI_Comm comm, const char option[], const char text[], SGNExpression *expression);

static inline PetscReal SGNOperationApply(const SGNOperation *f, PetscReal a, PetscReal b, PetscReal c)
{
  return f->two ? f->two(a, b) : f->one ? f->one(a) : f->three(a, b, c);
}

#endif

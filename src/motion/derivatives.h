/* How each operation of a formula passes a rate of change on, and where it has a kink or a jump. */
#ifndef SGN_DERIVATIVES_H
#define SGN_DERIVATIVES_H

#include "problem/expression.h"

/* An operation's operands, their rates, and its value. */
typedef struct {
  double a, b, c, da, db, dc, f;
} SGNOperands;

typedef struct {
  const char *names;                     /* one of each operation's, separated by blanks */
  double (*rate)(const SGNOperands *);   /* NULL if it is constant between jumps */
  double (*branch)(const SGNOperands *); /* a number that changes at each kink or jump; NULL if there are none */
} SGNDerivative;

/* NULL if the operation has no rule. */
const SGNDerivative *SGNDerivativeOf(const SGNOperation *operation);

/* Beyond this a divisor is as good as infinite, and its rate may have overflowed, as in 1 / cosh(800). */
#define SGN_VAST 1e290

#endif

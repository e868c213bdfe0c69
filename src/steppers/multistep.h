/* The coefficients of a multistep scheme of some order r, with j = 0 the oldest level:
 *
 *   sum a_j y_j = dt sum b_j f(y_j, u_j)
 *   sum c_j u_j = sum b_j (u_j + A^-1 (U_j - G_j u_j))      in a linearly implicit scheme; otherwise G_j u_j = U_j */
#ifndef SGN_MULTISTEP_H
#define SGN_MULTISTEP_H

#include "steppers/steppers.h"

enum { SGN_MAX_ORDER = 4 };

typedef struct {
  PetscInt order;
  PetscReal a[SGN_MAX_ORDER + 1], b[SGN_MAX_ORDER + 1], c[SGN_MAX_ORDER + 1];
} SGNMultistep;

/* Coefficients of p(z + shift) from those of p(z), in place. */
void SGNPolynomialShift(PetscInt degree, PetscReal shift, PetscReal p[]);

/* lambda is NULL for an explicit scheme, or the two ends of the spectrum of A^-1 G. */
PetscErrorCode SGNMultistepDescribe(const SGNMultistep *table, const PetscReal lambda[2], PetscReal growth,
                                    SGNScheme *scheme);

#endif

/* The linearly implicit schemes of Seibold, Shirokoff and Zhou (2019). For order r and 0 < delta <= 1,
 *
 *   c(z) = (z - 1 + delta)^r     b(z) = c(z) - (z - 1)^r
 *   a(z) = the Taylor polynomial of c(z) ln z at 1, of degree r
 *
 * delta = 1 is SBDF. A smaller delta is zero-stable for a wider range of the eigenvalues lambda of A^-1 G, and has a
 * larger error. */
#ifndef SGN_SBDF_FAMILY_H
#define SGN_SBDF_FAMILY_H

#include "steppers/multistep.h"

/* Below this the error constant, which grows as delta^-r, and the stable step make a scheme useless. */
#define SGN_LEAST_DELTA 0.05

SGNMultistep SGNSBDFTable(PetscInt order, PetscReal delta);

/* The zero-stable interval of lambda. */
void SGNSBDFInterval(PetscInt order, PetscReal delta, PetscReal *lower, PetscReal *upper);

/* The largest delta whose interval has upper / lower >= ratio, or 0 if it is below the least. */
PetscReal SGNSBDFLargestDelta(PetscInt order, PetscReal ratio);

#endif

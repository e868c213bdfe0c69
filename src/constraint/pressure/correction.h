/* The pressure form's solve under -sgn_accuracy, which needs about half the transforms of a plain one.
 *
 * CG solves for the guess's error. One pass gives that equation's right side, where a plain solve takes two, and the
 * flow's kinetic energy, against which the tolerance is measured. To test its last residual r, CG has formed
 * z = Q Q^T r, so one more step, of Richardson's iteration, is free. That step multiplies each part of the error by
 * 1 - lambda, where lambda is its eigenvalue of Q^T S Q. For the waves that the grid resolves, that is about a tenth.
 */
#ifndef SGN_CORRECTION_H
#define SGN_CORRECTION_H

#include "constraint/constraint.h"
#include "constraint/pressure/Q.h"
#include "constraint/pressure/S.h"

/* Corrects the guess in the constraint's solution, with its rhs and work as work space. tolerance gets the share of p
 * that the KSP's -ksp_rtol came to. */
PetscErrorCode SGNPressureCorrect(SGNConstraint constraint, const SGNOperatorS *S, SGNOperatorQ Q, const PetscReal U[],
                                  PetscReal *tolerance);

#endif

/* A preconditioned operator T = P K, and an inner product in which it is symmetric. */
#ifndef SGN_PENCIL_H
#define SGN_PENCIL_H

#include "analysis/study.h"

typedef enum { SGN_PENCIL_OF_G, SGN_PENCIL_OF_S } SGNPencilKind;

typedef struct _n_SGNPencil {
  Mat K, inner;
  PC P;
  SGNConstraint constraint;
  const SGNStudy *study;
  SGNPencilKind kind;
  Vec K_x;
} * SGNPencil;

/* The velocity form has K = G, P = inv(A) and the inner product of A, which is G u = lambda A u. The pressure form has
 * K = S and P = Q Q^T, or the KSP's other preconditioner. That P has no inverse to hand, so the inner product is S's.
 */
PetscErrorCode SGNPencilCreate(const SGNStudy *study, SGNPencilKind kind, SGNPencil *pencil);
PetscErrorCode SGNPencilDestroy(SGNPencil *pencil);

/* Makes pc a shell that applies P. */
PetscErrorCode SGNPencilConfigurePC(SGNPencil pencil, PC pc);

/* y = T x */
PetscErrorCode SGNPencilApply(SGNPencil pencil, Vec x, Vec y);
PetscErrorCode SGNPencilDot(SGNPencil pencil, Vec x, Vec y, PetscReal *product);

#endif

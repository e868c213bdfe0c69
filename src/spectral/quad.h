/* Four reals, or two complex numbers, in one vector register. Private to this folder.
 *
 * Compilers make slow code of the loops that reverse or interleave values, which walls need. These macros say which
 * shuffles are meant, in the vector extension that GCC and Clang have for every processor. */
#ifndef SGN_QUAD_H
#define SGN_QUAD_H

#include "base/base.h"

/* It may lie anywhere in an array of reals. */
typedef PetscReal SGNQuad __attribute__((vector_size(4 * sizeof(PetscReal)), aligned(sizeof(PetscReal)), may_alias));

#define SGN_QUAD_AT(pointer) (*(SGNQuad *)(pointer))

/* Four of the values of two quads, which are numbered 0 to 7; or of one. */
#if defined(__clang__)
#define SGN_QUAD_PICK_OF_TWO(p, q, a, b, c, d) __builtin_shufflevector(p, q, a, b, c, d)
#else
typedef int64_t SGNQuadIndices __attribute__((vector_size(4 * sizeof(int64_t))));
#define SGN_QUAD_PICK_OF_TWO(p, q, a, b, c, d) __builtin_shuffle(p, q, (SGNQuadIndices){a, b, c, d})
#endif
#define SGN_QUAD_PICK(q, a, b, c, d) SGN_QUAD_PICK_OF_TWO(q, q, a, b, c, d)

#endif

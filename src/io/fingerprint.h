/* A few numbers by which a long sequence is recognised. Unlike a checksum they survive round-off: they are sums with
 * pseudo-random weights in [-1, 1], so those of two sequences differ by about the 2-norm of the difference.
 * Files hold them, so the weights must never change. */
#ifndef SGN_FINGERPRINT_H
#define SGN_FINGERPRINT_H

#include "base/base.h"

/* Every member is a sum, so the parts of a sequence add up over the ranks. All zeros is the empty sequence. */
typedef struct {
  PetscReal count, squares, sums[4];
} SGNFingerprint;

enum { SGN_FINGERPRINT_SIZE = sizeof(SGNFingerprint) / sizeof(PetscReal) };

/* The weights of the value at a place in the sequence are the four quarters of that place's SplitMix64 hash. */
static inline void SGNFingerprintAdd(SGNFingerprint *print, uint64_t place, PetscReal value)
{
  uint64_t bits = (place + 1) * 0x9e3779b97f4a7c15U;

  bits = (bits ^ (bits >> 30U)) * 0xbf58476d1ce4e5b9U;
  bits = (bits ^ (bits >> 27U)) * 0x94d049bb133111ebU;
  bits ^= bits >> 31U;
  for (int i = 0; i < 4; i++, bits >>= 16U) print->sums[i] += value * ((PetscReal)(bits & 0xffffU) / 32767.5 - 1);
  print->count++;
  print->squares += value * value;
}

/* Whether the values agree, in the root mean square, to a part of their size plus an absolute error. */
static inline PetscBool SGNFingerprintsAgree(const SGNFingerprint *a, const SGNFingerprint *b, PetscReal relative,
                                             PetscReal absolute)
{
  const PetscReal tolerance = relative * sqrt(a->squares) + absolute * sqrt(a->count);

  for (int i = 0; i < 4; i++)
    if (!(fabs(a->sums[i] - b->sums[i]) <= tolerance)) return PETSC_FALSE;
  return (PetscBool)(a->count == b->count);
}

/* What tells two runs apart besides their options and their beds. The counts are 0 if it is not known. */
typedef struct {
  SGNFingerprint zeta, vector; /* at time 0: the surface, and the evolved vector */
  PetscReal wave_file_checksum;
} SGNRunIdentity;

enum { SGN_IDENTITY_SIZE = sizeof(SGNRunIdentity) / sizeof(PetscReal) };

#endif

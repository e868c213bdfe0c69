/* Random bits that, unlike PetscRandom's, are the same on every machine. */
#ifndef SGN_RANDOM_H
#define SGN_RANDOM_H

#include <stdint.h>

/* Output number `index`, from 0, of SplitMix64 with this seed. */
static inline uint64_t SGNRandomBits(uint64_t seed, uint64_t index)
{
  uint64_t z = seed + (index + 1) * 0x9e3779b97f4a7c15U;

  z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9U;
  z = (z ^ (z >> 27)) * 0x94d049bb133111ebU;
  return z ^ (z >> 31);
}

#endif

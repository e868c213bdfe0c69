#include "base/arrays.h"

#include <sys/mman.h>

enum { PAGE = 4096, HUGE_PAGE = 1 << 21 };

/* A load waits for a recent store to the same place in another page. If all arrays start on a page, a loop that walks
 * them together never meets that. The block's address is kept just before the array. */
PetscErrorCode SGNArrayCreate(size_t count, PetscReal **array)
{
  const size_t bytes = count * sizeof **array;
  char *block = calloc(bytes + PAGE, 1);

  PetscFunctionBegin;
  PetscCheck(block, PETSC_COMM_SELF, PETSC_ERR_MEM, "Out of memory; use a smaller -sgn_n");
  char *start = block + PAGE - (uintptr_t)block % PAGE;
  memcpy(start - sizeof block, &block, sizeof block);
#ifdef MADV_HUGEPAGE
  if (bytes >= HUGE_PAGE) (void)madvise(start, bytes, MADV_HUGEPAGE);
#endif
  *array = (PetscReal *)start;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNArrayDuplicate(size_t count, const PetscReal values[], PetscReal **array)
{
  PetscFunctionBegin;
  PetscCall(SGNArrayCreate(count, array));
  PetscCall(PetscArraycpy(*array, values, count));
  PetscFunctionReturn(PETSC_SUCCESS);
}

void SGNArrayDestroy(PetscReal **array)
{
  char *block = NULL;

  if (*array) memcpy(&block, (char *)*array - sizeof block, sizeof block);
  free(block);
  *array = NULL;
}

/* A piece that stays in cache takes four arrays at a time, which the hardware can stream together. */
void SGNArrayCombine(PetscInt count, PetscInt terms, const PetscReal weights[], const PetscReal *const arrays[],
                     PetscBool add, PetscReal sum[])
{
  enum { PIECE = 2048, GROUP = 4 };

  for (PetscInt first = 0; first < count; first += PIECE)
    for (PetscInt term = 0; term < terms; term += GROUP) {
      const PetscInt end = PetscMin(first + PIECE, count);
      const PetscReal *a[GROUP];
      PetscReal c[GROUP];

      for (PetscInt j = 0; j < GROUP; j++) {
        a[j] = arrays[term + j < terms ? term + j : term];
        c[j] = term + j < terms ? weights[term + j] : 0;
      }
      const PetscBool onto = add || term ? PETSC_TRUE : PETSC_FALSE;
#pragma omp simd
      for (PetscInt i = first; i < end; i++)
        sum[i] = (onto ? sum[i] : 0) + c[0] * a[0][i] + c[1] * a[1][i] + c[2] * a[2][i] + c[3] * a[3][i];
    }
}

void SGNReverse(PetscInt count, PetscReal values[])
{
  for (PetscInt i = 0, j = count - 1; i < j; i++, j--) {
    const PetscReal kept = values[i];

    values[i] = values[j];
    values[j] = kept;
  }
}

PetscInt SGNCountUpTo(PetscInt count, const PetscReal values[], PetscReal position)
{
  PetscInt low = 0, high = count;

  while (low < high) {
    const PetscInt middle = low + (high - low) / 2;

    if (values[middle] <= position) low = middle + 1;
    else high = middle;
  }
  return low;
}

PetscErrorCode SGNRangeOf(MPI_Comm comm, PetscInt count, const PetscReal values[], PetscReal *least,
                          PetscReal *greatest)
{
  PetscReal low[SGN_LANES], high[SGN_LANES], poison[SGN_LANES] = {0}, all[3] = {-INFINITY, -INFINITY, 0};

  PetscFunctionBegin;
  for (int w = 0; w < SGN_LANES; w++) high[w] = -(low[w] = INFINITY);
  for (PetscInt i = 0; i < count; i += SGN_LANES) {
    const PetscInt lanes = PetscMin(SGN_LANES, count - i);

#pragma omp simd
    for (PetscInt w = 0; w < lanes; w++) {
      const PetscReal value = values[i + w];

      low[w] = value < low[w] ? value : low[w];
      high[w] = value > high[w] ? value : high[w];
      poison[w] += 0 * value;
    }
  }
  for (int w = 0; w < SGN_LANES; w++) {
    all[0] = PetscMax(all[0], -low[w]);
    all[1] = PetscMax(all[1], high[w]);
    if (isnan(poison[w])) all[2] = 1;
  }
  PetscCall(SGNReduce(comm, MPI_MAX, 3, all));
  *least = all[2] > 0 ? NAN : -all[0];
  *greatest = all[2] > 0 ? NAN : all[1];
  PetscFunctionReturn(PETSC_SUCCESS);
}

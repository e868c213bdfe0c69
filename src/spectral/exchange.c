/* The buffers between ranks. A buffer holds the rank's columns for every row, so the rows of another rank's slab are
 * one contiguous piece: it goes to that rank as it lies, and the rank's own piece is never copied. */
#include "base/events.h"
#include "spectral/transform.h"

static size_t PieceSize(SGNTransform t)
{
  return (size_t)t->slab * t->buffer_stride;
}

PetscReal *SGNBufferSegment(SGNTransform t, PetscInt buffer, PetscInt row, PetscInt start)
{
  if (t->ranks == 1) return t->buffer[buffer] + (size_t)row * t->buffer_stride;
  const PetscInt chunk = start / (2 * t->chunk), rank = chunk % t->ranks;
  PetscReal *pieces = rank == t->rank ? t->buffer[buffer] : t->received[buffer];

  return pieces + (size_t)rank * PieceSize(t) + (size_t)row * t->buffer_stride +
         (size_t)(chunk / t->ranks) * 2 * t->chunk;
}

void SGNBufferRead(SGNTransform t, PetscInt buffer, PetscInt first, PetscInt rows, PetscInt size, PetscInt stride,
                   PetscReal block[])
{
  for (PetscInt row = 0; row < rows; row++)
    for (PetscInt start = 0; start < size; start += 2 * t->chunk)
      memcpy(block + (size_t)row * stride + start, SGNBufferSegment(t, buffer, first + row, start),
             sizeof *block * (size_t)PetscMin(2 * t->chunk, size - start));
}

void SGNBufferWrite(SGNTransform t, PetscInt buffer, PetscInt first, PetscInt rows, PetscInt size, PetscInt stride,
                    const PetscReal block[])
{
  for (PetscInt row = 0; row < rows; row++)
    for (PetscInt start = 0; start < size; start += 2 * t->chunk) {
      const PetscInt count = PetscMin(2 * t->chunk, size - start);
      PetscReal *segment = SGNBufferSegment(t, buffer, first + row, start);

      memcpy(segment, block + (size_t)row * stride + start, sizeof *block * (size_t)count);
      if (count % 2) segment[count] = 0; /* the imaginary part of an odd row's last column */
    }
}

PetscErrorCode SGNExchange(SGNGrid grid, SGNDirection direction, const PetscBool marked[SGN_MAX_FIELDS])
{
  SGNTransform t = grid->transform;
  const size_t size = PieceSize(t);
  int requests = 0;

  PetscFunctionBegin;
  if (t->ranks == 1) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(SGNEventBegin(SGN_EVENT_EXCHANGE));
  for (int buffer = 0; buffer < SGN_MAX_FIELDS; buffer++) {
    PetscReal *from = direction == SGN_FORWARD ? t->received[buffer] : t->buffer[buffer];
    PetscReal *to = direction == SGN_FORWARD ? t->buffer[buffer] : t->received[buffer];

    for (PetscMPIInt shift = 1; shift < t->ranks && marked[buffer]; shift++) {
      const PetscMPIInt next = (t->rank + shift) % t->ranks, previous = (t->rank + t->ranks - shift) % t->ranks;

      PetscCallMPI(
          MPI_Irecv(to + previous * size, (int)size, MPIU_REAL, previous, buffer, t->comm, &t->requests[requests++]));
      PetscCallMPI(
          MPI_Isend(from + next * size, (int)size, MPIU_REAL, next, buffer, t->comm, &t->requests[requests++]));
    }
  }
  PetscCallMPI(MPI_Waitall(requests, t->requests, MPI_STATUSES_IGNORE));
  PetscCall(SGNEventEnd(SGN_EVENT_EXCHANGE));
  PetscFunctionReturn(PETSC_SUCCESS);
}

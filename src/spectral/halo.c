#include "spectral/halo.h"

/* A ghost row that this rank receives, or one of its own rows that a ghost stands for. */
typedef struct {
  PetscInt start;
  PetscMPIInt rank, tag;
  PetscBool mirrored;
} Message;

struct _n_SGNHaloMessages {
  MPI_Comm comm;
  PetscMPIInt rank;
  PetscInt sends, receives;
  Message *send, receive[2 * SGN_GHOSTS];
  PetscInt own_source[2 * SGN_GHOSTS]; /* the start of the row, for a ghost of one of this rank's own */
  MPI_Request *requests;
};

PetscInt SGNImageOf(const SGNBox *box, PetscInt axis, PetscInt index, PetscBool *mirrored)
{
  const PetscInt n = box->n[axis], period = box->wall[axis] ? 2 * n : n, place = (index % period + period) % period;

  *mirrored = (PetscBool)(place >= n);
  return *mirrored ? period - 1 - place : place;
}

/* slabs has each rank's first row and its number of rows. */
static void ListMessages(SGNHalo halo, PetscMPIInt ranks, PetscInt slabs[][2])
{
  struct _n_SGNHaloMessages *m = halo->messages;

  for (PetscMPIInt rank = 0; rank < ranks; rank++)
    for (int ghost = 0; ghost < 2 * SGN_GHOSTS && slabs[rank][1]; ghost++) {
      const PetscInt row = ghost < SGN_GHOSTS ? ghost - SGN_GHOSTS : slabs[rank][1] + ghost - SGN_GHOSTS;
      PetscBool mirrored;
      const PetscInt source = SGNImageOf(&halo->grid->box, 1, slabs[rank][0] + row, &mirrored);
      PetscMPIInt owner = 0;

      while (source >= slabs[owner][0] + slabs[owner][1]) owner++;
      const PetscInt start = (source - slabs[owner][0] + SGN_GHOSTS) * halo->next[1];
      if (rank == m->rank) {
        m->own_source[ghost] = start;
        m->receive[m->receives++] = (Message){(row + SGN_GHOSTS) * halo->next[1], owner, ghost, mirrored};
      } else if (owner == m->rank) {
        m->send[m->sends++] = (Message){start, rank, ghost, mirrored};
      }
    }
}

PetscErrorCode SGNHaloCreate(SGNGrid grid, SGNHalo *result)
{
  const PetscInt n = grid->box.n[0], pitch = n + 2 * SGN_GHOSTS, above = grid->box.dim > 1 ? SGN_GHOSTS : 0;
  const PetscInt first = above * pitch + SGN_GHOSTS, end = first + grid->rows * pitch - SGN_GHOSTS;
  struct _n_SGNHaloMessages *m;
  const PetscInt own[2] = {grid->first_row, grid->rows};
  PetscInt(*slabs)[2];
  PetscMPIInt ranks;
  SGNHalo halo;

  PetscFunctionBegin;
  PetscCall(PetscNew(&halo));
  *result = halo;
  PetscCall(PetscNew(&m));
  *halo = (struct _n_SGNHalo){
      .grid = grid,
      .size = (grid->rows + 2 * above) * pitch,
      .next = {1, pitch},
      .points = {first, n, pitch, end},
      .faces = {{first - 1, n + 1, pitch, end}, {grid->rows ? first - pitch : first, n, pitch, end}},
      .messages = m};
  PetscCallMPI(MPI_Comm_dup(grid->comm, &m->comm));
  PetscCallMPI(MPI_Comm_rank(m->comm, &m->rank));
  PetscCallMPI(MPI_Comm_size(m->comm, &ranks));
  PetscCall(PetscMalloc2((size_t)2 * SGN_GHOSTS * ranks, &m->send, (size_t)2 * SGN_GHOSTS * (ranks + 1), &m->requests));
  PetscCall(PetscMalloc1(ranks, &slabs));
  PetscCallMPI(MPI_Allgather(own, 2, MPIU_INT, slabs, 2, MPIU_INT, m->comm));
  if (grid->box.dim > 1) ListMessages(halo, ranks, slabs);
  PetscCall(PetscFree(slabs));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNHaloDestroy(SGNHalo *halo)
{
  PetscFunctionBegin;
  if (!*halo) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCallMPI(MPI_Comm_free(&(*halo)->messages->comm));
  PetscCall(PetscFree2((*halo)->messages->send, (*halo)->messages->requests));
  PetscCall(PetscFree((*halo)->messages));
  PetscCall(PetscFree(*halo));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static void FillAlongX(SGNHalo halo, PetscBool odd, PetscReal field[])
{
  const SGNRows rows = halo->points;

  for (int ghost = 0; ghost < 2 * SGN_GHOSTS; ghost++) {
    const PetscInt place = ghost < SGN_GHOSTS ? ghost - SGN_GHOSTS : rows.count + ghost - SGN_GHOSTS;
    PetscBool mirrored;
    const PetscInt source = SGNImageOf(&halo->grid->box, 0, place, &mirrored);
    const PetscReal sign = odd && mirrored ? -1 : 1;

    for (PetscInt row = rows.first; row < rows.end; row += rows.pitch) field[row + place] = sign * field[row + source];
  }
}

PetscErrorCode SGNHaloFill(SGNHalo halo, SGNParity parity, PetscReal field[])
{
  const struct _n_SGNHaloMessages *m = halo->messages;
  const int pitch = (int)halo->next[1];
  int requests = 0;

  PetscFunctionBegin;
  FillAlongX(halo, (PetscBool)(parity & SGN_ODD_X), field);
  for (const Message *r = m->receive; r < m->receive + m->receives; r++) {
    if (r->rank == m->rank) PetscCall(PetscArraycpy(field + r->start, field + m->own_source[r->tag], pitch));
    else
      PetscCallMPI(MPI_Irecv(field + r->start, pitch, MPIU_REAL, r->rank, r->tag, m->comm, &m->requests[requests++]));
  }
  for (const Message *s = m->send; s < m->send + m->sends; s++)
    PetscCallMPI(MPI_Isend(field + s->start, pitch, MPIU_REAL, s->rank, s->tag, m->comm, &m->requests[requests++]));
  if (requests) PetscCallMPI(MPI_Waitall(requests, m->requests, MPI_STATUSES_IGNORE));
  for (const Message *r = m->receive; r < m->receive + m->receives && parity & SGN_ODD_Y; r++)
    for (int i = 0; i < pitch && r->mirrored; i++) field[r->start + i] *= -1;
  PetscFunctionReturn(PETSC_SUCCESS);
}

void SGNHaloPad(SGNHalo halo, const PetscReal plain[], PetscReal field[])
{
  SGN_FOR_ROWS (i, halo->points) field[i] = plain[SGN_PLAIN(i)];
}

void SGNHaloStrip(SGNHalo halo, const PetscReal field[], PetscReal plain[])
{
  SGN_FOR_ROWS (i, halo->points) plain[SGN_PLAIN(i)] = field[i];
}

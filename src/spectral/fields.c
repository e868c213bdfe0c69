/* Whole fields: their Vecs, their transforms, and their way to and from rank 0. */
#include "base/vectors.h"
#include "spectral/transform.h"

PetscErrorCode SGNGridCreateField(SGNGrid grid, PetscInt components, Vec *field)
{
  return VecCreateMPI(grid->comm, components * grid->points, PETSC_DETERMINE, field);
}

PetscErrorCode SGNGridCreateFastField(SGNGrid grid, Vec *field)
{
  return SGNVecCreate(grid->comm, grid->points, PETSC_DETERMINE, field);
}

PetscErrorCode SGNGridCreateModes(SGNGrid grid, PetscInt components, Vec *modes)
{
  return SGNVecCreate(grid->comm, components * grid->modes, PETSC_DETERMINE, modes);
}

static void Load(const void *field, const SGNBlock *block)
{
  memcpy(block->out[0], (const PetscReal *)field + block->first, sizeof(PetscReal) * (size_t)block->count);
}

static void Store(const void *field, const SGNBlock *block)
{
  memcpy(*(PetscReal *const *)field + block->first, block->in[0], sizeof(PetscReal) * (size_t)block->count);
}

PetscErrorCode SGNGridForward(SGNGrid grid, SGNParity parity, const PetscReal field[], PetscReal modes[])
{
  SGNPipeline pipeline = {0};

  SGNPipelineWrite(&pipeline, 0, parity, SGN_VALUE, 1, modes);
  return SGNPipelineRun(grid, &pipeline, Load, field);
}

static PetscErrorCode Evaluate(SGNGrid grid, SGNParity parity, PetscInt derivative, const PetscReal modes[],
                               PetscReal field[])
{
  SGNPipeline pipeline = {0};

  SGNPipelineRead(&pipeline, 0, parity, derivative, 1, modes);
  return SGNPipelineRun(grid, &pipeline, Store, &field);
}

PetscErrorCode SGNGridInverse(SGNGrid grid, SGNParity parity, const PetscReal modes[], PetscReal field[])
{
  return Evaluate(grid, parity, SGN_VALUE, modes, field);
}

PetscErrorCode SGNGridForwardVector(SGNGrid grid, const PetscReal vector[], PetscReal modes[])
{
  PetscFunctionBegin;
  for (PetscInt c = 0; c < grid->box.dim; c++)
    PetscCall(SGNGridForward(grid, SGNOdd(c), vector + (size_t)c * grid->points, modes + (size_t)c * grid->modes));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNGridInverseVector(SGNGrid grid, const PetscReal modes[], PetscReal vector[])
{
  PetscFunctionBegin;
  for (PetscInt c = 0; c < grid->box.dim; c++)
    PetscCall(SGNGridInverse(grid, SGNOdd(c), modes + (size_t)c * grid->modes, vector + (size_t)c * grid->points));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNGridDerivative(SGNGrid grid, SGNParity parity, PetscInt axis, const PetscReal field[],
                                 PetscReal derivative[])
{
  PetscFunctionBegin;
  PetscCall(SGNGridForward(grid, parity, field, grid->transform->work));
  PetscCall(Evaluate(grid, parity, axis, grid->transform->work, derivative));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Rank 0 sends or receives each slab in turn. */
static PetscErrorCode Move(SGNGrid grid, const PetscReal from[], PetscReal to[], PetscBool gather)
{
  SGNTransform t = grid->transform;
  const int tag = SGN_MAX_FIELDS;

  PetscFunctionBegin;
  if (!grid->rows) PetscFunctionReturn(PETSC_SUCCESS);
  if (grid->first_row) {
    if (gather) PetscCallMPI(MPI_Send(from, (int)grid->points, MPIU_REAL, 0, tag, t->comm));
    else PetscCallMPI(MPI_Recv(to, (int)grid->points, MPIU_REAL, 0, tag, t->comm, MPI_STATUS_IGNORE));
    PetscFunctionReturn(PETSC_SUCCESS);
  }
  PetscCall(PetscArraycpy(to, from, grid->points));
  for (PetscInt row = t->slab; row < t->y.n; row += t->slab) {
    const int count = (int)(PetscMin(t->slab, t->y.n - row) * t->x.n), rank = (int)(row / t->slab);
    const size_t start = (size_t)row * t->x.n;

    if (gather) PetscCallMPI(MPI_Recv(to + start, count, MPIU_REAL, rank, tag, t->comm, MPI_STATUS_IGNORE));
    else PetscCallMPI(MPI_Send(from + start, count, MPIU_REAL, rank, tag, t->comm));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNGridGather(SGNGrid grid, const PetscReal field[], PetscReal whole[])
{
  return Move(grid, field, whole, PETSC_TRUE);
}

PetscErrorCode SGNGridScatter(SGNGrid grid, const PetscReal whole[], PetscReal field[])
{
  return Move(grid, whole, field, PETSC_FALSE);
}

static void Position(const SGNBox *box, PetscInt global_point, PetscReal position[2])
{
  position[0] = SGNBoxCoordinate(box, 0, global_point % box->n[0]);
  position[1] = SGNBoxCoordinate(box, 1, global_point / box->n[0]);
}

void SGNGridPosition(SGNGrid grid, PetscInt point, PetscReal position[2])
{
  Position(&grid->box, grid->first_row * grid->box.n[0] + point, position);
}

PetscErrorCode SGNGridLocateLeast(SGNGrid grid, const PetscReal field[], PetscReal *least, char place[SGN_PLACE_SIZE])
{
  struct {
    double value;
    int point;
  } best = {INFINITY, 0};
  PetscReal position[2];

  PetscFunctionBegin;
  for (PetscInt i = 0; i < grid->points; i++) {
    const PetscReal value = isfinite(field[i]) ? field[i] : -INFINITY;

    if (value >= best.value) continue;
    best.value = value;
    best.point = (int)(grid->first_row * grid->box.n[0] + i);
  }
  PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, &best, 1, MPI_DOUBLE_INT, MPI_MINLOC, grid->comm));
  *least = isfinite(best.value) ? best.value : NAN;
  Position(&grid->box, best.point, position);
  SGNBoxNamePlace(&grid->box, position, place);
  PetscFunctionReturn(PETSC_SUCCESS);
}

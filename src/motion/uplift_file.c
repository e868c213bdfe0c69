/* -sgn_uplift_file. Rank 0 reads one time after another, and brings it to the box. */
#include "io/dtopo.h"
#include "io/netcdf_open.h"
#include "motion/frames.h"
#include "problem/gridded.h"

/* A motion that lasts less than this many times sqrt(h / g), in the deepest water, is as good as sudden. */
static const PetscReal BRIEF = 0.25;

typedef struct {
  const char *path;
  SGNGriddedFile netcdf;
  SGNDtopo dtopo;
  SGNGridded gridded;
  PetscInt count;
  PetscReal *times; /* the file's, after a copy of its first, for the bed at rest */
  PetscReal *window, *whole;
} Reader;

static PetscErrorCode FindTimes(Reader *reader)
{
  const SGNGriddedFile *file = &reader->netcdf;
  const PetscReal *times = file->is_open ? file->times : reader->dtopo.times;

  PetscFunctionBegin;
  reader->count = file->is_open ? file->records : reader->dtopo.count;
  SGNRequire(times || reader->count == 1, PETSC_COMM_SELF,
             "'%.300s' has several records but no times; add a variable time", reader->path);
  SGNRequire(!file->time_unit.kind || file->time_unit.kind == SGN_UNIT_TIME, PETSC_COMM_SELF,
             "'%.300s' has its times in %s; give them in seconds", reader->path, file->time_unit.name);
  PetscCall(PetscCalloc1(reader->count + 1, &reader->times));
  for (PetscInt k = 0; k < reader->count && times; k++) {
    reader->times[k + 1] = times[k] * (file->is_open ? file->time_unit.scale : 1);
    SGNRequire(isfinite(reader->times[k + 1]) && (!k || times[k] > times[k - 1]), PETSC_COMM_SELF,
               "the times of '%.300s' do not ascend, at %g; sort them, and remove repeated or missing ones",
               reader->path, times[k]);
  }
  reader->times[0] = reader->times[1];
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Open(Reader *reader, SGNPart part)
{
  const SGNBox *box = &part->scene->frame->box;
  SGNLocalFile file;

  PetscFunctionBegin;
  PetscCall(SGNLocalFileProbe(reader->path, &file));
  const PetscBool netcdf = SGNNetCDFRecognise(&file);
  SGNLattice *lattice = netcdf ? &reader->netcdf.lattice : &reader->dtopo.lattice;
  PetscCall(netcdf ? SGNGriddedFileOpen(reader->path, "uplift dz dZ dtopo deformation displacement z", &reader->netcdf)
                   : SGNDtopoRead(reader->path, &reader->dtopo));
  PetscCall(FindTimes(reader));
  PetscCall(SGNGriddedPlace(part->scene->frame, reader->path, lattice, &reader->gridded));
  PetscCall(PetscMalloc2((size_t)reader->gridded.count[0] * reader->gridded.count[1], &reader->window,
                         (size_t)box->n[0] * box->n[1], &reader->whole));
  SGNPartChecksum(part, (size_t)reader->count, reader->times + 1);
  for (int a = 0; a < 2; a++) SGNPartChecksum(part, (size_t)lattice->n[a], lattice->axis[a]);
  (void)snprintf(part->text, sizeof part->text,
                 "%.300s: %s%.64s, %" PetscInt_FMT " x %" PetscInt_FMT " points in %s, at %" PetscInt_FMT " time%s",
                 reader->path, netcdf ? "NetCDF variable " : "GeoClaw dtopo", reader->netcdf.main.name, lattice->n[0],
                 lattice->n[1], lattice->coordinates == SGN_IN_DEGREES ? "degrees" : "metres", reader->count,
                 reader->count > 1 ? "s" : "");
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ReadFrame(Reader *reader, SGNPart part, PetscInt k)
{
  const SGNGridded *gridded = &reader->gridded;
  const SGNGriddedFile *file = &reader->netcdf;

  PetscFunctionBegin;
  if (file->is_open)
    PetscCall(
        SGNGriddedFileRead(file, file->main.name, SGN_UNIT_LENGTH, k, gridded->start, gridded->count, reader->window));
  else SGNDtopoWindow(&reader->dtopo, k, gridded->start, gridded->count, reader->window);
  SGNPartChecksum(part, (size_t)gridded->count[0] * gridded->count[1], reader->window);
  PetscCall(SGNGriddedInterpolate(gridded, "the uplift", -1, reader->window, reader->whole));
  if (k == reader->count - 1) PetscCall(SGNGriddedWarnOfStep(gridded, "the uplift", reader->whole));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A bed that is displaced when the run starts, and moves on from there, lies under still water as a formula's does.
 * Any other gets to the file's first field suddenly. */
static PetscErrorCode ChooseStart(const Reader *reader, SGNPart part, PetscBool *brief)
{
  const SGNScene *scene = part->scene;
  const size_t points = (size_t)scene->grid->points;
  PetscReal span[2] = {0, 0}; /* how long before the last time the first change begins, and when the last one ends */

  PetscFunctionBegin;
  for (PetscInt k = 2; k <= reader->count; k++) {
    if (!memcmp(SGNFramesField(part, k), SGNFramesField(part, k - 1), points * sizeof(PetscReal))) continue;
    span[0] = fmax(span[0], reader->times[reader->count] - reader->times[k - 1]);
    span[1] = reader->times[k] - reader->times[0];
  }
  PetscCall(SGNReduce(scene->grid->comm, MPI_MAX, 2, span));
  const PetscReal duration = span[0] + span[1] - (reader->times[reader->count] - reader->times[0]);
  *brief = (PetscBool)(duration < BRIEF * sqrt(scene->deepest / scene->gravity));
  if (!*brief && reader->times[0] <= scene->start)
    PetscCall(PetscArraycpy(SGNFramesField(part, 0), SGNFramesField(part, 1), points));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Load(Reader *reader, SGNPart part)
{
  SGNGrid grid = part->scene->grid;
  PetscBool brief = PETSC_FALSE;
  PetscReal size;

  PetscFunctionBegin;
  SGNCallOnRoot(grid->comm, Open(reader, part));
  PetscCallMPI(MPI_Bcast(&reader->count, 1, MPIU_INT, 0, grid->comm));
  if (!reader->times) PetscCall(PetscMalloc1(reader->count + 1, &reader->times));
  PetscCallMPI(MPI_Bcast(reader->times, (int)reader->count + 1, MPIU_REAL, 0, grid->comm));
  PetscCall(SGNFramesCreate(part, reader->path, reader->count + 1, reader->times));
  for (PetscInt k = 0; k < reader->count; k++) {
    SGNCallOnRoot(grid->comm, ReadFrame(reader, part, k));
    PetscCall(SGNGridScatter(grid, reader->whole, SGNFramesField(part, k + 1)));
  }
  PetscCall(ChooseStart(reader, part, &brief));
  PetscCall(SGNFramesFinish(part, brief, &size));
  if (size <= SGNFrameNothing(part->scene->frame)) SGNCallOnRoot(grid->comm, SGNGriddedReportNothing(&reader->gridded));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNPartFromFile(SGNPart part, const char path[])
{
  Reader reader = {.path = path};

  PetscFunctionBegin;
  const PetscErrorCode code = Load(&reader, part);
  PetscCall(PetscFree2(reader.window, reader.whole));
  PetscCall(PetscFree(reader.times));
  PetscCall(SGNGriddedDestroy(&reader.gridded));
  PetscCall(SGNGriddedFileClose(&reader.netcdf));
  PetscCall(SGNDtopoDestroy(&reader.dtopo));
  PetscFunctionReturn(code);
}

/* -sgn_fault_file. Each rectangle slips at a steady rate from its start over its rise time, so their sum is linear in
 * time between those moments. The surface follows through Kajiura's filter, because a fault's uplift may be rough. */
#include "io/fault_table.h"
#include "io/text.h"
#include "motion/frames.h"
#include "motion/okada.h"

/* A rupture with more starts and ends than this keeps only so many, since each takes a field. */
enum { MOST_MOMENTS = 64 };

static const PetscReal RADIANS = PETSC_PI / 180;

/* The point that a table places, as shares of the length and of the width from the first end of the upper edge; and
 * the point whose depth it gives, as a share of the width. */
static const char *const names[] = {"top", "centroid", "bottom", "corner", "sift", NULL};
static const struct {
  PetscReal along, down, depth;
  const char *words;
} references[] = {{0.5, 0, 0, "the middle of its upper edge"},
                  {0.5, 0.5, 0.5, "its centroid"},
                  {0.5, 1, 1, "the middle of its lower edge"},
                  {0, 0, 0, "the first end of its upper edge"},
                  {0.5, 1, 0, "the middle of its lower edge and the depth of its upper one"}};

typedef struct {
  SGNRectangle rectangle;
  PetscReal origin[2], heading[2]; /* of Okada's frame, and its x axis, in the box */
  PetscReal start, end;
} Placed;

typedef struct {
  const char *path;
  PetscInt reference;
  PetscBool has_reference;
  SGNFaultTable table;
  PetscInt count;
  Placed *faults;
  PetscReal *times, *field;
} Loader;

/* Brings the positions into the box, and turns the strikes from true north to its y axis. */
static PetscErrorCode Project(const SGNFrame *frame, SGNFaultTable *table)
{
  const PetscInt n = table->count;
  PetscReal *x, *y;

  PetscFunctionBegin;
  PetscCall(PetscMalloc2(2 * n, &x, 2 * n, &y));
  for (PetscInt k = 0; k < 2 * n; k++) {
    x[k] = table->faults[k / 2][SGN_FAULT_X];
    y[k] = table->faults[k / 2][SGN_FAULT_Y] + (k % 2 ? 1e-4 : 0);
  }
  const PetscErrorCode code = SGNFrameFromDegrees(frame, 2 * n, x, y);
  for (PetscInt k = 0; k < 2 * n && !code; k += 2) {
    PetscReal *fault = table->faults[k / 2];

    fault[SGN_FAULT_X] = x[k];
    fault[SGN_FAULT_Y] = y[k];
    fault[SGN_FAULT_STRIKE] += atan2(x[k + 1] - x[k], y[k + 1] - y[k]) / RADIANS;
  }
  PetscCall(PetscFree2(x, y));
  PetscFunctionReturn(code);
}

static PetscErrorCode Place(Loader *loader, PetscInt k)
{
  const PetscReal *f = loader->table.faults[k], length = f[SGN_FAULT_LENGTH], width = f[SGN_FAULT_WIDTH];
  const PetscReal s = sin(RADIANS * f[SGN_FAULT_DIP]), c = cos(RADIANS * f[SGN_FAULT_DIP]);
  const PetscReal east = sin(RADIANS * f[SGN_FAULT_STRIKE]), north = cos(RADIANS * f[SGN_FAULT_STRIKE]);
  const PetscReal rake = RADIANS * f[SGN_FAULT_RAKE], slip = f[SGN_FAULT_SLIP];
  const PetscReal share =
      loader->table.depth_share >= 0 ? loader->table.depth_share : references[loader->reference].depth;
  const PetscReal top = f[SGN_FAULT_DEPTH] - share * width * s;
  const PetscReal back = references[loader->reference].along * length,
                  right = (1 - references[loader->reference].down) * width * c;

  PetscFunctionBegin;
  SGNRequireAt(isfinite(f[SGN_FAULT_X] + f[SGN_FAULT_Y] + east), loader->path, loader->table.lines[k], "%s",
               "the fault is too far from the box to be put on its map; check its longitude and latitude");
  /* A table's rounding may lift the edge a little. */
  SGNRequireAt(top > -0.01 * width, loader->path, loader->table.lines[k],
               "the upper edge is %.4g m above the ground; check the depth, which is positive down, and "
               "-sgn_fault_reference",
               -top);
  loader->faults[k] =
      (Placed){{length, width, fmax(top, 1e-7 * width) + width * s, s, c, slip * cos(rake), slip * sin(rake),
                f[SGN_FAULT_OPENING]},
               {f[SGN_FAULT_X] - back * east + right * north, f[SGN_FAULT_Y] - back * north - right * east},
               {east, north},
               f[SGN_FAULT_START],
               f[SGN_FAULT_START] + f[SGN_FAULT_RISE]};
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Read(Loader *loader, SGNPart part)
{
  const SGNFrame *frame = part->scene->frame;
  SGNFaultTable *table = &loader->table;
  PetscReal potency = 0;

  PetscFunctionBegin;
  PetscCall(SGNFaultTableRead(loader->path, &frame->box, SGNFrameIsOnGlobe(frame), table));
  if (!loader->has_reference && table->depth_share > 0) loader->reference = table->depth_share < 1 ? 1 : 2;
  SGNPartChecksum(part, (size_t)table->count * SGN_FAULT_COLUMNS, table->faults[0]);
  SGNPartChecksum(part, 3, (PetscReal[]){(PetscReal)loader->reference, table->depth_share, table->degrees});
  if (table->degrees) PetscCall(Project(frame, table));
  loader->count = table->count;
  PetscCall(PetscMalloc1(loader->count, &loader->faults));
  for (PetscInt k = 0; k < loader->count; k++) {
    PetscCall(Place(loader, k));
    potency +=
        fabs(table->faults[k][SGN_FAULT_SLIP]) * table->faults[k][SGN_FAULT_LENGTH] * table->faults[k][SGN_FAULT_WIDTH];
  }
  (void)snprintf(part->text, sizeof part->text,
                 "%.300s: %" PetscInt_FMT
                 " rectangle%s; Mw %.2f at a rigidity of 40 GPa\neach is placed in %s, by %s%s%s",
                 loader->path, loader->count, loader->count > 1 ? "s" : "", (log10(4e10 * potency) - 9.1) / 1.5,
                 table->degrees ? "degrees" : "metres", references[loader->reference].words,
                 *table->unused ? "\nunused columns: " : "", table->unused);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Of ascending moments, keeps those that are a gap after the last one kept, or have a gap after them. */
static PetscInt Thin(PetscInt count, PetscReal moments[], PetscReal gap)
{
  PetscInt kept = 1;

  for (PetscInt k = 1; k < count; k++)
    if (k == count - 1 || moments[k] - moments[kept - 1] >= gap || moments[k + 1] - moments[k] >= gap)
      moments[kept++] = moments[k];
  return kept;
}

/* The frames' times. A moment at which a rectangle slips suddenly is there twice. */
static PetscErrorCode ChooseTimes(Loader *loader, SGNPart part, PetscInt *frames)
{
  PetscInt count = 2 * loader->count;
  PetscReal *moments, gap = 0;

  PetscFunctionBegin;
  PetscCall(PetscMalloc1(count, &moments));
  for (PetscInt k = 0; k < count; k++) moments[k] = k % 2 ? loader->faults[k / 2].end : loader->faults[k / 2].start;
  PetscCall(PetscSortRemoveDupsReal(&count, moments));
  while (count > MOST_MOMENTS) {
    gap = gap > 0 ? 1.2 * gap : 1e-9 * (moments[count - 1] - moments[0]);
    count = Thin(count, moments, gap);
  }
  const size_t used = strlen(part->text);
  if (gap > 0)
    (void)snprintf(part->text + used, sizeof part->text - used, "\nstarts and ends closer than %.2g s are merged",
                   2 * gap);
  PetscCall(PetscMalloc1(2 * count, &loader->times));
  *frames = 0;
  for (PetscInt m = 0; m < count; m++) {
    int sudden = 0;

    for (const Placed *f = loader->faults; f < loader->faults + loader->count; f++)
      sudden |= f->start == moments[m] && f->end == f->start;
    for (int copy = 0; copy <= sudden; copy++) loader->times[(*frames)++] = moments[m];
  }
  PetscCall(PetscFree(moments));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static void AddFault(const Loader *loader, const Placed *f, PetscInt frames, SGNPart part)
{
  SGNGrid grid = part->scene->grid;
  const PetscReal *times = loader->times;

  for (PetscInt i = 0; i < grid->points; i++) {
    PetscReal at[2];

    SGNGridPosition(grid, i, at);
    const PetscReal x = at[0] - f->origin[0], y = at[1] - f->origin[1];
    loader->field[i] =
        SGNOkadaUplift(&f->rectangle, x * f->heading[0] + y * f->heading[1], y * f->heading[0] - x * f->heading[1]);
  }
  for (PetscInt k = 1; k < frames; k++) {
    const int before_jump = k + 1 < frames && times[k + 1] == times[k];
    const PetscReal share = f->end > f->start ? PetscMin((times[k] - f->start) / (f->end - f->start), 1)
                                              : times[k] > f->start || (times[k] == f->start && !before_jump);
    PetscReal *field = SGNFramesField(part, k);

    for (PetscInt i = 0; i < grid->points && share > 0; i++) field[i] += share * loader->field[i];
  }
}

static PetscErrorCode Load(Loader *loader, SGNPart part)
{
  const SGNScene *scene = part->scene;
  MPI_Comm comm = scene->grid->comm;
  char box[SGN_FRAME_TEXT_SIZE] = "";
  PetscReal size, slip = 0;
  PetscInt frames = 0;

  PetscFunctionBegin;
  PetscCall(
      SGNSettingsChoice(scene->settings, "-sgn_fault_reference", names, &loader->reference, &loader->has_reference));
  SGNCallOnRoot(comm, Read(loader, part));
  PetscCallMPI(MPI_Bcast(&loader->count, 1, MPIU_INT, 0, comm));
  if (!loader->faults) PetscCall(PetscMalloc1(loader->count, &loader->faults));
  PetscCallMPI(MPI_Bcast(loader->faults, (int)(loader->count * sizeof(Placed)), MPI_BYTE, 0, comm));
  PetscCall(ChooseTimes(loader, part, &frames));
  PetscCall(SGNFramesCreate(part, loader->path, frames, loader->times));
  PetscCall(PetscMalloc1(scene->grid->points, &loader->field));
  for (const Placed *f = loader->faults; f < loader->faults + loader->count; f++) {
    AddFault(loader, f, frames, part);
    slip = fmax(slip, hypot(f->rectangle.strike_slip, f->rectangle.dip_slip) + fabs(f->rectangle.opening));
  }
  PetscCall(SGNFramesFinish(part, PETSC_TRUE, &size));
  if (size > 1e-3 * slip) PetscFunctionReturn(PETSC_SUCCESS);
  SGNCallOnRoot(comm, SGNFrameDescribe(scene->frame, box));
  PetscCall(SGNWarn(
      comm, "the faults of %.300s move the bed by only %.2g in the box, which has %s; check their positions and units",
      loader->path, size, box));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNPartFromFaults(SGNPart part, const char path[])
{
  Loader loader = {.path = path};

  PetscFunctionBegin;
  const PetscErrorCode code = Load(&loader, part);
  PetscCall(SGNFaultTableDestroy(&loader.table));
  PetscCall(PetscFree(loader.faults));
  PetscCall(PetscFree(loader.times));
  PetscCall(PetscFree(loader.field));
  PetscFunctionReturn(code);
}

#include "output/gauges.h"

#include "coast/coast.h"

enum { MOST_GAUGES = 10000, MOST_LINES = 100 };

const SGNOption SGNGaugeOptions[] = {
    {"-sgn_gauge_x", SGN_OPTION_VALUE, "x,...", NULL,
     "positions of gauges, on or off the grid; over a bed on the globe, metres or longitudes"},
    {"-sgn_gauge_y", SGN_OPTION_VALUE, "y,...", NULL, "their y or latitudes in 2D; one value serves all"},
    {"-sgn_gauge_line", SGN_OPTION_VALUE, "x0[,y0],x1[,y1],n,...", NULL,
     "n evenly spaced gauges from one point to another; more lines may follow"},
    {"-sgn_gauge_file", SGN_OPTION_INPUT, "FILE", NULL, "a table of gauges: name, and x and y or lon and lat"},
    {"-sgn_gauge_velocity", SGN_OPTION_FLAG, "", NULL, "record u and v at the gauges too"},
    {NULL, SGN_OPTION_VALUE, NULL, NULL, NULL}};

/* Brings the gauges from `first` on, which have the same kind of coordinates, into the box. */
static PetscErrorCode Place(const SGNSample *sample, const char source[], PetscInt first, SGNGauges *gauges)
{
  const PetscInt count = gauges->count - first;
  SGNGauge *given = gauges->given + first;
  PetscReal *x = gauges->x + first, *y = gauges->y + first;
  char box[SGN_FRAME_TEXT_SIZE], label[SGN_GAUGE_LABEL_SIZE];

  PetscFunctionBegin;
  if (!count) PetscFunctionReturn(PETSC_SUCCESS);
  for (PetscInt i = 0; i < count; i++) {
    x[i] = given[i].position[0];
    y[i] = given[i].position[1];
  }
  PetscBool degrees = given->coordinates == SGN_IN_DEGREES ? PETSC_TRUE : PETSC_FALSE;
  SGNRequire(!degrees || SGNFrameIsOnGlobe(sample->frame), sample->grid->comm,
             "%s is in degrees, but the box has no place on the globe; give x and y, or a -sgn_depth_file in degrees "
             "or with a coordinate system",
             source);
  if (degrees) SGNCallShared(sample->grid->comm, SGNFrameFromDegrees(sample->frame, count, x, y));
  else if (given->coordinates == SGN_COORDINATES_UNSTATED)
    PetscCall(SGNFrameGuessDegrees(sample->grid->comm, sample->frame, "gauge", count, x, y, &degrees));
  if (degrees) gauges->degrees = PETSC_TRUE;
  for (PetscInt i = 0; i < count; i++) {
    given[i].coordinates = degrees ? SGN_IN_DEGREES : SGN_IN_METRES;
    if (SGNFrameContains(sample->frame, x[i], y[i])) continue;
    SGNGaugesLabel(gauges, sample->grid->box.dim, first + i, label);
    PetscCall(SGNFrameDescribe(sample->frame, box));
    SETERRQ(sample->grid->comm, PETSC_ERR_USER_INPUT,
            "%s: the gauge at %.*s is outside the box, which has %s; move the gauge", source,
            (int)strlen(strrchr(label, '(')) - 2, strrchr(label, '(') + 1, box);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* One value along an axis serves every gauge. These come first, so the arrays x and y are free. */
static PetscErrorCode ReadPoints(const SGNSample *sample, SGNGauges *gauges)
{
  PetscInt counts[2];

  PetscFunctionBegin;
  PetscCall(SGNSettingsReals(sample->settings, "-sgn_gauge_x", SGN_ANY, MOST_GAUGES, gauges->x, &counts[0]));
  PetscCall(SGNSettingsReals(sample->settings, "-sgn_gauge_y", SGN_ANY, MOST_GAUGES, gauges->y, &counts[1]));
  gauges->count = PetscMax(counts[0], counts[1]);
  SGNRequire(sample->grid->box.dim == 2 || !counts[1], sample->grid->comm,
             "-sgn_gauge_y has no meaning in 1D; leave it out");
  for (PetscInt axis = 0; axis < 2 && axis < sample->grid->box.dim; axis++)
    SGNRequire(counts[axis] == gauges->count || counts[axis] == 1, sample->grid->comm,
               "-sgn_gauge_x has %" PetscInt_FMT " values and -sgn_gauge_y %" PetscInt_FMT
               "; in 2D give both for each gauge, or one that serves all",
               counts[0], counts[1]);
  for (PetscInt i = 0; i < gauges->count; i++)
    gauges->given[i] =
        (SGNGauge){{gauges->x[counts[0] > 1 ? i : 0], gauges->y[counts[1] > 1 ? i : 0]}, SGN_COORDINATES_UNSTATED, ""};
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode AddLines(const SGNSample *sample, SGNGauges *gauges)
{
  const PetscInt dim = sample->grid->box.dim == 2 ? 2 : 1, size = 2 * dim + 1;
  PetscReal numbers[5 * MOST_LINES];
  PetscInt count;

  PetscFunctionBegin;
  PetscCall(SGNSettingsReals(sample->settings, "-sgn_gauge_line", SGN_ANY, size * MOST_LINES, numbers, &count));
  SGNRequire(count % size == 0, sample->grid->comm,
             "-sgn_gauge_line has %" PetscInt_FMT " values; give %s for each line", count,
             dim == 2 ? "x0,y0,x1,y1,n" : "x0,x1,n");
  for (const PetscReal *line = numbers; line < numbers + count; line += size) {
    const PetscInt first = gauges->count;
    const PetscReal n = line[size - 1];

    SGNRequire(n >= 2 && n == floor(n) && n <= (PetscReal)(MOST_GAUGES - first), sample->grid->comm,
               "-sgn_gauge_line asks for %g gauges; end each line with a whole number from 2, and keep to %d in all", n,
               MOST_GAUGES);
    for (PetscInt i = 0; i < (PetscInt)n; i++) {
      SGNGauge *gauge = &gauges->given[gauges->count++];

      gauge->coordinates = SGN_COORDINATES_UNSTATED;
      for (PetscInt a = 0; a < dim; a++)
        gauge->position[a] = (line[a] * (n - 1 - (PetscReal)i) + line[dim + a] * (PetscReal)i) / (n - 1);
    }
    PetscCall(Place(sample, "-sgn_gauge_line", first, gauges));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode AddFile(const SGNSample *sample, SGNGauges *gauges)
{
  const PetscInt first = gauges->count;
  PetscInt count = 0;
  const char *path;

  PetscFunctionBegin;
  PetscCall(SGNSettingsText(sample->settings, "-sgn_gauge_file", &path));
  if (!path) PetscFunctionReturn(PETSC_SUCCESS);
  SGNCallOnRoot(sample->grid->comm,
                SGNGaugeListRead(path, sample->grid->box.dim, MOST_GAUGES - first, gauges->given + first, &count));
  PetscCallMPI(MPI_Bcast(&count, 1, MPIU_INT, 0, sample->grid->comm));
  PetscCallMPI(MPI_Bcast(gauges->given + first, (int)(count * sizeof *gauges->given), MPI_BYTE, 0, sample->grid->comm));
  gauges->count += count;
  PetscCall(Place(sample, path, first, gauges));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The index along an axis of the grid point that is nearest to a position in the box. */
static PetscInt Nearest(const SGNBox *box, PetscInt axis, PetscReal position)
{
  const PetscInt index = (PetscInt)round((position - SGNBoxCoordinate(box, axis, 0)) / SGNBoxSpacing(box, axis));

  return box->wall[axis] ? PetscClipInterval(index, 0, box->n[axis] - 1) : index % box->n[axis];
}

/* Water stands where -sgn_min_depth has replaced land, so a gauge there would record a plausible series. */
static PetscErrorCode WarnOfLand(const SGNSample *sample, SGNGauges *gauges)
{
  SGNGrid grid = sample->grid;
  PetscReal *on_shelf = gauges->values;
  char label[SGN_GAUGE_LABEL_SIZE], others[64] = "";
  PetscInt found = 0;

  PetscFunctionBegin;
  for (PetscInt i = 0; i < gauges->count; i++) {
    const PetscInt row = Nearest(&grid->box, 1, gauges->y[i]) - grid->first_row;

    on_shelf[i] = row >= 0 && row < grid->rows
                      ? sample->bed->absorber[row * grid->box.n[0] + Nearest(&grid->box, 0, gauges->x[i])]
                      : 0;
  }
  PetscCall(SGNReduce(sample->grid->comm, MPI_MAX, gauges->count, on_shelf));
  for (PetscInt i = 0; i < gauges->count; i++)
    if (on_shelf[i] > 0 && !found++) SGNGaugesLabel(gauges, grid->box.dim, i, label);
  if (found > 1) (void)snprintf(others, sizeof others, ", as do %" PetscInt_FMT " more", found - 1);
  if (found)
    PetscCall(SGNWarn(sample->grid->comm,
                      "the gauge %s stands on land or in water shallower than -sgn_min_depth%s; that is now an "
                      "absorbing shelf, whose waves are not real, so move the gauge to deeper water",
                      strchr(label, '('), others));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNGaugesCreate(const SGNSample *sample, PetscBool recorded, SGNGauges *gauges)
{
  PetscBool velocity = PETSC_FALSE;

  PetscFunctionBegin;
  PetscCall(PetscCalloc3(MOST_GAUGES, &gauges->given, MOST_GAUGES, &gauges->x, MOST_GAUGES, &gauges->y));
  PetscCall(ReadPoints(sample, gauges));
  if (!recorded) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(Place(sample, sample->grid->box.dim == 2 ? "-sgn_gauge_x and -sgn_gauge_y" : "-sgn_gauge_x", 0, gauges));
  PetscCall(AddLines(sample, gauges));
  PetscCall(AddFile(sample, gauges));
  if (!gauges->count) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(SGNSettingsFlag(sample->settings, "-sgn_gauge_velocity", &velocity));
  gauges->columns = gauges->count * (velocity ? 1 + sample->grid->box.dim : 1);
  PetscCall(PetscMalloc1(gauges->columns, &gauges->values));
  if (sample->bed->absorber) PetscCall(WarnOfLand(sample, gauges));
  if (sample->breaking) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(SGNProbeCreate(sample->grid, gauges->count, gauges->x, gauges->y, &gauges->probes[0]));
  for (PetscInt a = 0; velocity && a < 2 && a < sample->grid->box.dim; a++)
    PetscCall(
        SGNProbeCreateForValues(sample->grid, SGNOdd(a), gauges->count, gauges->x, gauges->y, &gauges->probes[1 + a]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNGaugesDestroy(SGNGauges *gauges)
{
  PetscFunctionBegin;
  for (int k = 0; k < 3; k++) PetscCall(SGNProbeDestroy(&gauges->probes[k]));
  PetscCall(PetscFree3(gauges->given, gauges->x, gauges->y));
  PetscCall(PetscFree(gauges->values));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNGaugesMeasure(const SGNSample *sample, SGNGauges *gauges)
{
  const PetscReal *modes;
  Vec state;

  PetscFunctionBegin;
  if (sample->breaking) {
    PetscCall(SGNStepControlUpdateModel(sample->control));
    for (PetscInt k = 0; k * gauges->count < gauges->columns; k++)
      PetscCall(SGNCoastInterpolate(sample->model, k, gauges->count, gauges->x, gauges->y,
                                    gauges->values + k * gauges->count));
    PetscFunctionReturn(PETSC_SUCCESS);
  }
  PetscCall(TSGetSolution(sample->control->ts, &state));
  PetscCall(VecGetArrayRead(state, &modes)); /* those of zeta come first */
  PetscCall(SGNProbeEvaluate(gauges->probes[0], modes, gauges->values));
  PetscCall(VecRestoreArrayRead(state, &modes));
  for (int k = 1; k < 3 && gauges->probes[k]; k++) {
    PetscCall(SGNSampleGetField(sample, k == 1 ? SGN_FIELD_U : SGN_FIELD_V));
    PetscCall(SGNProbeEvaluateValues(gauges->probes[k], sample->values, gauges->values + k * gauges->count));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

void SGNGaugesLabel(const SGNGauges *gauges, PetscInt dim, PetscInt column, char label[SGN_GAUGE_LABEL_SIZE])
{
  static const char *const quantities[] = {"zeta", "u", "v"};
  const SGNGauge *gauge = &gauges->given[column % gauges->count];
  const int degrees = gauge->coordinates == SGN_IN_DEGREES;
  char y[32] = "";

  if (dim == 2) (void)snprintf(y, sizeof y, " %s=%.15g", degrees ? "lat" : "y", gauge->position[1]);
  (void)snprintf(label, SGN_GAUGE_LABEL_SIZE, "%s(%s%s%s=%.15g%s)", quantities[column / gauges->count], gauge->name,
                 *gauge->name ? " " : "", degrees ? "lon" : "x", gauge->position[0], y);
}

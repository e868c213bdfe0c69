/* -sgn_gauge_*: the surface at fixed points, by spectral interpolation. */
#include "io/output_path.h"
#include "run/session.h"

enum { MOST_GAUGES = 10000 };

static const char *const position_options[] = {"-sgn_gauge_x", "-sgn_gauge_y"};

static PetscBool IsInside(const SGNBox *box, PetscInt axis, PetscReal position)
{
  const PetscReal offset = (position - box->origin[axis]) / box->length[axis], round_off = 1e-9;

  return (PetscBool)(axis >= box->dim || (offset >= -round_off && offset <= 1 + round_off));
}

/* One value along an axis serves every gauge. */
static PetscErrorCode ReadPositions(SGN sgn, PetscReal *given[2], PetscInt *count)
{
  PetscInt counts[2];

  PetscFunctionBegin;
  for (int axis = 0; axis < 2; axis++)
    PetscCall(
        SGNSettingsReals(sgn->settings, position_options[axis], SGN_ANY, MOST_GAUGES, given[axis], &counts[axis]));
  *count = PetscMax(counts[0], counts[1]);
  if (!*count) PetscFunctionReturn(PETSC_SUCCESS);
  SGNRequire(sgn->box.dim == 2 || !counts[1], sgn->comm, "-sgn_gauge_y has no meaning in 1D; leave it out");
  for (PetscInt axis = 0; axis < 2 && axis < sgn->box.dim; axis++) {
    SGNRequire(counts[axis] == *count || counts[axis] == 1, sgn->comm,
               "-sgn_gauge_x has %" PetscInt_FMT " values and -sgn_gauge_y %" PetscInt_FMT
               "; in 2D give both for each gauge, or one that serves all",
               counts[0], counts[1]);
    for (PetscInt i = counts[axis]; i < *count; i++) given[axis][i] = given[axis][0];
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Over a bed in degrees, a gauge is in degrees if as such it lies in the box. The same numbers in metres would all
 * fall in a patch a few metres wide. */
static PetscErrorCode Place(SGN sgn, PetscInt count, PetscReal *const given[2], PetscReal *placed[2],
                            PetscBool *degrees)
{
  const SGNBox *box = &sgn->box;
  const PetscBool geographic = SGNBedFileIsGeographic(sgn->bed_file);
  PetscInt inside = 0, outsider = 0;

  PetscFunctionBegin;
  for (PetscInt i = 0; geographic && i < count; i++) {
    PetscReal position[2] = {given[0][i], given[1][i]};

    SGNBedFileToMetres(sgn->bed_file, position);
    for (int axis = 0; axis < 2; axis++) placed[axis][i] = position[axis];
    if (fabs(given[0][i]) <= 360 && IsInside(box, 0, position[0]) && IsInside(box, 1, position[1])) inside++;
    else outsider = i;
  }
  SGNRequire(!inside || inside == count, sgn->comm,
             "the gauge at longitude %g, latitude %g is outside the box; move it, or give every gauge in metres",
             given[0][outsider], given[1][outsider]);
  *degrees = (PetscBool)(inside > 0);
  for (PetscInt i = 0; !*degrees && i < count; i++) {
    for (PetscInt axis = 0; axis < 2; axis++) {
      placed[axis][i] = given[axis][i];
      SGNRequire(IsInside(box, axis, given[axis][i]), sgn->comm,
                 "%s: %g is outside the box, which reaches from %g to %g%s; move the gauge", position_options[axis],
                 given[axis][i], box->origin[axis], box->origin[axis] + box->length[axis],
                 geographic ? " m, and so is the gauge in degrees" : "");
    }
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNGaugeOutputSetUp(SGNSession *session)
{
  SGNGaugeOutput *output = &session->gauges;
  SGN sgn = session->sgn;
  PetscReal *given[2], *placed[2];

  PetscFunctionBegin;
  PetscCall(
      PetscCalloc4(MOST_GAUGES, &given[0], MOST_GAUGES, &given[1], MOST_GAUGES, &placed[0], MOST_GAUGES, &placed[1]));
  PetscCall(ReadPositions(sgn, given, &output->count));
  SGNRequire(output->count || !output->path, sgn->comm, "-sgn_gauge_output needs gauges; place them with %s",
             sgn->box.dim == 2 ? "-sgn_gauge_x and -sgn_gauge_y" : "-sgn_gauge_x");
  if (output->path) {
    PetscCall(Place(sgn, output->count, given, placed, &output->degrees));
    const SGNGaugeColumns columns = {output->count, given[0], sgn->box.dim == 2 ? given[1] : NULL, output->degrees};
    PetscCall(SGNProbeCreate(sgn->grid, output->count, placed[0], placed[1], &output->probe));
    PetscCall(PetscMalloc1(output->count, &output->values));
    SGNCallOnRoot(sgn->comm, SGNGaugeFileCreate(output->path, &columns, &output->file));
  }
  PetscCall(PetscFree4(given[0], given[1], placed[0], placed[1]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNGaugeOutputInspect(SGNSession *session)
{
  SGNGaugeOutput *output = &session->gauges;
  SGNGaugePrints prints = {0};

  PetscFunctionBegin;
  if (!output->path) PetscFunctionReturn(PETSC_SUCCESS);
  SGNCallOnRoot(session->sgn->comm, SGNOutputHasContent(output->path)
                                        ? SGNGaugeFileInspect(output->file, SGNTimeEnd(session->time),
                                                              output->print.count, &output->found, &prints)
                                        : PETSC_SUCCESS);
  PetscCall(SGNContinuityCheckRecords(session, output->path, &output->schedule, &output->found));
  PetscCall(SGNIdentityCheckGauges(session, &prints));
  output->print = prints.all;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNGaugeOutputStart(SGNSession *session)
{
  SGNGaugeOutput *output = &session->gauges;

  PetscFunctionBegin;
  if (!output->path) PetscFunctionReturn(PETSC_SUCCESS);
  output->schedule.last = output->found.kept ? output->found.last_time : -1;
  if (!output->found.kept) PetscCall(SGNGaugeOutputWrite(session));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNGaugeOutputWrite(SGNSession *session)
{
  SGNGaugeOutput *output = &session->gauges;
  const PetscReal *modes;

  PetscFunctionBegin;
  if (!output->path || SGNTimeReached(output->schedule.last, session->time)) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(SGNGetSurfaceModes(session->sgn, &modes));
  PetscCall(SGNProbeEvaluate(output->probe, modes, output->values));
  /* Measuring may cost a solve, so it is left for a state that is known to be lost. */
  if (!isfinite(output->values[0])) PetscCall(SGNSessionMeasure(session));
  if (output->file) SGNGaugeFileAppend(output->file, session->time, output->values);
  for (PetscInt i = 0; output->file && i < output->count; i++)
    SGNFingerprintAdd(&output->print, (uint64_t)output->print.count, output->values[i]);
  output->schedule.last = session->time;
  SGNSchedulePass(&output->schedule, session->time);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNGaugeOutputFlush(SGNSession *session)
{
  PetscFunctionBegin;
  if (session->gauges.path) SGNCallOnRoot(session->sgn->comm, SGNGaugeFileFlush(session->gauges.file));
  PetscFunctionReturn(PETSC_SUCCESS);
}

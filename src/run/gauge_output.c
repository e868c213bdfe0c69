/* -sgn_gauge_output: the records of the gauges. */
#include "io/output_path.h"
#include "run/session.h"

static PetscErrorCode CreateOnRoot(SGNGaugeOutput *output, PetscInt dim)
{
  char(*labels)[SGN_GAUGE_LABEL_SIZE];

  PetscFunctionBegin;
  PetscCall(PetscMalloc1(output->points.columns, &labels));
  for (PetscInt i = 0; i < output->points.columns; i++) SGNGaugesLabel(&output->points, dim, i, labels[i]);
  PetscCall(SGNGaugeFileCreate(output->path, output->points.columns, labels, &output->file));
  PetscCall(PetscFree(labels));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNGaugeOutputSetUp(SGNSession *session)
{
  SGNGaugeOutput *output = &session->gauges;
  SGN sgn = session->sgn;

  PetscFunctionBegin;
  PetscCall(SGNGaugesCreate(sgn, (PetscBool)(output->path != NULL), &output->points));
  if (!output->path) PetscFunctionReturn(PETSC_SUCCESS);
  SGNRequire(output->points.count, sgn->comm,
             "-sgn_gauge_output needs gauges; place them with %s, -sgn_gauge_line or -sgn_gauge_file",
             sgn->box.dim == 2 ? "-sgn_gauge_x and -sgn_gauge_y" : "-sgn_gauge_x");
  SGNCallOnRoot(sgn->comm, CreateOnRoot(output, sgn->box.dim));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNGaugeOutputInspect(SGNSession *session)
{
  SGNGaugeOutput *output = &session->gauges;
  SGNGaugePrints prints = {0};

  PetscFunctionBegin;
  if (!output->path) PetscFunctionReturn(PETSC_SUCCESS);
  SGNCallOnRoot(session->sgn->comm,
                SGNOutputHasContent(output->path)
                    ? SGNGaugeFileInspect(output->file, SGNTimeEnd(session->time), output->print.count,
                                          output->points.count, &output->found, &prints)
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
  const PetscReal *values = output->points.values;

  PetscFunctionBegin;
  if (!output->path || SGNTimeReached(output->schedule.last, session->time)) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(SGNGaugesMeasure(session->sgn, &output->points, session->sample.field));
  /* Measuring may cost a solve, so it is left for a state that is known to be lost. */
  if (!isfinite(values[0])) PetscCall(SGNSessionMeasure(session));
  if (output->file) SGNGaugeFileAppend(output->file, session->time, values);
  for (PetscInt i = 0; output->file && i < output->points.columns; i++)
    SGNFingerprintAdd(&output->print, (uint64_t)output->print.count, values[i]);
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

/* -sgn_gauge_output: the records of the gauges. */
#include "driver/run/state.h"
#include "io/output_path.h"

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

PetscErrorCode SGNGaugeOutputSetUp(SGNRunState *run)
{
  SGNGaugeOutput *output = &run->gauges;
  SGN sgn = run->sgn;

  PetscFunctionBegin;
  PetscCall(SGNGaugesCreate(&run->sample, (PetscBool)(output->path != NULL), &output->points));
  if (!output->path) PetscFunctionReturn(PETSC_SUCCESS);
  SGNRequire(output->points.count, sgn->comm,
             "-sgn_gauge_output needs gauges; place them with %s, -sgn_gauge_line or -sgn_gauge_file",
             sgn->box.dim == 2 ? "-sgn_gauge_x and -sgn_gauge_y" : "-sgn_gauge_x");
  SGNCallOnRoot(sgn->comm, CreateOnRoot(output, sgn->box.dim));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNGaugeOutputInspect(SGNRunState *run)
{
  SGNGaugeOutput *output = &run->gauges;
  SGNGaugePrints prints = {0};

  PetscFunctionBegin;
  if (!output->path) PetscFunctionReturn(PETSC_SUCCESS);
  SGNCallOnRoot(run->sgn->comm, SGNOutputHasContent(output->path)
                                    ? SGNGaugeFileInspect(output->file, SGNTimeEnd(run->time), output->print.count,
                                                          output->points.count, &output->found, &prints)
                                    : PETSC_SUCCESS);
  PetscCall(SGNRestartCheckRecords(run, output->path, &output->schedule, &output->found));
  PetscCall(SGNIdentityCheckGauges(run, &prints));
  output->print = prints.all;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNGaugeOutputStart(SGNRunState *run)
{
  SGNGaugeOutput *output = &run->gauges;

  PetscFunctionBegin;
  if (!output->path) PetscFunctionReturn(PETSC_SUCCESS);
  output->schedule.last = output->found.kept ? output->found.last_time : -1;
  if (!output->found.kept) PetscCall(SGNGaugeOutputWrite(run));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNGaugeOutputWrite(SGNRunState *run)
{
  SGNGaugeOutput *output = &run->gauges;
  const PetscReal *values = output->points.values;

  PetscFunctionBegin;
  if (!output->path || SGNTimeReached(output->schedule.last, run->time)) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(SGNGaugesMeasure(&run->sample, &output->points));
  /* Measuring may cost a solve, so it is left for a state that is known to be lost. */
  if (!isfinite(values[0])) PetscCall(SGNRunStateMeasure(run));
  if (output->file) SGNGaugeFileAppend(output->file, run->time, values);
  for (PetscInt i = 0; output->file && i < output->points.columns; i++)
    SGNFingerprintAdd(&output->print, (uint64_t)output->print.count, values[i]);
  output->schedule.last = run->time;
  SGNSchedulePass(&output->schedule, run->time);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNGaugeOutputFlush(SGNRunState *run)
{
  PetscFunctionBegin;
  if (run->gauges.path) SGNCallOnRoot(run->sgn->comm, SGNGaugeFileFlush(run->gauges.file));
  PetscFunctionReturn(PETSC_SUCCESS);
}

#include "driver/run/state.h"

PetscErrorCode SGNRunStateCreate(SGN sgn)
{
  PetscFunctionBegin;
  PetscCall(PetscNew(&sgn->run));
  *sgn->run = (SGNRunState){.sgn = sgn,
                            .final_time = PETSC_MAX_REAL,
                            .initial.time = NAN,
                            .fields.schedule = SGN_NO_SCHEDULE,
                            .gauges.schedule = SGN_NO_SCHEDULE};
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* After a failure, its own errors must not hide that failure's message. */
PetscErrorCode SGNRunStateRelease(SGNRunState *run)
{
  SGNFailure ignored;

  PetscFunctionBegin;
  PetscCall(PetscPushErrorHandler(SGNFailureHandler, &ignored));
  (void)SGNGaugeFileDestroy(&run->gauges.file);
  (void)SGNFieldFileAbandon(&run->fields.file);
  PetscCall(PetscPopErrorHandler());
  PetscCall(SGNJsonDestroy(&run->summary));
  PetscCall(SGNOutputLockRelease(&run->checkpoint_lock.partial));
  PetscCall(SGNOutputLockRelease(&run->checkpoint_lock.whole));
  PetscCall(SGNOutputLockRelease(&run->gauges.lock));
  PetscCall(SGNOutputLockRelease(&run->fields.lock));
  PetscCall(SGNGaugesDestroy(&run->gauges.points));
  for (int i = 0; run->quantities[i]; i++) PetscCall(PetscFree(run->fields.first[i]));
  run->fields.path = run->gauges.path = run->checkpoint_path = run->restart_path = NULL;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNRunStateDestroy(SGNRunState **run)
{
  PetscFunctionBegin;
  if (!*run) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(SGNMapsDestroy(&(*run)->maps));
  PetscCall(PetscFree2((*run)->sample.values, (*run)->whole));
  PetscCall(PetscFree(*run));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNRunStateSetUp(SGNRunState *run)
{
  SGN sgn = run->sgn;
  SGNSample *sample = &run->sample;
  const PetscInt points = sgn->grid->points, all = sgn->box.n[0] * sgn->box.n[1];

  PetscFunctionBegin;
  *sample = SGNSampleOf(sgn);
  PetscCall(PetscMalloc2(points + 1, &sample->values, SGNIsRoot(sgn->comm) ? all : 0, &run->whole));
  PetscCall(SGNQuantitiesList(sample, run->quantities));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNRunStateMeasure(SGNRunState *run)
{
  SGNTotals totals = {.time = run->time};

  PetscFunctionBegin;
  if (run->sample.totals.time == run->time) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(SGNGetInvariants(run->sgn, &totals.mass, totals.momentum, &totals.energy));
  run->sample.totals = totals;
  if (isnan(run->initial.time)) run->initial = totals;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNRunStateReadField(SGNRunState *run, const char name[], PetscInt64 record)
{
  SGN sgn = run->sgn;
  const size_t count = (size_t)sgn->box.n[0] * sgn->box.n[1];

  PetscFunctionBegin;
  SGNCallOnRoot(sgn->comm, SGNFieldFileRead(run->fields.path, &sgn->box, name, record, count, run->whole));
  PetscCall(SGNGridScatter(sgn->grid, run->whole, run->sample.values));
  PetscFunctionReturn(PETSC_SUCCESS);
}

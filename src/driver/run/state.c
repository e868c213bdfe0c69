#include "driver/run/state.h"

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

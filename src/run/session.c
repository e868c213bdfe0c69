#include "run/session.h"

PetscErrorCode SGNSessionSetUp(SGNSession *session)
{
  SGN sgn = session->sgn;
  SGNSample *sample = &session->sample;
  const PetscInt points = sgn->grid->points, all = sgn->box.n[0] * sgn->box.n[1];

  PetscFunctionBegin;
  *sample = (SGNSample){.sgn = sgn, .totals.time = NAN};
  PetscCall(PetscMalloc2(points + 1, &sample->values, SGNIsRoot(sgn->comm) ? all : 0, &session->whole));
  PetscCall(VecCreateMPIWithArray(sgn->comm, 1, points, all, sample->values, &sample->field));
  PetscCall(SGNQuantitiesList(sgn, session->quantities));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNSessionMeasure(SGNSession *session)
{
  SGNTotals totals = {.time = session->time};

  PetscFunctionBegin;
  if (session->sample.totals.time == session->time) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(SGNGetInvariants(session->sgn, &totals.mass, totals.momentum, &totals.energy));
  session->sample.totals = totals;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNSessionReadField(SGNSession *session, const char name[], PetscInt64 record)
{
  SGN sgn = session->sgn;
  const size_t count = (size_t)sgn->box.n[0] * sgn->box.n[1];

  PetscFunctionBegin;
  SGNCallOnRoot(sgn->comm, SGNFieldFileRead(session->fields.path, &sgn->box, name, record, count, session->whole));
  PetscCall(SGNGridScatter(sgn->grid, session->whole, session->sample.values));
  PetscFunctionReturn(PETSC_SUCCESS);
}

#include "run/session.h"

PetscErrorCode SGNSessionMeasure(SGNSession *session)
{
  SGNTotals totals = {.time = session->time};

  PetscFunctionBegin;
  if (session->present.time == session->time) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(SGNGetInvariants(session->sgn, &totals.mass, totals.momentum, &totals.energy));
  session->present = totals;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNSessionGetField(SGNSession *session, Vec *field)
{
  PetscFunctionBegin;
  if (!session->field) PetscCall(SGNCreateField(session->sgn, &session->field));
  *field = session->field;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode AllocateWhole(SGNSession *session, PetscBool *distributed)
{
  const SGNBox *box = &session->sgn->box;
  PetscMPIInt size;

  PetscFunctionBegin;
  PetscCallMPI(MPI_Comm_size(session->sgn->comm, &size));
  *distributed = (PetscBool)(size > 1);
  if (*distributed && !session->whole && SGNIsRoot(session->sgn->comm))
    PetscCall(PetscMalloc1(box->n[0] * box->n[1], &session->whole));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNSessionGather(SGNSession *session, const PetscReal field[], const PetscReal **whole)
{
  PetscBool distributed;

  PetscFunctionBegin;
  PetscCall(AllocateWhole(session, &distributed));
  if (distributed) PetscCall(SGNGridGather(session->sgn->grid, field, session->whole));
  *whole = distributed ? session->whole : field;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNSessionGetWhole(SGNSession *session, PetscReal field[], PetscReal **whole)
{
  PetscBool distributed;

  PetscFunctionBegin;
  PetscCall(AllocateWhole(session, &distributed));
  *whole = distributed ? session->whole : field;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNSessionScatter(SGNSession *session, PetscReal field[])
{
  PetscBool distributed;

  PetscFunctionBegin;
  PetscCall(AllocateWhole(session, &distributed));
  if (distributed) PetscCall(SGNGridScatter(session->sgn->grid, session->whole, field));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNSessionReadField(SGNSession *session, const char name[], PetscInt64 record, PetscReal field[])
{
  const SGNBox *box = &session->sgn->box;
  PetscReal *whole = NULL;

  PetscFunctionBegin;
  PetscCall(SGNSessionGetWhole(session, field, &whole));
  SGNCallOnRoot(session->sgn->comm,
                SGNFieldFileRead(session->fields.path, box, name, record, (size_t)box->n[0] * box->n[1], whole));
  PetscCall(SGNSessionScatter(session, field));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A checkpoint keeps the named fields of a source term. */
#include "driver/run/state.h"
#include "harness.h"

#include <unistd.h>

enum { POINTS = 16 };

typedef struct {
  PetscReal values[POINTS];
  SGNNamedField fields[2];
} Memory;

static PetscErrorCode Create(SGNModel model, void **self)
{
  Memory *memory;

  PetscCall(PetscNew(&memory));
  memory->fields[0] = (SGNNamedField){"memory", memory->values};
  for (int i = 0; i < POINTS; i++) memory->values[i] = -1;
  *self = memory;
  return PETSC_SUCCESS;
}

static PetscErrorCode Destroy(void *self)
{
  return PetscFree(self);
}

static void Add(void *self, const SGNSourceBlock *block)
{
}

static const SGNNamedField *State(void *self)
{
  return ((Memory *)self)->fields;
}

static const SGNSourceType remembering = {.create = Create, .destroy = Destroy, .add = Add, .state = State};

static PetscErrorCode SetUp(SGN *sgn)
{
  PetscFunctionBegin;
  PetscCall(SGNCreate(PETSC_COMM_SELF, sgn));
  PetscCall(SGNSetGrid(*sgn, 1, (PetscInt[]){POINTS}, (PetscReal[]){10}, NULL, NULL));
  PetscCall(SGNSetOption(*sgn, "-sgn_depth", "1"));
  PetscCall(SGNSetUp(*sgn));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Saves value i at point i, or no such field; a restart must then find i, or 0. */
static PetscErrorCode RoundTrip(PetscBool kept)
{
  char path[64];
  SGN sgn;

  PetscFunctionBegin;
  (void)snprintf(path, sizeof path, "state-%ld", (long)getpid());
  PetscCall(SetUp(&sgn));
  if (kept) PetscCall(SGNSourcesAppend(sgn->model, &remembering));
  for (int i = 0; kept && i < POINTS; i++) ((Memory *)sgn->model->sources->self)->values[i] = i;
  PetscCall(SGNSave(sgn, path));
  PetscCall(SGNDestroy(&sgn));

  PetscCall(SetUp(&sgn));
  PetscCall(SGNSourcesAppend(sgn->model, &remembering));
  PetscCall(SGNCheckpointRestore(sgn->run, path));
  for (int i = 0; i < POINTS; i++)
    ExpectBelow(fabs(((Memory *)sgn->model->sources->self)->values[i] - (kept ? i : 0)), 0);
  (void)remove(path);
  PetscCall(SGNDestroy(&sgn));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode StateComesBack(void)
{
  return RoundTrip(PETSC_TRUE);
}

static PetscErrorCode AbsentStateIsZero(void)
{
  return RoundTrip(PETSC_FALSE);
}

TEST_MAIN(TEST(StateComesBack), TEST(AbsentStateIsZero))

#include "base/events.h"

PetscLogEvent SGNEvents[SGN_EVENT_COUNT];
static PetscBool registered;

static PetscErrorCode Forget(void)
{
  registered = PETSC_FALSE;
  return PETSC_SUCCESS;
}

PetscErrorCode SGNEventsRegister(void)
{
  static const char *const names[SGN_EVENT_COUNT] = {"SGNApplyG", "SGNSolveA",    "SGNApplyS", "SGNApplyQQt",
                                                     "SGNRate",   "SGNWarmStart", "SGNFFT",    "SGNExchange"};
  PetscClassId id;

  PetscFunctionBegin;
  if (registered) PetscFunctionReturn(PETSC_SUCCESS);
  registered = PETSC_TRUE;
  PetscCall(PetscClassIdRegister("SGN", &id));
  for (int i = 0; i < SGN_EVENT_COUNT; i++) PetscCall(PetscLogEventRegister(names[i], id, &SGNEvents[i]));
  PetscCall(PetscRegisterFinalize(Forget));
  PetscFunctionReturn(PETSC_SUCCESS);
}

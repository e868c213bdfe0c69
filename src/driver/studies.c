/* SGNSolve and SGNSpectrum: sets a problem up, and hands its parts to src/analysis. */
#include "analysis/study.h"
#include "driver/handle.h"

static PetscErrorCode Begin(SGN sgn)
{
  PetscFunctionBegin;
  PetscCall(SGNOptionsCheckUnread(&sgn->options, PETSC_FALSE));
  PetscCall(SGNViewHeader(sgn));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Poll(SGN sgn)
{
  PetscFunctionBegin;
  if (sgn->progress) PetscCall(SGNPoll(sgn, (SGNProgress){.done = -1}, NULL));
  PetscCheck(!sgn->stopped_by[0], sgn->comm, PETSC_ERR_NOT_CONVERGED, "stopped by %s", sgn->stopped_by);
  PetscFunctionReturn(PETSC_SUCCESS);
}

typedef struct {
  SGNCommand command;
  PetscErrorCode (*work)(SGNStudy *study);
  PetscBool *passed; /* or NULL */
} Request;

static PetscErrorCode Study(SGN sgn, const void *argument)
{
  const Request *request = argument;
  const char *path;

  PetscFunctionBegin;
  PetscCall(SGNSetUpStudy(sgn));
  SGNStudy study = {.comm = sgn->comm,
                    .settings = sgn->settings,
                    .frame = &sgn->frame,
                    .grid = sgn->grid,
                    .constraint = sgn->constraint,
                    .rhs = &sgn->given[SGN_GIVEN_RHS],
                    .quiet = sgn->quiet,
                    .problem = sgn,
                    .begin = Begin,
                    .poll = Poll};
  PetscCall(SGNCoefficientsCompute(sgn->water, sgn->constraint->rule, &study.coefficients));
  PetscCall(SGNSettingsText(sgn->settings, "-sgn_summary", &path));
  PetscErrorCode code = SGNJsonOpen(sgn->comm, path, SGNCommandNames[request->command], &study.summary);
  if (!code) code = request->work(&study);
  PetscCall(SGNJsonDestroy(&study.summary));
  PetscCall(code);
  if (request->command == SGN_COMMAND_SPECTRUM) PetscCall(SGNOptionsWarnUnreadBySLEPc(&sgn->options));
  if (request->passed) *request->passed = study.passed;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNSolve(SGN sgn)
{
  return SGNPerform(sgn, SGN_COMMAND_SOLVE, Study, &(Request){SGN_COMMAND_SOLVE, SGNSolveStudy, NULL});
}

PetscErrorCode SGNSpectrum(SGN sgn, PetscBool *passed)
{
  return SGNPerform(sgn, SGN_COMMAND_SPECTRUM, Study, &(Request){SGN_COMMAND_SPECTRUM, SGNSpectrumStudy, passed});
}

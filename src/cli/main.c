/* The program sgn: a thin client of the library. */
#include "analysis/studies.h"
#include "cli/arguments.h"
#include "cli/launch.h"
#include "cli/option_checks.h"
#include "driver/run/progress.h"
#include "driver/run/run.h"

#include <unistd.h>

static PetscErrorCode Work(const SGNArguments *arguments, const SGNRunContext *context, PetscBool *passed)
{
  SGN sgn;

  PetscCall(SGNArgumentsLoad(arguments));
  PetscCall(SGNCreate(PETSC_COMM_WORLD, &sgn));
  if (arguments->command == SGN_COMMAND_RUN) PetscCall(SGNRun(sgn, context));
  if (arguments->command == SGN_COMMAND_SOLVE) PetscCall(SGNSolveStudy(sgn, SGNCheckUnreadOptions));
  if (arguments->command == SGN_COMMAND_SPECTRUM) {
    PetscCall(SGNSpectrumStudy(sgn, SGNCheckUnreadOptions, passed));
    PetscCall(SGNWarnUnreadBySLEPc());
  }
  PetscCall(SGNDestroy(&sgn));
  return PetscFinalize();
}

int main(int argc, char **argv)
{
  /* A launcher gives each rank a terminal, wherever the output really goes. */
  const SGNRunContext context = {SGNCheckUnreadOptions, SGNWallTime(),
                                 (PetscBool)(isatty(STDOUT_FILENO) && SGNLaunchRank() < 0)};
  const SGNArguments arguments = SGNArgumentsRead(argc, argv);
  SGNFailure failure = {PETSC_SUCCESS, ""};
  PetscBool passed = PETSC_TRUE;

  if (arguments.help || arguments.version) {
    if (SGNLaunchRank() > 0) return SGN_EXIT_DONE;
    if (arguments.help) SGNPrintHelp(arguments.command);
    else (void)puts("sgn " SGN_VERSION);
    return SGN_EXIT_DONE;
  }
  MPI_Comm comm = SGNLaunchBegin();
  (void)PetscPushErrorHandler(SGNFailureHandler, &failure);
  failure.code = Work(&arguments, &context, &passed);
  if (failure.code != PETSC_ERR_USER_INPUT && SGNLaunchStatusOf(failure.code) == SGN_EXIT_BAD_INPUT)
    SGNFailureNameOptions(&failure);
  const SGNExitStatus status = SGNLaunchEnd(comm, &failure);
  return (int)(status == SGN_EXIT_DONE && !passed ? SGN_EXIT_CHECK_FAILED : status);
}

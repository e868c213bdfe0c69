/* The program sgn: a client of the public API. */
#include "base/clock.h"
#include "cli/arguments.h"
#include "cli/launch.h"
#include "cli/progress.h"
#include "cli/record.h"

#include <unistd.h>

static PetscErrorCode Work(const SGNArguments *arguments, double started, PetscBool *passed)
{
  SGN sgn;

  if (SGNRecordIsAsked(arguments)) return SGNRecordPrint(arguments);
  PetscCall(SGNArgumentsStartPetsc(arguments));
  PetscCall(SGNCreate(PETSC_COMM_WORLD, &sgn));
  PetscCall(SGNAddSetUpTime(sgn, SGNWallTime() - started));
  PetscCall(SGNArgumentsGive(arguments, sgn));
  /* A launcher gives each rank a terminal, wherever the output really goes. */
  SGNProgressLine line = {.speaks = SGNIsRoot(PETSC_COMM_WORLD),
                          .terminal = (PetscBool)(isatty(STDOUT_FILENO) && SGNLaunchRank() < 0)};
  if (SGN_IN_STEPPING & 1U << arguments->command) PetscCall(SGNSetProgressHandler(sgn, SGNShowProgress, &line));
  if (arguments->command == SGN_COMMAND_RUN) PetscCall(SGNRun(sgn));
  if (arguments->command == SGN_COMMAND_CONVERGE) PetscCall(SGNConverge(sgn, passed));
  if (arguments->command == SGN_COMMAND_SOLVE) PetscCall(SGNSolve(sgn));
  if (arguments->command == SGN_COMMAND_SPECTRUM) PetscCall(SGNSpectrum(sgn, passed));
  PetscCall(SGNDestroy(&sgn));
  return PetscFinalize();
}

int main(int argc, char **argv)
{
  const double started = SGNWallTime();
  const SGNArguments arguments = SGNArgumentsRead(argc, argv);
  SGNFailure failure = {PETSC_SUCCESS, ""};
  PetscBool passed = PETSC_TRUE;

  if (arguments.help || arguments.version) {
    if (SGNLaunchRank() > 0) return SGN_EXIT_DONE;
    if (arguments.help && SGNRecordIsAsked(&arguments)) SGNRecordPrintHelp();
    else if (arguments.help) SGNPrintHelp(arguments.command);
    else (void)puts("sgn " SGN_VERSION);
    return SGN_EXIT_DONE;
  }
  MPI_Comm comm = SGNLaunchBegin();
  (void)PetscPushErrorHandler(SGNFailureHandler, &failure);
  failure.code = Work(&arguments, started, &passed);
  if (failure.code) SGNFailureExplain(&failure);
  const SGNExitStatus status = SGNLaunchEnd(comm, &failure);
  return (int)(status == SGN_EXIT_DONE && !passed ? SGN_EXIT_CHECK_FAILED : status);
}

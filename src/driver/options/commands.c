#include "driver/options/commands.h"

#include "analysis/study.h"
#include "driver/handle.h"
#include "output/gauges.h"
#include "problem/initial_file.h"

#include <strings.h>

const char *const SGNCommandNames[SGN_COMMANDS] = {"run", "solve", "spectrum", "converge"};

/* The most useful of PETSc's and SLEPc's options, for the help. */
static const SGNOption petsc_options[] = {
    {"-ksp_view", SGN_OPTION_FLAG, "", NULL, "describe the solver of the constraint"},
    {"-ksp_monitor", SGN_OPTION_FLAG, "", NULL, "print its residual at each iteration"},
    {"-log_view", SGN_OPTION_FLAG, "", NULL, "print where the time went"},
    {"-options_file", SGN_OPTION_VALUE, "F", NULL, "a further case, which overrides CASE; it may be repeated"},
    {NULL, SGN_OPTION_VALUE, NULL, NULL, NULL}};
static const SGNOption petsc_run_options[] = {
    {"-ts_max_steps", SGN_OPTION_VALUE, "N", NULL, "end the run after this many steps"},
    {"-ts_monitor", SGN_OPTION_FLAG, "", NULL, "print a line at each step"},
    {NULL, SGN_OPTION_VALUE, NULL, NULL, NULL}};
static const SGNOption slepc_options[] = {
    {"-eps_monitor", SGN_OPTION_FLAG, "", NULL, "print the eigensolver's progress; other -eps_* options work too"},
    {NULL, SGN_OPTION_VALUE, NULL, NULL, NULL}};

static const SGNOptionGroup groups[] = {{"The box and the bed", SGNProblemOptions, SGN_IN_ALL},
                                        {"Beds from files", SGNBedFileOptions, SGN_IN_ALL},
                                        {"A bed that moves", SGNMotionOptions, SGN_IN_STEPPING},
                                        {"The initial state", SGNInitialOptions, SGN_IN_ALL},
                                        {NULL, SGNInitialFileOptions, SGN_IN_ALL},
                                        {"Time stepping", SGNSteppingOptions, SGN_IN_STEPPING},
                                        {"The constraint G u = U", SGNConstraintOptions, SGN_IN_ALL},
                                        {"The shoreline and breaking", SGNCoastOptions, SGN_IN_STEPPING},
                                        {NULL, NULL, SGN_IN_STEPPING}, /* those of the source terms */
                                        {"Outputs and restarts", SGNRunOptions, SGN_IN_RUN},
                                        {"Gauges", SGNGaugeOptions, SGN_IN_RUN},
                                        {"The solve", SGNSolveOptions, SGN_IN_SOLVE},
                                        {"The spectrum", SGNSpectrumOptions, SGN_IN_SPECTRUM},
                                        {"The search for a grid and a step", SGNConvergeOptions, SGN_IN_CONVERGE},
                                        {"PETSc's own options work too, such as", petsc_options, SGN_IN_ALL},
                                        {NULL, petsc_run_options, SGN_IN_RUN},
                                        {NULL, slepc_options, SGN_IN_SPECTRUM}};

SGNOptionGroup SGNOptionGroupAt(int index)
{
  for (size_t i = 0; i < sizeof groups / sizeof *groups; i++) {
    if (groups[i].options && !index--) return groups[i];
    for (PetscInt j = 0; !groups[i].options && SGNSourceTypeAt(j); j++) {
      const SGNSourceType *type = SGNSourceTypeAt(j);

      if (type->options && !index--) return (SGNOptionGroup){type->title, type->options, groups[i].commands};
    }
  }
  return (SGNOptionGroup){NULL, NULL, 0};
}

const SGNOption *SGNOptionFind(const char name[], unsigned commands)
{
  for (int i = 0; SGNOptionGroupAt(i).options; i++) {
    if (!(SGNOptionGroupAt(i).commands & commands)) continue;
    for (const SGNOption *option = SGNOptionGroupAt(i).options; option->name; option++)
      if (!strcasecmp(option->name, name)) return option;
  }
  return NULL;
}

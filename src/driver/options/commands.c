#include "driver/options/commands.h"

#include "analysis/studies.h"
#include "driver/run/run.h"
#include "output/gauges.h"
#include "problem/initial_file.h"

#include <strings.h>

const char *const SGNCommandNames[SGN_COMMANDS] = {"run", "solve", "spectrum"};

static const char *const purposes[SGN_COMMANDS] = {
    "evolve the equations", "solve G u = b once, with the history of its convergence",
    "find the eigenvalues of G u = lambda A u, and check them against [1/kappa_ub, 1]"};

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
                                        {"A bed that moves", SGNMotionOptions, SGN_IN_RUN},
                                        {"The initial state", SGNInitialOptions, SGN_IN_ALL},
                                        {NULL, SGNInitialFileOptions, SGN_IN_ALL},
                                        {"Time stepping", SGNSteppingOptions, SGN_IN_RUN},
                                        {"The constraint G u = U", SGNConstraintOptions, SGN_IN_ALL},
                                        {"The shoreline and breaking", SGNCoastOptions, SGN_IN_RUN},
                                        {NULL, NULL, SGN_IN_RUN}, /* those of the source terms */
                                        {"Outputs and restarts", SGNRunOptions, SGN_IN_RUN},
                                        {"Gauges", SGNGaugeOptions, SGN_IN_RUN},
                                        {"The solve", SGNSolveOptions, SGN_IN_SOLVE},
                                        {"The spectrum", SGNSpectrumOptions, SGN_IN_SPECTRUM},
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

enum { HELP_INDENT = 36, HELP_WIDTH = 110 };

/* Prints words from a column on, wrapped under the indent, and returns the column reached. A continued line never
 * starts with a dash, so that only options do. */
static int PrintWrapped(int column, const char text[])
{
  for (text += strspn(text, " "); *text; text += strspn(text, " ")) {
    int length = (int)strcspn(text, " ");

    while (text[length] && text[length + 1] == '-') length += 1 + (int)strcspn(text + length + 1, " ");
    if (column > HELP_INDENT && column + 1 + length > HELP_WIDTH) column = printf("\n") - 1;
    column += printf("%*s%.*s", PetscMax(HELP_INDENT - column, 1), "", length, text);
    text += length;
  }
  return column;
}

static void PrintOption(const SGNOption *option)
{
  char fallback[256];
  int column = printf("  %s%s%s", option->name, option->argument[0] ? " " : "", option->argument);

  if (column > HELP_INDENT - 2) column = printf("\n") - 1;
  column = PrintWrapped(column, option->help);
  if (option->fallback) {
    (void)snprintf(fallback, sizeof fallback, "[%s]", option->fallback);
    (void)PrintWrapped(column, fallback);
  }
  (void)putchar('\n');
}

static void PrintOverview(void)
{
  (void)puts("sgn solves the Serre-Green-Naghdi water-wave equations over a variable bed, in 1D and 2D.\n\nUsage:");
  for (int i = 0; i < SGN_COMMANDS; i++)
    (void)printf("  sgn %-8s [CASE] [options]   %s\n", SGNCommandNames[i], purposes[i]);
  (void)puts("  sgn COMMAND --help              list a command's options\n"
             "  sgn --version\n\n"
             "A first run, and its picture:\n"
             "  sgn run -sgn_n 256 -sgn_length 100 -sgn_depth 1 -sgn_soliton_amplitude 0.2 -sgn_soliton_x 25 \\\n"
             "          -ts_max_time 10 -sgn_output wave.nc\n"
             "  sgn-plot wave.nc\n\n"
             "Each command also runs under mpiexec -n N.\n"
             "Exit status: 0 done; 1 a check failed; 2 bad input; 3 the computation failed or was stopped;\n"
             "4 output could not be written.");
}

void SGNPrintHelp(SGNCommand command)
{
  if (command == SGN_COMMANDS) {
    PrintOverview();
    return;
  }
  (void)printf("Usage: sgn %s [CASE] [options]\n       %s\n\n", SGNCommandNames[command], purposes[command]);
  (void)puts("CASE is a file of these options, plain or YAML; the command line overrides it. Lists are separated by\n"
             "commas. A formula is in x and y, with pi, sech, ^ and a ? b : c besides the usual. Defaults are in [].");
  for (int i = 0; SGNOptionGroupAt(i).options; i++) {
    const SGNOptionGroup group = SGNOptionGroupAt(i);

    if (!(group.commands & (1U << command))) continue;
    if (group.title) (void)printf("\n%s:\n", group.title);
    for (const SGNOption *option = group.options; option->name; option++) PrintOption(option);
  }
}

#include "cli/arguments.h"

static const char *const purposes[SGN_COMMANDS] = {
    "evolve the equations", "solve G u = b once, with the history of its convergence",
    "find the eigenvalues of G u = lambda A u, and check them against [1/kappa_ub, 1]",
    "find the cheapest grid and step that meet -sgn_accuracy"};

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
  (void)puts("  sgn record   TABLE  [options]   print a measured time series as sgn reads it\n"
             "  sgn COMMAND --help              list a command's options\n"
             "  sgn --version\n\n"
             "A first run, and its picture:\n"
             "  sgn run -sgn_n 256 -sgn_length 100 -sgn_depth 1 -sgn_soliton_amplitude 0.2 -sgn_soliton_x 25 \\\n"
             "          -ts_max_time 10 -sgn_output wave.nc\n"
             "  sgn-plot wave.nc\n\n"
             "Each command also runs under mpiexec -n N.\n"
             "Exit status: 0 done; 1 a check failed; 2 bad input; 3 the computation failed or was stopped;\n"
             "4 output could not be written.");
}

/* A later group may give an option another meaning in one command. */
static PetscBool IsRestated(const SGNOption *option, int group, SGNCommand command)
{
  for (int i = group + 1; SGNOptionGroupAt(i).options; i++)
    for (const SGNOption *other = SGNOptionGroupAt(i).options; other->name; other++)
      if (SGNOptionGroupAt(i).commands & (1U << command) && !strcmp(other->name, option->name)) return PETSC_TRUE;
  return PETSC_FALSE;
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
    for (const SGNOption *option = group.options; option->name; option++)
      if (!IsRestated(option, i, command)) PrintOption(option);
  }
}

#include "cli/record.h"

#include "io/series.h"

PetscBool SGNRecordIsAsked(const SGNArguments *arguments)
{
  return (PetscBool)(arguments->command_word && !strcmp(arguments->command_word, "record"));
}

void SGNRecordPrintHelp(void)
{
  (void)puts(
      "Usage: sgn record TABLE [options]\n"
      "       print a time series as -sgn_wave_file and sgn-plot --measured read it: CSV, in seconds and metres\n\n"
      "  --time NAME          the time's column, by name or number [found by name or content]\n"
      "  --column NAME        only this column of values [all that may hold lengths]\n"
      "  --surface            only the column that -sgn_wave_file would take\n"
      "  --order dmy|mdy|ymd  how to read dates like 01/02/2020\n"
      "  --start DATE|T       the date, or the seconds, that become time 0 [0; the first date]");
}

static PetscErrorCode ReadRequest(const SGNArguments *arguments, SGNSeriesRequest *request)
{
  SGNSeriesChoice *const choices[] = {&request->time, &request->column, &request->order, &request->start, NULL};

  PetscFunctionBegin;
  *request = (SGNSeriesRequest){{"--time", NULL},  {"--column", NULL}, {"--order", NULL},
                                {"--start", NULL}, PETSC_TRUE,         PETSC_TRUE};
  SGNRequire(arguments->case_path, PETSC_COMM_WORLD, "give a table right after 'record'; see sgn record --help");
  for (int i = 0; i < arguments->count; i++) {
    const char *word = arguments->words[i];
    SGNSeriesChoice *const *choice = choices;

    if (!strcmp(word, "--surface")) {
      request->all = PETSC_FALSE;
      continue;
    }
    while (*choice && strcmp(word, (*choice)->option) != 0) choice++;
    SGNRequire(*choice, PETSC_COMM_WORLD, "'%.100s' is no option of this command; see sgn record --help", word);
    SGNRequire(++i < arguments->count, PETSC_COMM_WORLD, "%s has no value; give one after it", word);
    (*choice)->value = arguments->words[i];
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static void PrintQuoted(const char name[])
{
  (void)putchar('"');
  for (; *name; name++) {
    if (*name == '"') (void)putchar('"');
    (void)putchar(*name);
  }
  (void)putchar('"');
}

static void Print(const SGNSeries *series)
{
  if (!isnan(series->epoch)) (void)printf("# epoch %.17g\n", series->epoch);
  (void)fputs("time", stdout);
  for (PetscInt i = 0; i < series->columns; i++) {
    (void)putchar(',');
    PrintQuoted(series->names[i]);
  }
  for (size_t row = 0; row < (size_t)series->rows; row++) {
    (void)printf("\n%.16g", series->time[row]);
    for (PetscInt i = 0; i < series->columns; i++) (void)printf(",%.15g", series->values[row * series->columns + i]);
  }
  (void)putchar('\n');
}

static PetscErrorCode Show(const char path[], const SGNSeriesRequest *request)
{
  SGNSeries series;

  PetscFunctionBegin;
  const PetscErrorCode code = SGNSeriesRead(path, request, &series);
  if (!code) Print(&series);
  PetscCall(SGNSeriesDestroy(&series));
  PetscCall(code);
  PetscCheck(!fflush(stdout) && !ferror(stdout), PETSC_COMM_SELF, PETSC_ERR_FILE_WRITE, "cannot write the table");
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNRecordPrint(const SGNArguments *arguments)
{
  SGNSeriesRequest request;

  PetscCall(SGNArgumentsStartPetsc(&(SGNArguments){0}));
  PetscCall(ReadRequest(arguments, &request));
  SGNCallOnRoot(PETSC_COMM_WORLD, Show(arguments->case_path, &request));
  return PetscFinalize();
}

/* The layout of a table: its delimiter, its rows and its header. */
#include "io/table.h"

#include "io/cells.h"

#include <ctype.h>

enum { SAMPLED_LINES = 400 };

/* In the order that settles a tie. */
static const char delimiters[] = ";\t|, ";

/* Comments, blank rows like ",,," and rules like "-----". */
static PetscBool IsFiller(SGNSpan line)
{
  SGNSpan word;

  return SGNSpanIsComment(line) || !SGNSpanNextWord(&line, " \t\f,;|\"-=_*+:", &word) ? PETSC_TRUE : PETSC_FALSE;
}

static PetscBool NextContent(SGNLine *line)
{
  while (SGNTextNextLine(line))
    if (!IsFiller(line->span)) return PETSC_TRUE;
  return PETSC_FALSE;
}

/* The delimiter is the one that makes most lines into rows of numbers, with the fewest oddities. The last such line
 * is typical of the data, as titles come first. */
static void FindDelimiter(const char text[], SGNTable *table, SGNCellCensus *typical)
{
  PetscInt best = 0;

  for (const char *delimiter = delimiters; *delimiter; delimiter++) {
    SGNLine line = SGNTextStart(text);
    SGNCellCensus last = {0};
    PetscInt score = 0;

    for (PetscInt i = 0; i < SAMPLED_LINES && NextContent(&line); i++) {
      const SGNCellCensus census = SGNCellsCensus(line.span, *delimiter);

      if (census.numbers < 2) continue;
      score += census.oddities ? 3 : 4;
      last = census;
    }
    if (score <= best) continue;
    best = score;
    *typical = last;
    table->delimiter = *delimiter;
  }
}

static void AppendLabel(char label[SGN_TABLE_LABEL_SIZE], const char before[], SGNSpan text, const char after[])
{
  const size_t used = strlen(label);

  (void)snprintf(label + used, SGN_TABLE_LABEL_SIZE - used, "%s%.*s%s", before,
                 (int)PetscMin(text.end - text.start, SGN_TABLE_LABEL_SIZE), text.start, after);
}

/* Splits a header into at most table->columns labels, and returns how many it has. Between blanks, a word in brackets
 * belongs to the label before it; so does one after a single blank, if wide gaps separate the labels. */
static PetscInt SplitHeader(SGNTable *table, SGNSpan line, char delimiter, PetscBool wide_gaps)
{
  SGNCells cells = SGNCellsStart(line, delimiter, delimiter == ' ' ? 0 : table->margin);
  SGNSpan cell, previous = {NULL, NULL};
  PetscInt count = 0, column = -1, open = 0;

  memset(table->labels, 0, (size_t)table->columns * sizeof *table->labels);
  for (; SGNCellsNext(&cells, &cell); previous = cell) {
    const int close = previous.end && cell.start == previous.end + 1 && *previous.end == ' ';
    const int joins =
        delimiter == ' ' && column >= 0 && (open > 0 || strchr("([", *cell.start) || (wide_gaps && close));

    if (!joins) column++;
    if (cell.start == cell.end) continue;
    count = column + 1;
    if (column < table->columns) AppendLabel(table->labels[column], joins ? " " : "", cell, "");
    for (const char *c = cell.start; c < cell.end; c++) open += (*c == '(' || *c == '[') - (*c == ')' || *c == ']');
  }
  return count;
}

static SGNSpan WithoutCommentMark(SGNSpan line)
{
  if (!SGNSpanIsComment(line)) return line;
  while (line.start < line.end && strchr("#%!/ \t", *line.start)) line.start++;
  return line;
}

/* Whether the line holds only units, like "(s),(m)". */
static PetscBool IsUnitRow(const SGNTable *table, SGNSpan line)
{
  SGNSpan word;
  PetscInt count = 0, symbols = 0;

  while (SGNSpanNextWord(&line, " \t,;|\"()[]-", &word)) {
    if (!SGNUnitFind(word).kind) return PETSC_FALSE;
    symbols += SGNSpanIsOneOf(word, "s h");
    count++;
  }
  return count > symbols || (count && count < table->columns) ? PETSC_TRUE : PETSC_FALSE;
}

static void AddUnits(SGNTable *table, SGNSpan line)
{
  SGNCells cells = SGNCellsStart(line, table->delimiter, table->margin);
  SGNSpan cell;

  for (PetscInt i = 0; i < table->columns && SGNCellsNext(&cells, &cell); i++)
    if (cell.start < cell.end) {
      const int bare = !strchr("([", *cell.start);

      AppendLabel(table->labels[i], bare ? " (" : " ", cell, bare ? ")" : "");
    }
}

static PetscBool NamesAnAxis(const SGNTable *table)
{
  static const char axes[] = "x y t time distance lon lat longitude latitude easting northing";

  return SGNTableFind(table, axes, -1, -1) != SGN_TABLE_NONE ? PETSC_TRUE : PETSC_FALSE;
}

/* Whether a line splits into one label a column. A comment, or a line with a delimiter of its own, is more often a
 * title, and counts only if it names an axis. */
static PetscBool TakeLabels(SGNTable *table, SGNSpan line)
{
  const SGNSpan bare = WithoutCommentMark(line);

  if (!SGNSpanIsComment(line)) {
    const PetscInt count = SplitHeader(table, bare, table->delimiter, PETSC_FALSE);

    if (count == table->columns || (count > table->columns && table->delimiter != ' ')) return PETSC_TRUE;
  }
  for (const char *delimiter = delimiters; *delimiter; delimiter++)
    if (SplitHeader(table, bare, *delimiter, PETSC_FALSE) == table->columns && NamesAnAxis(table)) return PETSC_TRUE;
  return SplitHeader(table, bare, ' ', PETSC_TRUE) == table->columns ? NamesAnAxis(table) : PETSC_FALSE;
}

/* The last two lines above the data that are not blank: among those that are no comments, and among comments. */
typedef struct {
  SGNLine plain[2], comments[2];
} Preamble;

static PetscBool TakeHeader(SGNTable *table, const SGNLine last[2])
{
  if (!last[1].number) return PETSC_FALSE;
  const SGNSpan units = WithoutCommentMark(last[1].span);
  if (!IsUnitRow(table, units)) return TakeLabels(table, last[1].span);
  if (!last[0].number || !TakeLabels(table, last[0].span))
    memset(table->labels, 0, (size_t)table->columns * sizeof *table->labels);
  AddUnits(table, units);
  return PETSC_TRUE;
}

static PetscErrorCode FindHeader(SGNTable *table, const Preamble *preamble)
{
  const SGNLine *last = &preamble->plain[1];

  PetscFunctionBegin;
  PetscCall(PetscCalloc1(table->columns, &table->labels));
  if (last->number) {
    const SGNCellCensus census = SGNCellsCensus(last->span, table->delimiter);
    const PetscInt count = census.count - table->margin;

    SGNRequireAt(!census.number_first && (!census.numbers || count != table->columns), table->path, last->number,
                 "'%.*s' is neither a header nor a full row of numbers; mend it, or start the line with #",
                 SGNSpanShown(SGNSpanTrim(last->span)));
    if (TakeHeader(table, preamble->plain)) PetscFunctionReturn(PETSC_SUCCESS);
    SGNRequireAt(table->delimiter != ',' || count < 2, table->path, last->number,
                 "the header has %" PetscInt_FMT " cells and the rows have %" PetscInt_FMT
                 "; with decimal commas, separate the cells with semicolons",
                 count, table->columns);
  }
  if (!TakeHeader(table, preamble->comments)) PetscCall(PetscFree(table->labels));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Leaves the line at the first row of data. */
static void SkipPreamble(const SGNTable *table, const SGNCellCensus *typical, SGNLine *line, Preamble *preamble)
{
  while (SGNTextNextLine(line)) {
    SGNLine *last = SGNSpanIsComment(line->span) ? preamble->comments : preamble->plain;

    if (IsFiller(WithoutCommentMark(line->span))) continue;
    const SGNCellCensus census = SGNCellsCensus(line->span, table->delimiter);
    if (last == preamble->plain && census.numbers >= 2 && (census.number_first || !typical->number_first)) return;
    last[0] = last[1];
    last[1] = *line;
  }
}

/* Lines without numbers at the end are a footer. */
static PetscErrorCode IndexRows(SGNTable *table, SGNLine line)
{
  PetscInt most = 1;

  PetscFunctionBegin;
  for (SGNLine counter = line; SGNTextNextLine(&counter);) most++;
  PetscCall(PetscMalloc1(most, &table->starts));
  PetscCall(PetscMalloc1(most, &table->lines));
  do {
    table->starts[table->rows] = line.span.start;
    table->lines[table->rows++] = line.number;
  } while (NextContent(&line));
  for (; table->rows > 1; table->rows--) {
    const char *start = table->starts[table->rows - 1];
    const SGNSpan row = {start, start + strcspn(start, "\n")};

    if (SGNCellsCensus(row, table->delimiter).numbers || isdigit((unsigned char)start[strspn(start, " \t\"+-.")]))
      break;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The first row sets the width, unless it ends in gaps that the header and later rows fill. */
static void CountColumns(SGNTable *table, SGNLine line, const SGNLine *header)
{
  const SGNCellCensus first = SGNCellsCensus(line.span, table->delimiter);
  const PetscInt labels =
      header->number && table->delimiter != ' ' ? SGNCellsCensus(header->span, table->delimiter).count : 0;
  PetscInt width = first.count;

  table->margin = first.leading;
  for (PetscInt i = 1; i < PetscMin(table->rows, SAMPLED_LINES) && NextContent(&line); i++) {
    const SGNCellCensus census = SGNCellsCensus(line.span, table->delimiter);

    table->margin = PetscMin(table->margin, census.leading);
    width = PetscMax(width, PetscMin(census.count, labels));
  }
  table->columns = width - table->margin;
}

PetscErrorCode SGNTableCreate(const char path[], const char text[], SGNTable *table)
{
  SGNLine line = SGNTextStart(text);
  SGNCellCensus typical = {0};
  Preamble preamble = {0};

  PetscFunctionBegin;
  *table = (SGNTable){.path = path};
  FindDelimiter(text, table, &typical);
  if (!table->delimiter) {
    SGNRequire(NextContent(&line), PETSC_COMM_SELF, "%s is empty; it needs rows of at least two numbers", path);
    (void)NextContent(&line);
    SGNRequireAt(table->delimiter, path, line.number,
                 "'%.*s' is not a row of two or more numbers, nor is any other line; check the path and the format",
                 SGNSpanShown(line.span));
  }
  SkipPreamble(table, &typical, &line, &preamble);
  PetscCall(IndexRows(table, line));
  CountColumns(table, line, &preamble.plain[1]);
  PetscCall(FindHeader(table, &preamble));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNTableDestroy(SGNTable *table)
{
  PetscFunctionBegin;
  PetscCall(PetscFree(table->labels));
  PetscCall(PetscFree(table->starts));
  PetscCall(PetscFree(table->lines));
  PetscFunctionReturn(PETSC_SUCCESS);
}

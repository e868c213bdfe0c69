/* The layout of a table: its delimiter, its rows and its header. */
#include "io/table.h"

#include <ctype.h>

enum { SAMPLED_LINES = 400, TITLE_WORDS = 3 };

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
  while (SGNCellsNextRow(line))
    if (!IsFiller(line->span)) return PETSC_TRUE;
  return PETSC_FALSE;
}

static SGNCellCensus Census(const SGNTable *table, SGNSpan line)
{
  return SGNCellsCensus(line, table->delimiter, table->dated);
}

/* The delimiter is the one that makes most lines into rows of numbers, with the fewest oddities. The last such line
 * is typical of the data, as titles come first. */
static void FindDelimiter(const char text[], SGNTable *table, SGNCellCensus *typical)
{
  PetscInt best = 0;

  for (const char *delimiter = delimiters; *delimiter; delimiter++) {
    SGNLine line = SGNTextStart(text);
    SGNCellCensus last[2] = {{0}, {0}}; /* without and with stamps */
    PetscInt score = 0, stamped = 0;

    for (PetscInt i = 0; i < SAMPLED_LINES && NextContent(&line); i++) {
      const SGNCellCensus census = SGNCellsCensus(line.span, *delimiter, PETSC_TRUE);

      if (census.numbers < 2) continue;
      score += census.oddities ? 3 : 4;
      stamped += census.stamps ? 1 : -1;
      last[census.stamps > 0] = census;
    }
    if (score <= best) continue;
    best = score;
    table->dated = stamped > 0 ? PETSC_TRUE : PETSC_FALSE;
    *typical = last[table->dated];
    table->delimiter = *delimiter;
  }
}

/* East Asian keyboards type the brackets round a unit at full width. */
static void NarrowBrackets(char label[])
{
  static const char *const wide[] = {"\uff08", "\uff09", "\uff3b", "\uff3d"};

  for (int i = 0; i < 4; i++)
    for (char *c; (c = strstr(label, wide[i]));) {
      *c = "()[]"[i];
      memmove(c + 1, c + strlen(wide[i]), strlen(c + strlen(wide[i])) + 1);
    }
}

static void AppendLabel(char label[SGN_TABLE_LABEL_SIZE], const char before[], SGNSpan text, const char after[])
{
  const SGNSpan parts[] = {SGNSpanOf(before), text, SGNSpanOf(after)};

  for (int i = 0; i < 3; i++) SGNCellCopy(parts[i], SGN_TABLE_LABEL_SIZE - strlen(label), label + strlen(label));
  for (char *c = label; (c = strchr(c, '\n'));) *c = ' ';
  NarrowBrackets(label);
}

/* Splits a header into at most table->columns labels, and returns how many it has. Between blanks, a word in brackets
 * belongs to the label before it; so does one after a single blank, if wide gaps separate the labels; and so does
 * the "time" after "date", as their cells are one too. */
static PetscInt SplitHeader(SGNTable *table, SGNSpan line, char delimiter, PetscBool wide_gaps)
{
  SGNCells cells = SGNCellsStart(line, delimiter, delimiter == ' ' ? 0 : table->margin);
  SGNSpan cell, previous = SGNSpanOf("");
  PetscInt count = 0, column = -1, open = 0;

  memset(table->labels, 0, (size_t)table->columns * sizeof *table->labels);
  for (; SGNCellsNext(&cells, &cell); previous = cell) {
    const int close = column >= 0 && cell.start == previous.end + 1 && *previous.end == ' ';
    const int clock =
        table->dated && SGNSpanIsOneOf(previous, "date datum day") && SGNSpanIsOneOf(cell, "time zeit uhrzeit");
    const int joins =
        delimiter == ' ' && column >= 0 && (open > 0 || strchr("([", *cell.start) || (wide_gaps && close) || clock);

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

/* Whether the line holds only units, like "(s),(m)", or what stands for those of a date and of the weather. */
static PetscBool IsUnitRow(const SGNTable *table, SGNSpan line)
{
  static const char others[] =
      "utc gmt yr mo dy mn yyyy dd hh:mm hh:mm:ss yyyy/mm/dd dd/mm/yyyy mm/dd/yyyy degt degc hpa m/s";
  SGNSpan word;
  PetscInt count = 0, symbols = 0;

  while (SGNSpanNextWord(&line, " \t,;|\"()[]-", &word)) {
    if (SGNSpanIsOneOf(word, others)) continue;
    if (!SGNUnitFind(word).kind) return PETSC_FALSE;
    symbols += SGNSpanIsOneOf(word, "s h");
    count++;
  }
  return count > symbols || (count && count < table->columns) ? PETSC_TRUE : PETSC_FALSE;
}

static void AddUnits(SGNTable *table, SGNSpan line)
{
  const PetscInt spare = table->dated && table->delimiter == ' ' && Census(table, line).count > table->columns;
  SGNCells cells =
      SGNCellsStart(line, table->delimiter, table->margin + spare); /* a date and its clock have one label */
  SGNSpan cell;

  for (PetscInt i = 0; i < table->columns && SGNCellsNext(&cells, &cell); i++)
    if (cell.start < cell.end) {
      const int bare = !strchr("([", *cell.start);

      AppendLabel(table->labels[i], bare ? " (" : " ", cell, bare ? ")" : "");
    }
}

static PetscBool NamesAnAxis(const SGNTable *table)
{
  static const char axes[] =
      "x y t time date datetime timestamp year yy yyyy distance lon lat longitude latitude easting northing";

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
    const SGNCellCensus census = Census(table, last->span);
    const PetscInt count = census.count - table->margin;

    /* Gauges may be named by numbers, after a column that is named as the time. */
    if (census.numbers && !census.run && TakeHeader(table, preamble->plain) &&
        SGNLabelHasWord(table->labels[0], "t time"))
      PetscFunctionReturn(PETSC_SUCCESS);
    SGNRequireAt(!census.run && (!census.numbers || count != table->columns), table->path, last->number,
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

/* A title that starts with a number, like "120 samples from 0 to 7140 s". */
static PetscBool IsNumberedTitle(const SGNCellCensus *census, const SGNCellCensus *typical)
{
  return (PetscBool)(census->run == 1 && census->words >= typical->words + TITLE_WORDS &&
                     census->count != typical->count);
}

/* A dated row may have a gap for its only value. */
static PetscBool StartsData(const SGNTable *table, const SGNCellCensus *typical, SGNLine line)
{
  const SGNCellCensus census = Census(table, line.span);

  if (census.stamps && census.run && census.gaps && !census.words && NextContent(&line) &&
      Census(table, line.span).stamps)
    return PETSC_TRUE;
  if (census.numbers < 2 || (typical->stamps && !census.stamps)) return PETSC_FALSE;
  return census.run || !typical->run ? PETSC_TRUE : PETSC_FALSE;
}

/* Leaves the line at the first row of data. */
static void SkipPreamble(const SGNTable *table, const SGNCellCensus *typical, SGNLine *line, Preamble *preamble)
{
  while (SGNCellsNextRow(line)) {
    SGNLine *last = SGNSpanIsComment(line->span) ? preamble->comments : preamble->plain;

    if (IsFiller(WithoutCommentMark(line->span))) continue;
    const SGNCellCensus census = Census(table, line->span);
    if (last == preamble->plain && IsNumberedTitle(&census, typical)) continue;
    if (last == preamble->plain && StartsData(table, typical, *line)) return;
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
    const SGNSpan row = SGNCellsRow(start);

    if (Census(table, row).numbers || isdigit((unsigned char)start[strspn(start, " \t\"+-.")])) break;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscInt CountCells(const SGNTable *table, SGNSpan line)
{
  SGNCells cells = SGNCellsStart(line, table->delimiter, 0);
  SGNSpan cell;
  PetscInt count = 0;

  while (SGNCellsNext(&cells, &cell)) count++;
  return count;
}

/* The first row sets the width, unless it ends in gaps that later rows fill. */
static void CountColumns(SGNTable *table, SGNLine line, const SGNLine *header)
{
  const SGNCellCensus first = Census(table, line.span);
  const PetscInt labels = table->delimiter == ' ' ? (table->dated ? 2 : 0)
                          : header->number        ? Census(table, header->span).count
                                                  : PetscMax(CountCells(table, line.span), 2);
  PetscInt width = first.count;

  table->margin = first.leading;
  for (PetscInt i = 1; i < PetscMin(table->rows, SAMPLED_LINES) && NextContent(&line); i++) {
    const SGNCellCensus census = Census(table, line.span);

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

#include "io/cells.h"

#include "io/number.h"
#include "io/stamp.h"

enum { EXAMINED_CELLS = 48 };

/* The quote that ends the quoted cell which opens here, on whatever line; NULL if it does not end as a cell does. */
static const char *ClosingQuote(const char opening[])
{
  const char *c = strchr(opening + 1, '"');

  while (c && c[1] == '"') c = strchr(c + 2, '"');
  return c && strchr(" \t,;|\n", c[1]) ? c : NULL;
}

SGNSpan SGNCellsRow(const char start[])
{
  SGNSpan row = {start, start + strcspn(start, "\n")};

  for (const char *c = start; (c = memchr(c, '"', (size_t)(row.end - c))); c++) {
    const char *closing = c == start || strchr(" \t,;|", c[-1]) ? ClosingQuote(c) : NULL;

    if (!closing || SGNSpanIsComment(row)) continue;
    if (closing > row.end) row.end = closing + strcspn(closing, "\n");
    c = closing;
  }
  return row;
}

PetscBool SGNCellsNextRow(SGNLine *row)
{
  if (!*row->rest) return PETSC_FALSE;
  for (const char *c = row->span.start; (c = memchr(c, '\n', (size_t)(row->span.end - c))); c++) row->number++;
  row->span = SGNCellsRow(row->rest);
  row->rest = row->span.end + (*row->span.end != '\0');
  row->number++;
  return PETSC_TRUE;
}

SGNCells SGNCellsStart(SGNSpan line, char delimiter, PetscInt skipped)
{
  SGNCells cells = {line, delimiter, PETSC_FALSE};
  SGNSpan cell;

  for (PetscInt i = 0; i < skipped; i++) (void)SGNCellsNext(&cells, &cell);
  return cells;
}

static PetscBool IsDelimiter(const SGNCells *cells, char c)
{
  return c == cells->delimiter || (c == '\t' && cells->delimiter == ' ') ? PETSC_TRUE : PETSC_FALSE;
}

PetscBool SGNCellsNext(SGNCells *cells, SGNSpan *cell)
{
  const char *const first = cells->rest.start, *const end = cells->rest.end, *c = first;
  PetscBool quoted = PETSC_FALSE;

  if (cells->done) return PETSC_FALSE;
  while (c < end && (*c == ' ' || (*c == '\t' && cells->delimiter != '\t'))) c++;
  cell->start = c;
  const char *stamp_end = cells->delimiter == ' ' ? SGNStampEnd((SGNSpan){c, end}) : NULL;
  if (stamp_end) c = stamp_end;
  for (; c < end && (quoted || !IsDelimiter(cells, *c)); c++) {
    if (*c == '"')
      quoted = (PetscBool)(!quoted && memchr(c + 1, '"', (size_t)(end - c - 1))); /* a lone one is inches */
    if (*c == '#' && !quoted && (c > first ? c[-1] == ' ' : cells->delimiter == ' ')) break;
  }
  cells->done = c == end || *c == '#' ? PETSC_TRUE : PETSC_FALSE;
  cells->rest.start = cells->done ? end : c + 1;
  *cell = SGNSpanTrim((SGNSpan){cell->start, c});
  if (cell->end - cell->start >= 2 && (*cell->start == '"' || *cell->start == '\'') && cell->end[-1] == *cell->start)
    *cell = SGNSpanTrim((SGNSpan){cell->start + 1, cell->end - 1});
  return PETSC_TRUE;
}

void SGNCellCopy(SGNSpan cell, size_t size, char text[])
{
  const char *c = cell.start;
  size_t used = 0;

  for (; c < cell.end && used + 1 < size; c++) {
    text[used++] = *c;
    if (*c == '"' && c + 1 < cell.end && c[1] == '"') c++;
  }
  for (; used && c < cell.end && ((unsigned char)*c & 0xc0) == 0x80; c--) used--;
  text[used] = '\0';
}

static void Examine(SGNSpan cell, PetscInt place, PetscBool dated, SGNCellCensus *census)
{
  SGNStamp parsed;
  const int number = SGNNumberParse(cell).valid || SGNSpanIsOneOf(cell, "nan -nan");
  const int stamp = dated && !number && SGNStampParse(cell, &parsed), counts = number || stamp;

  census->run += counts && census->run == place - census->leading;
  census->numbers += counts;
  census->stamps += stamp;
  if (!counts) ++*(SGNNumberIsMissing(cell) ? &census->gaps : &census->words);
  census->oddities += !counts || (census->count && place > census->count) ||
                      (number && memchr(cell.start, ' ', (size_t)(cell.end - cell.start)));
}

SGNCellCensus SGNCellsCensus(SGNSpan line, char delimiter, PetscBool dated)
{
  SGNCellCensus census = {0};
  SGNCells cells = SGNCellsStart(line, delimiter, 0);
  SGNSpan cell;

  for (PetscInt i = 0; SGNCellsNext(&cells, &cell); i++) {
    census.gaps += cell.start == cell.end && delimiter != ' ';
    if (cell.start == cell.end) continue;
    if (!census.count) census.leading = i;
    if (i < census.leading + EXAMINED_CELLS) Examine(cell, i, dated, &census);
    census.count = i + 1;
  }
  return census;
}

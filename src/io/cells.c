#include "io/cells.h"

#include "io/number.h"

enum { EXAMINED_CELLS = 48 };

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
  for (; c < end && (quoted || !IsDelimiter(cells, *c)); c++) {
    if (*c == '"') quoted = (PetscBool)!quoted;
    if (*c == '#' && !quoted && (c > first ? c[-1] == ' ' : cells->delimiter == ' ')) break;
  }
  cells->done = c == end || *c == '#' ? PETSC_TRUE : PETSC_FALSE;
  cells->rest.start = cells->done ? end : c + 1;
  *cell = SGNSpanTrim((SGNSpan){cell->start, c});
  if (cell->end - cell->start >= 2 && (*cell->start == '"' || *cell->start == '\'') && cell->end[-1] == *cell->start)
    *cell = SGNSpanTrim((SGNSpan){cell->start + 1, cell->end - 1});
  return PETSC_TRUE;
}

SGNCellCensus SGNCellsCensus(SGNSpan line, char delimiter)
{
  SGNCellCensus census = {0, 0, 0, 0, PETSC_FALSE};
  SGNCells cells = SGNCellsStart(line, delimiter, 0);
  SGNSpan cell;

  for (PetscInt i = 0; SGNCellsNext(&cells, &cell); i++) {
    if (cell.start == cell.end) continue;
    if (!census.count) census.leading = i;
    if (i < census.leading + EXAMINED_CELLS) {
      const PetscBool number =
          SGNNumberParse(cell).valid || SGNSpanIsOneOf(cell, "nan -nan") ? PETSC_TRUE : PETSC_FALSE;

      if (!census.count) census.number_first = number;
      census.numbers += number;
      census.oddities +=
          !number || (census.count && i > census.count) || memchr(cell.start, ' ', (size_t)(cell.end - cell.start));
    }
    census.count = i + 1;
  }
  return census;
}

/* ESRI ASCII grids and GeoClaw's topotypes 2 and 3: a header of keys and values, then elevations from the north-west
 * corner, row by row, with line breaks anywhere. ESRI puts the key first, and GeoClaw the value. */
#include "io/raster_format.h"

#include "io/number.h"

#include <ctype.h>

enum { MAX_TITLE_LINES = 20 };

typedef enum { COLUMNS, ROWS, X, Y, DX, DY, NO_DATA, KEYS } Key;

static const struct {
  const char *name, *spellings;
} keys[KEYS] = {
    {"ncols", "ncols mx"},
    {"nrows", "nrows my"},
    {"xllcorner", "xllcorner xllcenter xllcentre xlower xll"},
    {"yllcorner", "yllcorner yllcenter yllcentre ylower yll"},
    {"cellsize", "cellsize dx xdim xcellsize"},
    {"dy", "dy ydim ycellsize"},
    {"nodata_value", "nodata_value nodata nodataval no_data_value"},
};

typedef struct {
  PetscReal value[KEYS];
  PetscBool given[KEYS];
  PetscBool corner[2]; /* the position is that of the first cell's corner, not of its sample */
  PetscBool value_first;
} Header;

/* One line of a header. */
typedef struct {
  Key key;
  SGNSpan word, numbers;
  PetscBool value_first;
} Entry;

static const char blanks[] = " \t\n;\"";

static PetscBool FindEntry(SGNSpan line, Entry *entry)
{
  SGNSpan rest = line, first = {NULL, NULL};

  if (SGNSpanIsComment(line)) return PETSC_FALSE;
  for (PetscInt i = 0; i < 6 && SGNSpanNextWord(&rest, " \t;\",=:", &entry->word); i++) {
    if (!i) first = entry->word;
    for (entry->key = COLUMNS; entry->key < KEYS; entry->key++) {
      if (!SGNSpanIsOneOf(entry->word, keys[entry->key].spellings)) continue;
      entry->value_first = i ? PETSC_TRUE : PETSC_FALSE;
      entry->numbers = i ? (SGNSpan){line.start, entry->word.start} : rest;
      return !i || SGNNumberParse(first).valid || SGNNumberIsMissing(first) ? PETSC_TRUE : PETSC_FALSE;
    }
  }
  return PETSC_FALSE;
}

/* Leaves the line at the header's first entry. */
static PetscBool FindHeader(SGNLine *line)
{
  SGNLine first = {.number = 0};
  Entry entry;

  for (PetscInt i = 0; i < MAX_TITLE_LINES && SGNTextNextLine(line); i += !SGNSpanIsComment(line->span)) {
    if (!FindEntry(line->span, &entry)) continue;
    if (!first.number) first = *line;
    if (entry.key == COLUMNS || entry.key == ROWS) {
      *line = first;
      return PETSC_TRUE;
    }
  }
  return PETSC_FALSE;
}

PetscBool SGNRasterIsEsri(const char text[])
{
  SGNLine line = SGNTextStart(text);

  return FindHeader(&line);
}

/* Commas round a header's number are a spreadsheet's delimiters; one inside it is a decimal mark. */
static PetscBool NextNumber(SGNSpan *rest, SGNSpan *word)
{
  while (SGNSpanNextWord(rest, " \t;\"=:", word)) {
    while (word->start < word->end && *word->start == ',') word->start++;
    while (word->start < word->end && word->end[-1] == ',') word->end--;
    if (word->start < word->end) return PETSC_TRUE;
  }
  return PETSC_FALSE;
}

static PetscErrorCode ReadEntry(const char path[], PetscInt line, Entry *entry, Header *header)
{
  const Key key = entry->key;
  SGNSpan word;

  PetscFunctionBegin;
  const PetscBool found = NextNumber(&entry->numbers, &word);
  const SGNNumber number = SGNNumberParse(word);
  SGNRequireAt(found && (number.valid || (key == NO_DATA && SGNNumberIsMissing(word))), path, line,
               "%.*s has no number; give it one", SGNSpanShown(entry->word));
  SGNRequireAt(key > ROWS || (number.value >= 1 && number.value == floor(number.value)), path, line,
               "%.*s must be a whole number from 1", SGNSpanShown(entry->word));
  SGNRequireAt((key != DX && key != DY) || number.value > 0, path, line, "%.*s must be positive",
               SGNSpanShown(entry->word));
  header->value[key] = number.valid ? number.value : (PetscReal)NAN;
  header->given[key] = PETSC_TRUE;
  header->value_first = entry->value_first;
  if (key == X || key == Y) header->corner[key - X] = SGNSpanIsOneOf(entry->word, "xllcorner yllcorner");
  /* GeoClaw's cellsize may be "dx dy". */
  if (key == DX && NextNumber(&entry->numbers, &word) && SGNNumberParse(word).valid) {
    header->value[DY] = SGNNumberParse(word).value;
    header->given[DY] = PETSC_TRUE;
    SGNRequireAt(header->value[DY] > 0, path, line, "%.*s must be positive", SGNSpanShown(entry->word));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Leaves the line before the first that holds data. */
static PetscErrorCode ReadHeader(const char path[], SGNLine *line, Header *header)
{
  SGNLine next = *line;
  Entry entry;

  PetscFunctionBegin;
  do {
    SGNSpan rest = next.span, word;

    if (FindEntry(next.span, &entry)) PetscCall(ReadEntry(path, next.number, &entry, header));
    else if (!SGNSpanIsComment(rest) && SGNSpanNextWord(&rest, " \t;\",", &word)) break;
    *line = next;
  } while (SGNTextNextLine(&next));
  for (Key key = COLUMNS; key <= DX; key++)
    SGNRequire(header->given[key], PETSC_COMM_SELF, "the header of %s has no %s before line %" PetscInt_FMT "; add it",
               path, keys[key].name, line->number + 1);
  if (!header->given[DY]) header->value[DY] = header->value[DX];
  if (!header->given[NO_DATA]) header->value[NO_DATA] = -9999;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscReal CountWords(SGNLine line, const char separators[])
{
  PetscReal count = 0;

  for (SGNSpan word; SGNTextNextLine(&line);)
    while (!SGNSpanIsComment(line.span) && SGNSpanNextWord(&line.span, separators, &word)) count++;
  return count;
}

/* Commas are decimal marks if the count of values is right that way, and separators otherwise. */
static PetscErrorCode ChooseSeparators(const char path[], SGNLine line, const Header *header, const char **separators)
{
  static const char with_commas[] = " \t;\",";
  const PetscReal wanted = header->value[COLUMNS] * header->value[ROWS], count = CountWords(line, blanks);
  const char *comma = strchr(line.rest, ',');

  PetscFunctionBegin;
  *separators = blanks;
  if (comma && (!isdigit((unsigned char)comma[1]) || count != wanted) && CountWords(line, with_commas) == wanted)
    *separators = with_commas;
  else
    SGNRequire(count == wanted, PETSC_COMM_SELF,
               "%s holds %.15g values after line %" PetscInt_FMT
               ", but its header promises %.15g x %.15g; it may be cut short, or its ncols or nrows is wrong",
               path, count, line.number, header->value[COLUMNS], header->value[ROWS]);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ReadValues(SGNRaster *raster, SGNLine line, const char separators[], PetscReal no_data)
{
  const PetscInt nx = raster->lattice.n[0], ny = raster->lattice.n[1];
  PetscInt k = 0;

  PetscFunctionBegin;
  for (SGNSpan word; SGNTextNextLine(&line);)
    for (; !SGNSpanIsComment(line.span) && SGNSpanNextWord(&line.span, separators, &word); k++) {
      const SGNNumber number = SGNNumberParse(word);

      SGNRequireAt(number.valid || SGNNumberIsMissing(word), raster->path, line.number,
                   "'%.*s' is not a number; mend it", SGNSpanShown(word));
      /* The marker may have passed through single precision. */
      const int missing = !number.valid || fabs(number.value - no_data) <= 1e-7 * fabs(no_data);
      raster->values[(ny - 1 - k / nx) * nx + k % nx] = missing ? (PetscReal)NAN : number.value;
    }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNRasterFromEsri(SGNRaster *raster, const char text[])
{
  SGNLine line = SGNTextStart(text);
  Header header = {0};
  const char *separators;

  PetscFunctionBegin;
  (void)FindHeader(&line);
  PetscCall(ReadHeader(raster->path, &line, &header));
  PetscCall(ChooseSeparators(raster->path, line, &header, &separators));
  PetscCall(SGNRasterAllocate(raster, header.value[COLUMNS], header.value[ROWS]));
  for (PetscInt a = 0; a < 2; a++) {
    for (PetscInt i = 0; i < raster->lattice.n[a]; i++)
      raster->lattice.axis[a][i] =
          header.value[X + a] + ((PetscReal)i + (header.corner[a] ? 0.5 : 0)) * header.value[DX + a];
    SGNRequire(header.value[DX + a] > 1e-13 * fabs(header.value[X + a]), PETSC_COMM_SELF,
               "the cellsize of %s is too small for its corner's position; check the header", raster->path);
  }
  PetscCall(ReadValues(raster, line, separators, header.value[NO_DATA]));
  (void)snprintf(raster->format, sizeof raster->format, "%s, placed by its first cell's %s",
                 header.value_first ? "GeoClaw topography" : "ESRI ASCII grid", header.corner[0] ? "corner" : "centre");
  raster->sign = SGN_POSITIVE_UP;
  raster->sign_source = "the format";
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* PETSc's plain options syntax. PETSc's own parser refuses formulas with blanks or a leading minus, and lists like
 * "1, 2"; here a value runs to the next option, a comment or the end of the line. */
#include "io/case_syntax.h"

#include <ctype.h>

enum { MAX_PREFIXES = 8 };

/* The state of -prefix_push and -prefix_pop. */
typedef struct {
  char text[SGN_CASE_NAME_SIZE];
  size_t starts[MAX_PREFIXES];
  PetscInt count;
} Prefix;

/* The end of the option's name that starts the span, or NULL if none does. */
static const char *NameEnd(SGNSpan rest)
{
  const char *end = rest.start + 1;

  if (rest.end - rest.start < 2 || *rest.start != '-' || !isalpha((unsigned char)*end)) return NULL;
  while (end < rest.end && (isalnum((unsigned char)*end) || *end == '_' || *end == '-')) end++;
  return end == rest.end || strchr(" \t=#", *end) ? end : NULL;
}

/* In a formula "-x" is a term, and in a path "-b" a word; no such term has an underscore, as options do. */
static PetscBool StartsOption(SGNSpan rest, SGNOptionKind kind)
{
  const char *end = NameEnd(rest);

  if (!end) return PETSC_FALSE;
  if (kind == SGN_OPTION_VALUE || kind == SGN_OPTION_FLAG) return PETSC_TRUE;
  return memchr(rest.start, '_', (size_t)(end - rest.start)) ? PETSC_TRUE : PETSC_FALSE;
}

static SGNSpan TakeBareValue(SGNSpan *rest, SGNOptionKind kind)
{
  const int is_path = kind == SGN_OPTION_INPUT || kind == SGN_OPTION_OUTPUT;
  const char *const start = rest->start;

  for (; rest->start < rest->end; rest->start++) {
    const int starts_word = rest->start == start || isblank((unsigned char)rest->start[-1]);

    if (*rest->start == '#' && (starts_word || !is_path)) break;
    if (starts_word && StartsOption(*rest, kind)) break;
  }
  return SGNSpanTrim((SGNSpan){start, rest->start});
}

/* Whether blanks alone, with no comma, separate two words. */
static PetscBool HasLooseWords(SGNSpan value)
{
  SGNSpan entry;

  while (SGNSpanNextWord(&value, ",", &entry)) {
    entry = SGNSpanTrim(entry);
    for (const char *c = entry.start; c < entry.end; c++)
      if (isblank((unsigned char)*c)) return PETSC_TRUE;
  }
  return PETSC_FALSE;
}

static PetscErrorCode TakeValue(const SGNCase *file, PetscInt line, const char name[], SGNSpan *rest, SGNSpan *value)
{
  const SGNOptionKind kind = SGNCaseKind(file, name);

  PetscFunctionBegin;
  *rest = SGNSpanTrim(*rest);
  if (rest->start < rest->end && *rest->start == '=') *rest = SGNSpanTrim((SGNSpan){rest->start + 1, rest->end});
  if (rest->start < rest->end && strchr("\"'", *rest->start)) {
    const char *close = memchr(rest->start + 1, *rest->start, (size_t)(rest->end - rest->start - 1));

    SGNRequireAt(close, file->path, line, "the quote after %s is not closed; close it on the same line", name);
    *value = (SGNSpan){rest->start + 1, close};
    rest->start = close + 1;
    PetscFunctionReturn(PETSC_SUCCESS);
  }
  *value = TakeBareValue(rest, kind);
  SGNRequireAt((kind != SGN_OPTION_VALUE && kind != SGN_OPTION_FLAG) || !HasLooseWords(*value), file->path, line,
               "%s is followed by several words, '%.*s'; separate a list with commas, and start a comment with #", name,
               SGNSpanShown(*value));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode TakeOption(const SGNCase *file, PetscInt line, Prefix *prefix, SGNSpan *rest)
{
  const SGNSpan word = {rest->start, NameEnd(*rest)};
  const size_t used = strlen(prefix->text);
  char name[2 * SGN_CASE_NAME_SIZE];
  SGNSpan value;

  PetscFunctionBegin;
  SGNRequireAt(word.end && word.end - word.start < SGN_CASE_NAME_SIZE, file->path, line,
               "'%.*s' is not an option; write options like '-sgn_n 128', and start comments with #",
               SGNSpanShown(*rest));
  (void)snprintf(name, sizeof name, "-%s%.*s", prefix->text, (int)(word.end - word.start - 1), word.start + 1);
  rest->start = word.end;
  PetscCall(TakeValue(file, line, name, rest, &value));
  if (SGNSpanIsOneOf(word, "-prefix_push")) {
    SGNRequireAt(prefix->count < MAX_PREFIXES && used + (size_t)(value.end - value.start) < sizeof prefix->text,
                 file->path, line, "%s makes too long a prefix; end earlier ones with -prefix_pop", "-prefix_push");
    prefix->starts[prefix->count++] = used;
    (void)snprintf(prefix->text + used, sizeof prefix->text - used, "%.*s", (int)(value.end - value.start),
                   value.start);
  } else if (SGNSpanIsOneOf(word, "-prefix_pop")) {
    SGNRequireAt(prefix->count, file->path, line, "%s follows no -prefix_push; remove it", "-prefix_pop");
    prefix->text[prefix->starts[--prefix->count]] = '\0';
  } else PetscCall(SGNCaseAdd(file, line, name, value));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNCaseParsePlain(const SGNCase *file, const char text[])
{
  Prefix prefix = {"", {0}, 0};

  PetscFunctionBegin;
  for (SGNLine line = SGNTextStart(text); SGNTextNextLine(&line);) {
    SGNSpan rest = SGNSpanTrim(line.span);

    /* Lines copied from a shell command end in a backslash. */
    if (rest.start < rest.end && rest.end[-1] == '\\') rest.end--;
    for (; rest.start < rest.end && !SGNSpanIsComment(rest); rest = SGNSpanTrim(rest))
      PetscCall(TakeOption(file, line.number, &prefix, &rest));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

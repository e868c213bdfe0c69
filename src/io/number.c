#include "io/number.h"

#include <ctype.h>

enum { MAX_LENGTH = 80 };

/* The last point or comma, if it is the only one of its kind; otherwise the end. */
static const char *DecimalMark(SGNSpan digits)
{
  for (ptrdiff_t i = digits.end - digits.start - 1; i >= 0; i--) {
    const char *c = digits.start + i;

    if (*c == '.' || *c == ',') return memchr(digits.start, *c, (size_t)i) ? digits.end : c;
  }
  return digits.end;
}

/* Whether the whole part is bare digits, or groups of three with one mark between them. */
static PetscBool IsWholePart(SGNSpan whole, char *group)
{
  const char *c = whole.start;

  while (c < whole.end && isdigit((unsigned char)*c)) c++;
  *group = (char)(c < whole.end ? *c : 0);
  if (!*group) return PETSC_TRUE;
  if (c == whole.start || c - whole.start > 3 || *whole.start == '0' || (whole.end - c) % 4) return PETSC_FALSE;
  for (ptrdiff_t i = 0; c + i < whole.end; i++)
    if (i % 4 ? !isdigit((unsigned char)c[i]) : c[i] != *group) return PETSC_FALSE;
  return PETSC_TRUE;
}

SGNNumber SGNNumberParse(SGNSpan text)
{
  SGNNumber number = {PETSC_FALSE, 0, 0, 0};
  char plain[MAX_LENGTH + 1], *out = plain, *end, group;

  if (text.start == text.end || text.end - text.start > MAX_LENGTH) return number;
  if (*text.start == '-' || *text.start == '+') *out++ = *text.start++;
  SGNSpan digits = {text.start, text.start};
  while (digits.end < text.end && (isdigit((unsigned char)*digits.end) || strchr(".,' ", *digits.end))) digits.end++;
  if (digits.start == digits.end || digits.end[-1] == ',') return number;
  if (digits.end < text.end && !strchr("eEdD", *digits.end)) return number;
  const char *mark = DecimalMark(digits);
  if (!IsWholePart((SGNSpan){digits.start, mark}, &group)) return number;

  for (const char *c = digits.start; c < text.end; c++) {
    if (c == digits.end) *out++ = 'e';
    else if (c == mark) *out++ = '.';
    else if (c > mark || *c != group) *out++ = *c;
  }
  *out = '\0';
  number.value = strtod(plain, &end);
  number.valid = !*end && isfinite(number.value) ? PETSC_TRUE : PETSC_FALSE;
  if (mark == digits.end) number.decimal = (char)(group == '.' ? ',' : group == ',' ? '.' : 0);
  else if (!group && digits.end == text.end && IsWholePart(digits, &group)) number.doubtful = *mark;
  else number.decimal = *mark;
  return number;
}

PetscBool SGNNumberIsMissing(SGNSpan text)
{
  return text.start == text.end ? PETSC_TRUE
                                : SGNSpanIsOneOf(text, "nan -nan +nan na n/a #n/a null none - -- --- mm missing");
}

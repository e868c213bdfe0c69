#include "io/case_scalar.h"

#include <ctype.h>

enum { MAX_LENGTH = 80 };
static const char decimal[] = "0123456789_";

/* YAML knows each of its words in three spellings: null, Null and NULL. */
static PetscBool IsWord(const char text[], const char words[])
{
  size_t capitals = 0;

  if (!SGNSpanIsOneOf(SGNSpanOf(text), words)) return PETSC_FALSE;
  for (const char *c = text + 1; *c; c++) capitals += isupper((unsigned char)*c) != 0;
  return !capitals || (capitals == strlen(text) - 1 && isupper((unsigned char)*text)) ? PETSC_TRUE : PETSC_FALSE;
}

static PetscBool ConsistsOf(const char text[], const char characters[])
{
  return *text && !text[strspn(text, characters)] ? PETSC_TRUE : PETSC_FALSE;
}

/* The number that starts the text, with its underscores left out. A base of 10 allows a fraction. */
static PetscReal Value(const char text[], int base)
{
  char plain[MAX_LENGTH + 1], *out = plain;

  for (; *text; text++)
    if (*text != '_') *out++ = *text;
  *out = '\0';
  return base == 10 ? strtod(plain, NULL) : (PetscReal)strtoull(plain, NULL, base);
}

/* Like 1:30 or 0:01:30.5; NaN if it is not. */
static PetscReal Sexagesimal(const char text[])
{
  const char *c = text + strspn(text, decimal);
  PetscReal value = Value(text, 10);

  if (!isdigit((unsigned char)*text)) return NAN;
  while (*c == ':') {
    const size_t digits = strspn(++c, "0123456789");

    if (digits < 1 || digits > 2 || (digits == 2 && *c > '5')) return NAN;
    value = 60 * value + Value(c, 10);
    c += digits;
  }
  return (*c == '.' ? !c[1 + strspn(c + 1, decimal)] : !*c && *text != '0') ? value : NAN;
}

/* Like 1_000 or 1_000.5e+3; NaN if it is not. */
static PetscReal Grouped(const char text[])
{
  const char *c = text + strspn(text, decimal);

  if (!isdigit((unsigned char)text[*text == '.']) || (*text == '0' && *c != '.')) return NAN;
  if (*c == '.') {
    c += 1 + strspn(c + 1, decimal);
    if (tolower((unsigned char)*c) == 'e' && (c[1] == '+' || c[1] == '-') && ConsistsOf(c + 2, "0123456789")) c = "";
  }
  return *c ? NAN : Value(text, 10);
}

SGNScalar SGNScalarResolve(const char text[])
{
  const char *digits = text + (*text == '-' || *text == '+');
  const PetscReal sign = *text == '-' ? -1 : 1;
  PetscReal value = NAN;

  if (!*text || IsWord(text, "~ null")) return (SGNScalar){SGN_SCALAR_NULL, 0};
  if (IsWord(text, "true yes on")) return (SGNScalar){SGN_SCALAR_TRUE, 0};
  if (IsWord(text, "false no off")) return (SGNScalar){SGN_SCALAR_FALSE, 0};
  if (strlen(text) > MAX_LENGTH) return (SGNScalar){SGN_SCALAR_TEXT, 0};
  if (*digits == '0' && ConsistsOf(digits + 1, "01234567_")) {
    value = Value(digits, 8);
    if (value != Value(digits, 10)) return (SGNScalar){SGN_SCALAR_OCTAL, sign * value};
    if (!strchr(digits, '_')) value = NAN;
  } else if (!strncmp(digits, "0b", 2) && ConsistsOf(digits + 2, "01_")) value = Value(digits + 2, 2);
  else if (!strncmp(digits, "0x", 2) && ConsistsOf(digits + 2, "0123456789abcdefABCDEF_"))
    value = Value(digits + 2, 16);
  else if (strchr(digits, ':')) value = Sexagesimal(digits);
  else if (strchr(digits, '_') && (*digits != '.' || digits == text)) value = Grouped(digits);
  return (SGNScalar){isnan(value) ? SGN_SCALAR_TEXT : SGN_SCALAR_NUMBER, sign * value};
}

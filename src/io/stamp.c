/* Each Take function moves rest past what it recognises, and otherwise leaves it alone. */
#include "io/stamp.h"

#include <ctype.h>
#include <strings.h>

const char *const SGNDateOrders[] = {"dmy", "mdy", "ymd", NULL};

static PetscBool Take(SGNSpan *rest, const char characters[])
{
  if (rest->start == rest->end || !strchr(characters, *rest->start)) return PETSC_FALSE;
  rest->start++;
  return PETSC_TRUE;
}

static void SkipBlanks(SGNSpan *rest)
{
  while (Take(rest, " \t")) continue;
}

static int Run(SGNSpan text, int (*belongs)(int))
{
  int length = 0;

  while (text.start + length < text.end && belongs((unsigned char)text.start[length])) length++;
  return length;
}

static int TakeDigits(SGNSpan *rest, int digits)
{
  int value = 0;

  for (int i = 0; i < digits; i++) value = 10 * value + (*rest->start++ - '0');
  return value;
}

/* A month from 1, or 0. */
static int TakeMonth(SGNSpan *rest)
{
  static const char *const months[] = {"january", "february", "march",     "april",   "may",      "june",
                                       "july",    "august",   "september", "october", "november", "december"};
  const int length = Run(*rest, isalpha);

  for (int month = 0; month < 12 && length >= 3; month++) {
    if (strncasecmp(rest->start, months[month], (size_t)length) != 0) continue;
    rest->start += length;
    return month + 1;
  }
  return 0;
}

/* The order that three fields show by their widths, of which a month's name has 0. False if they are no date. */
static PetscBool FindOrder(const int width[3], const char marks[2], SGNDateOrder *order)
{
  const int named = !width[0] + !width[1];

  if (named > 1 || !width[2] || (!named && (marks[0] != marks[1] || marks[0] == ' '))) return PETSC_FALSE;
  if (width[0] == 4) *order = SGN_DATE_YMD;
  else if (!width[0]) *order = SGN_DATE_MDY;
  else *order = named || (marks[0] == '.' && width[2] == 4) ? SGN_DATE_DMY : SGN_DATE_UNKNOWN;
  return (PetscBool)(width[1] <= 2 && (width[0] == 4 ? width[2] <= 2 : width[0] <= 2 && width[2] % 2 == 0));
}

static PetscBool TakeDate(SGNSpan *rest, SGNStamp *stamp)
{
  SGNSpan text = *rest;
  int width[3];
  char marks[2];

  for (int i = 0; i < 3; i++) {
    width[i] = Run(text, isdigit);
    if (width[i] > 4) return PETSC_FALSE;
    stamp->date[i] = width[i] ? TakeDigits(&text, width[i]) : TakeMonth(&text);
    if (!width[i] && !stamp->date[i]) return PETSC_FALSE;
    if (i == 2) break;
    if (!width[0]) (void)Take(&text, ",");
    if (!Take(&text, "-/. ")) return PETSC_FALSE;
    marks[i] = text.start[-1];
  }
  if (!FindOrder(width, marks, &stamp->order)) return PETSC_FALSE;
  *rest = text;
  return PETSC_TRUE;
}

/* A second may be a leap second, and a day may end at 24:00. */
static void SetClock(SGNStamp *stamp, int hour, int minute, PetscReal second)
{
  stamp->has_clock = PETSC_TRUE;
  stamp->clock = 3600.0 * hour + 60 * minute + second;
  if (minute > 59 || second >= 61 || (stamp->has_date && stamp->clock > 86400)) stamp->clock = NAN;
}

static PetscReal TakeFraction(SGNSpan *rest)
{
  PetscReal value = 0, scale = 1;

  if (rest->end - rest->start < 2 || !isdigit((unsigned char)rest->start[1]) || !Take(rest, ".,")) return 0;
  for (int digits = Run(*rest, isdigit); digits > 0; digits--) value += TakeDigits(rest, 1) / (scale *= 10);
  return value;
}

static PetscBool TakeClock(SGNSpan *rest, SGNStamp *stamp)
{
  SGNSpan text = *rest;
  const int width = Run(text, isdigit);
  int field[3] = {0}, count = 1;

  if (width < 1 || width > 3) return PETSC_FALSE;
  field[0] = TakeDigits(&text, width);
  for (; count < 3 && Take(&text, ":"); count++) {
    const int digits = Run(text, isdigit);

    if (digits < 1 || digits > 2) return PETSC_FALSE;
    field[count] = TakeDigits(&text, digits);
  }
  if (count < 2) return PETSC_FALSE;
  const char *whole = text.start;
  const PetscReal fraction = count == 3 || !stamp->has_date ? TakeFraction(&text) : 0;
  stamp->clock_fields = text.start > whole ? 3 : count;
  *rest = text;
  SkipBlanks(&text);
  const SGNSpan half = {text.start, text.start + Run(text, isalpha)};
  if (SGNSpanIsOneOf(half, "am pm")) {
    field[0] = field[0] % 12 + (field[0] > 12 || SGNSpanIsOneOf(half, "pm") ? 12 : 0);
    rest->start = half.end;
  }
  if (count < stamp->clock_fields) SetClock(stamp, field[0] / 60, field[0] % 60, field[1] + fraction); /* 01:30.5 */
  else SetClock(stamp, field[0], field[1], field[2] + fraction);
  return PETSC_TRUE;
}

/* 20200102, and then 06, 0600 or 060000, perhaps after a T. */
static PetscBool TakeCompact(SGNSpan *rest, SGNStamp *stamp)
{
  int digits = Run(*rest, isdigit), field[3] = {0};

  if (digits < 8 || digits > 14 || digits % 2 ||
      (strncmp(rest->start, "19", 2) != 0 && strncmp(rest->start, "20", 2) != 0))
    return PETSC_FALSE;
  for (int i = 0; i < 3; i++) stamp->date[i] = TakeDigits(rest, i ? 2 : 4);
  stamp->order = SGN_DATE_YMD;
  stamp->has_date = PETSC_TRUE;
  if (digits == 8 && rest->end - rest->start > 2 && Run((SGNSpan){rest->start + 1, rest->end}, isdigit) > 3)
    (void)Take(rest, "T_");
  digits = PetscMin(Run(*rest, isdigit), 6);
  for (int i = 0; i < digits / 2; i++) field[i] = TakeDigits(rest, 2);
  if (digits) SetClock(stamp, field[0], field[1], field[2] + (digits == 6 ? TakeFraction(rest) : 0));
  return PETSC_TRUE;
}

/* Between blanks, a detached -0500 may be the next cell; -05:00 may not. */
static void TakeZone(SGNSpan *rest, PetscBool between_blanks, SGNStamp *stamp)
{
  SGNSpan text = *rest;

  SkipBlanks(&text);
  const SGNSpan name = {text.start, text.start + Run(text, isupper)};
  const ptrdiff_t length = name.end - name.start;
  if (SGNSpanIsOneOf(name, "Z UT UTC GMT")) stamp->has_offset = PETSC_TRUE;
  else if (length >= 3 && length <= 4 && name.end[-1] == 'T') memcpy(stamp->zone, name.start, (size_t)length);
  else if (length) return;
  if (length) text.start = rest->start = name.end;
  const PetscBool detached = text.start > rest->start ? between_blanks : PETSC_FALSE;
  if (!Take(&text, "+-")) return;
  const PetscReal sign = text.start[-1] == '-' ? -1 : 1;
  const int digits = Run(text, isdigit);
  if (digits != 1 && digits != 2 && digits != 4) return;
  const int hours = TakeDigits(&text, PetscMin(digits, 2));
  if ((!Take(&text, ":") && detached) || hours > 14) return;
  stamp->offset = sign * (3600 * hours + (Run(text, isdigit) == 2 ? 60 * TakeDigits(&text, 2) : 0));
  stamp->has_offset = PETSC_TRUE;
  *rest = text;
}

static PetscBool TakeStamp(SGNSpan *rest, PetscBool between_blanks, SGNStamp *stamp)
{
  *stamp = (SGNStamp){.order = SGN_DATE_UNKNOWN};
  stamp->has_date = TakeDate(rest, stamp) || (!between_blanks && TakeCompact(rest, stamp)) ? PETSC_TRUE : PETSC_FALSE;
  SGNSpan text = *rest;
  if (stamp->has_date) {
    (void)Take(&text, between_blanks ? "Tt_" : "Tt_,");
    SkipBlanks(&text);
  }
  if (!stamp->has_clock && TakeClock(&text, stamp)) *rest = text;
  if (stamp->has_clock) TakeZone(rest, between_blanks, stamp);
  return stamp->has_date || stamp->has_clock ? PETSC_TRUE : PETSC_FALSE;
}

PetscBool SGNStampParse(SGNSpan text, SGNStamp *stamp)
{
  return TakeStamp(&text, PETSC_FALSE, stamp) && text.start == text.end ? PETSC_TRUE : PETSC_FALSE;
}

const char *SGNStampEnd(SGNSpan row)
{
  SGNStamp stamp;

  if (!TakeStamp(&row, PETSC_TRUE, &stamp)) return NULL;
  return row.start == row.end || isblank((unsigned char)*row.start) ? row.start : NULL;
}

PetscReal SGNDaysOf(const int date[3], SGNDateOrder order)
{
  static const int before[] = {0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365};
  static const int places[][3] = {[SGN_DATE_DMY] = {2, 1, 0}, [SGN_DATE_MDY] = {2, 0, 1}, [SGN_DATE_YMD] = {0, 1, 2}};
  const int written = date[places[order][0]], month = date[places[order][1]], day = date[places[order][2]];
  const int year = written + (written < 69 ? 2000 : written < 100 ? 1900 : 0);
  const int leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);

  if (month < 1 || month > 12 || day < 1 || day > before[month] - before[month - 1] + (month == 2 && leap)) return NAN;
  const int leap_days = (year - 1) / 4 - (year - 1) / 100 + (year - 1) / 400 - 477; /* 477 came before 1970 */
  return 365.0 * (year - 1970) + leap_days + before[month - 1] + (month > 2 && leap) + day - 1;
}

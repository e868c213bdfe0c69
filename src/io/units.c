#include "io/units.h"

#include <strings.h>

static const struct {
  SGNUnit unit;
  const char *spellings;
} units[] = {
    {{SGN_UNIT_LENGTH, 1, "m"}, "m metre metres meter meters"},
    {{SGN_UNIT_LENGTH, 1e-3, "mm"}, "mm millimetre millimetres millimeter millimeters"},
    {{SGN_UNIT_LENGTH, 1e-2, "cm"}, "cm centimetre centimetres centimeter centimeters"},
    {{SGN_UNIT_LENGTH, 0.1, "dm"}, "dm decimetre decimetres decimeter decimeters"},
    {{SGN_UNIT_LENGTH, 1e3, "km"}, "km kilometre kilometres kilometer kilometers"},
    {{SGN_UNIT_LENGTH, 0.0254, "inches"}, "in inch inches"},
    {{SGN_UNIT_LENGTH, 0.3048, "feet"}, "ft foot feet international_foot international_feet"},
    {{SGN_UNIT_LENGTH, 1200 / 3937.0, "US survey feet"}, "ftus usft us-ft foot_us us_survey_foot us_survey_feet"},
    {{SGN_UNIT_LENGTH, 0.9144, "yards"}, "yd yard yards"},
    {{SGN_UNIT_LENGTH, 1.8288, "fathoms"}, "fm ftm fathom fathoms"},
    {{SGN_UNIT_LENGTH, 1609.344, "miles"}, "mi mile miles"},
    {{SGN_UNIT_LENGTH, 1852, "nautical miles"}, "nm nmi nautical nautical_mile nautical_miles"},
    {{SGN_UNIT_TIME, 1, "s"}, "s sec secs second seconds"},
    {{SGN_UNIT_TIME, 1e-3, "ms"}, "ms msec millisecond milliseconds"},
    {{SGN_UNIT_TIME, 60, "minutes"}, "min mins minute minutes"},
    {{SGN_UNIT_TIME, 3600, "hours"}, "h hr hrs hour hours"},
    {{SGN_UNIT_TIME, 86400, "days"}, "day days"},
    {{SGN_UNIT_SPEED, 1852 / 3600.0, "knots"}, "kn kt kts knot knots"},
    {{SGN_UNIT_OTHER, 1, "a unit of pressure"}, "pa hpa kpa mbar dbar decibar decibars psi"},
    {{SGN_UNIT_OTHER, 1, "volts"}, "mv volt volts"},
    {{SGN_UNIT_ANGLE, 1, "degrees"},
     "deg degree degrees \u00b0 \u00b0e \u00b0n degrees_east degree_east degrees_e degree_e degreese degreee "
     "degrees_north degree_north degrees_n degree_n degreesn degreen"},
};

static const SGNUnit no_unit = {SGN_UNIT_NONE, 1, ""}, unknown = {SGN_UNIT_OTHER, 1, "an unknown unit"};

/* Words that stand where a unit would, and say that there is none. */
#define NO_UNIT                                                                                                        \
  "1 - -- none unknown unspecified unitless dimensionless nondimensional n/a user_x_unit user_y_unit user_z_unit"

SGNUnit SGNUnitFind(SGNSpan word)
{
  for (size_t i = 0; i < sizeof units / sizeof *units; i++)
    if (SGNSpanIsOneOf(word, units[i].spellings)) return units[i].unit;
  return no_unit;
}

const char *SGNUnitKindName(SGNUnitKind kind)
{
  static const char *const names[] = {"number", "length", "time", "angle", "speed", "unit"};

  return names[kind];
}

/* The time in the rest of "m/s", "m per second", "m s-1", "m.s^-1" or "m s**-1"; NONE if the rest is only a remark. */
static SGNUnit Denominator(SGNSpan rest)
{
  SGNSpan word;

  rest = SGNSpanTrim(rest);
  int divided = rest.start < rest.end && *rest.start == '/';
  if (!SGNSpanNextWord(&rest, " /.*,", &word)) return no_unit;
  if (SGNSpanIsOneOf(word, "per")) divided = SGNSpanNextWord(&rest, " ", &word);
  const SGNSpan name = {word.start, word.start + strcspn(word.start, " ^*-0123456789")};
  const SGNUnit unit = SGNUnitFind(name);
  if (!divided && !unit.kind)
    return *word.start == '^' || (*word.start >= '0' && *word.start <= '9' && word.end == word.start + 1) ? unknown
                                                                                                          : no_unit;
  const SGNSpan power = SGNSpanTrim((SGNSpan){name.end + strspn(name.end, "^*"), rest.end});
  return unit.kind == SGN_UNIT_TIME && (divided ? power.start == power.end : SGNSpanIsOneOf(power, "-1")) ? unit
                                                                                                          : unknown;
}

SGNUnit SGNUnitParse(const char text[])
{
  SGNSpan rest = SGNSpanTrim(SGNSpanOf(text)), word;

  if (rest.start == rest.end || SGNSpanIsOneOf(rest, NO_UNIT)) return no_unit;
  if (!strncasecmp(rest.start, "US survey f", 11)) return SGNUnitFind(SGNSpanOf("ftus"));
  if (!strncasecmp(rest.start, "nautical mile", 13) && rest.end - rest.start <= 14)
    return SGNUnitFind(SGNSpanOf("nmi"));
  if (SGNSpanIsOneOf(rest, "ms-1 ms^-1")) return (SGNUnit){SGN_UNIT_SPEED, 1, "m"};
  if (!SGNSpanNextWord(&rest, " ,/.*()[]", &word)) return unknown;
  const SGNUnit unit = SGNUnitFind(word);
  if (unit.kind != SGN_UNIT_LENGTH) return unit.kind ? unit : unknown;
  const SGNUnit time = Denominator((SGNSpan){word.end, rest.end});
  return !time.kind                   ? unit
         : time.kind == SGN_UNIT_TIME ? (SGNUnit){SGN_UNIT_SPEED, unit.scale / time.scale, unit.name}
                                      : unknown;
}

/* Whether brackets that hold no known unit hold some other: one word with no digit, alone or before "below" or the
 * like. */
static PetscBool HoldsUnknownUnit(SGNSpan rest)
{
  static const char separators[] = " \t,.:()[]{}";
  static const char remarks[] = NO_UNIT
      " msl mwl swl mtl mlw mhw mllw mhhw mlws lat hat cd od odn nap nn nhn ahd navd ngvd datum utc gmt lst ldt local"
      " up down positive negative pos neg + +up +down +ve -ve east north e n w x y z utm wgs dd"
      " measured observed predicted raw smoothed filtered mean model exp experiment lab data ref reference"
      " left right centre center middle top bottom upper lower front back rear inner outer south west a b"
      " offshore onshore inshore nearshore upstream downstream seaward landward incident reflected toe crest lee wall";
  SGNSpan word, next;

  if (!SGNSpanNextWord(&rest, separators, &word) ||
      (SGNSpanIsOneOf(word, "in") && !SGNSpanNextWord(&rest, separators, &word)))
    return PETSC_FALSE;
  if (SGNSpanIsOneOf(word, remarks) || word.start + strcspn(word.start, "0123456789=") < word.end) return PETSC_FALSE;
  return !SGNSpanNextWord(&rest, separators, &next) || SGNSpanIsOneOf(next, "above below from") ? PETSC_TRUE
                                                                                                : PETSC_FALSE;
}

SGNUnit SGNUnitOfLabel(const char label[])
{
  static const char separators[] = " \t_/,.:()[]{}";
  const SGNSpan name = {label, label + strcspn(label, "([{")};
  SGNSpan rest = SGNSpanOf(name.end), word;
  SGNUnit unit = no_unit;

  /* "in" is a unit only where no other follows: "(in)", but "(in cm)". */
  while (SGNSpanNextWord(&rest, " \t_,.:()[]{}", &word) && !memchr(word.start, '=', (size_t)(word.end - word.start))) {
    const SGNUnit found = SGNUnitFind(word);

    if (!SGNSpanIsOneOf(word, "in") && found.kind) return found;
    unit = word.start == name.end + 1 ? found : no_unit;
  }
  /* Outside brackets the first word is the name. After a blank, "in" is a preposition and "h" and "s" are symbols. */
  rest = name;
  (void)SGNSpanNextWord(&rest, separators, &word);
  while (!unit.kind && SGNSpanNextWord(&rest, separators, &word))
    if (!SGNSpanIsOneOf(word, word.start[-1] == ' ' ? "in h s" : word.end < name.end ? "in" : ""))
      unit = SGNUnitFind(word);
  return !unit.kind && HoldsUnknownUnit(SGNSpanOf(name.end)) ? unknown : unit;
}

#include "io/units.h"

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
    {{SGN_UNIT_LENGTH, 0.3048, "feet"}, "ft foot feet"},
    {{SGN_UNIT_LENGTH, 0.9144, "yards"}, "yd yard yards"},
    {{SGN_UNIT_LENGTH, 1.8288, "fathoms"}, "fm ftm fathom fathoms"},
    {{SGN_UNIT_LENGTH, 1609.344, "miles"}, "mi mile miles"},
    {{SGN_UNIT_LENGTH, 1852, "nautical miles"}, "nm nmi nautical nautical_mile nautical_miles"},
    {{SGN_UNIT_TIME, 1, "s"}, "s sec secs second seconds"},
    {{SGN_UNIT_TIME, 1e-3, "ms"}, "ms msec millisecond milliseconds"},
    {{SGN_UNIT_TIME, 60, "minutes"}, "min mins minute minutes"},
    {{SGN_UNIT_TIME, 3600, "hours"}, "h hr hrs hour hours"},
    {{SGN_UNIT_TIME, 86400, "days"}, "day days"},
    {{SGN_UNIT_ANGLE, 1, "degrees"},
     "deg degree degrees \u00b0 \u00b0e \u00b0n degrees_east degree_east degrees_e degree_e degreese degreee "
     "degrees_north degree_north degrees_n degree_n degreesn degreen"},
};

static const SGNUnit no_unit = {SGN_UNIT_NONE, 1, ""};

SGNUnit SGNUnitFind(SGNSpan word)
{
  for (size_t i = 0; i < sizeof units / sizeof *units; i++)
    if (SGNSpanIsOneOf(word, units[i].spellings)) return units[i].unit;
  return no_unit;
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
  return unit;
}

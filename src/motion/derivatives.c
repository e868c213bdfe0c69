#include "motion/derivatives.h"

#define RULE(Name, value)                                                                                              \
  static double Name(const SGNOperands *o)                                                                             \
  {                                                                                                                    \
    return value;                                                                                                      \
  }

/* What does not change adds nothing, even where the slope is infinite, as in sqrt(max(0, x - t)). */
#define CHAIN(Name, slope) RULE(Name, o->da != 0 ? (slope)*o->da : 0)

RULE(Sum, o->da + o->db)
RULE(Difference, o->da - o->db)
RULE(Product, o->da * o->b + o->a * o->db)
RULE(Quotient, fabs(o->b) < SGN_VAST ? (o->da - o->f * o->db) / o->b : 0)
RULE(Power, fabs(o->a) > SGN_VAST && o->b < 0 ? 0
                                              : (o->da != 0 && o->b != 0 ? o->b * pow(o->a, o->b - 1) * o->da : 0) +
                                                    (o->db != 0 && o->f != 0 ? o->f * log(o->a) * o->db : 0))
RULE(Hypot, o->f > 0 ? (o->a * o->da + o->b * o->db) / o->f : 0)
RULE(Atan2, o->a != 0 || o->b != 0 ? (o->b * o->da - o->a * o->db) / (o->a * o->a + o->b * o->b) : 0)
RULE(Turns, round((o->a - o->f) / o->b))
RULE(Remainder, o->da - Turns(o) * o->db)
RULE(Chosen, o->f == o->a ? o->da : o->f == o->b ? o->db : o->dc)
RULE(Choice, o->f == o->a ? 0 : o->f == o->b ? 1 : 2)
RULE(Where, o->a != 0 ? o->db : o->dc)
RULE(Value, o->f)
RULE(IsNegative, o->a < 0)
CHAIN(Negative, -1)
CHAIN(Positive, 1)
CHAIN(Abs, o->a < 0 ? -1 : 1)
CHAIN(Sin, cos(o->a))
CHAIN(Cos, -sin(o->a))
CHAIN(Tan, 1 + o->f * o->f)
CHAIN(Asin, 1 / sqrt(1 - o->a * o->a))
CHAIN(Acos, -1 / sqrt(1 - o->a * o->a))
CHAIN(Atan, 1 / (1 + o->a * o->a))
CHAIN(Sinh, cosh(o->a))
CHAIN(Cosh, sinh(o->a))
CHAIN(Tanh, 1 - o->f * o->f)
CHAIN(Sech, -o->f *tanh(o->a))
CHAIN(Asinh, 1 / hypot(1, o->a))
CHAIN(Acosh, 1 / sqrt(o->a * o->a - 1))
CHAIN(Atanh, 1 / (1 - o->a * o->a))
CHAIN(Exp, o->f)
CHAIN(Expm1, o->f + 1)
CHAIN(Log, 1 / o->a)
CHAIN(Log1p, 1 / (1 + o->a))
CHAIN(Log2, M_LOG2E / o->a)
CHAIN(Log10, M_LOG10E / o->a)
CHAIN(Sqrt, 0.5 / o->f)
CHAIN(Cbrt, 1 / (3 * o->f * o->f))
CHAIN(Erf, exp(-o->a * o->a) * M_2_SQRTPI)
CHAIN(Erfc, -exp(-o->a * o->a) * M_2_SQRTPI)
CHAIN(Radians, PETSC_PI / 180)
CHAIN(Degrees, 180 / PETSC_PI)

/* clang-format off */
static const SGNDerivative rules[] = {
    {"+ sum", Sum, NULL},         {"-", Difference, NULL},      {"*", Product, NULL},       {"/", Quotient, NULL},
    {"^", Power, NULL},           {"hypot", Hypot, NULL},       {"negative", Negative, NULL},
    {"positive", Positive, NULL}, {"sin", Sin, NULL},           {"cos", Cos, NULL},         {"tan", Tan, NULL},
    {"asin", Asin, NULL},         {"acos", Acos, NULL},         {"atan", Atan, NULL},       {"sinh", Sinh, NULL},
    {"cosh", Cosh, NULL},         {"tanh", Tanh, NULL},         {"sech", Sech, NULL},       {"asinh", Asinh, NULL},
    {"acosh", Acosh, NULL},       {"atanh", Atanh, NULL},       {"exp", Exp, NULL},         {"expm1", Expm1, NULL},
    {"log", Log, NULL},           {"log1p", Log1p, NULL},       {"log2", Log2, NULL},       {"log10", Log10, NULL},
    {"sqrt", Sqrt, NULL},         {"cbrt", Cbrt, NULL},         {"erf", Erf, NULL},         {"erfc", Erfc, NULL},
    {"radians", Radians, NULL},   {"degrees", Degrees, NULL},   {"where", Where, NULL},     {"== != not", NULL, NULL},
    {"abs", Abs, IsNegative},     {"atan2", Atan2, IsNegative}, {"% fmod", Remainder, Turns},
    {"min max minimum maximum clip and or", Chosen, Choice},
    {"< <= > >= && || // heaviside sign floor ceil trunc rint", NULL, Value}};
/* clang-format on */

const SGNDerivative *SGNDerivativeOf(const SGNOperation *operation)
{
  SGNSpan names = SGNSpanOf(operation->names), first;

  (void)SGNSpanNextWord(&names, " ", &first);
  for (size_t i = 0; i < sizeof rules / sizeof *rules; i++)
    if (SGNSpanIsOneOf(first, rules[i].names)) return &rules[i];
  return NULL;
}

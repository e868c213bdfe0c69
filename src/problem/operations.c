/* The operators and functions of formulas, with the meaning that they have in Python and NumPy. */
#include "problem/expression.h"

#define UNARY(Name, value)                                                                                             \
  static double Name(double a)                                                                                         \
  {                                                                                                                    \
    return value;                                                                                                      \
  }
#define BINARY(Name, value)                                                                                            \
  static double Name(double a, double b)                                                                               \
  {                                                                                                                    \
    return value;                                                                                                      \
  }

UNARY(Negative, -a)
UNARY(Positive, a)
UNARY(Not, a == 0)
UNARY(Sech, 1 / cosh(a))
UNARY(Sign, a > 0 ? 1 : a < 0 ? -1 : a)
UNARY(Radians, (PETSC_PI / 180) * a)
UNARY(Degrees, (180 / PETSC_PI) * a)
BINARY(Add, a + b)
BINARY(Subtract, a - b)
BINARY(Multiply, (a) * (b))
BINARY(Divide, a / b)
BINARY(Power, b == 2 ? a * a : pow(a, b))
BINARY(Below, a < b)
BINARY(AtMost, a <= b)
BINARY(Above, a > b)
BINARY(AtLeast, a >= b)
BINARY(Equal, a == b)
BINARY(Unequal, a != b)
BINARY(Both, a != 0 && b != 0)
BINARY(Either, a != 0 || b != 0)
BINARY(And, a == 0 ? a : b)
BINARY(Or, a != 0 ? a : b)
BINARY(Min, b < a ? b : a)
BINARY(Max, b > a ? b : a)
BINARY(Minimum, isnan(b) ? b : Min(a, b))
BINARY(Maximum, isnan(b) ? b : Max(a, b))
BINARY(Heaviside, a > 0 ? 1 : a < 0 ? 0 : a == 0 ? b : a)

/* The remainder has the sign of the divisor. */
static double Modulo(double a, double b)
{
  const double rest = fmod(a, b);

  return rest != 0 && (rest < 0) != (b < 0) ? rest + b : rest;
}

/* Not floor(a / b), which makes 10 of 1 // 0.1 although 0.1 is stored as a little more. */
BINARY(FloorDivide, round((a - Modulo(a, b)) / b))

static double Where(double condition, double a, double b)
{
  return condition != 0 ? a : b;
}

static double Clip(double a, double least, double most)
{
  return Minimum(Maximum(a, least), most);
}

/* The parser divides avg by the number of its arguments. */
static const SGNOperation operations[] = {
    {"+", .two = Add},
    {"-", .two = Subtract},
    {"*", .two = Multiply},
    {"/", .two = Divide},
    {"//", .two = FloorDivide},
    {"% mod", .two = Modulo},
    {"^ ** pow power", .two = Power},
    {"<", .two = Below},
    {"<=", .two = AtMost},
    {">", .two = Above},
    {">=", .two = AtLeast},
    {"==", .two = Equal},
    {"!=", .two = Unequal},
    {"&& &", .two = Both},
    {"|| |", .two = Either},
    {"and", .two = And},
    {"or", .two = Or},
    {"not", .one = Not},
    {"negative", .one = Negative},
    {"positive", .one = Positive},
    {"where", .three = Where},
    {"clip", .three = Clip},
    {"min", .two = Min, .repeats = PETSC_TRUE},
    {"max", .two = Max, .repeats = PETSC_TRUE},
    {"sum avg", .two = Add, .repeats = PETSC_TRUE},
    {"minimum", .two = Minimum},
    {"maximum", .two = Maximum},
    {"heaviside", .two = Heaviside},
    {"fmod", .two = fmod},
    {"hypot", .two = hypot},
    {"atan2 arctan2", .two = atan2},
    {"sin", .one = sin},
    {"cos", .one = cos},
    {"tan", .one = tan},
    {"asin arcsin", .one = asin},
    {"acos arccos", .one = acos},
    {"atan arctan", .one = atan},
    {"sinh", .one = sinh},
    {"cosh", .one = cosh},
    {"tanh", .one = tanh},
    {"sech", .one = Sech},
    {"asinh arcsinh", .one = asinh},
    {"acosh arccosh", .one = acosh},
    {"atanh arctanh", .one = atanh},
    {"exp", .one = exp},
    {"expm1", .one = expm1},
    {"log ln", .one = log},
    {"log1p", .one = log1p},
    {"log2", .one = log2},
    {"log10", .one = log10},
    {"sqrt", .one = sqrt},
    {"cbrt", .one = cbrt},
    {"erf", .one = erf},
    {"erfc", .one = erfc},
    {"abs fabs", .one = fabs},
    {"sign", .one = Sign},
    {"floor", .one = floor},
    {"ceil", .one = ceil},
    {"trunc int", .one = trunc},
    {"rint round", .one = rint},
    {"radians", .one = Radians},
    {"degrees", .one = Degrees},
};

const SGNOperation *SGNOperationFind(SGNSpan name)
{
  for (size_t i = 0; i < sizeof operations / sizeof *operations; i++)
    if (SGNSpanIsOneOf(name, operations[i].names)) return &operations[i];
  return NULL;
}

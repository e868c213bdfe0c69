/* A parser by precedence climbing. Its first error ends the text, so that every level unwinds with no check of its own.
 */
#include "problem/expression.h"

#include "io/number.h"

#include <ctype.h>
#include <stdarg.h>

enum { LONGEST = 16000, DEEPEST = 2000 };

/* How tightly operators bind, loosest first. */
typedef enum { CHOICE, OR, AND, NOT, COMPARISON, BAR, AMPERSAND, SUM, PRODUCT, SIGN, POWER, NO_OPERATOR } Level;

typedef struct {
  const char *text, *consumed; /* the end of the token before this one */
  SGNSpan token;               /* empty at the end */
  SGNExpression *expression;
  PetscInt depth;
  char problem[240];
} Parser;

static PetscBool Is(const Parser *p, const char words[])
{
  return SGNSpanIsOneOf(p->token, words);
}

static void Fail(Parser *p, const char format[], ...) PETSC_ATTRIBUTE_FORMAT(2, 3);
static void Fail(Parser *p, const char format[], ...)
{
  va_list arguments;

  va_start(arguments, format);
  // NOLINTNEXTLINE(clang-analyzer-valist.Uninitialized): va_start is just above
  if (!*p->problem) (void)vsnprintf(p->problem, sizeof p->problem, format, arguments);
  va_end(arguments);
  p->token.start = p->token.end = strchr(p->text, '\0');
}

static PetscBool StartsNumber(const char *c)
{
  return isdigit((unsigned char)c[*c == '.']) ? PETSC_TRUE : PETSC_FALSE;
}

static PetscBool StartsName(const char *c)
{
  return isalpha((unsigned char)*c) || *c == '_' ? PETSC_TRUE : PETSC_FALSE;
}

static const char *NumberEnd(const char *c)
{
  static const char digits[] = "0123456789";

  c += strspn(c, digits);
  if (*c == '.') c += 1 + strspn(c + 1, digits);
  if (*c != 'e' && *c != 'E') return c;
  const char *exponent = c + 1 + (c[1] == '+' || c[1] == '-');
  return isdigit((unsigned char)*exponent) ? exponent + strspn(exponent, digits) : c;
}

static void Advance(Parser *p)
{
  const char *c = p->consumed = p->token.end;

  while (isspace((unsigned char)*c)) c++;
  p->token.start = c;
  if (StartsNumber(c)) c = NumberEnd(c);
  else if (StartsName(c))
    while (StartsName(c) || isdigit((unsigned char)*c) || *c == '.') c++;
  else if (*c) c += c[1] && SGNSpanIsOneOf((SGNSpan){c, c + 2}, "** // <= >= == != && ||") ? 2 : 1;
  p->token.end = c;
}

static void Unexpected(Parser *p, const char wanted[])
{
  const int position = (int)(p->token.start - p->text) + 1;

  if (!*p->token.start) Fail(p, "it ends where %s should follow", wanted);
  else if (Is(p, ",")) Fail(p, "it has a comma outside a function; write decimals with a point");
  else if (Is(p, "=")) Fail(p, "it has a single '='; give the expression alone, and compare with '=='");
  else if (Is(p, "! ~")) Fail(p, "'%c' at position %d is no operator; write 'not'", *p->token.start, position);
  else Fail(p, "it has '%.*s' at position %d, where %s should be", SGNSpanShown(p->token), position, wanted);
}

static void Expect(Parser *p, const char word[], const char wanted[])
{
  if (Is(p, word)) Advance(p);
  else Unexpected(p, wanted);
}

static PetscInt Append(Parser *p, SGNNode node)
{
  if (*p->problem) return 0;
  p->expression->nodes[p->expression->count] = node;
  return p->expression->count++;
}

static PetscInt Apply(Parser *p, SGNSpan name, PetscInt a, PetscInt b, PetscInt c)
{
  const SGNNode *nodes = p->expression->nodes;

  return Append(p, (SGNNode){SGNOperationFind(name),
                             {a, b, c},
                             nodes[a].variables | nodes[b].variables | nodes[c].variables,
                             0,
                             SGNSpanIsOneOf(name, "< <= > >= == != && || & | not")});
}

static Level LevelOf(const Parser *p)
{
  static const char *const operators[NO_OPERATOR] = {"? if", "|| or",    "&& and", "",    "< <= > >= == !=", "|", "&",
                                                     "+ -",  "* / // %", "",       "^ **"};
  Level level = CHOICE;

  while (level < NO_OPERATOR && !Is(p, operators[level])) level++;
  return level;
}

static PetscInt Named(Parser *p, SGNSpan name)
{
  static const char *const variables[SGN_VARIABLES] = {"x", "y", "lon", "lat", "t"};
  static const struct {
    const char *name;
    PetscReal value;
  } constants[] = {{"pi", PETSC_PI}, {"_pi", PETSC_PI}, {"e", M_E}, {"_e", M_E}, {"True", 1}, {"False", 0}};
  char word[48];

  (void)snprintf(word, sizeof word, "%.*s", SGNSpanShown(name));
  for (unsigned v = 0; v < SGN_VARIABLES; v++)
    if (!strcmp(word, variables[v])) return Append(p, (SGNNode){.variables = 1U << v});
  for (size_t i = 0; i < sizeof constants / sizeof *constants; i++)
    if (!strcmp(word, constants[i].name)) return Append(p, (SGNNode){.constant = constants[i].value});
  if (SGNOperationFind(name)) Fail(p, "%s needs its argument in brackets, like %s(x)", word, word);
  else Fail(p, "the name '%s' is unknown; write it in x, y, lon, lat, pi and e", word);
  return 0;
}

// NOLINTBEGIN(misc-no-recursion): formulas nest, and Parse limits how deep
static PetscInt Parse(Parser *p, Level loosest);

static PetscInt Call(Parser *p, SGNSpan name)
{
  const SGNOperation *f = SGNOperationFind(name);
  PetscInt arguments[3] = {0, 0, 0}, count = 0;

  if (!f) {
    Fail(p, "'%.*s' is not a known function; for a product, write * before the bracket", SGNSpanShown(name));
    return 0;
  }
  const int wanted = f->one ? 1 : f->two ? 2 : 3;
  do {
    Advance(p);
    const PetscInt argument = Parse(p, CHOICE);
    if (f->repeats && count) arguments[0] = Apply(p, name, arguments[0], argument, argument);
    else if (count < wanted) arguments[count] = argument;
    count++;
  } while (Is(p, ","));
  Expect(p, ")", "')'");
  if (f->repeats ? count < wanted : count != wanted)
    Fail(p, "%.*s takes %d%s argument%s, not %" PetscInt_FMT, SGNSpanShown(name), wanted, f->repeats ? " or more" : "",
         wanted > 1 ? "s" : "", count);
  if (SGNSpanIsOneOf(name, "avg"))
    return Apply(p, SGNSpanOf("/"), arguments[0], Append(p, (SGNNode){.constant = (PetscReal)count}), arguments[0]);
  return f->repeats ? arguments[0] : Apply(p, name, arguments[0], arguments[wanted > 1], arguments[wanted - 1]);
}

/* np.sin is sin. But np.max(x, 0) is no max(x, 0): its 0 is an axis. */
static SGNSpan WithoutModule(SGNSpan name)
{
  const char *dot = memchr(name.start, '.', (size_t)(name.end - name.start));

  if (!dot || !SGNSpanIsOneOf((SGNSpan){name.start, dot}, "np numpy math")) return name;
  return SGNSpanIsOneOf((SGNSpan){dot + 1, name.end}, "min max sum") ? name : (SGNSpan){dot + 1, name.end};
}

static PetscInt Operand(Parser *p, Level loosest)
{
  const SGNSpan token = p->token;
  PetscInt node = 0;

  if (Is(p, "+ -") || (Is(p, "not") && loosest <= NOT)) {
    Advance(p);
    node = Parse(p, StartsName(token.start) ? NOT : SIGN);
    return Apply(p,
                 *token.start == '-'   ? SGNSpanOf("negative")
                 : *token.start == '+' ? SGNSpanOf("positive")
                                       : token,
                 node, node, node);
  }
  if (Is(p, "(")) {
    Advance(p);
    node = Parse(p, CHOICE);
    Expect(p, ")", "')'");
  } else if (StartsNumber(token.start)) {
    const SGNNumber number = SGNNumberParse(token);

    node = Append(p, (SGNNode){.constant = number.value});
    if (!number.valid) Fail(p, "the number %.*s is out of range", SGNSpanShown(token));
    Advance(p);
  } else if (StartsName(token.start) && !Is(p, "and or not if else")) {
    Advance(p);
    node = Is(p, "(") ? Call(p, WithoutModule(token)) : Named(p, WithoutModule(token));
  } else Unexpected(p, "a number, a name or a bracket");
  if (Is(p, "(") || StartsNumber(p->token.start) || (StartsName(p->token.start) && !Is(p, "and or not if else")))
    Fail(p, "an operator is missing before '%.*s' at position %d; write a product like 2*x", SGNSpanShown(p->token),
         (int)(p->token.start - p->text) + 1);
  return node;
}

/* The rest of "first ? a : b", or of "first if condition else b". */
static PetscInt Choice(Parser *p, PetscInt first)
{
  const PetscBool python = Is(p, "if");

  Advance(p);
  const PetscInt second = Parse(p, python ? OR : CHOICE);
  Expect(p, python ? "else" : ":", python ? "'else'" : "':'");
  const PetscInt otherwise = Parse(p, CHOICE);
  return Apply(p, SGNSpanOf("where"), python ? second : first, python ? first : second, otherwise);
}

/* Python and C read 0 < x < 2 differently, so it is refused. left and right are the texts of the first comparison. */
static void RefuseChain(Parser *p, SGNSpan left, SGNSpan right)
{
  const char *start = p->token.start;

  Advance(p);
  (void)Parse(p, BAR);
  Fail(p, "comparisons cannot be chained; write %.*s && %.*s%.*s", SGNSpanShown(((SGNSpan){left.start, right.end})),
       SGNSpanShown(((SGNSpan){right.start, start})), SGNSpanShown(((SGNSpan){start, p->consumed})));
}

/* An operand, and all operators that bind at least as tightly as loosest. */
static PetscInt Parse(Parser *p, Level loosest)
{
  const char *start = p->token.start;

  if (++p->depth > DEEPEST) Fail(p, "it is nested more than %d deep; give such a field as a file", DEEPEST);
  PetscInt node = Operand(p, loosest);
  for (Level level = LevelOf(p); level >= loosest && level != NO_OPERATOR; level = LevelOf(p)) {
    const SGNSpan symbol = p->token, left = {start, p->consumed};

    if (level == CHOICE) {
      node = Choice(p, node);
      continue;
    }
    Advance(p);
    const char *right_start = p->token.start;
    const PetscInt right = Parse(p, level == POWER ? SIGN : level + 1);
    if (level == COMPARISON && LevelOf(p) == COMPARISON) RefuseChain(p, left, (SGNSpan){right_start, p->consumed});
    if ((level == BAR || level == AMPERSAND) &&
        !(p->expression->nodes[node].is_truth && p->expression->nodes[right].is_truth))
      Fail(p, "'%c' joins only comparisons in brackets; write '%c%c'", *symbol.start, *symbol.start, *symbol.start);
    node = Apply(p, symbol, node, right, right);
  }
  p->depth--;
  return node;
}
// NOLINTEND(misc-no-recursion)

PetscErrorCode SGNExpressionParse(MPI_Comm comm, const char option[], const char text[], SGNExpression *expression)
{
  Parser p = {.text = text, .token = {text, text}, .expression = expression};

  PetscFunctionBegin;
  *expression = (SGNExpression){0, NULL};
  SGNRequire(strlen(text) <= LONGEST, comm, "%s is longer than %d characters; give such a field as a file", option,
             LONGEST);
  for (const char *c = text; *c; c++)
    SGNRequire((unsigned char)*c < 127 && (*c >= ' ' || isspace((unsigned char)*c)), comm,
               "%s has a character that is not plain ASCII at position %d; retype it", option, (int)(c - text) + 1);
  /* No character makes more than one node. */
  PetscCall(PetscCalloc1(strlen(text) + 1, &expression->nodes));
  Advance(&p);
  (void)Parse(&p, CHOICE);
  if (*p.token.start) Unexpected(&p, "an operator or the end");
  SGNRequire(!*p.problem, comm, "%s is not a valid formula: %s", option, p.problem);
  PetscFunctionReturn(PETSC_SUCCESS);
}

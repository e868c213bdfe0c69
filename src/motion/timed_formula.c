/* Forward differentiation, one node at a time over a block of points. */
#include "motion/timed_formula.h"

#include "base/random.h"
#include "motion/derivatives.h"
#include "problem/formula.h"

enum { BLOCK = 128, TIME = 1U << SGN_T };

/* Arithmetic has vectorised loops of its own. */
typedef enum { ADD, SUBTRACT, MULTIPLY, DIVIDE, NEGATE, SQUARE, OTHER } Kind;

typedef struct {
  const SGNDerivative *rule;
  Kind kind;
  PetscBool is_input;    /* it is uniform or constant in time, and is the result or is read by a node that is neither */
  PetscReal value, rate; /* of a uniform node, at the time last asked about */
  PetscReal *field;      /* of an input that varies in space */
  PetscReal values[BLOCK], rates[BLOCK];
} Slot;

struct _n_SGNTimedFormula {
  PetscInt points, count;
  const SGNNode *nodes;
  Slot *slots;
};

static PetscBool IsUniform(const SGNNode *node)
{
  return (PetscBool) !(node->variables & ~TIME);
}

static PetscBool Travels(const SGNNode *node)
{
  return (PetscBool)(!IsUniform(node) && node->variables & TIME);
}

/* Sets the uniform nodes, and returns a hash of their branches or signs. */
static uint64_t SetUniform(SGNTimedFormula formula, PetscReal time, SGNTurnKind kind)
{
  uint64_t hash = 0;

  for (PetscInt k = 0; k < formula->count; k++) {
    const SGNNode *node = &formula->nodes[k];
    Slot *slot = &formula->slots[k];

    if (!IsUniform(node)) continue;
    slot->value = node->variables ? time : node->constant;
    slot->rate = node->variables ? 1 : 0;
    if (!node->operation) continue;
    const Slot *a = &formula->slots[node->operands[0]], *b = &formula->slots[node->operands[1]],
               *c = &formula->slots[node->operands[2]];
    const SGNOperands o = {a->value,
                           b->value,
                           c->value,
                           a->rate,
                           b->rate,
                           c->rate,
                           SGNOperationApply(node->operation, a->value, b->value, c->value)};
    const double mark = kind == SGN_ZEROS ? o.f < 0 : slot->rule->branch ? slot->rule->branch(&o) : 0;

    slot->value = o.f;
    slot->rate = node->variables && slot->rule->rate ? slot->rule->rate(&o) : 0;
    hash = SGNRandomBits(hash, fabs(mark) < 1e18 ? (uint64_t)(int64_t)mark : 0);
  }
  return hash;
}

PetscReal SGNTimedFormulaFind(SGNTimedFormula formula, SGNTurnKind kind, PetscReal after, PetscReal until,
                              PetscReal tolerance)
{
  const uint64_t first = SetUniform(formula, after, kind);

  if (SetUniform(formula, until, kind) == first) return INFINITY;
  while (until - after > tolerance) {
    const PetscReal middle = after + (until - after) / 2;

    if (middle <= after || middle >= until) break;
    if (SetUniform(formula, middle, kind) == first) after = middle;
    else until = middle;
  }
  return until;
}

PetscBool SGNTimedFormulaRests(SGNTimedFormula formula, PetscReal time, PetscReal duration)
{
  (void)SetUniform(formula, time, SGN_BRANCHES);
  for (PetscInt k = 0; k < formula->count; k++) {
    const Slot *slot = &formula->slots[k];

    if (slot->is_input && formula->nodes[k].variables == TIME &&
        !(slot->value == slot->values[0] &&
          (fabs(slot->rate) + fabs(slot->rates[0])) * duration <= PETSC_MACHINE_EPSILON * fabs(slot->value)))
      return PETSC_FALSE;
  }
  return PETSC_TRUE;
}

#define FOR_BLOCK(value, rate)                                                                                         \
  _Pragma("omp simd") for (PetscInt i = 0; i < count; i++)                                                             \
  {                                                                                                                    \
    f[i] = (value);                                                                                                    \
    df[i] = (rate);                                                                                                    \
  }                                                                                                                    \
  return

static void ApplyToBlock(const SGNNode *node, Slot *slot, const Slot slots[], PetscInt count)
{
  const Slot *first = &slots[node->operands[0]], *second = &slots[node->operands[1]],
             *third = &slots[node->operands[2]];
  const PetscReal *a = first->values, *b = second->values, *da = first->rates, *db = second->rates;
  PetscReal *f = slot->values, *df = slot->rates;

  if (slot->kind == ADD) {
    FOR_BLOCK(a[i] + b[i], da[i] + db[i]);
  }
  if (slot->kind == SUBTRACT) {
    FOR_BLOCK(a[i] - b[i], da[i] - db[i]);
  }
  if (slot->kind == MULTIPLY) {
    FOR_BLOCK(a[i] * b[i], da[i] * b[i] + a[i] * db[i]);
  }
  if (slot->kind == DIVIDE) {
    FOR_BLOCK(a[i] / b[i], fabs(b[i]) < SGN_VAST ? (da[i] - f[i] * db[i]) / b[i] : 0);
  }
  if (slot->kind == NEGATE) {
    FOR_BLOCK(-a[i], -da[i]);
  }
  if (slot->kind == SQUARE) {
    FOR_BLOCK(a[i] * a[i], 2 * a[i] * da[i]);
  }
  for (PetscInt i = 0; i < count; i++) f[i] = SGNOperationApply(node->operation, a[i], b[i], third->values[i]);
  for (PetscInt i = 0; i < count && slot->rule->rate && node->variables & TIME; i++)
    df[i] = slot->rule->rate(&(SGNOperands){a[i], b[i], third->values[i], da[i], db[i], third->rates[i], f[i]});
}

static void SpreadUniform(SGNTimedFormula formula, PetscReal time)
{
  (void)SetUniform(formula, time, SGN_BRANCHES);
  for (PetscInt k = 0; k < formula->count; k++) {
    Slot *slot = &formula->slots[k];

    for (PetscInt i = 0; i < BLOCK && IsUniform(&formula->nodes[k]); i++) {
      slot->values[i] = slot->value;
      slot->rates[i] = slot->rate;
    }
  }
}

PetscBool SGNTimedFormulaEvaluate(SGNTimedFormula formula, PetscReal time, PetscReal values[], PetscReal rates[])
{
  const Slot *result = &formula->slots[formula->count - 1];
  PetscBool differs = PETSC_FALSE;

  SpreadUniform(formula, time);
  for (PetscInt first = 0; first < formula->points; first += BLOCK) {
    const PetscInt count = PetscMin(BLOCK, formula->points - first);
    const size_t bytes = sizeof(PetscReal) * (size_t)count;

    for (PetscInt k = 0; k < formula->count; k++) {
      Slot *slot = &formula->slots[k];

      if (slot->field) memcpy(slot->values, slot->field + first, bytes);
      else if (Travels(&formula->nodes[k])) ApplyToBlock(&formula->nodes[k], slot, formula->slots, count);
    }
    for (PetscInt i = 0; i < count && !differs; i++) differs = (PetscBool)(values[first + i] != result->values[i]);
    memcpy(values + first, result->values, bytes);
    memcpy(rates + first, result->rates, bytes);
  }
  return differs;
}

static Kind KindOf(const SGNNode nodes[], const SGNNode *node)
{
  static const char *const symbols[] = {"+", "-", "*", "/", "negative", "^"};
  const SGNNode *second = &nodes[node->operands[1]];
  Kind kind = ADD;

  while (kind < OTHER && node->operation != SGNOperationFind(SGNSpanOf(symbols[kind]))) kind++;
  return kind == SQUARE && second->constant != 2 ? OTHER : kind;
}

static PetscErrorCode Classify(SGNTimedFormula formula, MPI_Comm comm, const char option[])
{
  PetscFunctionBegin;
  formula->slots[formula->count - 1].is_input = (PetscBool)!Travels(&formula->nodes[formula->count - 1]);
  for (PetscInt k = 0; k < formula->count; k++) {
    const SGNNode *node = &formula->nodes[k];

    if (!node->operation) continue;
    formula->slots[k].kind = KindOf(formula->nodes, node);
    formula->slots[k].rule = SGNDerivativeOf(node->operation);
    SGNRequire(formula->slots[k].rule, comm, "%s cannot hold %s, whose derivative is not known", option,
               node->operation->names);
    for (int i = 0; i < 3 && Travels(node); i++)
      formula->slots[node->operands[i]].is_input = (PetscBool)!Travels(&formula->nodes[node->operands[i]]);
  }
  for (PetscInt k = 0; k < formula->count; k++)
    if (formula->slots[k].is_input && !IsUniform(&formula->nodes[k]))
      PetscCall(PetscMalloc1(formula->points + 1, &formula->slots[k].field));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Fills the inputs' fields from those of x, y, lon and lat, which lie one after another. */
static void FillInputs(SGNTimedFormula formula, const PetscReal places[])
{
  SpreadUniform(formula, 0);
  for (PetscInt first = 0; first < formula->points; first += BLOCK) {
    const PetscInt count = PetscMin(BLOCK, formula->points - first);
    const size_t bytes = sizeof(PetscReal) * (size_t)count;

    for (PetscInt k = 0; k < formula->count; k++) {
      const SGNNode *node = &formula->nodes[k];
      Slot *slot = &formula->slots[k];

      if (IsUniform(node) || Travels(node)) continue;
      if (node->operation) ApplyToBlock(node, slot, formula->slots, count);
      for (unsigned v = 0; v < SGN_T && !node->operation; v++)
        if (node->variables == 1U << v) memcpy(slot->values, places + (size_t)v * formula->points + first, bytes);
      memset(slot->rates, 0, sizeof slot->rates);
      if (slot->field) memcpy(slot->field + first, slot->values, bytes);
    }
  }
}

PetscErrorCode SGNTimedFormulaCreate(SGNGrid grid, const SGNFrame *frame, const char option[],
                                     const SGNExpression *expression, SGNTimedFormula *result)
{
  static const char *const variables[SGN_T] = {"x", "y", "lon", "lat"};
  PetscErrorCode code = PETSC_SUCCESS;
  SGNTimedFormula formula;
  PetscReal *places;

  PetscFunctionBegin;
  PetscCall(PetscNew(&formula));
  *result = formula;
  *formula = (struct _n_SGNTimedFormula){grid->points, expression->count, expression->nodes, NULL};
  PetscCall(PetscCalloc1(formula->count, &formula->slots));
  PetscCall(Classify(formula, grid->comm, option));
  PetscCall(PetscMalloc1((size_t)SGN_T * grid->points + 1, &places));
  for (unsigned v = 0; v < SGN_T && !code; v++)
    if (formula->nodes[formula->count - 1].variables & 1U << v)
      code = SGNFormulaEvaluate(grid, frame, option, variables[v], places + (size_t)v * grid->points);
  if (!code) FillInputs(formula, places);
  PetscCall(PetscFree(places));
  PetscFunctionReturn(code);
}

PetscErrorCode SGNTimedFormulaDestroy(SGNTimedFormula *formula)
{
  PetscFunctionBegin;
  if (!*formula) PetscFunctionReturn(PETSC_SUCCESS);
  for (PetscInt k = 0; k < (*formula)->count; k++) PetscCall(PetscFree((*formula)->slots[k].field));
  PetscCall(PetscFree((*formula)->slots));
  PetscCall(PetscFree(*formula));
  PetscFunctionReturn(PETSC_SUCCESS);
}

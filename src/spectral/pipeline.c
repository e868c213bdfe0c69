#include "spectral/transform.h"

static SGNParity Derived(const SGNTerm *term)
{
  return term->derivative == SGN_VALUE ? term->parity : (SGNParity)(term->parity ^ SGNOdd(term->derivative));
}

SGNTerm *SGNPipelineRead(SGNPipeline *pipeline, PetscInt field, SGNParity parity, PetscInt derivative, PetscReal scale,
                         const PetscReal modes[])
{
  SGNTerm *term = &pipeline->read[pipeline->reads];

  *term = (SGNTerm){.field = field, .parity = parity, .derivative = derivative, .scale = scale, .from = modes};
  for (PetscInt i = 0; i < pipeline->reads; i++)
    if (pipeline->read[i].field == field) term->add = PETSC_TRUE;
  pipeline->reads++;
  return term;
}

SGNTerm *SGNPipelineWrite(SGNPipeline *pipeline, PetscInt field, SGNParity parity, PetscInt derivative, PetscReal scale,
                          PetscReal modes[])
{
  PetscInt place = pipeline->writes++;
  SGNTerm *terms = pipeline->write;

  /* The terms run field by field, so keep them in that order; the first to reach some modes overwrites them. */
  for (; place && terms[place - 1].field > field; place--) terms[place] = terms[place - 1];
  terms[place] = (SGNTerm){.field = field, .parity = parity, .derivative = derivative, .scale = scale};
  terms[place].to = modes;
  for (PetscInt i = 0; i < pipeline->writes; i++)
    if (i != place && terms[i].to == modes) terms[PetscMax(i, place)].add = PETSC_TRUE;
  return &terms[place];
}

/* What a term does to one line: a 2 x 2 matrix for each entry, and a real factor on the side of the modes. */
typedef struct {
  PetscInt size;
  PetscReal own[2], other[2];
  SGNTurn turn; /* in 1D, where the matrix varies along the line: then own holds the scale */
  const PetscReal *factor;
} LineMap;

static inline void MapEntries(const LineMap *map, SGNDirection direction, PetscBool varies, PetscBool add,
                              const PetscReal *restrict in, PetscReal *restrict out)
{
  const PetscReal *restrict factor = map->factor, *restrict own = map->turn.own, *restrict other = map->turn.other;
  const PetscReal own0 = map->own[0], own1 = map->own[1], other0 = map->other[0], other1 = map->other[1];
  const size_t size = (size_t)map->size;

  for (size_t w = 0; w < size; w += 2) {
    const PetscReal re = direction == SGN_INVERSE ? factor[w] * in[w] : in[w];
    const PetscReal im = direction == SGN_INVERSE ? factor[w + 1] * in[w + 1] : in[w + 1];
    PetscReal first = varies ? own0 * (own[w] * re + other[w] * im) : own0 * re + other0 * im;
    PetscReal second = varies ? own0 * (own[w + 1] * im + other[w + 1] * re) : own1 * im + other1 * re;

    if (direction == SGN_FORWARD) {
      first *= factor[w];
      second *= factor[w + 1];
    }
    out[w] = add ? out[w] + first : first;
    out[w + 1] = add ? out[w + 1] + second : second;
  }
}

/* Constant flags give each case its own vectorised loop. */
static inline void MapLine(const LineMap *map, SGNDirection direction, PetscBool add, const PetscReal in[],
                           PetscReal out[])
{
  if (map->turn.own && add) MapEntries(map, direction, PETSC_TRUE, PETSC_TRUE, in, out);
  else if (map->turn.own) MapEntries(map, direction, PETSC_TRUE, PETSC_FALSE, in, out);
  else if (add) MapEntries(map, direction, PETSC_FALSE, PETSC_TRUE, in, out);
  else MapEntries(map, direction, PETSC_FALSE, PETSC_FALSE, in, out);
}

static inline LineMap MakeMap(SGNGrid grid, const SGNTerm *term, SGNDirection direction, PetscBool band, PetscInt line)
{
  SGNTransform t = grid->transform;
  const PetscInt odd_x = term->parity & 1, odd_y = term->parity >> 1, w = 2 * (t->first_line + line);
  const SGNTurn turn = t->x.turn[direction][odd_x][term->derivative == 0];
  const PetscReal *band_x = band ? t->x.band[Derived(term) & 1] : t->x.ones;
  LineMap map = {.size = grid->line_size};

  if (grid->box.dim == 1) {
    map.turn = turn;
    map.own[0] = term->scale;
    map.factor = band_x;
  } else {
    const PetscReal scale = (term->derivative == 1 && !odd_y ? -term->scale : term->scale) / sqrt((PetscReal)t->y.n);
    const PetscReal re = scale * band_x[w], im = scale * band_x[w + 1];
    const PetscReal a = re * turn.own[w], b = re * turn.other[w], c = im * turn.other[w + 1], d = im * turn.own[w + 1];

    if (t->y.mixed || !(direction == SGN_FORWARD ? odd_y : (PetscInt)Derived(term) >> 1)) {
      map.own[0] = a, map.other[0] = b, map.other[1] = c, map.own[1] = d;
    } else { /* a field that is odd in y is stored times i */
      const PetscReal sign = direction == SGN_FORWARD ? 1 : -1;

      map.own[0] = -sign * c, map.other[0] = -sign * d, map.other[1] = sign * a, map.own[1] = sign * b;
    }
    if (term->derivative == 1) map.factor = band ? t->y.band_k : t->y.k;
    else map.factor = band ? t->y.band[odd_y] : t->y.ones;
  }
  if (term->symbol) map.factor = term->symbol + (size_t)line * grid->line_size;
  return map;
}

/* Whether the panel that starts at this line lies outside the two-thirds band. Between walls a line pairs a high
 * mode with a low one, so none does. */
static PetscBool Outside(SGNTransform t, PetscInt line)
{
  return !t->x.wall && t->x.band[0][2 * (t->first_line + line)] == 0 ? PETSC_TRUE : PETSC_FALSE;
}

/* The lines that a field's panel is transformed from, or to. */
static PetscReal *Lines(SGNGrid grid, PetscInt field)
{
  return grid->box.dim == 1 ? grid->transform->sheet[field] : grid->transform->lines[0];
}

static PetscErrorCode ReadPanel(SGNGrid grid, const SGNPipeline *pipeline, PetscInt field, SGNParity parity,
                                PetscInt first)
{
  SGNTransform t = grid->transform;
  const PetscInt count = PetscMin(SGN_PANEL, grid->lines - first);

  PetscFunctionBegin;
  for (const SGNTerm *term = pipeline->read; term < pipeline->read + pipeline->reads; term++) {
    if (term->field != field) continue;
    for (PetscInt i = 0; i < count; i++) {
      const LineMap map = MakeMap(grid, term, SGN_INVERSE, PETSC_FALSE, first + i);

      MapLine(&map, SGN_INVERSE, term->add, term->from + (size_t)(first + i) * grid->line_size,
              Lines(grid, field) + (size_t)i * t->line_stride);
    }
  }
  /* Spare lines would otherwise grow with every unnormalised transform. */
  if (grid->box.dim == 1) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(PetscArrayzero(t->lines[0] + (size_t)count * t->line_stride, (size_t)(SGN_PANEL - count) * t->line_stride));
  PetscCall(SGNColumnsInverse(t, parity >> 1, field, first));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ReadModes(SGNGrid grid, const SGNPipeline *pipeline, const PetscBool used[],
                                const SGNParity parity[])
{
  SGNTransform t = grid->transform;
  PetscInt line = 0;

  PetscFunctionBegin;
  for (; line < grid->lines && !(pipeline->read_band && Outside(t, line)); line += SGN_PANEL)
    for (PetscInt field = 0; field < SGN_MAX_FIELDS; field++)
      if (used[field]) PetscCall(ReadPanel(grid, pipeline, field, parity[field], line));
  for (PetscInt field = 0; field < SGN_MAX_FIELDS && line < grid->lines; field++)
    for (PetscInt j = 0; j < t->y.n && used[field]; j++)
      PetscCall(PetscArrayzero(t->sheet[field] + (size_t)j * t->sheet_stride + 2 * line, 2 * (grid->lines - line)));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode WriteModes(SGNGrid grid, const SGNPipeline *pipeline)
{
  SGNTransform t = grid->transform;
  const SGNTerm *const end = pipeline->write + pipeline->writes;
  PetscInt line = 0;

  PetscFunctionBegin;
  for (; line < grid->lines && !(pipeline->write_band && Outside(t, line)); line += SGN_PANEL)
    for (const SGNTerm *term = pipeline->write; term < end; term++) {
      if (grid->box.dim > 1 && (term == pipeline->write || term[-1].field != term->field))
        PetscCall(SGNColumnsForward(t, term->parity >> 1, term->field, line));
      for (PetscInt i = 0; i < PetscMin(SGN_PANEL, grid->lines - line); i++) {
        const LineMap map = MakeMap(grid, term, SGN_FORWARD, pipeline->write_band, line + i);

        MapLine(&map, SGN_FORWARD, term->add, Lines(grid, term->field) + (size_t)i * t->line_stride,
                term->to + (size_t)(line + i) * grid->line_size);
      }
    }
  for (const SGNTerm *term = pipeline->write; term < end && line < grid->lines; term++)
    if (!term->add)
      PetscCall(
          PetscArrayzero(term->to + (size_t)line * grid->line_size, (size_t)(grid->lines - line) * grid->line_size));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNPipelineRun(SGNGrid grid, const SGNPipeline *pipeline, SGNKernel kernel, const void *context)
{
  SGNTransform t = grid->transform;
  PetscBool read[SGN_MAX_FIELDS] = {PETSC_FALSE}, written[SGN_MAX_FIELDS] = {PETSC_FALSE};
  SGNParity in[SGN_MAX_FIELDS] = {SGN_EVEN}, out[SGN_MAX_FIELDS] = {SGN_EVEN};
  SGNBlock block;

  PetscFunctionBegin;
  for (const SGNTerm *term = pipeline->read; term < pipeline->read + pipeline->reads; term++) {
    read[term->field] = PETSC_TRUE;
    in[term->field] = Derived(term);
  }
  for (const SGNTerm *term = pipeline->write; term < pipeline->write + pipeline->writes; term++) {
    written[term->field] = PETSC_TRUE;
    out[term->field] = term->parity;
  }
  for (PetscInt field = 0; field < SGN_MAX_FIELDS; field++) {
    block.in[field] = read[field] ? t->in[field] : t->zeros;
    block.out[field] = t->out[field];
  }

  PetscCall(ReadModes(grid, pipeline, read, in));
  PetscCall(SGNExchange(grid, SGN_INVERSE, read));
  for (PetscInt row = 0; row < grid->rows; row += t->block) {
    const PetscInt rows = PetscMin(t->block, grid->rows - row);

    for (PetscInt field = 0; field < SGN_MAX_FIELDS; field++)
      if (read[field]) PetscCall(SGNRowsInverse(t, in[field] & 1, row, rows, field, t->in[field]));
    block.first = row * t->x.n;
    block.count = rows * t->x.n;
    kernel(context, &block);
    for (PetscInt field = 0; field < SGN_MAX_FIELDS; field++)
      if (written[field]) PetscCall(SGNRowsForward(t, out[field] & 1, row, rows, t->out[field], field));
  }
  PetscCall(SGNExchange(grid, SGN_FORWARD, written));
  PetscCall(WriteModes(grid, pipeline));
  PetscFunctionReturn(PETSC_SUCCESS);
}

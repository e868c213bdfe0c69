/* What a pipeline's terms do between a batch's transform and its modes. */
#include "spectral/transform.h"

/* What a term does to one line: a 2 x 2 matrix for each entry, and a real factor on the side of the modes. */
typedef struct {
  PetscInt size;
  PetscReal own[2], other[2];
  SGNTwiddle twiddle; /* in 1D, where the matrix varies along the line: then own holds the scale */
  const PetscReal *factor;
} LineMap;

static inline void MapEntries(const LineMap *map, SGNDirection direction, PetscBool varies, PetscBool add,
                              const PetscReal *restrict in, PetscReal *restrict out)
{
  const PetscReal *restrict factor = map->factor, *restrict own = map->twiddle.own,
                            *restrict other = map->twiddle.other;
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
  if (map->twiddle.own && add) MapEntries(map, direction, PETSC_TRUE, PETSC_TRUE, in, out);
  else if (map->twiddle.own) MapEntries(map, direction, PETSC_TRUE, PETSC_FALSE, in, out);
  else if (add) MapEntries(map, direction, PETSC_FALSE, PETSC_TRUE, in, out);
  else MapEntries(map, direction, PETSC_FALSE, PETSC_FALSE, in, out);
}

/* The parts that all lines share. */
static inline LineMap StartMap(SGNGrid grid, const SGNTerm *term, SGNDirection direction, PetscBool band)
{
  SGNTransform t = grid->transform;
  LineMap map = {.size = grid->line_size, .factor = band ? t->y.band[term->parity >> 1] : t->y.ones};

  if (term->derivative == 1) map.factor = band ? t->y.band_k : t->y.k;
  if (grid->box.dim > 1) return map;
  map.twiddle = t->x.twiddle[direction][term->parity & 1][term->derivative == 0];
  map.own[0] = term->scale;
  map.factor = band ? t->x.band[SGNTermParity(term) & 1] : t->x.ones;
  return map;
}

/* In 2D, a line's matrix is its entry of x's table. */
static inline void SetMatrix(SGNTransform t, const SGNTerm *term, SGNDirection direction, PetscBool band, PetscInt line,
                             LineMap *map)
{
  const PetscInt odd_y = term->parity >> 1, derived = SGNTermParity(term), w = 2 * SGNColumnOf(t, line);
  const SGNTwiddle twiddle = t->x.twiddle[direction][term->parity & 1][term->derivative == 0];
  const PetscReal *kept = band && direction == SGN_FORWARD ? t->x.band[derived & 1] : t->x.ones;
  const PetscReal scale = (term->derivative == 1 && !odd_y ? -term->scale : term->scale) * t->y_weight;
  const PetscReal re = scale * kept[w], im = scale * kept[w + 1];
  const PetscReal a = re * twiddle.own[w], b = re * twiddle.other[w], c = im * twiddle.other[w + 1],
                  d = im * twiddle.own[w + 1];

  if (t->y.mixed || !(direction == SGN_FORWARD ? odd_y : derived >> 1)) {
    map->own[0] = a, map->other[0] = b, map->other[1] = c, map->own[1] = d;
  } else { /* a field that is odd in y is stored times i */
    const PetscReal sign = direction == SGN_FORWARD ? 1 : -1;

    map->own[0] = -sign * c, map->other[0] = -sign * d, map->other[1] = sign * a, map->own[1] = sign * b;
  }
}

/* Maps a line's values from start to end. */
static inline void MapPart(LineMap map, SGNDirection direction, PetscBool add, PetscInt start, PetscInt end,
                           const PetscReal in[], PetscReal out[])
{
  map.size = end - start;
  map.factor += start;
  MapLine(&map, direction, add, in + start, out + start);
}

static inline void MapBatch(SGNGrid grid, const SGNTerm *term, SGNDirection direction, PetscBool band, PetscInt first,
                            PetscInt place)
{
  SGNTransform t = grid->transform;
  const PetscInt size = grid->line_size, count = PetscMin(SGN_BATCH, grid->lines - first);
  const PetscInt gap = band ? grid->band.gap_start : size, rest = band ? grid->band.gap_end : size;
  PetscReal *lines = SGNBatchLines(grid, term->field);
  LineMap map = StartMap(grid, term, direction, band);

  for (PetscInt i = 0; i < count; i++, lines += t->line_stride) {
    const size_t start = (size_t)(place + i) * size;
    const PetscReal *in = direction == SGN_FORWARD ? lines : term->from + start;
    PetscReal *out = direction == SGN_INVERSE ? lines : term->to + start;

    if (grid->box.dim > 1) SetMatrix(t, term, direction, band, first + i, &map);
    MapPart(map, direction, term->add, 0, gap, in, out);
    if (rest < size) MapPart(map, direction, term->add, rest, size, in, out);
    if (!term->add && gap < rest) memset(out + gap, 0, sizeof *out * (size_t)(rest - gap));
  }
}

void SGNTermRead(SGNGrid grid, const SGNTerm *term, PetscBool band, PetscInt line, PetscInt place)
{
  MapBatch(grid, term, SGN_INVERSE, band, line, place);
}

void SGNTermWrite(SGNGrid grid, const SGNTerm *term, PetscBool band, PetscInt line, PetscInt place)
{
  MapBatch(grid, term, SGN_FORWARD, band, line, place);
}

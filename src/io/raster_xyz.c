/* Gridded XYZ: a table with a row for each point of a rectilinear grid, in any order. Absent points are missing data.
 */
#include "io/raster_format.h"

/* A grid with fewer of its points than this is taken for scattered soundings. */
static const PetscReal least_filled = 0.1;

/* Copies of one coordinate differ by rounding, which is far less than this part of the widest gap. */
static const PetscReal rounding = 1e-4;

typedef struct {
  PetscReal *position[2], *value; /* of each row */
  PetscReal *lines[2];            /* the distinct positions */
  PetscInt count[2];
} Points;

int SGNCompareReals(const void *a, const void *b)
{
  const PetscReal x = *(const PetscReal *)a, y = *(const PetscReal *)b;

  return (x > y) - (x < y);
}

/* A gap of several spacings between two evenly spaced stretches is a line of the grid that is absent, and gets a line
 * at each side that will hold no data. lines has room for three times count. */
static PetscInt AddAbsentLines(PetscInt count, PetscReal lines[])
{
  PetscInt total = count;

  for (PetscInt i = 1; i + 2 < count; i++) {
    const PetscReal spacing = lines[i] - lines[i - 1], cells = (lines[i + 1] - lines[i]) / spacing;

    if (cells < 1.5 || fabs(cells - round(cells)) > 0.02 || fabs((lines[i + 2] - lines[i + 1]) / spacing - 1) > 0.02)
      continue;
    lines[total++] = lines[i] + spacing;
    if (cells > 2.5) lines[total++] = lines[i + 1] - spacing;
  }
  qsort(lines, (size_t)total, sizeof *lines, SGNCompareReals);
  return total;
}

static PetscErrorCode FindLines(Points *points, PetscInt rows, PetscInt a)
{
  PetscInt count = 1;
  PetscReal widest = 0;

  PetscFunctionBegin;
  PetscCall(PetscMalloc1(rows, &points->lines[a]));
  PetscReal *lines = points->lines[a];
  PetscCall(PetscArraycpy(lines, points->position[a], rows));
  qsort(lines, (size_t)rows, sizeof *lines, SGNCompareReals);
  for (PetscInt i = 1; i < rows; i++) widest = PetscMax(widest, lines[i] - lines[i - 1]);
  for (PetscInt i = 1; i < rows; i++)
    if (lines[i] - lines[count - 1] > rounding * widest) lines[count++] = lines[i];
  PetscCall(PetscRealloc(3 * (size_t)count * sizeof *lines, &points->lines[a]));
  points->count[a] = count;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ReadPoints(SGNRaster *raster, const SGNTable *table, const SGNRasterColumns *columns,
                                 Points *points)
{
  PetscFunctionBegin;
  SGNLatticeSetCoordinates(&raster->lattice, SGNCoordinatesOfLabel(SGNTableLabel(table, columns->x)));
  for (PetscInt a = 0; a < 2; a++) {
    PetscCall(PetscMalloc1(table->rows, &points->position[a]));
    PetscCall(SGNTableReadColumn(table, a ? columns->y : columns->x,
                                 raster->lattice.coordinates == SGN_IN_DEGREES ? SGN_UNIT_ANGLE : SGN_UNIT_LENGTH,
                                 PETSC_FALSE, points->position[a]));
    PetscCall(FindLines(points, table->rows, a));
  }
  PetscCall(PetscMalloc1(table->rows, &points->value));
  PetscCall(SGNTableReadColumn(table, columns->value, SGN_UNIT_LENGTH, PETSC_TRUE, points->value));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The last line at or below a position. */
static PetscInt LineOf(const Points *points, PetscInt a, PetscReal position)
{
  const PetscInt count = SGNCountUpTo(points->count[a], points->lines[a], position);

  return PetscMax(count - 1, 0);
}

static PetscErrorCode Fill(SGNRaster *raster, const SGNTable *table, Points *points)
{
  const PetscInt *n = points->count;

  PetscFunctionBegin;
  SGNRequire((PetscReal)table->rows >= least_filled * (PetscReal)n[0] * (PetscReal)n[1] &&
                 (n[0] == 1 || n[1] == 1 || table->rows > PetscMax(n[0], n[1])),
             PETSC_COMM_SELF,
             "the %" PetscInt_FMT " points of %s do not lie on a grid (%" PetscInt_FMT " values of x, %" PetscInt_FMT
             " of y); grid scattered soundings first, or give a profile as two columns",
             table->rows, raster->path, n[0], n[1]);
  for (PetscInt a = 0; a < 2 && n[1] > 1; a++) points->count[a] = AddAbsentLines(n[a], points->lines[a]);
  PetscCall(SGNRasterAllocate(raster, (PetscReal)n[0], (PetscReal)n[1]));
  for (PetscInt a = 0; a < 2; a++) PetscCall(PetscArraycpy(raster->lattice.axis[a], points->lines[a], n[a]));
  for (PetscInt i = 0; i < n[0] * n[1]; i++) raster->values[i] = (PetscReal)NAN;
  for (PetscInt row = 0; row < table->rows; row++) {
    const PetscReal x = points->position[0][row], y = points->position[1][row], value = points->value[row];
    PetscReal *slot = &raster->values[LineOf(points, 1, y) * n[0] + LineOf(points, 0, x)];

    SGNRequireAt(isnan(*slot) || *slot == value, raster->path, table->lines[row],
                 "the point (%.10g, %.10g) has a second, different value; keep one", x, y);
    *slot = value;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNRasterFromXYZ(SGNRaster *raster, const SGNTable *table, const SGNRasterColumns *columns)
{
  Points points = {0};

  PetscFunctionBegin;
  (void)snprintf(raster->format, sizeof raster->format, "gridded XYZ");
  PetscErrorCode code = ReadPoints(raster, table, columns, &points);
  if (!code) code = Fill(raster, table, &points);
  for (PetscInt a = 0; a < 2; a++) {
    PetscCall(PetscFree(points.position[a]));
    PetscCall(PetscFree(points.lines[a]));
  }
  PetscCall(PetscFree(points.value));
  PetscFunctionReturn(code);
}

/* A table holds the sources' profile along x for each wave, and a time only weights them. Waves along x are summed into
 * one profile for all rows. Oblique ones are summed by their mode along y, and an FFT makes the rows. */
#include "terms/wavemaker/forcing.h"

#include "spectral/synthesis.h"
#include "terms/wavemaker/profiles.h"

/* A profile has the columns of each field in turn. The third is only for oblique waves, or for a record. */
enum { MASS, FORCE_X, FORCE_Y, FREE_ZETA = FORCE_Y };

struct _n_SGNForcing {
  const SGNZone *zone;
  const SGNWaves *waves;
  PetscInt entries, size;          /* the table's profiles, and the numbers in one */
  PetscReal *table;                /* for each entry, the real and then the imaginary profile of a unit amplitude */
  PetscReal *shares;               /* if the entries are not the waves themselves: each wave's share of each */
  SGNHeightProfile *of_height;     /* for a record, in each column */
  SGNSynthesis synthesis;          /* for oblique waves */
  PetscReal time;                  /* that the rest hold for */
  double complex *terms, *weights; /* of the waves, and of the entries if there are shares */
  PetscReal *profile;
  const PetscReal *rows; /* the synthesis's profiles */
};

static PetscReal Position(const SGNZone *zone, PetscInt column)
{
  return SGNBoxCoordinate(zone->box, 0, zone->first_source + column);
}

static void Store(SGNForcing forcing, PetscInt entry, PetscInt column, const double complex sources[])
{
  PetscReal *real = forcing->table + 2 * (size_t)entry * forcing->size, *imaginary = real + forcing->size;

  for (PetscInt at = column; at < forcing->size; at += forcing->zone->sources, sources++) {
    real[at] = creal(*sources);
    imaginary[at] = cimag(*sources);
  }
}

static void TabulateLinear(SGNForcing forcing, PetscInt entry, PetscReal frequency, PetscReal ky,
                           const PetscReal gamma[])
{
  const SGNZone *zone = forcing->zone;

  for (PetscInt i = 0; i < zone->sources; i++) {
    double complex sources[3];

    SGNProfileOfLinearWave(zone, frequency, ky, Position(zone, i), gamma[i], sources);
    if (forcing->of_height)
      sources[FREE_ZETA] = cexp(I * SGNZoneWavenumber(zone, frequency) * (Position(zone, i) - zone->end));
    Store(forcing, entry, i, sources);
  }
}

static PetscErrorCode TabulateSteady(SGNForcing forcing, const PetscReal gamma[])
{
  const SGNZone *zone = forcing->zone;
  double complex(*sources)[2];

  PetscFunctionBegin;
  PetscCall(PetscMalloc1(forcing->entries, &sources));
  for (PetscInt i = 0; i < zone->sources; i++) {
    SGNProfileOfSteadyWave(zone, &forcing->waves->steady, Position(zone, i), gamma[i], forcing->entries, sources);
    for (PetscInt n = 0; n < forcing->entries; n++) Store(forcing, n, i, sources[n]);
  }
  PetscCall(PetscFree(sources));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A profile is an analytic function of the wavenumber, so those at a few Chebyshev nodes give all the others to
 * round-off. The number of nodes follows the wavelengths in the zone, and neither the waves nor the grid. */
static PetscInt CountNodes(const SGNZone *zone, const SGNWaves *waves, PetscReal band[2])
{
  band[0] = SGNZoneWavenumber(zone, waves->frequency[0]);
  band[1] = SGNZoneWavenumber(zone, waves->frequency[waves->count - 1]);
  return (PetscInt)(32 + (band[1] - band[0]) * (0.6 * zone->rise + 4 * zone->depth));
}

static PetscReal Node(const PetscReal band[2], PetscInt nodes, PetscInt node)
{
  return band[0] + (band[1] - band[0]) * PetscSqr(sin(PETSC_PI * ((PetscReal)node + 0.5) / (PetscReal)(2 * nodes)));
}

/* The shares are those of the barycentric formula. */
static PetscErrorCode TabulateNodes(SGNForcing forcing, const PetscReal band[2], const PetscReal gamma[])
{
  const PetscInt nodes = forcing->entries, count = forcing->waves->count;

  PetscFunctionBegin;
  PetscCall(PetscMalloc1((size_t)nodes * count, &forcing->shares));
  for (PetscInt n = 0; n < nodes; n++) {
    const PetscReal k = Node(band, nodes, n);

    TabulateLinear(forcing, n, k * SGNZonePhaseSpeed(forcing->zone, k), 0, gamma);
  }
  for (PetscInt j = 0; j < count; j++) {
    const PetscReal k = SGNZoneWavenumber(forcing->zone, forcing->waves->frequency[j]);
    PetscReal *shares = forcing->shares + (size_t)j * nodes, sum = 0;

    for (PetscInt n = 0; n < nodes; n++) {
      const PetscReal distance = k - Node(band, nodes, n);

      shares[n] = (n % 2 ? -1 : 1) * sin(PETSC_PI * ((PetscReal)n + 0.5) / (PetscReal)nodes) /
                  (distance != 0 ? distance : 1e-30 * k);
      sum += shares[n];
    }
    for (PetscInt n = 0; n < nodes; n++) shares[n] /= sum;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNForcingCreate(const SGNZone *zone, const SGNWaves *waves, const PetscReal gamma[],
                                SGNForcing *forcing)
{
  const PetscInt size = (waves->mode || waves->lead > 0 ? 3 : 2) * zone->sources, rows = zone->box->n[1];
  PetscInt entries = waves->count;
  PetscReal band[2] = {0, 0};
  SGNForcing self;

  PetscFunctionBegin;
  if (!waves->mode && waves->lead == 0 && !waves->steady.harmonics) {
    const PetscInt nodes = CountNodes(zone, waves, band);

    if ((size_t)nodes * (waves->count + size) < (size_t)waves->count * size) entries = nodes;
  }
  PetscCall(PetscNew(&self));
  *forcing = self;
  *self = (struct _n_SGNForcing){.zone = zone, .waves = waves, .entries = entries, .size = size, .time = NAN};
  PetscCall(PetscMalloc4(2 * (size_t)entries * size, &self->table, waves->count, &self->terms, entries, &self->weights,
                         size, &self->profile));
  if (waves->mode) PetscCall(SGNSynthesisCreate(zone->box->wall[1] ? 2 * rows : rows, size, &self->synthesis));
  if (waves->lead > 0) {
    PetscCall(PetscMalloc1(zone->sources, &self->of_height));
    for (PetscInt i = 0; i < zone->sources; i++)
      self->of_height[i] = SGNProfileOfHeight(zone, Position(zone, i), gamma[i]);
  }
  if (waves->steady.harmonics) PetscCall(TabulateSteady(self, gamma));
  else if (entries < waves->count) PetscCall(TabulateNodes(self, band, gamma));
  else
    for (PetscInt j = 0; j < entries; j++)
      TabulateLinear(self, j, waves->frequency[j],
                     waves->mode ? (PetscReal)waves->mode[j] * SGNZoneModeSpacing(zone) : 0, gamma);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNForcingDestroy(SGNForcing *forcing)
{
  SGNForcing self = *forcing;

  PetscFunctionBegin;
  if (!self) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(PetscFree4(self->table, self->terms, self->weights, self->profile));
  PetscCall(PetscFree(self->shares));
  PetscCall(PetscFree(self->of_height));
  PetscCall(SGNSynthesisDestroy(&self->synthesis));
  PetscCall(PetscFree(*forcing));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static const double complex *WeighEntries(SGNForcing forcing)
{
  double complex *restrict weights = forcing->weights;

  if (!forcing->shares) return forcing->terms;
  for (PetscInt n = 0; n < forcing->entries; n++) weights[n] = 0;
  for (PetscInt j = 0; j < forcing->waves->count; j++) {
    const PetscReal *restrict shares = forcing->shares + (size_t)j * forcing->entries;
    const double complex term = forcing->terms[j];

    for (PetscInt n = 0; n < forcing->entries; n++) weights[n] += shares[n] * term;
  }
  return weights;
}

/* profile = Re sum_j weight_j table_j */
static void SumProfiles(SGNForcing forcing)
{
  const double complex *weights = WeighEntries(forcing);
  const PetscInt size = forcing->size;
  PetscReal *restrict profile = forcing->profile;

  for (PetscInt i = 0; i < size; i++) profile[i] = 0;
  for (PetscInt j = 0; j < forcing->entries; j++) {
    const PetscReal *restrict table = forcing->table + 2 * (size_t)j * size;
    const PetscReal real = creal(weights[j]), imaginary = cimag(weights[j]);

    for (PetscInt i = 0; i < size; i++) profile[i] += real * table[i] - imaginary * table[size + i];
  }
}

static void AddHeight(SGNForcing forcing)
{
  const PetscInt columns = forcing->zone->sources;
  const PetscReal *zeta = forcing->profile + FREE_ZETA * (size_t)columns, dx = SGNBoxSpacing(forcing->zone->box, 0);

  for (PetscInt i = 1; i < columns - 1; i++) { /* they vanish at both ends */
    const SGNHeightProfile *of = &forcing->of_height[i];
    const PetscReal square = PetscSqr(zeta[i]), slope = (PetscSqr(zeta[i + 1]) - PetscSqr(zeta[i - 1])) / (2 * dx);

    for (PetscInt field = MASS; field <= FORCE_X; field++)
      forcing->profile[field * columns + i] += of->square[field] * square + of->slope[field] * slope;
  }
}

static void SumModes(SGNForcing forcing)
{
  const PetscInt size = forcing->size, columns = forcing->zone->sources;
  const SGNBox *box = forcing->zone->box;
  double complex *coefficients = SGNSynthesisStart(forcing->synthesis);

  for (PetscInt j = 0; j < forcing->entries; j++) {
    const PetscReal *restrict real = forcing->table + 2 * (size_t)j * size, *restrict imaginary = real + size;
    const PetscInt mode = forcing->waves->mode[j];
    double complex *restrict sum = coefficients + (size_t)PetscAbsInt(mode) * size;
    const double complex term = forcing->terms[j];
    /* What the real and the imaginary part of term times profile give: in the even fields, and in the force in y. */
    double complex even[2] = {1, mode < 0 ? -I : I}, odd[2] = {even[0], even[1]};

    /* A wave and its mirror image, with half of the energy each, at the cells' centres. */
    if (box->wall[1] && mode) {
      even[0] = sqrt(2) * cexp(I * PETSC_PI * (PetscReal)mode / (PetscReal)(2 * box->n[1]));
      odd[1] = I * even[0];
      even[1] = odd[0] = 0;
    }
    for (PetscInt field = MASS; field <= FORCE_Y; field++) {
      const double complex *of = field == FORCE_Y ? odd : even;
      const double complex a = of[0] * creal(term) + of[1] * cimag(term), b = of[1] * creal(term) - of[0] * cimag(term);

      for (PetscInt i = field * columns; i < (field + 1) * columns; i++) sum[i] += a * real[i] + b * imaginary[i];
    }
  }
  forcing->rows = SGNSynthesisSum(forcing->synthesis);
}

void SGNForcingAdd(SGNForcing forcing, PetscInt first_row, const SGNSourceBlock *block)
{
  const SGNZone *zone = forcing->zone;
  PetscReal *const fields[] = {block->mass, block->force[0], block->force[1]};

  if (block->time <= forcing->waves->begin || block->time >= forcing->waves->finish) return;
  if (block->time != forcing->time) {
    forcing->time = block->time;
    SGNWavesEvaluate(forcing->waves, block->time, forcing->terms);
    (forcing->synthesis ? SumModes : SumProfiles)(forcing);
    if (forcing->of_height) AddHeight(forcing);
  }
  for (PetscInt row = 0; row < block->rows; row++) {
    const PetscReal *restrict profile =
        forcing->synthesis ? forcing->rows + (size_t)(first_row + block->first_row + row) * forcing->size
                           : forcing->profile;

    for (PetscInt field = MASS; field <= (forcing->synthesis ? FORCE_Y : FORCE_X); field++, profile += zone->sources) {
      PetscReal *restrict source = fields[field] + row * zone->box->n[0] + zone->first_source;

      for (PetscInt i = 0; i < zone->sources; i++) source[i] += profile[i];
    }
  }
}

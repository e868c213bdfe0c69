/* Over a level bed, small waves in the zone obey
 *
 *   zeta_t + h div u + gamma zeta = mass        V = u - (a_d h^2 / 3) grad div u
 *   V_t + grad B + gamma V = force              B = g (zeta - ((a_d - 1) h^2 / 3) div grad zeta)
 *
 * The sources are those for which the solution is the free wave's zeta and u times an envelope m(x), which rises from
 * 0 to 1 across the zone. So the wave leaves with exactly its amplitude and phase whatever gamma is, none goes
 * upstream, and anything else that enters is damped. */
#include "terms/wavemaker/wavemaker.h"

#include "model/tank/ramp.h"
#include "terms/wavemaker/waves.h"

#include <petscviewer.h>

/* The integral of gamma across the zone, over the waves' phase speed. */
static const PetscReal ABSORPTION = 6;

struct _n_SGNWavemaker {
  SGNGrid grid;
  SGNZone zone;
  SGNWaves waves;
  PetscReal strength;        /* the integral of gamma */
  PetscInt size;             /* of a profile: the zone's columns of mass, of force in x and, for oblique waves, in y */
  PetscReal *table;          /* for each wave, the real and then the imaginary profile of a unit amplitude */
  double complex *row_phase; /* exp(i ky (y - y0)) */
  PetscReal time;            /* that the rest hold for */
  double complex *terms;
  PetscReal *profile;
};

static PetscReal Rate(SGNWavemaker maker, PetscReal x)
{
  return maker->strength * SGNBump(x, maker->zone.start, maker->zone.width);
}

/* The mass and force at x for zeta = m(x) E, where E = exp(i (kx (x - x1) - omega t)) and t = y = 0. */
static void UnitSources(const SGNZone *zone, PetscReal omega, PetscReal ky, PetscReal x, PetscReal gamma,
                        double complex sources[3])
{
  const PetscReal h = zone->depth, g = zone->gravity, s = (x - zone->start) / zone->width;
  const PetscReal a = zone->dispersion * h * h / 3, b = (zone->dispersion - 1) * h * h / 3;
  const PetscReal k = SGNZoneWavenumber(zone, omega), kx = sqrt(k * k - ky * ky), sine = ky == 0 ? 0 : ky / k;
  const PetscReal speed = SGNZonePhaseSpeed(zone, k) / h, u = speed * sqrt(1 - sine * sine), v = speed * sine;
  const double complex E = cexp(I * kx * (x - zone->end));
  PetscReal m[4] = {SGNRamp(s)};

  for (int order = 1; order < 4; order++) m[order] = SGNRampDerivative(order, s) / pow(zone->width, order);
  /* What the envelope's derivatives add to m times the free wave's V and B, over E. */
  const double complex extra_Vx = -a * (u * m[2] + I * (kx * u + k * speed) * m[1]), extra_Vy = -a * I * ky * u * m[1];
  const double complex extra_B = -g * b * (m[2] + 2 * I * kx * m[1]);
  const double complex extra_Bx = g * (1 + b * k * k) * m[1] - g * b * (m[3] + 2 * I * kx * m[2]) + I * kx * extra_B;

  sources[0] = E * (gamma * m[0] + h * u * m[1]);
  sources[1] = E * (gamma * m[0] * (1 + a * k * k) * u + (gamma - I * omega) * extra_Vx + extra_Bx);
  sources[2] = E * (gamma * m[0] * (1 + a * k * k) * v + (gamma - I * omega) * extra_Vy + I * ky * extra_B);
}

static PetscErrorCode Tabulate(SGNWavemaker maker, const SGNSponges *sponges)
{
  const SGNZone *zone = &maker->zone;
  const SGNWaves *waves = &maker->waves;
  const PetscInt fields = waves->ky == 0 ? 2 : 3, size = fields * zone->columns;
  SGNGrid grid = maker->grid;

  PetscFunctionBegin;
  maker->size = size;
  maker->time = NAN;
  PetscCall(PetscMalloc4(2 * (size_t)waves->count * size, &maker->table, grid->rows, &maker->row_phase, waves->count,
                         &maker->terms, size, &maker->profile));
  for (PetscInt j = 0; j < waves->count; j++) {
    PetscReal *real = maker->table + 2 * (size_t)j * size, *imaginary = real + size;

    for (PetscInt i = 0; i < zone->columns; i++) {
      const PetscReal x = SGNBoxCoordinate(zone->box, 0, zone->first_column + i);
      const PetscReal gamma = Rate(maker, x) + SGNSpongesRate(sponges, 0, x, zone->depth);
      double complex sources[3];

      UnitSources(zone, waves->frequency[j], waves->ky, x, gamma, sources);
      for (PetscInt field = 0; field < fields; field++) {
        real[field * zone->columns + i] = creal(sources[field]);
        imaginary[field * zone->columns + i] = cimag(sources[field]);
      }
    }
  }
  for (PetscInt row = 0; row < grid->rows; row++)
    maker->row_phase[row] = cexp(I * waves->ky * (PetscReal)(grid->first_row + row) * SGNBoxSpacing(zone->box, 1));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNWavemakerCreate(SGNSettings settings, SGNMedium medium, const SGNSponges *sponges,
                                  const SGNWaveRecord *record, SGNWavemaker *maker)
{
  PetscBool wanted;

  PetscFunctionBegin;
  *maker = NULL;
  PetscCall(SGNWavesWanted(settings, &wanted));
  if (!wanted) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(PetscNew(maker));
  SGNZone *zone = &(*maker)->zone;
  SGNWaves *waves = &(*maker)->waves;
  (*maker)->grid = medium->grid;
  PetscCall(SGNZoneRead(settings, medium, sponges, zone));
  PetscCall(SGNWavesRead(settings, zone, record, waves));
  (*maker)->strength = ABSORPTION * SGNZonePhaseSpeed(zone, SGNZoneWavenumber(zone, 2 * PETSC_PI / waves->period));
  PetscCall(Tabulate(*maker, sponges));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNWavemakerDestroy(SGNWavemaker *maker)
{
  PetscFunctionBegin;
  if (!*maker) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(SGNWavesDestroy(&(*maker)->waves));
  PetscCall(PetscFree4((*maker)->table, (*maker)->row_phase, (*maker)->terms, (*maker)->profile));
  PetscCall(PetscFree(*maker));
  PetscFunctionReturn(PETSC_SUCCESS);
}

void SGNWavemakerAddRate(SGNWavemaker maker, PetscReal rate[])
{
  const SGNZone *zone = &maker->zone;

  for (PetscInt row = 0; row < maker->grid->rows; row++)
    for (PetscInt i = zone->first_column; i < zone->first_column + zone->columns; i++)
      rate[row * zone->box->n[0] + i] += Rate(maker, SGNBoxCoordinate(zone->box, 0, i));
}

/* profile = Re sum_j phase terms_j table_j */
static void Superpose(SGNWavemaker maker, double complex phase)
{
  const PetscInt size = maker->size;
  PetscReal *restrict profile = maker->profile;

  for (PetscInt i = 0; i < size; i++) profile[i] = 0;
  for (PetscInt j = 0; j < maker->waves.count; j++) {
    const PetscReal *restrict table = maker->table + 2 * (size_t)j * size;
    const PetscReal real = creal(phase * maker->terms[j]), imaginary = cimag(phase * maker->terms[j]);

    for (PetscInt i = 0; i < size; i++) profile[i] += real * table[i] - imaginary * table[size + i];
  }
}

static void Accumulate(PetscInt count, const PetscReal *restrict profile, PetscReal *restrict source)
{
  for (PetscInt i = 0; i < count; i++) source[i] += profile[i];
}

void SGNWavemakerAdd(SGNWavemaker maker, const SGNSourceBlock *block)
{
  const PetscInt columns = maker->zone.columns;
  const PetscBool oblique = maker->waves.ky != 0 ? PETSC_TRUE : PETSC_FALSE;

  if (block->time <= maker->waves.begin || block->time >= maker->waves.finish) return;
  if (block->time != maker->time) {
    maker->time = block->time;
    SGNWavesEvaluate(&maker->waves, block->time, maker->terms);
    if (!oblique) Superpose(maker, 1);
  }
  for (PetscInt row = 0; row < block->rows; row++) {
    const PetscInt at = row * maker->zone.box->n[0] + maker->zone.first_column;

    if (oblique) Superpose(maker, maker->row_phase[block->first_row + row]);
    Accumulate(columns, maker->profile, block->mass + at);
    Accumulate(columns, maker->profile + columns, block->force[0] + at);
    if (oblique) Accumulate(columns, maker->profile + 2 * (size_t)columns, block->force[1] + at);
  }
}

SGNTankScales SGNWavemakerGetScales(SGNWavemaker maker)
{
  return maker->waves.scales;
}

PetscErrorCode SGNWavemakerView(SGNWavemaker maker, PetscViewer viewer)
{
  PetscFunctionBegin;
  PetscCall(PetscViewerASCIIPrintf(viewer, "%-10s from x = %.6g to %.6g at depth %.6g, rising over a time of %.4g\n",
                                   "wavemaker", maker->zone.start, maker->zone.end, maker->zone.depth,
                                   maker->waves.ramp));
  PetscCall(PetscViewerASCIIPrintf(viewer, "%-10s %s\n", "waves", maker->waves.description));
  PetscFunctionReturn(PETSC_SUCCESS);
}

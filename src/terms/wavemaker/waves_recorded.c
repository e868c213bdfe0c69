/* A measured record, as a Fourier series around each of a row of instants. A window spans four hops, and is flat over
 * the times that are in the zone while its series is in use. So the cost of a step does not grow with the record. */
#include "model/tank/ramp.h"
#include "terms/wavemaker/waves.h"

/* The share of the mean square that may lie above the frequencies that can be made: in silence, and at all. */
static const PetscReal LITTLE_LOST = 0.05, MOST_LOST = 0.5;
/* In hops: half of a window, and the part of that over which it falls to 0. */
static const PetscReal HALF_WINDOW = 2, TAPER = 0.75;
/* The most even samples for each one of an uneven record. */
static const PetscReal MOST_REFINEMENT = 16;

typedef struct {
  PetscInt count;
  PetscReal interval, *zeta;
} Samples;

/* Resamples evenly, at about the record's median interval. An even record is left as it is. */
static PetscErrorCode Resample(const SGNWaveRecord *record, Samples *samples)
{
  const PetscInt given = record->count - 1;
  const PetscReal *time = record->time, span = time[given] - time[0];
  PetscReal *gaps;

  PetscFunctionBegin;
  PetscCall(PetscMalloc1(given, &gaps));
  for (PetscInt i = 0; i < given; i++) gaps[i] = time[i + 1] - time[i];
  PetscCall(PetscSortReal(given, gaps));
  const PetscReal ratio = PetscMin(span / (PetscReal)given / gaps[given / 2], MOST_REFINEMENT);
  const PetscBool even = gaps[given - 1] < 1.5 * gaps[0] ? PETSC_TRUE : PETSC_FALSE; /* but for rounded times */
  PetscCall(PetscFree(gaps));

  samples->count = 1 + (even ? given : (PetscInt)round(PetscMax(ratio, 1) * (PetscReal)given));
  samples->interval = span / (PetscReal)(samples->count - 1);
  PetscCall(PetscMalloc1(samples->count, &samples->zeta));
  for (PetscInt n = 0, i = 0; n < samples->count; n++) {
    const PetscReal t = time[0] + (PetscReal)n * samples->interval;

    while (i < given - 1 && time[i + 1] <= t) i++;
    samples->zeta[n] =
        record->zeta[i] + (record->zeta[i + 1] - record->zeta[i]) * (t - time[i]) / (time[i + 1] - time[i]);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Fills one segment's amplitudes, a_j = (2 / P) int w(t) zeta(t) exp(i omega_j t) dt over the window's length P, with
 * half of that for j = 0. Returns the mean square of w zeta. */
static PetscReal Analyse(const Samples *samples, PetscInt segment, SGNWaves *waves)
{
  const PetscReal hop = waves->hop / samples->interval, centre = (PetscReal)segment * hop, half = HALF_WINDOW * hop;
  const PetscInt first = (PetscInt)PetscMax(ceil(centre - half), 0);
  const PetscInt last = (PetscInt)PetscMin(centre + half, (PetscReal)(samples->count - 1));
  double complex *amplitude = waves->amplitude + (size_t)segment * waves->count;
  PetscReal square = 0;

  for (PetscInt n = first; n <= last; n++) {
    const PetscReal value = samples->zeta[n] * SGNRamp((half - fabs((PetscReal)n - centre)) / (TAPER * hop));
    const double complex turn = cexp(I * PETSC_PI * (PetscReal)n / half);
    double complex term = value / half;

    square += value * value / (2 * half);
    for (PetscInt j = 0; j < waves->count; j++, term *= turn) amplitude[j] += term;
  }
  amplitude[0] /= 2;
  return square;
}

/* Sets the typical period, 2 pi sqrt(m_0 / m_2), and returns the mean square that the series hold. */
static PetscReal Measure(SGNWaves *waves)
{
  PetscReal m0 = 0, m2 = 0;

  for (PetscInt segment = 0; segment < waves->segments; segment++) {
    for (PetscInt j = 0; j < waves->count; j++) {
      const PetscReal square = PetscSqr(cabs(waves->amplitude[(size_t)segment * waves->count + j])) / (j ? 2 : 1);

      m0 += square;
      m2 += square * PetscSqr(waves->frequency[j]);
    }
  }
  waves->period = PetscMin(m2 > 0 ? 2 * PETSC_PI * sqrt(m0 / m2) : INFINITY, waves->finish - waves->begin);
  return m0;
}

static PetscErrorCode CheckLevel(MPI_Comm comm, const Samples *samples, SGNWaves *waves)
{
  PetscReal lowest = samples->zeta[0], highest = lowest;

  PetscFunctionBegin;
  for (PetscInt n = 0; n < samples->count; n++) {
    lowest = PetscMin(lowest, samples->zeta[n]);
    highest = PetscMax(highest, samples->zeta[n]);
  }
  waves->scales.amplitude = PetscMax(highest, -lowest);
  if (highest - lowest < waves->scales.amplitude / 2)
    PetscCall(SGNWarn(comm,
                      "the record of -sgn_wave_file stays between %.6g and %.6g; it should be 0 at the still level",
                      lowest, highest));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNWavesRecorded(MPI_Comm comm, const SGNZone *zone, const SGNWaveRecord *record, SGNWaves *waves)
{
  Samples samples;
  PetscReal total = 0;

  PetscFunctionBegin;
  SGNRequire(record && record->count > 1, comm, "-sgn_wave_file needs two rows or more, each a time and an elevation");
  waves->epoch = record->time[0];
  waves->begin = PetscMax(waves->epoch, 0);
  waves->finish = record->time[record->count - 1];
  const PetscReal span = waves->finish - waves->epoch;
  SGNRequire(waves->finish > 0, comm,
             "the record of -sgn_wave_file ends at t = %.6g, before the run starts; shift its times", waves->finish);
  SGNRequire(isfinite(span) && span * SGNZoneTopFrequency(zone) > 2 * PETSC_PI, comm,
             "the record of -sgn_wave_file lasts %.6g, which holds no wave that can be made; check its unit of time",
             span);
  if (waves->begin > span)
    PetscCall(SGNWarn(comm, "the record of -sgn_wave_file starts at t = %.6g, and no waves are made until then",
                      waves->begin));
  PetscCall(Resample(record, &samples));
  PetscCall(CheckLevel(comm, &samples, waves));

  const PetscReal crossing = PetscMax(zone->width, 8 * zone->depth) / SGNZonePhaseSpeed(zone, 0);
  const PetscReal top = PetscMin(SGNZoneTopFrequency(zone), PETSC_PI / samples.interval);
  waves->hop = PetscMax(4 * crossing, 16 * samples.interval);
  const PetscReal spacing = PETSC_PI / (HALF_WINDOW * waves->hop);
  waves->segments = (PetscInt)(span / waves->hop) + 2;
  waves->count = (PetscInt)ceil(top / spacing - 1e-6);
  PetscCall(PetscCalloc2(waves->count, &waves->frequency, (size_t)waves->segments * waves->count, &waves->amplitude));
  for (PetscInt j = 0; j < waves->count; j++) waves->frequency[j] = (PetscReal)j * spacing;
  for (PetscInt segment = 0; segment < waves->segments; segment++) total += Analyse(&samples, segment, waves);
  PetscCall(PetscFree(samples.zeta));

  const PetscReal kept = Measure(waves), lost = total > 0 ? 1 - kept / total : 0;
  SGNRequire(lost <= MOST_LOST, comm, "%.0f%% of the wave record's energy is at periods below %.3g, " SGN_TOO_SHORT,
             100 * lost, 2 * PETSC_PI / top);
  if (lost > LITTLE_LOST)
    PetscCall(SGNWarn(comm,
                      "%.0f%% of the wave record's energy is left out: it is at periods below %.3g, " SGN_TOO_SHORT,
                      100 * lost, 2 * PETSC_PI / top));
  waves->period = PetscMax(waves->period, 2 * PETSC_PI / top);
  waves->scales.frequency = PetscMin(3 * PETSC_PI / waves->period, top);
  (void)snprintf(waves->description, sizeof waves->description,
                 "the record from t = %.6g to %.6g, typical period %.3g, without periods below %.3g", waves->begin,
                 waves->finish, waves->period, 2 * PETSC_PI / top);
  PetscFunctionReturn(PETSC_SUCCESS);
}

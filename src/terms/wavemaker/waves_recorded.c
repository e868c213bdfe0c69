/* A measured record, as a Fourier series around each of a row of instants. A window spans four hops, and is flat over
 * the times that are in the zone while its series is in use. So the cost of a step does not grow with the record. */
#include "terms/ramp.h"
#include "terms/wavemaker/samples.h"
#include "terms/wavemaker/waves.h"

/* The share of the mean square that may lie above the frequencies that can be made: in silence, and at all. */
static const PetscReal LITTLE_LOST = 0.05, MOST_LOST = 0.5;
/* In hops: half of a window, and the part of that over which it falls to 0. */
static const PetscReal HALF_WINDOW = 2, TAPER = 0.75;
/* Samples that are analysed together, in a vectorised loop. */
enum { BATCH = 128 };

/* amplitude_j += sum_n value_n exp(i j angle_n) */
static void AddBatch(PetscInt size, PetscReal value[BATCH], const PetscReal angle[BATCH], PetscInt count,
                     double complex amplitude[])
{
  PetscReal *re = value, im[BATCH] = {0}, cosine[BATCH], sine[BATCH];

  for (PetscInt n = 0; n < size; n++) {
    cosine[n] = cos(angle[n]);
    sine[n] = sin(angle[n]);
  }
  for (PetscInt j = 0; j < count; j++) {
    PetscReal real = 0, imaginary = 0;

#pragma omp simd reduction(+ : real, imaginary)
    for (PetscInt n = 0; n < size; n++) {
      const PetscReal a = re[n], b = im[n];

      real += a;
      imaginary += b;
      re[n] = a * cosine[n] - b * sine[n];
      im[n] = a * sine[n] + b * cosine[n];
    }
    amplitude[j] += real + I * imaginary;
  }
}

/* Fills one segment's amplitudes, a_j = (2 / P) int w(t) zeta(t) exp(i omega_j (t - epoch)) dt over the window's length
 * P, with half of that for j = 0. Returns the mean square of w zeta. */
static PetscReal Analyse(const SGNSamples *samples, PetscInt segment, SGNWaves *waves)
{
  const PetscReal hop = waves->hop / samples->interval, half = HALF_WINDOW * hop;
  const PetscReal epoch = (waves->epoch - samples->start) / samples->interval;
  const PetscReal centre = epoch + (PetscReal)segment * hop;
  const PetscInt end = (PetscInt)PetscMin(centre + half + 1, (PetscReal)samples->count);
  double complex *amplitude = waves->amplitude + (size_t)segment * waves->count;
  PetscReal square = 0, value[BATCH], angle[BATCH];

  for (PetscInt first = (PetscInt)PetscClipInterval(centre - half, 0, (PetscReal)end); first < end; first += BATCH) {
    const PetscInt size = PetscMin(BATCH, end - first);

    for (PetscInt i = 0; i < size; i++) {
      const PetscReal n = (PetscReal)(first + i);

      value[i] = samples->zeta[first + i] * SGNRamp((half - fabs(n - centre)) / (TAPER * hop)) / half;
      angle[i] = PETSC_PI * (n - epoch) / half;
      square += value[i] * value[i] * half / 2;
    }
    AddBatch(size, value, angle, waves->count, amplitude);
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
      const double complex amplitude = waves->amplitude[(size_t)segment * waves->count + j];
      const PetscReal square = (PetscSqr(creal(amplitude)) + PetscSqr(cimag(amplitude))) / (j ? 2 : 1);

      m0 += square;
      m2 += square * PetscSqr(waves->frequency[j]);
    }
  }
  waves->period = m2 > 0 ? 2 * PETSC_PI * sqrt(m0 / m2) : INFINITY;
  return m0;
}

static PetscErrorCode CheckRecord(MPI_Comm comm, const SGNZone *zone, const SGNWaveRecord *record, SGNWaves *waves)
{
  const PetscReal first = record->time[0], last = record->time[record->count - 1], span = last - first;
  PetscReal lowest = record->zeta[0], highest = lowest;

  PetscFunctionBegin;
  SGNRequire(last > 0, comm,
             "the record of -sgn_wave_file ends at t = %.6g, before the run starts; shift it with -sgn_wave_start",
             last);
  SGNRequire(isfinite(span) && span * SGNZoneTopFrequency(zone) > 2 * PETSC_PI, comm,
             "the record of -sgn_wave_file lasts %.6g, which holds no wave that can be made; check its unit of time",
             span);
  if (first > span)
    PetscCall(SGNWarn(
        comm, "the record of -sgn_wave_file starts at t = %.6g, and no waves are made until then; see -sgn_wave_start",
        first));
  for (PetscInt n = 0; n < record->count; n++) {
    lowest = PetscMin(lowest, record->zeta[n]);
    highest = PetscMax(highest, record->zeta[n]);
  }
  waves->scales.amplitude = PetscMax(highest, -lowest);
  if (highest - lowest < waves->scales.amplitude / 2)
    PetscCall(SGNWarn(comm,
                      "the record of -sgn_wave_file stays between %.6g and %.6g; give its still level with "
                      "-sgn_wave_datum LEVEL or mean",
                      lowest, highest));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Fills the series, with an empty window at each end, and gives the share of the mean square that they leave out. */
static PetscErrorCode Expand(const SGNZone *zone, const SGNSamples *samples, PetscReal top, SGNWaves *waves,
                             PetscReal *lost)
{
  const PetscReal crossing = PetscMax(zone->rise, 16 * zone->depth) / SGNZonePhaseSpeed(zone, 0);
  PetscReal total = 0;

  PetscFunctionBegin;
  waves->hop = PetscMax(4 * crossing, 16 * samples->interval);
  const PetscReal spacing = PETSC_PI / (HALF_WINDOW * waves->hop);
  waves->segments = (PetscInt)((PetscReal)samples->count * samples->interval / waves->hop + 2 * HALF_WINDOW) + 2;
  waves->begin = waves->epoch = samples->start - HALF_WINDOW * waves->hop;
  waves->finish = waves->epoch + (PetscReal)(waves->segments - 1) * waves->hop;
  waves->count = (PetscInt)ceil(top / spacing - 1e-6);
  PetscCall(PetscCalloc2(waves->count, &waves->frequency, (size_t)waves->segments * waves->count, &waves->amplitude));
  for (PetscInt j = 0; j < waves->count; j++) waves->frequency[j] = (PetscReal)j * spacing;
  for (PetscInt segment = 0; segment < waves->segments; segment++) total += Analyse(samples, segment, waves);
  const PetscReal kept = Measure(waves);
  *lost = total > 0 ? 1 - kept / total : 0;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNWavesRecorded(SGNSettings settings, const SGNZone *zone, const SGNWaveRecord *record, SGNWaves *waves)
{
  MPI_Comm comm = settings->comm;
  PetscReal top = SGNZoneTopFrequency(zone), ramp = 0, lost = 0;
  SGNSamples samples;
  PetscBool fades;

  PetscFunctionBegin;
  SGNRequire(record && record->count > 1, comm, "-sgn_wave_file needs two rows or more, each a time and an elevation");
  const PetscReal first = record->time[0], last = record->time[record->count - 1];
  PetscCall(SGNSettingsReal(settings, "-sgn_wave_ramp", SGN_POSITIVE, &ramp, &fades));
  PetscCall(CheckRecord(comm, zone, record, waves));
  PetscCall(SGNSamplesCreate(record, top, &samples));
  top = PetscMin(top, PETSC_PI / samples.interval);
  if (fades) SGNSamplesFade(&samples, PetscMax(first, 0), ramp);
  PetscCall(SGNSamplesContinue(&samples, top, &waves->lead));
  PetscCall(Expand(zone, &samples, top, waves, &lost));
  PetscCall(PetscFree(samples.zeta));

  SGNRequire(lost <= MOST_LOST, comm, "%.0f%% of the wave record's energy is at periods below %.3g, " SGN_TOO_SHORT,
             100 * lost, 2 * PETSC_PI / top);
  if (lost > LITTLE_LOST)
    PetscCall(SGNWarn(comm,
                      "%.0f%% of the wave record's energy is left out: it is at periods below %.3g, " SGN_TOO_SHORT,
                      100 * lost, 2 * PETSC_PI / top));
  waves->period = PetscMax(PetscMin(waves->period, last - first), 2 * PETSC_PI / top);
  waves->scales.frequency = PetscMin(3 * PETSC_PI / waves->period, top);
  (void)snprintf(waves->description, sizeof waves->description,
                 "the record from t = %.6g to %.6g, typical period %.3g, without periods below %.3g", first, last,
                 waves->period, 2 * PETSC_PI / top);
  PetscFunctionReturn(PETSC_SUCCESS);
}

#include "terms/wavemaker/samples.h"

#include "terms/ramp.h"

/* An uneven record gets at most so many samples for each row, or so many in all if that is more. */
static const PetscReal MOST_REFINEMENT = 16, MANY_SAMPLES = 4e6;
/* The length of a continuation, in cycles of the band between the record's own frequency and the top one. */
static const PetscReal LEAD_CYCLES = 1.2;
/* A corner at an end is left as it is, as far as its rounding is below this share of the record's amplitude. */
static const PetscReal CORNER_ERROR = 0.01;

/* How far the slope at a row, from the parabola through its neighbours, is from that of the chord to row + side.
 * It counts for less across a hole, which is then bridged by nearly a straight line. */
static PetscReal Bend(const SGNWaveRecord *record, PetscInt row, PetscInt side)
{
  const PetscReal *t = record->time + row, *z = record->zeta + row;

  if (row == 0 || row == record->count - 1) return 0;
  const PetscReal own = t[side] - t[0], other = t[0] - t[-side];
  const PetscReal change = (z[0] - z[-side]) / other - (z[side] - z[0]) / own;
  return change * own / (own + other) * PetscMin(1, 3 * other / own);
}

/* Hermite's cubic between a row and the next. */
static PetscReal Interpolate(const SGNWaveRecord *record, PetscInt row, PetscReal time)
{
  const PetscReal gap = record->time[row + 1] - record->time[row], s = (time - record->time[row]) / gap;
  const PetscReal bend = (1 - s) * Bend(record, row, 1) - s * Bend(record, row + 1, -1);

  return (1 - s) * record->zeta[row] + s * record->zeta[row + 1] + gap * s * (1 - s) * bend;
}

PetscErrorCode SGNSamplesCreate(const SGNWaveRecord *record, PetscReal top, SGNSamples *samples)
{
  const PetscInt gaps = record->count - 1;
  const PetscReal *time = record->time, span = time[gaps] - time[0];
  PetscReal least = INFINITY, greatest = 0, intervals = (PetscReal)gaps;

  PetscFunctionBegin;
  for (PetscInt i = 0; i < gaps; i++) {
    least = PetscMin(least, time[i + 1] - time[i]);
    greatest = PetscMax(greatest, time[i + 1] - time[i]);
  }
  if (greatest >= 1.5 * least) { /* more than rounded times explain */
    const PetscReal wanted = span / PetscMax(least, PETSC_PI / (4 * top));

    intervals = round(PetscClipInterval(wanted, intervals, PetscMax(MOST_REFINEMENT * intervals, MANY_SAMPLES)));
  }
  *samples = (SGNSamples){1 + (PetscInt)intervals, time[0], span / intervals, NULL};
  PetscCall(PetscMalloc1(samples->count, &samples->zeta));
  for (PetscInt n = 0, row = 0; n < samples->count; n++) {
    const PetscReal t = time[0] + (PetscReal)n * samples->interval;

    while (row < gaps - 1 && time[row + 1] <= t) row++;
    samples->zeta[n] = Interpolate(record, row, t);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

void SGNSamplesFade(SGNSamples *samples, PetscReal begin, PetscReal ramp)
{
  for (PetscInt n = 0; n < samples->count; n++)
    samples->zeta[n] *= SGNRamp((samples->start + (PetscReal)n * samples->interval - begin) / ramp) *
                        SGNRamp((PetscReal)(samples->count - 1 - n) * samples->interval / ramp);
}

/* The frequency, in radians a sample, of the sine that changes as much as the signal does over `lag` samples. */
static PetscReal OwnFrequency(const SGNSamples *samples, PetscInt lag)
{
  PetscReal change = 0, square = 0;

  for (PetscInt n = lag; n < samples->count; n++) {
    change += PetscSqr(samples->zeta[n] - samples->zeta[n - lag]);
    square += PetscSqr(samples->zeta[n]) + PetscSqr(samples->zeta[n - lag]);
  }
  return change > 0 ? 2 * asin(PetscMin(sqrt(change / (2 * square)), 1)) / (PetscReal)lag : PETSC_MACHINE_EPSILON;
}

/* Frequencies are in radians a sample. */
typedef struct {
  PetscInt fitted, added;
  PetscReal frequency, free_slope;
} Continuation;

/* Fits a sine to the samples end[0], end[inward], ..., and lets it die away on the other side of end. */
static void ContinueEnd(const Continuation *plan, PetscReal *end, PetscInt inward)
{
  const PetscReal omega = plan->frequency;
  PetscReal product = 0, square = 0;

  for (PetscInt n = 1; n <= plan->fitted; n++) {
    const PetscReal phase = omega * (PetscReal)n, sine = sin(phase) / omega;

    product += sine * (end[inward * n] - *end * cos(phase));
    square += sine * sine;
  }
  const PetscReal slope = copysign(PetscMax(fabs(product / square) - plan->free_slope, 0), product);
  for (PetscInt n = 1; n <= plan->added; n++) {
    const PetscReal phase = omega * (PetscReal)n, fade = SGNRamp(1 - (PetscReal)n / (PetscReal)(plan->added + 1));

    end[-inward * n] = fade * (*end * cos(phase) - slope * sin(phase) / omega);
  }
}

PetscErrorCode SGNSamplesContinue(SGNSamples *samples, PetscReal top, PetscReal *lead)
{
  const PetscReal band = top * samples->interval;
  Continuation plan = {.fitted = (PetscInt)PetscClipInterval(1 / band, 1, (PetscReal)samples->count - 1)};
  PetscReal amplitude = 0, *longer;

  PetscFunctionBegin;
  for (PetscInt n = 0; n < samples->count; n++) amplitude = PetscMax(amplitude, fabs(samples->zeta[n]));
  plan.frequency = PetscMin(OwnFrequency(samples, plan.fitted), 0.7 * band);
  plan.added = (PetscInt)(2 * PETSC_PI * LEAD_CYCLES / (band - plan.frequency));
  plan.free_slope = CORNER_ERROR * amplitude * PETSC_PI * band; /* a corner is rounded by slope / (pi band) */
  PetscCall(PetscMalloc1(samples->count + 2 * plan.added, &longer));
  PetscCall(PetscArraycpy(longer + plan.added, samples->zeta, samples->count));
  ContinueEnd(&plan, longer + plan.added, 1);
  ContinueEnd(&plan, longer + plan.added + samples->count - 1, -1);
  PetscCall(PetscFree(samples->zeta));
  samples->zeta = longer;
  samples->count += 2 * plan.added;
  samples->start -= (PetscReal)plan.added * samples->interval;
  *lead = (PetscReal)(plan.added + 1) * samples->interval;
  PetscFunctionReturn(PETSC_SUCCESS);
}

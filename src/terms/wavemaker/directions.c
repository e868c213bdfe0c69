/* The frequencies, shuffled evenly, take slices of a normal distribution that are as wide as their energies. The
 * distribution ends at the steepest heading, and is fitted to keep the mean and the spread. Each wave then takes a mode
 * near its ideal direction, so that the errors of rounding cancel. */
#include "terms/wavemaker/directions.h"

/* In degrees: the widest spread, and the error in the mean or the spread that is allowed in silence, and at all. */
static const PetscReal WIDEST = 45, LITTLE_MISS = 2, MOST_MISS = 10;
/* The cost of a choice is the sum of the squared errors of the mean and of the spread; of the waves' own directions,
 * weighted by TETHER; and between walls of the modes' shares of the energy, of which SHARE counts as a degree. */
static const PetscReal TETHER = 0.02, SHARE = 0.02;
/* Reflection raises the height at the walls, so that in the middle it dips below the mean. The sea is raised by half of
 * the dip, up to this share, to bring both near the height asked for. A dip that is left greater is warned of. */
static const PetscReal MOST_RAISE = 0.03, LITTLE_DIP = 0.05;

typedef struct {
  PetscReal weight, k, quantile, ideal;
  PetscInt highest; /* of its modes */
} Wave;

typedef struct {
  SGNDirections wanted;
  PetscBool walls;
  PetscReal spacing; /* of the modes */
  PetscInt count, *mode;
  Wave *waves;
  PetscReal moments[2]; /* of the directions, about 0 */
  PetscReal *excess;    /* between walls, each mode's share of the energy, less its due */
} Sea;

PetscErrorCode SGNDirectionsRead(SGNSettings settings, const SGNBox *box, SGNDirections *directions)
{
  PetscReal angle = 0, spread = 0;
  PetscBool given;

  PetscFunctionBegin;
  PetscCall(SGNSettingsReal(settings, "-sgn_wave_angle", SGN_ANY, &angle, &given));
  PetscCall(SGNSettingsReal(settings, "-sgn_wave_spread", SGN_NOT_NEGATIVE, &spread, &given));
  if (angle != 0) PetscCall(SGNWavesCheckAngle(settings->comm, box, angle));
  SGNRequire(spread == 0 || box->dim == 2, settings->comm,
             "-sgn_wave_spread needs a 2D problem; remove it, or give -sgn_n nx,ny");
  SGNRequire(spread <= WIDEST, settings->comm, "waves leave the zone towards +x: give -sgn_wave_spread up to %.6g",
             WIDEST);
  *directions = (SGNDirections){angle * SGN_DEGREE, spread * SGN_DEGREE};
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Fewer frequencies make the height settle sooner. Between walls each mode needs several, to get its due share. */
PetscReal SGNDirectionsComponents(const SGNZone *zone, SGNDirections directions, PetscReal k)
{
  return PetscMax(64, zone->box->wall[1] ? 24 * directions.spread * k / SGNZoneModeSpacing(zone) : 0);
}

/* The share of the distribution below an angle. Between walls it holds only the positive angles. */
static PetscReal Below(const Sea *sea, SGNDirections normal, PetscReal angle)
{
  const PetscReal steepest = SGN_STEEPEST * SGN_DEGREE, ends[] = {sea->walls ? 0 : -steepest, angle, steepest};
  PetscReal share[3];

  for (int i = 0; i < 3; i++) share[i] = erf((ends[i] - normal.mean) / (sqrt(2) * normal.spread));
  return PetscClipInterval((share[1] - share[0]) / (share[2] - share[0]), 0, 1);
}

static PetscReal Quantile(const Sea *sea, SGNDirections normal, PetscReal share)
{
  PetscReal angle = 0, step = SGN_STEEPEST * SGN_DEGREE;

  for (int i = 0; i < 16; i++) angle += (Below(sea, normal, angle) < share ? 1 : -1) * (step /= 2);
  return angle;
}

static SGNDirections Reached(const Sea *sea)
{
  const PetscReal mean = sea->walls ? 0 : sea->moments[0];

  return (SGNDirections){mean, sqrt(PetscMax(sea->moments[1] - mean * mean, 0))};
}

static void AddMoments(Sea *sea, PetscReal weight, PetscReal angle)
{
  sea->moments[0] += weight * angle;
  sea->moments[1] += weight * angle * angle;
}

/* Sets the ideal directions, and returns the normal distribution that they are drawn from. */
static SGNDirections FitNormal(Sea *sea)
{
  SGNDirections normal = sea->wanted;

  for (PetscInt j = 0; j < sea->count; j++) sea->waves[j].ideal = normal.mean;
  for (int pass = 0; pass < 40 && normal.spread > 0; pass++) {
    sea->moments[0] = sea->moments[1] = 0;
    for (Wave *wave = sea->waves; wave < sea->waves + sea->count; wave++) {
      wave->ideal = Quantile(sea, normal, wave->quantile);
      AddMoments(sea, wave->weight, wave->ideal);
    }
    const SGNDirections reached = Reached(sea);
    const PetscReal shift = sea->wanted.mean - reached.mean, widening = sea->wanted.spread - reached.spread;
    if (fabs(shift) + fabs(widening) < 0.05 * SGN_DEGREE) break;
    normal.spread = PetscMax(normal.spread + widening, sea->wanted.spread / 2);
    normal.mean += fabs(normal.mean + shift) < SGN_STEEPEST * SGN_DEGREE + 2 * normal.spread ? shift : 0;
  }
  return normal;
}

static PetscReal Angle(const Sea *sea, const Wave *wave, PetscReal mode)
{
  return asin(PetscMin(mode * sea->spacing / wave->k, 1));
}

/* Puts a wave into a mode, or with a sign of -1 takes it out. */
static void Place(Sea *sea, const Wave *wave, PetscInt mode, PetscReal sign)
{
  AddMoments(sea, sign * wave->weight, Angle(sea, wave, (PetscReal)mode));
  if (sea->walls) sea->excess[mode] += sign * wave->weight;
}

/* Of putting a wave, which is now out, into a mode; but for a part that is the same for all modes. */
static PetscReal Cost(const Sea *sea, const Wave *wave, PetscInt mode)
{
  const PetscReal angle = Angle(sea, wave, (PetscReal)mode);
  Sea trial = *sea;

  AddMoments(&trial, wave->weight, angle);
  const SGNDirections reached = Reached(&trial);
  return PetscSqr(reached.mean - sea->wanted.mean) + PetscSqr(reached.spread - sea->wanted.spread) +
         TETHER * wave->weight * PetscSqr(angle - wave->ideal) +
         (sea->walls ? PetscSqr(SGN_DEGREE / SHARE) * 2 * wave->weight * sea->excess[mode] : 0);
}

/* Moves each wave to the best of the modes near its own, and returns how many moved. A move must gain more than
 * round-off, so that every machine makes the same. */
static PetscInt Improve(Sea *sea)
{
  PetscInt moved = 0;

  for (PetscInt j = 0; j < sea->count; j++) {
    const Wave *wave = &sea->waves[j];
    const PetscInt old = sea->mode[j], lowest = sea->walls ? 0 : -wave->highest;

    Place(sea, wave, old, -1);
    for (PetscInt mode = PetscMax(old - 3, lowest); mode <= PetscMin(old + 3, wave->highest); mode++)
      if (Cost(sea, wave, mode) < Cost(sea, wave, sea->mode[j]) - 1e-10) sea->mode[j] = mode;
    Place(sea, wave, sea->mode[j], 1);
    moved += sea->mode[j] != old;
  }
  return moved;
}

static void ChooseModes(Sea *sea)
{
  const SGNDirections normal = FitNormal(sea);

  sea->moments[0] = sea->moments[1] = 0;
  for (PetscInt j = 0; j < sea->count; j++) {
    const Wave *wave = &sea->waves[j];
    const PetscInt nearest = (PetscInt)round(wave->k * sin(wave->ideal) / sea->spacing);
    PetscReal below = 0;

    sea->mode[j] = PetscClipInterval(nearest, -wave->highest, wave->highest);
    Place(sea, wave, sea->mode[j], 1);
    for (PetscInt mode = 0; sea->walls && mode <= wave->highest; mode++) {
      const PetscReal above = mode < wave->highest ? Below(sea, normal, Angle(sea, wave, (PetscReal)mode + 0.5)) : 1;

      sea->excess[mode] -= wave->weight * (above - below);
      below = above;
    }
  }
  for (int pass = 0; pass < 100 && Improve(sea); pass++) continue;
}

/* Multiples of the golden ratio shuffle the frequencies so that every band of them spans all directions. */
static PetscErrorCode Describe(const SGNZone *zone, const SGNWaves *waves, PetscReal offset, Sea *sea)
{
  PetscReal *keys, total = 0, below = 0;
  PetscInt *order;

  PetscFunctionBegin;
  PetscCall(PetscMalloc2(sea->count, &keys, sea->count, &order));
  for (PetscInt j = 0; j < sea->count; j++) {
    keys[j] = fmod(offset + (PetscReal)j * (sqrt(5) - 1) / 2, 1);
    order[j] = j;
    total += PetscSqr(cabs(waves->amplitude[j]));
  }
  PetscCall(PetscSortRealWithPermutation(sea->count, keys, order));
  for (PetscInt i = 0; i < sea->count; i++) {
    const PetscInt j = order[i];
    const PetscReal weight = PetscSqr(cabs(waves->amplitude[j])) / total,
                    k = SGNZoneWavenumber(zone, waves->frequency[j]);
    const PetscReal across = PetscMin(k * sin(SGN_STEEPEST * SGN_DEGREE), (1 - 1e-9) * SGNZoneGridWavenumber(zone, 1));

    sea->waves[j] = (Wave){weight, k, below + weight / 2, 0, (PetscInt)(across / sea->spacing)};
    below += weight;
  }
  PetscCall(PetscFree2(keys, order));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Between walls a mode m > 0 adds cos(2 pi m y / L) times its share to the variance. This is the sum's mean over the
 * middle half of the tank. */
static PetscReal MiddleVariance(const Sea *sea)
{
  PetscReal variance = 1;

  for (PetscInt j = 0; sea->walls && j < sea->count; j++)
    if (sea->mode[j])
      variance -=
          sea->waves[j].weight * sin(PETSC_PI / 2 * (PetscReal)sea->mode[j]) / (PETSC_PI / 2 * (PetscReal)sea->mode[j]);
  return variance;
}

PetscErrorCode SGNDirectionsAssign(MPI_Comm comm, const SGNZone *zone, SGNDirections wanted, PetscReal offset,
                                   SGNWaves *waves)
{
  Sea sea = {.wanted = wanted, .walls = zone->box->wall[1], .spacing = SGNZoneModeSpacing(zone), .count = waves->count};
  const size_t used = strlen(waves->description);
  char miss[320];

  PetscFunctionBegin;
  PetscCall(PetscMalloc1(waves->count, &waves->mode));
  sea.mode = waves->mode;
  PetscCall(PetscCalloc2(sea.count, &sea.waves, zone->box->n[1], &sea.excess));
  PetscCall(Describe(zone, waves, offset, &sea));
  ChooseModes(&sea);
  const PetscReal mean = round(10 * Reached(&sea).mean / SGN_DEGREE) / 10 + 0,
                  spread = Reached(&sea).spread / SGN_DEGREE;
  const PetscReal error = fmax(fabs(mean - wanted.mean / SGN_DEGREE), fabs(spread - wanted.spread / SGN_DEGREE));
  const PetscReal middle = sqrt(MiddleVariance(&sea)), raise = PetscClipInterval(1 / sqrt(middle), 1, 1 + MOST_RAISE);
  const PetscReal dip = 1 - raise * middle;
  for (PetscInt j = 0; j < waves->count; j++) waves->amplitude[j] *= raise;
  PetscCall(PetscFree2(sea.waves, sea.excess));

  (void)snprintf(
      miss, sizeof miss,
      "the directions that fit the box and its grid, within %.6g degrees of +x, give this sea a mean angle of "
      "%.1f and a spread of %.1f degrees; widen the box or add points in y, or ask for less angle and spread",
      SGN_STEEPEST, mean, spread);
  SGNRequire(error <= MOST_MISS, comm, "%s", miss);
  if (error > LITTLE_MISS) PetscCall(SGNWarn(comm, "%s", miss));
  if (dip > LITTLE_DIP)
    PetscCall(SGNWarn(comm,
                      "the walls are so close that this sea is %.0f%% too low midway between them; "
                      "widen the box in y, or make y periodic",
                      100 * dip));
  (void)snprintf(waves->description + used, sizeof waves->description - used, ", heading %.1f and spread %.1f degrees",
                 mean, spread);
  PetscFunctionReturn(PETSC_SUCCESS);
}

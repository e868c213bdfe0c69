/* Over a level bed, small waves in the zone obey
 *
 *   zeta_t + h div u + gamma zeta = mass        V = u - (a_d h^2 / 3) grad div u
 *   V_t + grad B + gamma V = force              B = g (zeta - ((a_d - 1) h^2 / 3) div grad zeta)
 *
 * The sources are those for which the solution is the free wave's zeta and u times the zone's envelope m(x). So the
 * wave leaves with exactly its amplitude and phase whatever gamma is, none goes upstream, and anything else that enters
 * is damped. */
#include "terms/wavemaker/profiles.h"

void SGNProfileOfLinearWave(const SGNZone *zone, PetscReal omega, PetscReal ky, PetscReal x, PetscReal gamma,
                            double complex sources[3])
{
  const PetscReal h = zone->depth, g = zone->gravity;
  const PetscReal a = zone->dispersion * h * h / 3, b = (zone->dispersion - 1) * h * h / 3;
  const PetscReal k = SGNZoneWavenumber(zone, omega), kx = sqrt(k * k - ky * ky), sine = ky == 0 ? 0 : ky / k;
  const PetscReal speed = SGNZonePhaseSpeed(zone, k) / h, u = speed * sqrt(1 - sine * sine), v = speed * sine;
  const double complex E = cexp(I * kx * (x - zone->end));
  PetscReal m[4];

  SGNZoneEnvelope(zone, x, m);
  /* What the envelope's derivatives add to m times the free wave's V and B, over E. */
  const double complex extra_Vx = -a * (u * m[2] + I * (kx * u + k * speed) * m[1]), extra_Vy = -a * I * ky * u * m[1];
  const double complex extra_B = -g * b * (m[2] + 2 * I * kx * m[1]);
  const double complex extra_Bx = g * (1 + b * k * k) * m[1] - g * b * (m[3] + 2 * I * kx * m[2]) + I * kx * extra_B;

  sources[0] = E * (gamma * m[0] + h * u * m[1]);
  sources[1] = E * (gamma * m[0] * (1 + a * k * k) * u + (gamma - I * omega) * extra_Vx + extra_Bx);
  sources[2] = E * (gamma * m[0] * (1 + a * k * k) * v + (gamma - I * omega) * extra_Vy + I * ky * extra_B);
}

/* With e = zeta / h, a long wave has u = c (e - e^2 / 4). So its flux has the further term 3 c h e^2 / 4, and its B the
 * term c^2 e^2 / 2, each times m^2. The sources hold the envelope's share of their derivatives, and the relaxation of
 * u's own term. The rest steepens the wave. It cannot be cancelled up to x1, where sources end, so its integral across
 * the rise is taken back in proportion to m'. */
SGNHeightProfile SGNProfileOfHeight(const SGNZone *zone, PetscReal x, PetscReal gamma)
{
  const PetscReal h = zone->depth, c = SGNZonePhaseSpeed(zone, 0), flux = 0.75 * c / h, B = PetscSqr(c / h) / 2;
  const PetscReal steepening = zone->rise * 521 / 1287; /* the integral of m^2 */
  PetscReal m[4];

  SGNZoneEnvelope(zone, x, m);
  return (SGNHeightProfile){{2 * m[0] * m[1] * flux, 2 * m[0] * m[1] * B - gamma * c * PetscSqr(m[0] / h) / 4},
                            {steepening * m[1] * flux, steepening * m[1] * B}};
}

/* The densities zeta and V, and their fluxes eta u and B, in the full equations. */
typedef struct {
  PetscReal density[2], flux[2];
} Balance;

/* Of the steady wave's zeta and u times the envelope, at x and the time angle / omega. */
static Balance SteadyBalance(const SGNZone *zone, const SGNSteadyWave *wave, PetscReal x, PetscReal angle)
{
  const PetscReal g = zone->gravity, a = zone->dispersion;
  PetscReal m[4], train[2][3], made[2][3]; /* zeta and u, each with two derivatives */

  SGNZoneEnvelope(zone, x, m);
  SGNSteadyWaveSurface(wave, wave->k * (x - zone->end) - angle, train[0]);
  const PetscReal total = zone->depth + train[0][0];
  train[1][0] = (wave->speed * zone->depth - wave->flux + wave->speed * train[0][0]) / total;
  train[1][1] = wave->flux * train[0][1] / (total * total);
  train[1][2] = wave->flux * (train[0][2] - 2 * PetscSqr(train[0][1]) / total) / (total * total);
  for (int i = 0; i < 2; i++) {
    made[i][0] = m[0] * train[i][0];
    made[i][1] = m[0] * train[i][1] + m[1] * train[i][0];
    made[i][2] = m[0] * train[i][2] + 2 * m[1] * train[i][1] + m[2] * train[i][0];
  }
  const PetscReal *zeta = made[0], *u = made[1], eta = zone->depth + zeta[0];
  const PetscReal V = u[0] - a * eta * (zeta[1] * u[1] + eta * u[2] / 3);
  const PetscReal B = g * zeta[0] + u[0] * V - (u[0] * u[0] + a * PetscSqr(eta * u[1])) / 2 -
                      (a - 1) * g * eta * (zeta[1] * zeta[1] + eta * zeta[2]) / 3;
  return (Balance){{zeta[0], V}, {eta * u[0], B}};
}

/* Each source is density_t + flux_x + gamma density, analysed over one period. */
void SGNProfileOfSteadyWave(const SGNZone *zone, const SGNSteadyWave *wave, PetscReal x, PetscReal gamma,
                            PetscInt count, double complex sources[][2])
{
  const PetscInt instants = 2 * (count + wave->harmonics);
  const PetscReal omega = wave->k * wave->speed, step = 1e-5 * zone->depth;

  for (PetscInt n = 0; n < count; n++) sources[n][0] = sources[n][1] = 0;
  for (PetscInt instant = 0; instant < instants; instant++) {
    const PetscReal angle = 2 * PETSC_PI * (PetscReal)instant / (PetscReal)instants;
    const Balance left = SteadyBalance(zone, wave, x - step, angle), right = SteadyBalance(zone, wave, x + step, angle);
    const double complex turn = cexp(I * angle);
    double complex weight = 2 / (PetscReal)instants;

    for (PetscInt n = 0; n < count; n++, weight *= turn)
      for (int i = 0; i < 2; i++)
        sources[n][i] += weight * ((gamma - I * (PetscReal)n * omega) * (left.density[i] + right.density[i]) / 2 +
                                   (right.flux[i] - left.flux[i]) / (2 * step));
  }
  for (int i = 0; i < 2; i++) sources[0][i] /= 2;
}

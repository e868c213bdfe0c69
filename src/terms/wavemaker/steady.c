/* In units of g and h. In the wave's frame the flux Q = eta (c - u) is constant, and the equations have the integral
 *
 *   eta_x^2 = 3 (eta - eta_1) (eta - eta_2) (eta_3 - eta) / (a_d Q^2 - (a_d - 1) eta^3),    Q^2 = eta_1 eta_2 eta_3
 *
 * The trough is eta_2, the crest eta_3 = eta_2 + H, and eta_1 = eta_2 - delta. So eta = eta_2 + H cn^2(s | m), with
 * m = H / (H + delta) and (dx / ds)^2 = 4 (a_d Q^2 - (a_d - 1) eta^3) / (3 (H + delta)). For a_d = 1 this is a cnoidal
 * wave. The period falls as delta grows, which a bisection uses. Integrals over s are smooth and periodic, and so the
 * midpoint rule converges geometrically. */
#include "terms/wavemaker/steady.h"

#include <complex.h>

enum { POINTS = 512, LEVELS = 24 };
/* The least delta / H. It makes a train of solitary waves, as far apart as the harmonics can resolve. */
static const PetscReal LEAST_DELTA = 1e-60;
/* Harmonics below this share of the height are dropped. */
static const PetscReal NEGLIGIBLE = 1e-10;

/* Half a wavelength from the crest, at the midpoints of even steps in s. */
typedef struct {
  PetscReal dispersion, height;
  PetscReal zeta[POINTS], dx[POINTS];
  PetscReal length, flux, speed;
} Shape;

/* cn^2 at the midpoints, by the arithmetic-geometric mean. Returns the quarter period K. complement is 1 - m. */
static PetscReal CosineAmplitudes(PetscReal m, PetscReal complement, PetscReal square[POINTS])
{
  PetscReal a = 1, b = sqrt(complement), c = sqrt(m), ratio[LEVELS];
  int levels = 0;

  for (; levels < LEVELS && c > 1e-16 * a; levels++) {
    const PetscReal mean = (a + b) / 2;

    b = sqrt(a * b);
    a = mean;
    c = c * c / (4 * a);
    ratio[levels] = PetscMin(c / a, 1);
  }
  for (int i = 0; i < POINTS; i++) {
    PetscReal angle = ldexp(PETSC_PI / 2 * (i + 0.5) / POINTS, levels);

    for (int level = levels - 1; level >= 0; level--) angle = (angle + asin(ratio[level] * sin(angle))) / 2;
    square[i] = PetscSqr(cos(angle));
  }
  return PETSC_PI / (2 * a);
}

/* Fills the shape, and returns its period; 0 if there is no wave with this delta. */
static PetscReal Period(PetscReal delta, Shape *shape)
{
  const PetscReal a = shape->dispersion, H = shape->height;
  PetscReal square[POINTS], trough = 0, change = INFINITY, half = 0;
  const PetscReal ds = CosineAmplitudes(H / (H + delta), delta / (H + delta), square) / POINTS;

  for (int i = 0; i < POINTS; i++) trough -= H * square[i] / POINTS;
  for (int pass = 0; pass < 100 && fabs(change) > 1e-14 * H; pass++) { /* until the mean of zeta is 0 */
    const PetscReal Q2 = (1 + trough - delta) * (1 + trough) * (1 + trough + H);
    PetscReal area = 0;

    if (1 + trough <= delta || a * Q2 <= (a - 1) * pow(1 + trough + H, 3)) return 0;
    shape->flux = sqrt(Q2);
    half = 0;
    for (int i = 0; i < POINTS; i++) {
      shape->zeta[i] = trough + H * square[i];
      shape->dx[i] = 2 * ds * sqrt((a * Q2 - (a - 1) * pow(1 + shape->zeta[i], 3)) / (3 * (H + delta)));
      half += shape->dx[i];
      area += shape->dx[i] * shape->zeta[i];
    }
    change = area / half;
    trough -= change;
  }
  shape->length = 2 * half;
  shape->speed = shape->flux; /* the mean of eta u is c - Q */
  return shape->length / shape->speed;
}

/* k x at the midpoints, from the cosine series of dx. */
static void FindPhases(const Shape *shape, PetscReal phase[POINTS])
{
  for (int i = 0; i < POINTS; i++) phase[i] = PETSC_PI * (i + 0.5) / POINTS;
  for (int n = 1; n < POINTS / 2; n++) {
    PetscReal coefficient = 0;

    for (int i = 0; i < POINTS; i++) coefficient += shape->dx[i] * cos(n * PETSC_PI * (i + 0.5) / POINTS);
    for (int i = 0; i < POINTS; i++)
      phase[i] += 4 * coefficient / (n * shape->length) * sin(n * PETSC_PI * (i + 0.5) / POINTS);
  }
}

PetscBool SGNSteadyWaveFind(PetscReal gravity, PetscReal dispersion, PetscReal depth, PetscReal height,
                            PetscReal period, SGNSteadyWave *wave)
{
  const PetscReal c = sqrt(gravity * depth), wanted = period * c / depth;
  Shape shape = {.dispersion = dispersion, .height = height / depth};
  PetscReal low = log(LEAST_DELTA * shape.height), high = 0, phase[POINTS];

  for (int i = 0; i < 60; i++) {
    const PetscReal middle = (low + high) / 2;

    *(Period(exp(middle), &shape) > wanted ? &low : &high) = middle;
  }
  if (!(fabs(Period(exp(low), &shape) / wanted - 1) < 1e-9)) return PETSC_FALSE;
  *wave = (SGNSteadyWave){
      .k = 2 * PETSC_PI / (shape.length * depth), .speed = c * shape.speed, .flux = c * depth * shape.flux};
  FindPhases(&shape, phase);
  for (int n = 1; n <= SGN_STEADY_HARMONICS; n++) {
    for (int i = 0; i < POINTS; i++)
      wave->amplitude[n] += 4 * depth / shape.length * shape.zeta[i] * cos(n * phase[i]) * shape.dx[i];
    if (fabs(wave->amplitude[n]) < NEGLIGIBLE * height) break;
    wave->harmonics = n;
  }
  return PETSC_TRUE;
}

void SGNSteadyWaveSurface(const SGNSteadyWave *wave, PetscReal phase, PetscReal zeta[3])
{
  const double complex turn = cexp(I * phase);
  double complex power = turn;

  zeta[0] = zeta[1] = zeta[2] = 0;
  for (PetscInt n = 1; n <= wave->harmonics; n++, power *= turn) {
    const PetscReal k = (PetscReal)n * wave->k;

    zeta[0] += wave->amplitude[n] * creal(power);
    zeta[1] -= k * wave->amplitude[n] * cimag(power);
    zeta[2] -= k * k * wave->amplitude[n] * creal(power);
  }
}

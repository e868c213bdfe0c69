/* With xi the distance from the crest along the heading,
 *
 *   zeta = a sech^2(gamma xi)     speed = c zeta / (h0 + zeta)
 *   c^2 = g (h0 + a)              gamma^2 = 3 a / (4 h0^2 (h0 + a))
 *
 * summed over the crest's periodic images. */
#include "problem/solitons.h"

#include "spectral/probe.h"

enum { MOST = 64, MOST_IMAGES = 50, MOST_WINDINGS = 12 };
enum { AMPLITUDE, X, Y, ANGLE, DEPTH, LISTS };

typedef struct {
  PetscReal amplitude, depth, gamma, crest[2], heading[2];
  PetscReal period; /* between images along the heading; 0 if there are none */
} Soliton;

/* A crest closes on a doubly periodic box if both sides, seen along the heading, are multiples of one period. */
static PetscErrorCode FindPeriod(SGNGrid grid, PetscReal angle, Soliton *wave)
{
  const SGNBox *box = &grid->box;
  PetscReal side[2] = {0, 0};

  PetscFunctionBegin;
  for (PetscInt axis = 0; axis < box->dim; axis++)
    if (!box->wall[axis]) side[axis] = box->length[axis] * fabs(wave->heading[axis]);
  wave->period = PetscMax(side[0], side[1]);
  if (wave->gamma * PetscMin(side[0], side[1]) < 1e-3) PetscFunctionReturn(PETSC_SUCCESS);
  for (PetscInt windings = 1; windings <= MOST_WINDINGS; windings++) {
    wave->period = PetscMin(side[0], side[1]) / (PetscReal)windings;
    if (windings > 1 && wave->gamma * wave->period < 4) break; /* the images would merge */
    if (wave->gamma * fabs(remainder(PetscMax(side[0], side[1]), wave->period)) < 1e-3)
      PetscFunctionReturn(PETSC_SUCCESS);
  }
  wave->period = 0;
  PetscCall(SGNWarn(
      grid->comm,
      "the solitary wave heading %.6g degrees does not close on the periodic box, so its crest is cut at the "
      "edges; use -sgn_soliton_angle 0, 90 or %.8g, or a box with Lx / Ly = %.8g",
      angle, atan2(box->length[0], box->length[1]) * 180 / PETSC_PI, fabs(wave->heading[1] / wave->heading[0])));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static void Add(SGNGrid grid, PetscReal gravity, const Soliton *wave, PetscReal zeta[], PetscReal u[])
{
  const PetscReal c = sqrt(gravity * (wave->depth + wave->amplitude)), reach = 20; /* sech^2 is round-off beyond */
  const int images = wave->period > 0 ? (int)PetscMin(reach / (wave->gamma * wave->period) + 0.5, MOST_IMAGES) : 0;

  for (PetscInt i = 0; i < grid->points; i++) {
    PetscReal position[2], xi = 0;

    SGNGridPosition(grid, i, position);
    for (PetscInt axis = 0; axis < grid->box.dim; axis++)
      xi += wave->heading[axis] * (position[axis] - wave->crest[axis]);
    if (wave->period > 0) xi = remainder(xi, wave->period);
    for (int image = -images; image <= images; image++) {
      const PetscReal phase = wave->gamma * (xi + image * wave->period);

      if (fabs(phase) > reach) continue;
      const PetscReal height = wave->amplitude / PetscSqr(cosh(phase)), speed = c * height / (wave->depth + height);
      zeta[i] += height;
      for (PetscInt axis = 0; axis < grid->box.dim; axis++) u[axis * grid->points + i] += speed * wave->heading[axis];
    }
  }
}

static PetscErrorCode DepthsAt(SGNWater water, PetscInt count, const PetscReal x[], const PetscReal y[],
                               PetscReal depths[])
{
  PetscReal *modes;
  SGNProbe probe;

  PetscFunctionBegin;
  PetscCall(PetscMalloc1(water->grid->modes, &modes));
  PetscCall(SGNGridForward(water->grid, SGN_EVEN, water->bed->depth, modes));
  PetscCall(SGNProbeCreate(water->grid, count, x, y, &probe));
  PetscCall(SGNProbeEvaluate(probe, modes, depths));
  PetscCall(SGNProbeDestroy(&probe));
  PetscCall(PetscFree(modes));
  for (PetscInt i = 0; i < count; i++) {
    depths[i] = PetscClipInterval(depths[i], water->bed->depth_min / 2, 2 * water->bed->depth_max);
    SGNRequire(depths[i] > 0, water->grid->comm,
               "the solitary wave's point at x = %.10g is on land; move it, or give -sgn_soliton_depth", x[i]);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Over a bed on the globe the crests' points may be in degrees. A coordinate that is not given is then the middle's. */
static PetscErrorCode PlaceCrests(MPI_Comm comm, const SGNFrame *frame, const PetscInt counts[LISTS],
                                  PetscReal values[LISTS][MOST])
{
  const SGNBox *box = &frame->box;
  PetscReal middle[2] = {box->origin[0] + box->length[0] / 2, box->origin[1] + box->length[1] / 2}, at[2][MOST] = {{0}};
  PetscBool degrees;

  PetscFunctionBegin;
  if (!SGNFrameIsOnGlobe(frame) || (!counts[X] && !counts[Y])) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(SGNFrameToDegrees(frame, 1, &middle[0], &middle[1]));
  for (int a = 0; a < 2; a++)
    for (PetscInt i = 0; i < counts[AMPLITUDE]; i++) at[a][i] = counts[X + a] ? values[X + a][i] : middle[a];
  /* The middle's degrees are no sign of what the user meant, so one coordinate alone must be near them. */
  for (int a = 0; a < 2; a++)
    if (!counts[Y - a] && fabs(remainder(at[a][0] - middle[a], 360)) > 2 + box->length[a] / 5e4)
      PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(SGNFrameGuessDegrees(comm, frame, "solitary wave", counts[AMPLITUDE], at[0], at[1], &degrees));
  for (int a = 0; a < 2 && degrees; a++) PetscCall(PetscArraycpy(values[X + a], at[a], counts[AMPLITUDE]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A wave may start with its crest a little beyond a wall, or a period away on a periodic axis. */
static PetscErrorCode WarnIfOutside(MPI_Comm comm, const SGNFrame *frame, const Soliton *wave)
{
  const SGNBox *box = &frame->box;
  PetscReal distance = 0, half_width = 0;
  char text[SGN_FRAME_TEXT_SIZE];

  PetscFunctionBegin;
  for (PetscInt a = 0; a < 2 && a < box->dim; a++) {
    distance += wave->heading[a] * (wave->crest[a] - box->origin[a] - box->length[a] / 2);
    half_width += fabs(wave->heading[a]) * box->length[a] / 2;
  }
  if (fabs(distance) - half_width <= (wave->period > 0 ? 2 * half_width : 1 / wave->gamma))
    PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(SGNFrameDescribe(frame, text));
  PetscCall(SGNWarn(comm,
                    "the crest of a solitary wave is %.6g outside the box, which has %s, so %s; check -sgn_soliton_x%s",
                    fabs(distance) - half_width, text,
                    wave->period > 0 ? "its periodic image is used" : "little or none of it is in the box",
                    box->dim > 1 ? " and -sgn_soliton_y" : ""));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNSolitonsAdd(SGNSettings settings, SGNWater water, const SGNFrame *frame, PetscReal gravity,
                              PetscReal zeta[], PetscReal u[])
{
  static const char *const names[LISTS] = {"-sgn_soliton_amplitude", "-sgn_soliton_x", "-sgn_soliton_y",
                                           "-sgn_soliton_angle", "-sgn_soliton_depth"};
  SGNGrid grid = water->grid;
  PetscReal values[LISTS][MOST] = {{0}};
  PetscInt counts[LISTS];

  PetscFunctionBegin;
  for (int list = 0; list < LISTS; list++) {
    PetscCall(SGNSettingsReals(settings, names[list], list == AMPLITUDE || list == DEPTH ? SGN_POSITIVE : SGN_ANY, MOST,
                               values[list], &counts[list]));
    SGNRequire(!counts[list] || counts[list] == counts[AMPLITUDE], grid->comm,
               "%s has %" PetscInt_FMT " values and -sgn_soliton_amplitude has %" PetscInt_FMT
               "; give one of each for every wave",
               names[list], counts[list], counts[AMPLITUDE]);
  }
  PetscCall(PlaceCrests(grid->comm, frame, counts, values));
  if (counts[AMPLITUDE] && !counts[DEPTH])
    PetscCall(DepthsAt(water, counts[AMPLITUDE], values[X], values[Y], values[DEPTH]));
  for (PetscInt i = 0; i < counts[AMPLITUDE]; i++) {
    const PetscReal a = values[AMPLITUDE][i], h = values[DEPTH][i], angle = values[ANGLE][i],
                    turn = angle * PETSC_PI / 180;
    Soliton wave = {a, h, sqrt(3 * a / (h + a)) / (2 * h), {values[X][i], values[Y][i]}, {cos(turn), sin(turn)}, 0};

    SGNRequire(grid->box.dim > 1 || fmod(angle, 180) == 0, grid->comm,
               "-sgn_soliton_angle is %.6g, but in 1D a wave runs right (0) or left (180)", angle);
    if (fmod(angle, 90) == 0)
      for (int axis = 0; axis < 2; axis++) wave.heading[axis] = nearbyint(wave.heading[axis]);
    PetscCall(FindPeriod(grid, angle, &wave));
    PetscCall(WarnIfOutside(grid->comm, frame, &wave));
    Add(grid, gravity, &wave, zeta, u);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

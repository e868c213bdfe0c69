/* Okada's rectangle against Table 2 of his paper of 1985, and against the volume that it must raise. */
#include "harness.h"

#include "motion/okada.h"

static SGNRectangle Rectangle(PetscReal depth, PetscReal dip, int kind)
{
  return (SGNRectangle){3,         2,         depth,    sin(dip * PETSC_PI / 180), cos(dip * PETSC_PI / 180),
                        kind == 0, kind == 1, kind == 2};
}

/* His case 4 has a dip of -90 degrees, which is a vertical rectangle from depth 4 to 6. */
static PetscErrorCode CheckValuesHold(void)
{
  static const struct {
    PetscReal x, y, depth, dip, uplift[3];
  } cases[] = {{2, 3, 4, 70, {-2.747e-3, -3.564e-2, 3.214e-3}},
               {0, 0, 4, 90, {0, 0, -1.606e-2}},
               {0, 0, 6, 90, {0, 0, -7.740e-3}}};

  PetscFunctionBegin;
  for (int c = 0; c < 3; c++)
    for (int kind = 0; kind < 3; kind++) {
      const SGNRectangle rectangle = Rectangle(cases[c].depth, cases[c].dip, kind);
      const PetscReal wanted = cases[c].uplift[kind];

      ExpectBelow(fabs(SGNOkadaUplift(&rectangle, cases[c].x, cases[c].y) - wanted), 3.2e-4 * fabs(wanted) + 1e-15);
    }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* By reciprocity with a uniform load p, under which the horizontal stress is (1 + 2 nu) p / 2. */
static PetscErrorCode VolumeIsThatOfTheory(void)
{
  enum { RINGS = 240, RAYS = 48 };

  PetscFunctionBegin;
  for (int dip = 0; dip <= 90; dip += 30)
    for (int kind = 0; kind < 3; kind++) {
      const SGNRectangle r = Rectangle(4, dip, kind);
      const PetscReal per_area[3] = {0, r.sin_dip * r.cos_dip / 4, 1 - r.sin_dip * r.sin_dip / 4};
      PetscReal volume = 0;

      for (int ring = 0; ring < RINGS; ring++)
        for (int ray = 0; ray < RAYS; ray++) {
          const PetscReal radius = exp(0.06 * ring - 5), angle = 2 * PETSC_PI * ray / RAYS;

          volume += SGNOkadaUplift(&r, 1 + radius * cos(angle), radius * sin(angle)) * radius * radius * 0.06 * 2 *
                    PETSC_PI / RAYS;
        }
      ExpectBelow(fabs(volume / 6 - per_area[kind]), 1e-3);
    }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode AFaultThatBreaksTheSurfaceLeavesAStep(void)
{
  PetscFunctionBegin;
  for (int dip = 15; dip <= 90; dip += 25) {
    SGNRectangle r = Rectangle(0, dip, 1);

    r.depth = 2 * r.sin_dip + 1e-9;
    const PetscReal trace = 2 * r.cos_dip;
    ExpectBelow(fabs(SGNOkadaUplift(&r, 1, trace - 1e-5) - SGNOkadaUplift(&r, 1, trace + 1e-5) - r.sin_dip), 1e-3);
    for (int x = -3; x <= 6; x++) ExpectBelow(fabs(SGNOkadaUplift(&r, x, trace)), x % 3 ? 1 : 3);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

TEST_MAIN(TEST(CheckValuesHold), TEST(VolumeIsThatOfTheory), TEST(AFaultThatBreaksTheSurfaceLeavesAStep))

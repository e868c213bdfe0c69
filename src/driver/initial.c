/* The initial state: formulas or given fields, plus a file's state, plus solitary waves. */
#include "base/arrays.h"
#include "driver/handle.h"
#include "problem/formula.h"
#include "problem/initial_file.h"
#include "problem/solitons.h"

const SGNOption SGNInitialOptions[] = {
    {"-sgn_zeta", SGN_OPTION_FORMULA, "FORMULA", "0", "the initial surface elevation"},
    {"-sgn_eta", SGN_OPTION_FORMULA, "FORMULA", NULL, "the initial total depth, in place of -sgn_zeta"},
    {"-sgn_u", SGN_OPTION_FORMULA, "FORMULA", "0", "the initial velocity along x"},
    {"-sgn_v", SGN_OPTION_FORMULA, "FORMULA", "0", "the initial velocity along y"},
    {"-sgn_soliton_amplitude", SGN_OPTION_VALUE, "A,...", NULL,
     "the heights of solitary waves, which are added to the above"},
    {"-sgn_soliton_x", SGN_OPTION_VALUE, "X,...", "0", "a point on each crest"},
    {"-sgn_soliton_y", SGN_OPTION_VALUE, "Y,...", "0", "that point's y"},
    {"-sgn_soliton_angle", SGN_OPTION_VALUE, "DEGREES,...", "0", "each wave's heading; 180 runs left"},
    {"-sgn_soliton_depth", SGN_OPTION_VALUE, "H,...", "the depth at that point",
     "the depth for which each wave is exact"},
    {NULL, SGN_OPTION_VALUE, NULL, NULL, NULL}};

/* Leaves the field alone if it is given neither way. */
static PetscErrorCode Fill(SGN sgn, int name, const char option[], PetscReal field[])
{
  const PetscReal *given;
  const char *formula;

  PetscFunctionBegin;
  PetscCall(SGNSettingsText(sgn->settings, option, &formula));
  if (sgn->given[name]) {
    PetscCall(VecGetArrayRead(sgn->given[name], &given));
    PetscCall(PetscArraycpy(field, given, sgn->grid->points));
    PetscCall(VecRestoreArrayRead(sgn->given[name], &given));
  } else if (formula) {
    PetscCall(SGNFormulaEvaluate(sgn->grid, &sgn->frame, option, formula, field));
    PetscCall(SGNFormulaWarnIfNothing(sgn->grid, &sgn->frame, option, formula, field));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A surface under the ground holds no water. */
static PetscErrorCode WarnIfBuried(SGN sgn, const PetscReal zeta[])
{
  PetscReal greatest[2] = {0, 0}; /* in the water or over the sea's bed, and under land */

  PetscFunctionBegin;
  for (PetscInt i = 0; i < sgn->grid->points; i++) {
    const int buried = sgn->bed->depth[i] + PetscMax(zeta[i], 0) < 0;

    greatest[buried] = PetscMax(greatest[buried], fabs(zeta[i]));
  }
  PetscCall(SGNReduce(sgn->comm, MPI_MAX, 2, greatest));
  if (greatest[0] < 0.01 * greatest[1] && sgn->bed->depth_max > 0)
    PetscCall(SGNWarn(
        sgn->comm,
        "-sgn_zeta reaches %.3g under dry land, where it has no effect, but only %.3g in the water; check its place",
        greatest[1], greatest[0]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode FillAll(SGN sgn, PetscReal zeta[], PetscReal u[])
{
  SGNGrid grid = sgn->grid;
  const char *surface, *total, *across;

  PetscFunctionBegin;
  PetscCall(SGNSettingsText(sgn->settings, "-sgn_zeta", &surface));
  PetscCall(SGNSettingsText(sgn->settings, "-sgn_eta", &total));
  PetscCall(SGNSettingsText(sgn->settings, "-sgn_v", &across));
  SGNRequire(!surface || !total, sgn->comm, "-sgn_zeta and -sgn_eta both give the surface; keep one");
  SGNRequire(!across || grid->box.dim > 1, sgn->comm,
             "-sgn_v needs a 2D problem; give -sgn_n two values, or leave it out");
  SGNRequire(!sgn->given[SGN_FIELD_ZETA] || !sgn->given[SGN_GIVEN_ETA], sgn->comm,
             "the fields zeta and eta both give the surface; keep one");
  const PetscBool as_eta = (PetscBool)(sgn->given[SGN_GIVEN_ETA] || (total && !sgn->given[SGN_FIELD_ZETA]));
  PetscCall(Fill(sgn, as_eta ? SGN_GIVEN_ETA : SGN_FIELD_ZETA, total ? "-sgn_eta" : "-sgn_zeta", zeta));
  for (PetscInt i = 0; i < grid->points && as_eta; i++) zeta[i] -= sgn->bed->depth[i];
  if (surface && sgn->shoreline) PetscCall(WarnIfBuried(sgn, zeta));
  PetscCall(Fill(sgn, SGN_FIELD_U, "-sgn_u", u));
  if (grid->box.dim > 1) PetscCall(Fill(sgn, SGN_FIELD_V, "-sgn_v", u + grid->points));
  PetscCall(SGNInitialFileAdd(sgn->settings, sgn->bed, &sgn->frame, sgn->shoreline, zeta, u));
  PetscCall(SGNSolitonsAdd(sgn->settings, sgn->water, &sgn->frame, sgn->gravity, zeta, u));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNFormInitialState(SGN sgn, PetscReal zeta[], PetscReal u[])
{
  SGNWater water = sgn->water;
  char place[SGN_PLACE_SIZE];
  PetscReal least;

  PetscFunctionBegin;
  PetscCall(FillAll(sgn, zeta, u));
  if (sgn->manufactured) {
    PetscReal other = SGNDot(sgn->grid->points, zeta, zeta) + SGNDot(sgn->box.dim * sgn->grid->points, u, u);

    PetscCall(SGNReduce(sgn->comm, MPI_SUM, 1, &other));
    SGNRequire(other == 0, sgn->comm,
               "-sgn_manufactured sets the initial state; leave out the options that give another");
    SGNManufacturedSolution(sgn->grid, 0, NULL, zeta, u);
  }
  PetscCall(SGNWaterSetSurface(water, zeta));
  PetscCall(SGNGridLocateLeast(sgn->grid, water->eta, &least, place));
  SGNRequire(water->eta_max > 0 || !sgn->shoreline, sgn->comm,
             "The box holds no water: the depth is nowhere above %.4g. Depths are positive under the sea, so check "
             "their sign%s, or raise -sgn_zeta",
             sgn->bed->depth_max, sgn->bed_file ? " (-sgn_depth_positive up or down)" : "");
  SGNRequire(least > 0 || sgn->shoreline, sgn->comm,
             "The initial total depth must be positive, but is %.4g at %s; raise the surface there, or allow dry land "
             "with -sgn_shoreline",
             least, place);
  PetscFunctionReturn(PETSC_SUCCESS);
}

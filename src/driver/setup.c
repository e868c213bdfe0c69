/* The stages from the bed to a problem that can step. */
#include "bed/values.h"
#include "driver/handle.h"
#include "problem/formula.h"

static PetscErrorCode BedFromValues(SGN sgn, const char formula[], PetscReal smoothing, PetscReal min_depth,
                                    PetscReal depth[], PetscReal absorber[])
{
  SGNGrid grid = sgn->grid;
  const PetscReal *given;

  PetscFunctionBegin;
  if (sgn->given[SGN_FIELD_DEPTH]) {
    PetscCall(VecGetArrayRead(sgn->given[SGN_FIELD_DEPTH], &given));
    PetscCall(PetscArraycpy(depth, given, grid->points));
    PetscCall(VecRestoreArrayRead(sgn->given[SGN_FIELD_DEPTH], &given));
  } else if (sgn->manufactured) {
    SGNManufacturedSolution(sgn->grid, 0, depth, NULL, NULL);
  } else {
    PetscCall(SGNFormulaEvaluate(grid, &sgn->frame, "-sgn_depth", formula, depth));
  }
  for (PetscInt i = 0; i < grid->points && min_depth > 0; i++) {
    absorber[i] = depth[i] < min_depth;
    depth[i] = PetscMax(depth[i], min_depth);
  }
  PetscCall(SGNBedCheckEdges(grid, depth));
  if (smoothing > 0) PetscCall(SGNBedSmooth(grid, smoothing, depth));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode FormBed(SGN sgn, const char formula[], PetscReal smoothing, PetscReal min_depth,
                              PetscReal depth[], PetscReal absorber[])
{
  PetscFunctionBegin;
  if (sgn->bed_file && !sgn->given[SGN_FIELD_DEPTH])
    PetscCall(SGNBedFileSample(sgn->bed_file, sgn->grid, sgn->shoreline, &smoothing, min_depth, depth,
                               min_depth > 0 ? absorber : NULL));
  else PetscCall(BedFromValues(sgn, formula, smoothing, min_depth, depth, absorber));
  PetscCall(SGNSettingsRecordReals(sgn->settings, "-sgn_depth_smoothing", 1, &(PetscReal){PetscMax(smoothing, 0)}));
  if (!sgn->shoreline) PetscCall(SGNBedRefuseLand(sgn->bed_file, sgn->grid, depth));
  PetscCall(SGNBedCreate(sgn->grid, depth, min_depth > 0 ? absorber : NULL, &sgn->bed));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNSetUpBed(SGN sgn)
{
  PetscReal smoothing = -1, min_depth = 0, *depth, *absorber;
  PetscBool given;
  const char *formula;

  PetscFunctionBegin;
  if (sgn->water) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(SGNSetFromOptions(sgn));
  PetscCall(SGNSettingsText(sgn->settings, "-sgn_depth", &formula));
  PetscCall(SGNSettingsFlag(sgn->settings, "-sgn_manufactured", &sgn->manufactured));
  PetscCall(SGNSettingsReal(sgn->settings, "-sgn_depth_smoothing", SGN_NOT_NEGATIVE, &smoothing, &given));
  PetscCall(SGNSettingsReal(sgn->settings, "-sgn_min_depth", SGN_POSITIVE, &min_depth, &given));
  if (!sgn->study) PetscCall(SGNCoastRead(sgn->settings, &sgn->shoreline, &sgn->breaking));
  SGNRequire(!sgn->shoreline || min_depth == 0, sgn->comm,
             "-sgn_min_depth takes away the land that -sgn_shoreline is for; keep one");
  const int beds = !!formula + !!sgn->bed_file + !!sgn->manufactured;
  SGNRequire(beds || sgn->given[SGN_FIELD_DEPTH], sgn->comm,
             "The bed is missing: give -sgn_depth FORMULA or -sgn_depth_file FILE");
  SGNRequire(beds <= 1, sgn->comm,
             "The bed is given twice: keep one of -sgn_depth, -sgn_depth_file and -sgn_manufactured");
  SGNRequire(!sgn->manufactured || (sgn->box.length[0] == 1 && !sgn->box.wall[0]), sgn->comm,
             "the manufactured solution has period 1 in x; give -sgn_length 1 and no walls in x");

  PetscCall(PetscCalloc2(sgn->grid->points + 1, &depth, sgn->grid->points + 1, &absorber));
  const PetscErrorCode code = FormBed(sgn, formula, smoothing, min_depth, depth, absorber);
  PetscCall(PetscFree2(depth, absorber));
  PetscCall(code);
  if (!sgn->study)
    PetscCall(SGNMotionCreate(sgn->settings, sgn->bed, &sgn->frame, sgn->gravity, sgn->given[SGN_GIVEN_UPLIFT],
                              &sgn->motion));
  else if (sgn->given[SGN_GIVEN_UPLIFT]) PetscCall(SGNWarn(sgn->comm, "the field uplift has an effect only in a run"));
  PetscCall(SGNWaterCreate(sgn->bed, sgn->dispersion, sgn->breaking, &sgn->water));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNSetUpStudy(SGN sgn)
{
  PetscReal *zeta, *u;

  PetscFunctionBegin;
  sgn->study = PETSC_TRUE;
  PetscCall(SGNSetUpBed(sgn));
  PetscCall(PetscCalloc2(sgn->grid->points, &zeta, (size_t)sgn->box.dim * sgn->grid->points, &u));
  const PetscErrorCode code = SGNFormInitialState(sgn, zeta, u);
  PetscCall(PetscFree2(zeta, u));
  PetscCall(code);
  PetscCall(SGNConstraintCreate(sgn->settings, sgn->water, SGN_USE_STUDY, &sgn->constraint));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode SetUpEvolution(SGN sgn, PetscReal zeta[], PetscReal u[], Vec *state)
{
  const SGNDiscretisation *discretisation = sgn->breaking ? &SGNCoastDiscretisation : &SGNSpectralDiscretisation;

  PetscFunctionBegin;
  PetscCall(SGNFormInitialState(sgn, zeta, u));
  PetscCall(SGNConstraintCreate(sgn->settings, sgn->water, SGN_USE_RUN, &sgn->constraint));
  PetscCall(SGNModelCreate(sgn->settings, discretisation, sgn->constraint, sgn->gravity, &sgn->model));
  PetscCall(SGNDropGivenFields(sgn));
  for (PetscInt i = 0; SGNSourceTypeAt(i); i++) PetscCall(SGNSourcesAppend(sgn->model, SGNSourceTypeAt(i)));
  PetscCall(SGNSourcesAddInitial(sgn->model, zeta, u));
  PetscCall(discretisation->create_state(sgn->model, state));
  PetscCall(discretisation->form_state(sgn->model, zeta, u, *state));
  PetscCall(SGNStepControlCreate(sgn->model, *state, &sgn->control));
  PetscCall(SGNMotionStart(sgn->motion, sgn->control));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNSetUpModel(SGN sgn)
{
  PetscReal *zeta, *u;
  Vec state = NULL;

  PetscFunctionBegin;
  PetscCall(SGNSetUpBed(sgn));
  PetscCall(PetscCalloc2(sgn->grid->points, &zeta, (size_t)sgn->box.dim * sgn->grid->points, &u));
  const PetscErrorCode code = SetUpEvolution(sgn, zeta, u, &state); /* a caller may outlive a refusal */
  PetscCall(PetscFree2(zeta, u));
  PetscCall(VecDestroy(&state));
  PetscCall(code);
  PetscFunctionReturn(PETSC_SUCCESS);
}

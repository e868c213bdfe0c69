#include "constraint/pressure/petsc_pc.h"

#include "base/random.h"

/* Beyond what round-off can do in a factorisation. */
static const PetscReal MOST_ASYMMETRY = 1e-7;

PetscErrorCode SGNPetscPCChoose(SGNSettings settings, SGNConstraint constraint)
{
  const char *type = NULL;

  PetscFunctionBegin;
  PetscCall(PetscOptionsFindPair(NULL, settings->prefix, "-pc_type", &type, NULL));
  if (!type || !strcmp(type, PCSHELL) || !strcmp(type, PCNONE) || constraint->water->masks)
    PetscFunctionReturn(PETSC_SUCCESS);
  SGNRequire(constraint->form == &SGNPressureForm, settings->comm,
             "The velocity form is matrix-free, so -pc_type %.40s needs -sgn_constraint pressure; add that, or use "
             "shell (the default) or none",
             type);
  /* The first multiplies by the matrix, and the others take over the solve, for which they need the KSP's own. */
  SGNRequire(strcmp(type, PCMAT) != 0 && strcmp(type, PCEISENSTAT) != 0 && strcmp(type, PCREDISTRIBUTE) != 0,
             settings->comm,
             "-pc_type %s cannot precondition the matrix-free S; use another, such as gamg, bjacobi or shell", type);
  if (constraint->pressure_rank)
    PetscCall(SGNWarn(settings->comm, "-sgn_pressure_rank has no effect with -pc_type %.40s", type));
  PetscCall(SGNDifferencesCreate(constraint->water, settings->prefix, &constraint->differences));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Applies the preconditioner P to two vectors of noise: products[i][j] is x_i . P x_j. */
static PetscErrorCode Probe(SGNConstraint constraint, PetscReal products[2][2])
{
  SGNGrid grid = constraint->water->grid;
  const uint64_t first = (uint64_t)grid->first_row * (uint64_t)grid->box.n[0];
  PetscReal *values;
  PC pc;

  PetscFunctionBegin;
  PetscCall(KSPGetPC(constraint->ksp, &pc));
  for (int i = 0; i < 2; i++) {
    PetscCall(VecGetArrayWrite(constraint->work[i], &values));
    for (PetscInt k = 0; k < grid->points; k++)
      values[k] = (PetscReal)(int64_t)SGNRandomBits(0, 2 * (first + (uint64_t)k) + (uint64_t)i) * 0x1p-63;
    PetscCall(VecRestoreArrayWrite(constraint->work[i], &values));
  }
  PetscCall(PCSetUp(pc));
  PetscCall(PCSetUpOnBlocks(pc));
  for (int j = 0; j < 2; j++) {
    PetscCall(PCApply(pc, constraint->work[j], constraint->solution));
    for (int i = 0; i < 2; i++) PetscCall(VecDot(constraint->work[i], constraint->solution, &products[i][j]));
  }
  PetscCall(VecZeroEntries(constraint->solution));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNPetscPCRequireSymmetric(SGNConstraint constraint, const char who[], const char cure[])
{
  PetscReal products[2][2];
  PCType type;
  PC pc;

  PetscFunctionBegin;
  if (!constraint->differences) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(KSPGetPC(constraint->ksp, &pc));
  PetscCall(PCGetType(pc, &type));
  PetscCall(Probe(constraint, products));
  SGNRequire(products[0][0] > 0 && products[1][1] > 0 &&
                 fabs(products[0][1] - products[1][0]) <= MOST_ASYMMETRY * (products[0][0] + products[1][1]),
             constraint->water->grid->comm,
             "-pc_type %s is not symmetric and positive definite with these options, and %s needs that; %s", type, who,
             !strcmp(type, PCASM) ? "add -pc_asm_type basic" : cure);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode RefuseIfUnusable(SGNConstraint constraint, PC pc)
{
  const MPI_Comm comm = constraint->water->grid->comm;
  SGNFailure failure = {PETSC_SUCCESS, ""};
  PetscReal products[2][2] = {{0}};
  PetscBool incomplete;
  PetscMPIInt ranks;
  PCType type;

  PetscFunctionBegin;
  PetscCallMPI(MPI_Comm_size(comm, &ranks));
  PetscCall(PCGetType(pc, &type));
  PetscCall(PetscObjectTypeCompareAny((PetscObject)pc, &incomplete, PCICC, PCILU, ""));
  PetscCall(PetscPushErrorHandler(SGNFailureHandler, &failure));
  failure.code = Probe(constraint, products);
  if (failure.code != PETSC_ERR_MEM) (void)SGNFailureShare(comm, &failure);
  PetscCall(PetscPopErrorHandler());
  PetscCheck(failure.code != PETSC_ERR_MEM, PETSC_COMM_SELF, PETSC_ERR_MEM, "%s", failure.message);
  SGNRequire(!failure.code || !incomplete || ranks == 1, comm,
             "-pc_type %s works on one rank only; use -pc_type bjacobi -sub_pc_type %s", type, type);
  SGNRequire(!failure.code, comm,
             "-pc_type %s cannot precondition S (%.*s); use another, such as gamg, bjacobi or shell", type,
             (int)PetscMin(strcspn(failure.message, "\n"), 200), failure.message);
  SGNRequire(isnormal(products[0][0]), comm,
             "-pc_type %s gives zeros or no numbers for S; use another, such as gamg, bjacobi or shell", type);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNPetscPCSetUp(SGNSettings settings, SGNConstraint constraint)
{
  PetscBool chosen, cg, preonly, richardson, iterates;
  KSP ksp = constraint->ksp;
  PC pc;

  PetscFunctionBegin;
  if (!constraint->differences) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(KSPGetPC(ksp, &pc));
  /* Multigrid would smooth with the spectral S, within bounds that it found for the differences. */
  PetscCall(PetscOptionsHasName(NULL, settings->prefix, "-pc_use_amat", &chosen));
  if (!chosen) PetscCall(PCSetUseAmat(pc, PETSC_FALSE));
  PetscCall(RefuseIfUnusable(constraint, pc));

  /* These two would never apply the spectral S: PETSc hands Richardson's whole iteration to a PC that has its own. */
  PetscCall(PetscObjectTypeCompareAny((PetscObject)ksp, &preonly, KSPPREONLY, "none", ""));
  PetscCall(PetscObjectTypeCompare((PetscObject)ksp, KSPRICHARDSON, &richardson));
  PetscCall(PCApplyRichardsonExists(pc, &iterates));
  SGNRequire(!preonly && !(richardson && iterates), settings->comm,
             "-ksp_type %s with -pc_type %s would solve the finite differences, which only approximate S; use cg",
             SGNSettingsInForce(settings, "-ksp_type"), SGNSettingsInForce(settings, "-pc_type"));
  PetscCall(PetscObjectTypeCompare((PetscObject)ksp, KSPCG, &cg));
  if (cg) PetscCall(SGNPetscPCRequireSymmetric(constraint, "CG", "use -ksp_type fgmres, or another -pc_type"));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNPetscPCUpdate(SGNConstraint constraint)
{
  PetscBool reuse;

  PetscFunctionBegin;
  if (!constraint->differences) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(KSPGetReusePreconditioner(constraint->ksp, &reuse));
  if (!reuse) PetscCall(SGNDifferencesUpdate(constraint->differences));
  PetscFunctionReturn(PETSC_SUCCESS);
}

#include "analysis/eigensolver_options.h"

static PetscErrorCode WarnIfGiven(EPS eps, const char name[], const char reason[])
{
  PetscBool given;

  PetscFunctionBegin;
  PetscCall(PetscOptionsHasName(NULL, NULL, name, &given));
  if (given) PetscCall(SGNWarn(PetscObjectComm((PetscObject)eps), "%s has no effect: %s", name, reason));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode RefuseRestrictions(EPS eps)
{
  const MPI_Comm comm = PetscObjectComm((PetscObject)eps);
  PetscBool everywhere;
  EPSWhich which;
  EPSStop stop;
  RG region;

  PetscFunctionBegin;
  PetscCall(EPSGetWhichEigenpairs(eps, &which));
  SGNRequire(which != EPS_ALL, comm,
             "-eps_all and -eps_interval need a factorisation, and G is matrix-free; use -sgn_spectrum_all, or "
             "-eps_target with -eps_nev");
  PetscCall(EPSGetRG(eps, &region));
  PetscCall(RGIsTrivial(region, &everywhere));
  SGNRequire(everywhere, comm,
             "the region of -rg_type would hide the ends of the spectrum; use -eps_target with -eps_nev");
  PetscCall(EPSGetStoppingTest(eps, &stop));
  SGNRequire(stop == EPS_STOP_BASIC, comm,
             "-eps_stop_threshold, -eps_threshold_absolute and -eps_threshold_relative suit only one end of the "
             "spectrum; give a count with -eps_nev");
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNEigensolverCheckOptions(EPS eps)
{
  static const char *const one_end[] = {"-eps_largest_magnitude",  "-eps_largest_real",  "-eps_largest_imaginary",
                                        "-eps_smallest_magnitude", "-eps_smallest_real", "-eps_smallest_imaginary",
                                        "-eps_which_user"};
  PetscBool lanczos, inverts, symmetric;
  EPSWhich which;
  ST st;

  PetscFunctionBegin;
  PetscCall(RefuseRestrictions(eps));
  for (size_t i = 0; i < PETSC_STATIC_ARRAY_LENGTH(one_end); i++)
    PetscCall(WarnIfGiven(eps, one_end[i], "spectrum always finds both ends"));
  PetscCall(EPSGetWhichEigenpairs(eps, &which));
  SGNRequire(which != EPS_TARGET_IMAGINARY, PetscObjectComm((PetscObject)eps),
             "-eps_target_imaginary selects nothing, since the eigenvalues are real; leave it out");
  PetscCall(EPSGetST(eps, &st));
  PetscCall(PetscObjectTypeCompareAny((PetscObject)st, &inverts, STSINVERT, STCAYLEY, ""));
  if (inverts && which != EPS_TARGET_MAGNITUDE && which != EPS_TARGET_REAL)
    PetscCall(WarnIfGiven(eps, "-st_type", "sinvert and cayley serve only -eps_target"));
  PetscCall(WarnIfGiven(eps, "-st_transform", "SLEPc's eigensolvers always transform"));
  PetscCall(EPSIsHermitian(eps, &symmetric));
  if (symmetric) PetscCall(WarnIfGiven(eps, "-eps_balance", "the problem is symmetric"));
  PetscCall(PetscObjectTypeCompare((PetscObject)eps, EPSLANCZOS, &lanczos));
  if (!lanczos) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(WarnIfGiven(eps, "-eps_conv_abs", "lanczos is held to a relative test"));
  PetscCall(WarnIfGiven(eps, "-eps_conv_norm", "lanczos is held to a relative test"));
  PetscFunctionReturn(PETSC_SUCCESS);
}

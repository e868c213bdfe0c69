#include "driver/options/petsc_options.h"

#include <strings.h>

/* clang-format off */
const SGNPetscOption SGNPetscOptions[] = {
    {"-ksp_type", SGN_PETSC_WORD}, {"-ksp_norm_type", SGN_PETSC_WORD}, {"-ksp_guess_type", SGN_PETSC_WORD},
    {"-ksp_pc_side", SGN_PETSC_WORD}, {"-pc_type", SGN_PETSC_WORD},
    {"-ksp_rtol", SGN_PETSC_FRACTION}, {"-ksp_atol", SGN_PETSC_REAL}, {"-ksp_divtol", SGN_PETSC_REAL},
    {"-ksp_max_it", SGN_PETSC_COUNT}, {"-ksp_gmres_restart", SGN_PETSC_COUNT},
    {"-ksp_guess_fischer_model", SGN_PETSC_OTHER}, {"-ksp_guess_pod_size", SGN_PETSC_COUNT},
    {"-ksp_initial_guess_nonzero", SGN_PETSC_OTHER}, {"-ksp_cg_single_reduction", SGN_PETSC_OTHER},
    {"-ksp_error_if_not_converged", SGN_PETSC_OTHER}, {"-ksp_monitor", SGN_PETSC_VIEWER},
    {"-ksp_monitor_true_residual", SGN_PETSC_OTHER}, {"-ksp_monitor_singular_value", SGN_PETSC_OTHER},
    {"-ksp_view", SGN_PETSC_VIEWER}, {"-ksp_view_pre", SGN_PETSC_VIEWER}, {"-ksp_converged_reason", SGN_PETSC_VIEWER},
    {"-ksp_converged_rate", SGN_PETSC_VIEWER}, {"-ksp_view_eigenvalues", SGN_PETSC_VIEWER},
    {"-ksp_view_singularvalues", SGN_PETSC_VIEWER}, {"-pc_view", SGN_PETSC_VIEWER},

    {"-ts_type", SGN_PETSC_WORD}, {"-ts_rk_type", SGN_PETSC_WORD}, {"-ts_ssp_type", SGN_PETSC_WORD},
    {"-ts_adapt_type", SGN_PETSC_WORD}, {"-ts_exact_final_time", SGN_PETSC_WORD},
    {"-ts_init_time", SGN_PETSC_REAL},
    {"-ts_max_steps", SGN_PETSC_COUNT}, {"-ts_ssp_nstages", SGN_PETSC_COUNT}, {"-ts_ssp_num_stages", SGN_PETSC_COUNT},
    {"-ts_max_reject", SGN_PETSC_OTHER},
    {"-ts_rtol", SGN_PETSC_REAL}, {"-ts_atol", SGN_PETSC_REAL}, {"-ts_adapt_dt_min", SGN_PETSC_REAL},
    {"-ts_adapt_dt_max", SGN_PETSC_REAL}, {"-ts_adapt_safety", SGN_PETSC_REAL}, {"-ts_adapt_clip", SGN_PETSC_OTHER},
    {"-ts_adapt_wnormtype", SGN_PETSC_OTHER}, {"-ts_adapt_monitor", SGN_PETSC_OTHER}, {"-ts_monitor", SGN_PETSC_OTHER},
    {"-ts_view", SGN_PETSC_VIEWER},

    {"-eps_type", SGN_PETSC_WORD}, {"-eps_tol", SGN_PETSC_FRACTION}, {"-eps_max_it", SGN_PETSC_COUNT},
    {"-eps_nev", SGN_PETSC_COUNT}, {"-eps_ncv", SGN_PETSC_COUNT}, {"-eps_mpd", SGN_PETSC_COUNT},
    {"-eps_target", SGN_PETSC_SIGNED}, {"-st_shift", SGN_PETSC_SIGNED}, {"-st_type", SGN_PETSC_WORD},
    {"-eps_monitor", SGN_PETSC_OTHER}, {"-eps_monitor_all", SGN_PETSC_OTHER}, {"-eps_monitor_conv", SGN_PETSC_OTHER},
    {"-eps_view", SGN_PETSC_VIEWER}, {"-eps_view_pre", SGN_PETSC_VIEWER}, {"-eps_view_values", SGN_PETSC_VIEWER},
    {"-eps_view_vectors", SGN_PETSC_VIEWER}, {"-eps_converged_reason", SGN_PETSC_VIEWER},
    {"-eps_error_absolute", SGN_PETSC_VIEWER}, {"-eps_error_relative", SGN_PETSC_VIEWER},
    {"-eps_error_backward", SGN_PETSC_VIEWER},

    {"-log_view", SGN_PETSC_VIEWER}, {"-log_view_memory", SGN_PETSC_LATE}, {"-options_left", SGN_PETSC_LATE},
    {"-options_view", SGN_PETSC_LATE}, {"-malloc_dump", SGN_PETSC_LATE}, {"-malloc_view", SGN_PETSC_LATE},
    {"-memory_view", SGN_PETSC_LATE}, {"-objects_dump", SGN_PETSC_LATE}, {"-citations", SGN_PETSC_LATE},
    {"-get_total_flops", SGN_PETSC_LATE}, {"-mat_view", SGN_PETSC_LATE}, {"-vec_view", SGN_PETSC_LATE},
    {"-skip_petscrc", SGN_PETSC_LATE}, {"-no_signal_handler", SGN_PETSC_LATE},
    {NULL, SGN_PETSC_OTHER}};
/* clang-format on */

static const struct {
  const char *prefix;
  unsigned readers;
  PetscBool in_solve;
} families[] = {{"-ksp_", SGN_IN_ALL, PETSC_FALSE},       {"-pc_", SGN_IN_ALL, PETSC_FALSE},
                {"-mat_", SGN_IN_ALL, PETSC_FALSE},       {"-vec_", SGN_IN_ALL, PETSC_FALSE},
                {"-viewer_", SGN_IN_ALL, PETSC_FALSE},    {"-draw_", SGN_IN_ALL, PETSC_FALSE},
                {"-random_", SGN_IN_ALL, PETSC_FALSE},    {"-ts_", SGN_IN_STEPPING, PETSC_FALSE},
                {"-eps_", SGN_IN_SPECTRUM, PETSC_FALSE},  {"-rg_", SGN_IN_SPECTRUM, PETSC_FALSE},
                {"-st_", SGN_IN_SPECTRUM, PETSC_TRUE},    {"-bv_", SGN_IN_SPECTRUM, PETSC_TRUE},
                {"-ds_", SGN_IN_SPECTRUM, PETSC_TRUE},    {"-sub_", SGN_IN_ALL, PETSC_FALSE},
                {"-mg_", SGN_IN_ALL, PETSC_FALSE},        {"-redundant_", SGN_IN_ALL, PETSC_FALSE},
                {"-telescope_", SGN_IN_ALL, PETSC_FALSE}, {NULL, 0, PETSC_FALSE}};

static int FamilyOf(const char name[])
{
  int i = 0;

  while (families[i].prefix && strncasecmp(name, families[i].prefix, strlen(families[i].prefix)) != 0) i++;
  return i;
}

const SGNPetscOption *SGNPetscOptionFind(const char name[])
{
  for (const SGNPetscOption *option = SGNPetscOptions; option->name; option++)
    if (!strcasecmp(option->name, name)) return option;
  return NULL;
}

unsigned SGNPetscOptionReaders(const char name[])
{
  return families[FamilyOf(name)].readers;
}

PetscBool SGNPetscOptionIsReadInSolve(const char name[])
{
  return families[FamilyOf(name)].in_solve;
}

/* Which run a file belongs to, by its content. The options and the bed are compared in restart_checks.c. */
#include "base/arrays.h"
#include "driver/run/state.h"
#include "problem/initial_file.h"
#include "spectral/modes.h"

/* Parts of the depth, and of the values themselves, that round-off may change in an initial state; and the part of the
 * waves' height by which the same run may have drifted on other ranks. */
static const PetscReal depth_round_off = 1e-13, round_off = 1e-11, drift = 1e-8;

/* Adds the sample's field as one more component, in the order that its points have on one rank. */
static PetscErrorCode AddSample(SGNRunState *run, SGNFingerprint *print)
{
  SGNGrid grid = run->sgn->grid;
  const uint64_t start = (uint64_t)print->count + (uint64_t)grid->first_row * grid->box.n[0];

  PetscFunctionBegin;
  if (!SGNIsRoot(grid->comm)) *print = (SGNFingerprint){0};
  for (PetscInt i = 0; i < grid->points; i++) SGNFingerprintAdd(print, start + i, run->sample.values[i]);
  PetscCall(SGNReduce(grid->comm, MPI_SUM, SGN_FINGERPRINT_SIZE, (PetscReal *)print));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNIdentitySetUp(SGNRunState *run)
{
  SGN sgn = run->sgn;
  SGNRunIdentity *identity = &run->identity;
  const char *wave_file = SGNSettingsInForce(sgn->settings, "-sgn_wave_file");

  PetscFunctionBegin;
  for (PetscInt i = 0; i <= sgn->box.dim; i++) {
    PetscCall(SGNSnapshotGetField(sgn->control, i, run->sample.values));
    PetscCall(AddSample(run, i ? &identity->vector : &identity->zeta));
  }
  if (wave_file) SGNCallOnRoot(sgn->comm, SGNCheckpointFileDigest(wave_file, &identity->wave_file_checksum));
  PetscCallMPI(MPI_Bcast(identity, SGN_IDENTITY_SIZE, MPIU_REAL, 0, sgn->comm));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The evolved vector comes from G u, which magnifies round-off by up to (k h)^2. */
static PetscBool IsSameStart(SGN sgn, const SGNRunIdentity *a, const SGNRunIdentity *b)
{
  const PetscReal depth = sgn->bed->depth_max;
  const PetscReal kh = depth * hypot(SGNModesTop(sgn->grid, 0), SGNModesTop(sgn->grid, 1));

  return (PetscBool)(SGNFingerprintsAgree(&a->zeta, &b->zeta, round_off, depth_round_off * depth) &&
                     SGNFingerprintsAgree(&a->vector, &b->vector, round_off + 1e-14 * kh * kh, 0));
}

/* On rank 0. Options of the initial state may be left out of a restart, and what remains then tells nothing. */
static PetscErrorCode CheckInitialFile(SGNRunState *run, SGNSettings saved, const SGNRunIdentity *identity)
{
  static const SGNOption *const tables[] = {SGNInitialOptions, SGNInitialFileOptions, NULL};
  SGN sgn = run->sgn;
  PetscBool given;

  PetscFunctionBegin;
  if (!SGNSettingsInForce(sgn->settings, "-sgn_initial_file") || identity->zeta.count == 0)
    PetscFunctionReturn(PETSC_SUCCESS);
  for (int i = 0; tables[i]; i++)
    for (const SGNOption *option = tables[i]; option->name; option++) {
      PetscCall(PetscOptionsHasName(NULL, sgn->settings->prefix, option->name, &given));
      if (!given && SGNSettingsInForce(saved, option->name)) PetscFunctionReturn(PETSC_SUCCESS);
    }
  SGNRequire(IsSameStart(sgn, identity, &run->identity), PETSC_COMM_SELF,
             "-sgn_initial_file is not the state that the run in '%.300s' began with; restore it, or leave it out",
             run->restart_path);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNIdentityRestore(SGNRunState *run, SGNSettings saved, const SGNRunIdentity *identity)
{
  MPI_Comm comm = run->sgn->comm;

  PetscFunctionBegin;
  SGNRequire(identity->wave_file_checksum == run->identity.wave_file_checksum, comm,
             "-sgn_wave_file is not the record that the run in '%.300s' used; restore it", run->restart_path);
  SGNCallOnRoot(comm, CheckInitialFile(run, saved, identity));
  run->identity = *identity;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Sets the sample to the restored surface, and gives the error that each of its values may have. */
static PetscErrorCode MeasureSurface(SGNRunState *run, PetscReal *error)
{
  SGN sgn = run->sgn;
  PetscReal least, greatest;

  PetscFunctionBegin;
  PetscCall(SGNSnapshotGetField(sgn->control, 0, run->sample.values));
  PetscCall(SGNRangeOf(sgn->comm, sgn->grid->points, run->sample.values, &least, &greatest));
  *error = drift * (greatest - least) + depth_round_off * run->sgn->bed->depth_max;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Where either file has no identity, a record at the checkpoint's time must hold its surface; failing that, one at
 * time 0 its initial energy, to the solver's tolerance. */
static PetscErrorCode CompareRecords(SGNRunState *run, PetscBool *same)
{
  SGN sgn = run->sgn;
  const SGNRecordCount *found = &run->fields.found;
  SGNFingerprint restored = {0}, recorded = {0};
  PetscReal error = 0, energy = 0;

  PetscFunctionBegin;
  if (found->kept && SGNTimeReached(found->last_time, run->time)) {
    PetscCall(MeasureSurface(run, &error));
    PetscCall(AddSample(run, &restored));
    PetscCall(SGNRunStateReadField(run, "zeta", found->kept - 1));
    PetscCall(AddSample(run, &recorded));
    *same = SGNFingerprintsAgree(&restored, &recorded, round_off, error);
  } else if (found->kept && found->first_time == 0) {
    SGNCallOnRoot(sgn->comm, SGNFieldFileRead(run->fields.path, &sgn->box, "energy", 0, 1, &energy));
    *same = (PetscBool)(fabs(energy - run->initial.energy) <= 1e-6 * run->initial.energy);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Rank 0's verdict counts. */
static PetscErrorCode RequireOwn(SGNRunState *run, PetscBool same, const char path[], const char option[])
{
  PetscFunctionBegin;
  PetscCallMPI(MPI_Bcast(&same, (int)sizeof same, MPI_BYTE, 0, run->sgn->comm));
  SGNRequire(same, run->sgn->comm,
             "'%.300s' holds the records of another run than that in '%.300s'; name that run's file or a new one in %s",
             path, run->restart_path, option);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNIdentityCheckFields(SGNRunState *run, SGNRunIdentity *found)
{
  const SGNRunIdentity *own = &run->identity;
  PetscBool same = PETSC_TRUE;

  PetscFunctionBegin;
  PetscCallMPI(MPI_Bcast(found, SGN_IDENTITY_SIZE, MPIU_REAL, 0, run->sgn->comm));
  if (found->zeta.count == 0 || own->zeta.count == 0) PetscCall(CompareRecords(run, &same));
  else same = (PetscBool)(IsSameStart(run->sgn, own, found) && own->wave_file_checksum == found->wave_file_checksum);
  PetscCall(RequireOwn(run, same, run->fields.path, "-sgn_output"));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Lines before the checkpoint's time must be those that its run wrote, and one at that time must hold its surface. A
 * checkpoint with no fingerprint of its gauges can vouch only for having written some. */
PetscErrorCode SGNIdentityCheckGauges(SGNRunState *run, const SGNGaugePrints *found)
{
  SGNGaugeOutput *output = &run->gauges;
  const SGNRecordCount *lines = &output->found;
  SGNFingerprint present = {0};
  PetscBool same = (PetscBool)(lines->kept && output->schedule.last >= 0);
  PetscReal error = 0;

  PetscFunctionBegin;
  if (!lines->kept && !lines->dropped) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(MeasureSurface(run, &error));
  if (lines->kept && SGNTimeReached(lines->last_time, run->time)) {
    PetscCall(SGNGaugesMeasure(&run->sample, &output->points));
    for (PetscInt i = 0; i < output->points.count; i++)
      SGNFingerprintAdd(&present, (uint64_t)i, output->points.values[i]);
    same = SGNFingerprintsAgree(&present, &found->last, round_off, error);
  }
  if (same && output->print.count > 0 && !SGNTimeReached(lines->first_time, run->time))
    same = SGNFingerprintsAgree(&output->print, &found->known, round_off, error);
  PetscCall(RequireOwn(run, same, output->path, "-sgn_gauge_output"));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Which run a file belongs to, by its content. The options and the bed are compared in continuity.c. */
#include "base/arrays.h"
#include "problem/initial_file.h"
#include "run/session.h"
#include "spectral/modes.h"

/* Parts of the depth, and of the values themselves, that round-off may change in an initial state; and the part of the
 * waves' height by which the same run may have drifted on other ranks. */
static const PetscReal depth_round_off = 1e-13, round_off = 1e-11, drift = 1e-8;

/* Of some consecutive fields of the state, in the order of their points on one rank. */
static PetscErrorCode Fingerprint(SGNSession *session, PetscInt first, PetscInt fields, SGNFingerprint *print)
{
  SGN sgn = session->sgn;
  const PetscReal *values;
  Vec field;

  PetscFunctionBegin;
  PetscCall(SGNSessionGetField(session, &field));
  for (PetscInt k = 0; k < fields; k++) {
    const uint64_t start = ((uint64_t)k * sgn->box.n[1] + sgn->grid->first_row) * sgn->box.n[0];

    PetscCall(SGNGetSnapshotField(sgn, first + k, field));
    PetscCall(VecGetArrayRead(field, &values));
    for (PetscInt i = 0; i < sgn->grid->points; i++) SGNFingerprintAdd(print, start + i, values[i]);
    PetscCall(VecRestoreArrayRead(field, &values));
  }
  PetscCall(SGNReduce(sgn->comm, MPI_SUM, SGN_FINGERPRINT_SIZE, (PetscReal *)print));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNIdentitySetUp(SGNSession *session)
{
  SGN sgn = session->sgn;
  SGNRunIdentity *identity = &session->identity;
  const char *wave_file = SGNSettingsInForce(sgn->settings, "-sgn_wave_file");

  PetscFunctionBegin;
  if (!session->fields.path && !session->checkpoint_path && !session->restart_path) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(Fingerprint(session, 0, 1, &identity->zeta));
  PetscCall(Fingerprint(session, 1, sgn->box.dim, &identity->vector));
  if (wave_file) SGNCallOnRoot(sgn->comm, SGNCheckpointFileDigest(wave_file, &identity->wave_file_checksum));
  PetscCallMPI(MPI_Bcast(identity, SGN_IDENTITY_SIZE, MPIU_REAL, 0, sgn->comm));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The evolved vector comes from G u, which magnifies round-off by up to (k h)^2. */
static PetscBool IsSameStart(SGN sgn, const SGNRunIdentity *a, const SGNRunIdentity *b)
{
  const PetscReal depth = sgn->medium->depth_max;
  const PetscReal kh = depth * hypot(SGNModesTop(sgn->grid, 0), SGNModesTop(sgn->grid, 1));

  return (PetscBool)(SGNFingerprintsAgree(&a->zeta, &b->zeta, round_off, depth_round_off * depth) &&
                     SGNFingerprintsAgree(&a->vector, &b->vector, round_off + 1e-14 * kh * kh, 0));
}

/* On rank 0. Options of the initial state may be left out of a restart, and what remains then tells nothing. */
static PetscErrorCode CheckInitialFile(SGNSession *session, SGNSettings saved, const SGNRunIdentity *identity)
{
  static const SGNOption *const tables[] = {SGNInitialOptions, SGNInitialFileOptions, NULL};
  SGN sgn = session->sgn;
  PetscBool given;

  PetscFunctionBegin;
  if (!SGNSettingsInForce(sgn->settings, "-sgn_initial_file") || identity->zeta.count == 0)
    PetscFunctionReturn(PETSC_SUCCESS);
  for (int i = 0; tables[i]; i++)
    for (const SGNOption *option = tables[i]; option->name; option++) {
      PetscCall(PetscOptionsHasName(NULL, sgn->settings->prefix, option->name, &given));
      if (!given && SGNSettingsInForce(saved, option->name)) PetscFunctionReturn(PETSC_SUCCESS);
    }
  SGNRequire(IsSameStart(sgn, identity, &session->identity), PETSC_COMM_SELF,
             "-sgn_initial_file is not the state that the run in '%.300s' began with; restore it, or leave it out",
             session->restart_path);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNIdentityRestore(SGNSession *session, SGNSettings saved, const SGNRunIdentity *identity)
{
  MPI_Comm comm = session->sgn->comm;

  PetscFunctionBegin;
  SGNRequire(identity->wave_file_checksum == session->identity.wave_file_checksum, comm,
             "-sgn_wave_file is not the record that the run in '%.300s' used; restore it", session->restart_path);
  SGNCallOnRoot(comm, CheckInitialFile(session, saved, identity));
  session->identity = *identity;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The fingerprint of the restored surface, and the error that each of its values may have. */
static PetscErrorCode MeasureSurface(SGNSession *session, SGNFingerprint *print, PetscReal *error)
{
  PetscReal least, greatest;
  Vec field;

  PetscFunctionBegin;
  PetscCall(Fingerprint(session, 0, 1, print));
  PetscCall(SGNSessionGetField(session, &field));
  PetscCall(SGNGetSnapshotField(session->sgn, 0, field));
  PetscCall(VecMin(field, NULL, &least));
  PetscCall(VecMax(field, NULL, &greatest));
  *error = drift * (greatest - least) + depth_round_off * session->sgn->medium->depth_max;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Where either file has no identity, a record at the checkpoint's time must hold its surface; failing that, one at
 * time 0 its initial energy, to the solver's tolerance. */
static PetscErrorCode CompareRecords(SGNSession *session, PetscBool *same)
{
  SGN sgn = session->sgn;
  const SGNRecordCount *found = &session->fields.found;
  SGNFingerprint restored = {0}, recorded = {0};
  PetscReal error, energy = 0, *zeta;

  PetscFunctionBegin;
  if (found->kept && SGNTimeReached(found->last_time, session->time)) {
    PetscCall(MeasureSurface(session, &restored, &error));
    PetscCall(PetscMalloc1(sgn->grid->points, &zeta));
    PetscCall(SGNSessionReadField(session, "zeta", found->kept - 1, zeta));
    for (PetscInt i = 0; i < sgn->grid->points; i++)
      SGNFingerprintAdd(&recorded, (uint64_t)sgn->grid->first_row * sgn->box.n[0] + i, zeta[i]);
    PetscCall(PetscFree(zeta));
    PetscCall(SGNReduce(sgn->comm, MPI_SUM, SGN_FINGERPRINT_SIZE, (PetscReal *)&recorded));
    *same = SGNFingerprintsAgree(&restored, &recorded, round_off, error);
  } else if (found->kept && found->first_time == 0) {
    SGNCallOnRoot(sgn->comm, SGNFieldFileRead(session->fields.path, &sgn->box, "energy", 0, 1, &energy));
    *same = (PetscBool)(fabs(energy - session->initial.energy) <= 1e-6 * session->initial.energy);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Rank 0's verdict counts. */
static PetscErrorCode RequireOwn(SGNSession *session, PetscBool same, const char path[], const char option[])
{
  PetscFunctionBegin;
  PetscCallMPI(MPI_Bcast(&same, (int)sizeof same, MPI_BYTE, 0, session->sgn->comm));
  SGNRequire(same, session->sgn->comm,
             "'%.300s' holds the records of another run than that in '%.300s'; name that run's file or a new one in %s",
             path, session->restart_path, option);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNIdentityCheckFields(SGNSession *session, SGNRunIdentity *found)
{
  const SGNRunIdentity *own = &session->identity;
  PetscBool same = PETSC_TRUE;

  PetscFunctionBegin;
  PetscCallMPI(MPI_Bcast(found, SGN_IDENTITY_SIZE, MPIU_REAL, 0, session->sgn->comm));
  if (found->zeta.count == 0 || own->zeta.count == 0) PetscCall(CompareRecords(session, &same));
  else
    same = (PetscBool)(IsSameStart(session->sgn, own, found) && own->wave_file_checksum == found->wave_file_checksum);
  PetscCall(RequireOwn(session, same, session->fields.path, "-sgn_output"));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Lines before the checkpoint's time must be those that its run wrote, and one at that time must hold its surface. A
 * checkpoint with no fingerprint of its gauges can vouch only for having written some. */
PetscErrorCode SGNIdentityCheckGauges(SGNSession *session, const SGNGaugePrints *found)
{
  const SGNGaugeOutput *output = &session->gauges;
  const SGNRecordCount *lines = &output->found;
  SGNFingerprint surface = {0}, present = {0};
  PetscBool same = (PetscBool)(lines->kept && output->schedule.last >= 0);
  const PetscReal *modes;
  PetscReal error;

  PetscFunctionBegin;
  if (!lines->kept && !lines->dropped) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(MeasureSurface(session, &surface, &error));
  if (lines->kept && SGNTimeReached(lines->last_time, session->time)) {
    PetscCall(SGNGetSurfaceModes(session->sgn, &modes));
    PetscCall(SGNProbeEvaluate(output->probe, modes, output->values));
    for (PetscInt i = 0; i < output->count; i++) SGNFingerprintAdd(&present, (uint64_t)i, output->values[i]);
    same = SGNFingerprintsAgree(&present, &found->last, round_off, error);
  }
  if (same && output->print.count > 0 && !SGNTimeReached(lines->first_time, session->time))
    same = SGNFingerprintsAgree(&output->print, &found->known, round_off, error);
  PetscCall(RequireOwn(session, same, output->path, "-sgn_gauge_output"));
  PetscFunctionReturn(PETSC_SUCCESS);
}

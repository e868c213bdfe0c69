/* The memory that a run needs, and that the machine has. */
#include "driver/handle.h"
#include "spectral/probe.h"

#include <unistd.h>

static const PetscReal GIB = 1024.0 * 1024 * 1024;

static PetscBool IsGiven(SGN sgn, const char option[])
{
  PetscBool given = PETSC_FALSE;

  (void)PetscOptionsHasName(NULL, sgn->settings->prefix, option, &given);
  return given;
}

/* The number of values in an option's list. */
static PetscInt CountValues(SGN sgn, const char option[])
{
  const char *list = NULL;
  PetscInt count = 0;

  (void)PetscOptionsFindPair(NULL, sgn->settings->prefix, option, &list, NULL);
  for (; list && *list; list = strchr(list + 1, ',')) count++;
  return count;
}

/* The first record waits in memory for the first step, and rank 0 gathers one field at a time. */
static PetscReal OutputMemory(SGN sgn, PetscReal points)
{
  const PetscInt along_x = CountValues(sgn, "-sgn_gauge_x"), along_y = CountValues(sgn, "-sgn_gauge_y");
  const PetscInt gauges = PetscMax(along_x, along_y);
  const PetscInt fields =
      2 + (CountValues(sgn, "-sgn_output") ? sgn->box.dim + 1 : 0) + (CountValues(sgn, "-sgn_map_window") ? 13 : 0);
  const PetscReal text_per_gauge = 300;

  return sizeof(PetscReal) * points * (PetscReal)fields + SGNProbeMemory(&sgn->box, gauges) +
         text_per_gauge * (PetscReal)gauges;
}

PetscReal SGNMemoryNeeded(SGN sgn)
{
  const PetscReal dim = (PetscReal)sgn->box.dim, points = (PetscReal)sgn->box.n[0] * (PetscReal)sgn->box.n[1];
  const char *type = NULL, *warm = NULL;
  PetscMPIInt ranks = 1;

  (void)MPI_Comm_size(sgn->comm, &ranks);
  (void)PetscOptionsFindPair(NULL, sgn->settings->prefix, "-ts_type", &type, NULL);
  (void)PetscOptionsFindPair(NULL, sgn->settings->prefix, "-sgn_warm_start", &warm, NULL);
  /* In values a point. In 1D the transform's tables and blocks are as long as the grid. */
  const PetscReal transforms = dim > 1 ? (ranks > 1 ? 15 : 8) : 60, fields = 16 + 3 * dim;
  const PetscReal solver = dim * (8 + (warm ? PetscClipInterval(strtod(warm, NULL), 0, 32) : SGN_WARM_START));
  const PetscReal states = !type || !strcmp(type, "rk4") ? 7 : !strncmp(type, "ab", 2) ? 11 : 22;
  const PetscReal coast = IsGiven(sgn, "-sgn_shoreline") || IsGiven(sgn, "-sgn_breaking") ? 52 - solver : 0;
  const PetscReal motion =
      IsGiven(sgn, "-sgn_uplift") || IsGiven(sgn, "-sgn_uplift_file") || IsGiven(sgn, "-sgn_fault_file") ? 25 : 0;
  const PetscReal libraries = 6e7;

  return sizeof(PetscReal) * points * (transforms + fields + solver + coast + motion + states * (dim + 1)) +
         OutputMemory(sgn, points) + libraries * ranks;
}

/* The physical memory, or a container's lower limit. */
static PetscReal MachineMemory(void)
{
  PetscReal bytes = (PetscReal)sysconf(_SC_PHYS_PAGES) * (PetscReal)sysconf(_SC_PAGESIZE);
  FILE *limit = fopen("/sys/fs/cgroup/memory.max", "r");
  char text[32];

  if (!limit) return bytes;
  if (fgets(text, sizeof text, limit) && strtod(text, NULL) > 0) bytes = PetscMin(bytes, strtod(text, NULL));
  (void)fclose(limit);
  return bytes;
}

static PetscErrorCode CheckShare(PetscReal needed)
{
  const PetscReal available = MachineMemory();

  PetscFunctionBegin;
  SGNRequire(
      available <= 0 || needed <= available, PETSC_COMM_SELF,
      "This grid needs about %.3g GiB of memory and the machine has %.3g GiB; use a smaller -sgn_n, or more machines",
      needed / GIB, available / GIB);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNCheckMemory(SGN sgn)
{
  PetscMPIInt ranks, here;
  MPI_Comm machine;

  PetscFunctionBegin;
  PetscCallMPI(MPI_Comm_size(sgn->comm, &ranks));
  PetscCallMPI(MPI_Comm_split_type(sgn->comm, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine));
  PetscCallMPI(MPI_Comm_size(machine, &here));
  PetscCallMPI(MPI_Comm_free(&machine));
  SGNCallShared(sgn->comm, CheckShare(SGNMemoryNeeded(sgn) * (sgn->box.dim > 1 ? (PetscReal)here / ranks : 1)));
  PetscFunctionReturn(PETSC_SUCCESS);
}

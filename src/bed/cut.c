/* Cuts the box out of a bed file. */
#include "bed/file_impl.h"

/* The value at a node is (1 - weight) times that of sample `lower`, plus weight times that of sample `upper`. */
typedef struct {
  PetscInt lower, upper;
  PetscReal weight;
} Mix;

/* The nodes of an axis are the box's start, `inner` samples from `first` on, and the box's end. */
typedef struct {
  PetscInt first, inner;
  Mix ends[2];
  PetscBool wraps;       /* the box's ends lie between the file's last sample and the repeat of its first */
  PetscInt start, count; /* the samples that are read */
} Cut;

const char *SGNBedFileNamePlace(SGNBedFile bed, const SGNBedPatch *patch, PetscInt node, char place[SGN_PLACE_SIZE])
{
  PetscReal position[2] = {patch->node[0][node % patch->n[0]], patch->node[1][node / patch->n[0]]};

  for (PetscInt a = 0; a < 2; a++) position[a] = SGNBedFileCoordinate(bed, a, position[a]);
  if (patch->n[1] == 1) (void)snprintf(place, SGN_PLACE_SIZE, "x = %.8g", position[0]);
  else if (SGNBedFileInDegrees(bed))
    (void)snprintf(place, SGN_PLACE_SIZE, "longitude %.8g, latitude %.8g", position[0], position[1]);
  else (void)snprintf(place, SGN_PLACE_SIZE, "x = %.8g, y = %.8g", position[0], position[1]);
  return place;
}

/* A position between the samples next - 1 and next, either of which may not exist. */
static Mix Between(PetscInt n, const PetscReal axis[], PetscInt next, PetscReal position, PetscReal tolerance)
{
  if (next > 0 && (next == n || position - axis[next - 1] <= tolerance)) return (Mix){next - 1, next - 1, 0};
  if (next == 0 || axis[next] - position <= tolerance) return (Mix){next, next, 0};
  return (Mix){next - 1, next, (position - axis[next - 1]) / (axis[next] - axis[next - 1])};
}

/* Whether a gap at an end of the file is only the last step of an evenly sampled bed. */
static PetscBool IsOneStep(SGNBedFile bed, PetscInt a, PetscReal gap)
{
  const PetscInt n = bed->axis_size[a];
  const PetscReal *axis = bed->raster.lattice.axis[a];

  if (!bed->raster.cells && gap > 0.1 * (axis[n - 1] - axis[0])) return PETSC_FALSE;
  return gap <= 1.01 * PetscMax(axis[1] - axis[0], axis[n - 1] - axis[n - 2]) ? PETSC_TRUE : PETSC_FALSE;
}

static Cut CutAxis(SGNBedFile bed, const SGNBox *box, PetscInt a)
{
  const PetscInt n = bed->axis_size[a];
  const PetscReal *axis = bed->raster.lattice.axis[a], start = box->origin[a], end = start + box->length[a];
  const PetscReal tolerance = 1e-9 * box->length[a], gap = axis[0] + box->length[a] - axis[n - 1];
  const PetscInt first = SGNCountUpTo(n, axis, start + tolerance), next = SGNCountUpTo(n, axis, end - tolerance);
  Cut cut = {.first = first, .inner = next - first};

  cut.ends[0] = Between(n, axis, first, start, tolerance);
  cut.ends[1] = Between(n, axis, next, end, tolerance);
  cut.start = cut.ends[0].lower;
  cut.count = cut.ends[1].upper - cut.start + 1;
  if (!box->wall[a] && axis[0] >= start - tolerance && axis[n - 1] <= end + tolerance && gap > 2 * tolerance &&
      IsOneStep(bed, a, gap)) {
    cut.wraps = PETSC_TRUE;
    cut.ends[0] = cut.ends[1] = (Mix){n - 1, 0, PetscClipInterval((end - axis[n - 1]) / gap, 0, 1)};
  }
  return cut;
}

static Mix MixOfNode(const Cut *cut, PetscInt node)
{
  const PetscInt sample = cut->first + node - 1;

  return node == 0 ? cut->ends[0] : node > cut->inner ? cut->ends[1] : (Mix){sample, sample, 0};
}

/* Missing data spoils only its own cell. */
static PetscReal Blend(PetscReal lower, PetscReal upper, PetscReal weight)
{
  if (isnan(upper) && weight < 0.501) return lower;
  if (isnan(lower) && weight > 0.499) return upper;
  return lower + weight * (upper - lower);
}

/* The samples of both cuts as depths. Columns beyond the seam of a global file come from its start. */
static PetscErrorCode ReadWindow(SGNBedFile bed, const Cut cuts[2], PetscReal window[])
{
  const PetscInt period = bed->columns_round_globe ? bed->columns_round_globe : bed->raster.lattice.n[0];
  const size_t size = (size_t)cuts[0].count * (size_t)cuts[1].count;

  PetscFunctionBegin;
  for (PetscInt done = 0; done < cuts[0].count;) {
    const PetscInt start[2] = {(cuts[0].start + done) % period, cuts[1].start};
    const PetscInt count[2] = {PetscMin(cuts[0].count - done, period - start[0]), cuts[1].count};

    PetscCall(SGNRasterRead(&bed->raster, start, count, cuts[0].count, window + done));
    done += count[0];
  }
  for (size_t i = 0; i < size && bed->raster.sign == SGN_POSITIVE_UP; i++) window[i] = 0 - window[i];
  PetscFunctionReturn(PETSC_SUCCESS);
}

static void Fill(const Cut cuts[2], const PetscReal window[], SGNBedPatch *patch)
{
  PetscReal *depth = patch->depth;

  for (PetscInt j = 0; j < patch->n[1]; j++) {
    const Mix y = MixOfNode(&cuts[1], j);
    const PetscReal *lower = window + (size_t)(y.lower - cuts[1].start) * (size_t)cuts[0].count;
    const PetscReal *upper = window + (size_t)(y.upper - cuts[1].start) * (size_t)cuts[0].count;

    for (PetscInt i = 0; i < patch->n[0]; i++) {
      const Mix x = MixOfNode(&cuts[0], i);
      const PetscInt left = x.lower - cuts[0].start, right = x.upper - cuts[0].start;

      *depth++ =
          Blend(Blend(lower[left], lower[right], x.weight), Blend(upper[left], upper[right], x.weight), y.weight);
    }
  }
}

static PetscErrorCode RefuseMissing(SGNBedFile bed, const SGNBedPatch *patch)
{
  const PetscInt nx = patch->n[0], ny = patch->n[1];
  PetscInt shown = -1;
  char place[SGN_PLACE_SIZE];

  PetscFunctionBegin;
  /* An inner node is a sample of the file, and the better place to name. */
  for (PetscInt k = 0; k < nx * ny; k++) {
    if (!isnan(patch->depth[k])) continue;
    const int inner = k % nx > 0 && k % nx < nx - 1 && (ny == 1 || (k / nx > 0 && k / nx < ny - 1));
    if (shown < 0 || inner) shown = k;
    if (inner) break;
  }
  SGNRequire(shown < 0, PETSC_COMM_SELF,
             "%s has missing data, or a value beyond %d m, inside the box, first at %s; fill it in, leave it out with "
             "-sgn_depth_crop, or check -sgn_depth_unit",
             bed->raster.path, SGN_BEYOND_EARTH, SGNBedFileNamePlace(bed, patch, shown, place));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A profile's end depth is held beyond it if the profile has levelled off, or is an obstacle on a level floor. */
static PetscErrorCode CheckHeldEnds(SGNBedFile bed, const SGNBox *box)
{
  const SGNRaster *raster = &bed->raster;
  const PetscInt n = raster->lattice.n[0], count[2] = {2, 1};
  const PetscReal *x = raster->lattice.axis[0], box_ends[2] = {box->origin[0], box->origin[0] + box->length[0]};
  const PetscReal gaps[2] = {x[0] - box_ends[0], box_ends[1] - x[n - 1]};
  PetscReal value[4];

  PetscFunctionBegin;
  SGNRequire(PetscMax(gaps[0], gaps[1]) < box->length[0], PETSC_COMM_SELF,
             "the box runs from x = %.8g to %.8g, but %s from %.8g to %.8g; change -sgn_origin or -sgn_length",
             box_ends[0], box_ends[1], raster->path, x[0], x[n - 1]);
  PetscCall(SGNRasterRead(raster, (PetscInt[]){0, 0}, count, 2, value));
  PetscCall(SGNRasterRead(raster, (PetscInt[]){n - 2, 0}, count, 2, value + 2));
  for (PetscInt end = 0; end < 2; end++) {
    const PetscReal *pair = end ? value + 2 : value, step = end ? x[n - 1] - x[n - 2] : x[1] - x[0];

    if (gaps[end] <= 1e-9 * box->length[0] || IsOneStep(bed, 0, gaps[end])) continue;
    const PetscReal allowed = SGN_BED_NOTICEABLE * fabs(pair[end]);
    SGNRequire(fabs(pair[1] - pair[0]) * gaps[end] <= allowed * step || fabs(value[3] - value[0]) <= allowed ||
                   isnan(allowed),
               PETSC_COMM_SELF,
               "%s ends on a slope at x = %.8g, so the bed is missing from there to the box's end at %.8g; add a point "
               "there, or shorten the box",
               raster->path, x[end ? n - 1 : 0], box_ends[end]);
    bed->report.held[end] = PETSC_TRUE;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNBedFileCut(SGNBedFile bed, const SGNBox *box, SGNBedPatch *patch)
{
  const PetscInt dim = bed->raster.lattice.n[1] > 1 ? 2 : 1;
  Cut cuts[2] = {{.count = 1}, {.count = 1}};
  PetscReal *window;

  PetscFunctionBegin;
  if (dim == 1) PetscCall(CheckHeldEnds(bed, box));
  for (PetscInt a = 0; a < 2; a++) {
    if (a < dim) cuts[a] = CutAxis(bed, box, a);
    patch->n[a] = a < dim ? cuts[a].inner + 2 : 1;
    PetscCall(PetscMalloc1(patch->n[a], &patch->node[a]));
    PetscCall(PetscArraycpy(patch->node[a] + 1, bed->raster.lattice.axis[a] + cuts[a].first, cuts[a].inner));
    patch->node[a][patch->n[a] - 1] = box->origin[a] + box->length[a];
    patch->node[a][0] = box->origin[a];
    patch->blended[a][0] = cuts[a].wraps && cuts[a].first == 0 ? PETSC_TRUE : PETSC_FALSE;
    patch->blended[a][1] =
        cuts[a].wraps && cuts[a].first + cuts[a].inner == bed->axis_size[a] ? PETSC_TRUE : PETSC_FALSE;
  }
  PetscCall(PetscMalloc1((size_t)patch->n[0] * (size_t)patch->n[1], &patch->depth));
  PetscCall(PetscMalloc1((size_t)cuts[0].count * (size_t)cuts[1].count, &window));
  const PetscErrorCode code = ReadWindow(bed, cuts, window);
  if (!code) Fill(cuts, window, patch);
  PetscCall(PetscFree(window));
  PetscCall(code);
  PetscCall(RefuseMissing(bed, patch));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNBedPatchDestroy(SGNBedPatch *patch)
{
  PetscFunctionBegin;
  for (PetscInt a = 0; a < 2; a++) PetscCall(PetscFree(patch->node[a]));
  PetscCall(PetscFree(patch->depth));
  PetscFunctionReturn(PETSC_SUCCESS);
}

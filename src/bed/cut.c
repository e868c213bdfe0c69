/* Cuts the box out of a bed file. */
#include "bed/file_impl.h"

/* The file is read in strips of about this many points, so that only the patch grows with the box. */
enum { STRIP_POINTS = 1 << 22 };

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

/* Some rows of the cut along x, as depths. Columns beyond the seam of a global file come from its start. */
static PetscErrorCode ReadRows(SGNBedFile bed, const Cut *cut, PetscInt first, PetscInt rows, PetscReal strip[])
{
  const PetscInt period = bed->columns_round_globe ? bed->columns_round_globe : bed->raster.lattice.n[0];

  PetscFunctionBegin;
  for (PetscInt done = 0; done < cut->count;) {
    const PetscInt start[2] = {(cut->start + done) % period, first};
    const PetscInt count[2] = {PetscMin(cut->count - done, period - start[0]), rows};

    PetscCall(SGNRasterRead(&bed->raster, start, count, cut->count, strip + done));
    done += count[0];
  }
  for (PetscInt i = 0; i < rows * cut->count && bed->raster.sign == SGN_POSITIVE_UP; i++) strip[i] = 0 - strip[i];
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A row of the patch, from the two rows of the file that it lies between. */
static void FillRow(const Cut *cut, const PetscReal lower[], const PetscReal upper[], PetscReal weight,
                    PetscReal depth[])
{
  for (PetscInt i = 0; i < cut->inner + 2; i++) {
    const Mix x = MixOfNode(cut, i);
    const PetscInt left = x.lower - cut->start, right = x.upper - cut->start;

    depth[i] = Blend(Blend(lower[left], lower[right], x.weight), Blend(upper[left], upper[right], x.weight), weight);
  }
}

/* The strip has room for `height` rows, which is at least two. */
static PetscErrorCode Fill(SGNBedFile bed, const Cut cuts[2], PetscInt height, PetscReal strip[], SGNBedPatch *patch)
{
  const PetscInt width = cuts[0].count, nx = patch->n[0];

  PetscFunctionBegin;
  for (PetscInt end = 0; end < 2 && end < patch->n[1]; end++) {
    const Mix y = cuts[1].ends[end];

    PetscCall(ReadRows(bed, &cuts[0], y.lower, 1, strip));
    PetscCall(ReadRows(bed, &cuts[0], y.upper, 1, strip + width));
    FillRow(&cuts[0], strip, strip + width, y.weight, patch->depth + (size_t)end * (patch->n[1] - 1) * nx);
  }
  for (PetscInt j = 0; j < cuts[1].inner; j++) {
    const PetscReal *row = strip + (j % height) * width;

    if (j % height == 0)
      PetscCall(ReadRows(bed, &cuts[0], cuts[1].first + j, PetscMin(height, cuts[1].inner - j), strip));
    FillRow(&cuts[0], row, row, 0, patch->depth + (size_t)(j + 1) * nx);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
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
  PetscReal *strip;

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
  const PetscInt height = PetscMax(2, PetscMin(cuts[1].inner, STRIP_POINTS / cuts[0].count));
  PetscCall(PetscMalloc1(height * cuts[0].count, &strip));
  const PetscErrorCode code = Fill(bed, cuts, height, strip, patch);
  PetscCall(PetscFree(strip));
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

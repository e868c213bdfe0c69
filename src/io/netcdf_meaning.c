#include "io/netcdf_meaning.h"

#include "io/raster_format.h"

const char *SGNNetCDFText(int ncid, int variable, const char name[], char text[SGN_NETCDF_TEXT_SIZE])
{
  nc_type type;
  size_t length;
  char *string = NULL;

  memset(text, 0, SGN_NETCDF_TEXT_SIZE);
  if (nc_inq_att(ncid, variable, name, &type, &length)) return text;
  if (type == NC_CHAR && length < SGN_NETCDF_TEXT_SIZE) (void)nc_get_att_text(ncid, variable, name, text);
  if (type == NC_STRING && length == 1 && !nc_get_att_string(ncid, variable, name, &string)) {
    (void)snprintf(text, SGN_NETCDF_TEXT_SIZE, "%s", string ? string : "");
    (void)nc_free_string(1, &string);
  }
  return text;
}

/* Whether a variable's name, or an attribute that describes it, holds one of the words. */
static PetscBool IsCalled(int ncid, int variable, const char words[])
{
  char text[SGN_NETCDF_TEXT_SIZE];

  if (!nc_inq_varname(ncid, variable, text) && SGNLabelHasWord(text, words)) return PETSC_TRUE;
  return SGNLabelHasWord(SGNNetCDFText(ncid, variable, "standard_name", text), words) ||
                 SGNLabelHasWord(SGNNetCDFText(ncid, variable, "long_name", text), words)
             ? PETSC_TRUE
             : PETSC_FALSE;
}

/* The axis that a coordinate variable runs along, or -1 if nothing says. */
static int AxisOf(int ncid, int variable)
{
  char text[SGN_NETCDF_TEXT_SIZE];

  if (variable < 0) return -1;
  for (int a = 0; a < 2; a++)
    if (SGNLabelHasWord(SGNNetCDFText(ncid, variable, "axis", text), a ? "y" : "x") ||
        SGNLabelHasWord(SGNNetCDFText(ncid, variable, "units", text), a ? "north" : "east"))
      return a;
  const PetscBool x = IsCalled(ncid, variable, SGN_WORDS_X), y = IsCalled(ncid, variable, SGN_WORDS_Y);
  return x == y ? -1 : y ? 1 : 0;
}

static PetscBool RunsAlong(int ncid, int variable, int dimension)
{
  int rank, only;

  return !nc_inq_varndims(ncid, variable, &rank) && rank == 1 && !nc_inq_vardimid(ncid, variable, &only) &&
                 only == dimension
             ? PETSC_TRUE
             : PETSC_FALSE;
}

/* The variable named as the dimension, or else one along it that is named as an axis; -1 if there is none. */
static int CoordinateOf(int ncid, int dimension)
{
  char name[SGN_NETCDF_TEXT_SIZE];
  int variable, count = 0;

  if (!nc_inq_dimname(ncid, dimension, name) && !nc_inq_varid(ncid, name, &variable) &&
      RunsAlong(ncid, variable, dimension))
    return variable;
  (void)nc_inq_nvars(ncid, &count);
  for (variable = 0; variable < count; variable++)
    if (RunsAlong(ncid, variable, dimension) && (AxisOf(ncid, variable) >= 0 || IsCalled(ncid, variable, "distance")))
      return variable;
  return -1;
}

/* Whether the variable has the shape of a bed. Its last dimension is x, unless the coordinates say otherwise. */
static PetscBool Inspect(int ncid, int id, SGNNetCDFVariable *variable)
{
  int rank, dimensions[SGN_NETCDF_MAX_RANK];
  nc_type type;

  *variable = (SGNNetCDFVariable){.id = id, .coordinate = {-1, -1}, .length = {1, 1}};
  if (nc_inq_var(ncid, id, variable->name, &type, &rank, NULL, NULL) || type == NC_CHAR || type >= NC_STRING ||
      rank > SGN_NETCDF_MAX_RANK || nc_inq_vardimid(ncid, id, dimensions))
    return PETSC_FALSE;
  for (int slot = rank - 1; slot >= 0; slot--) {
    size_t length;

    if (nc_inq_dimlen(ncid, dimensions[slot], &length) || !length) return PETSC_FALSE;
    if (length == 1) continue;
    const int coordinate = CoordinateOf(ncid, dimensions[slot]);
    if (variable->dim == 2 || coordinate == id || (coordinate >= 0 && IsCalled(ncid, coordinate, "time")))
      return PETSC_FALSE;
    variable->slot[variable->dim] = slot;
    variable->coordinate[variable->dim] = coordinate;
    variable->length[variable->dim++] = length;
  }
  if (variable->dim == 2 &&
      (AxisOf(ncid, variable->coordinate[0]) == 1 || AxisOf(ncid, variable->coordinate[1]) == 0)) {
    const SGNNetCDFVariable stored = *variable;

    for (int a = 0; a < 2; a++) {
      variable->slot[a] = stored.slot[1 - a];
      variable->coordinate[a] = stored.coordinate[1 - a];
      variable->length[a] = stored.length[1 - a];
    }
  }
  return variable->dim ? PETSC_TRUE : PETSC_FALSE;
}

/* Grids come before lines; then a bed's name, a name or description with such a word in it, and anything else. */
static int Likelihood(int ncid, const SGNNetCDFVariable *variable)
{
  const int named = SGNSpanIsOneOf(SGNSpanOf(variable->name), SGN_WORDS_VALUES);

  if (!named && SGNSpanIsOneOf(SGNSpanOf(variable->name), SGN_WORDS_X " " SGN_WORDS_Y)) return 0;
  return 3 * (int)variable->dim + (named ? 2 : IsCalled(ncid, variable->id, SGN_WORDS_VALUES) ? 1 : 0);
}

PetscErrorCode SGNNetCDFFindBed(const char path[], int ncid, const char name[], SGNNetCDFVariable *bed)
{
  char list[SGN_TABLE_LIST_SIZE] = "";
  int count, best = 0, equals = 0;

  PetscFunctionBegin;
  SGNCallNetCDFRead(path, nc_inq_nvars(ncid, &count));
  for (int id = 0; id < count; id++) {
    SGNNetCDFVariable variable;
    const size_t used = strlen(list);

    if (!Inspect(ncid, id, &variable) || !Likelihood(ncid, &variable)) continue;
    (void)snprintf(list + used, sizeof list - used, "%s%.40s", used ? ", " : "", variable.name);
    const int likelihood = name ? !strcmp(name, variable.name) : Likelihood(ncid, &variable);
    if (!likelihood || likelihood < best) continue;
    equals = likelihood == best ? equals + 1 : 1;
    best = likelihood;
    *bed = variable;
  }
  SGNRequire(*list, PETSC_COMM_SELF, "%s has no variable on one or two space dimensions; check that it holds a bed",
             path);
  SGNRequire(equals || !name, PETSC_COMM_SELF,
             "%s has no grid or profile named '%s'; set -sgn_depth_variable to one of: %s", path, name, list);
  SGNRequire(equals == 1, PETSC_COMM_SELF,
             "several variables of %s could be the bed; set -sgn_depth_variable to one of: %s", path, list);
  for (PetscInt a = 0; a < bed->dim; a++)
    SGNRequire(bed->coordinate[a] >= 0, PETSC_COMM_SELF,
               "'%s' in %s has no 1D coordinate variable for %c; add one, or regrid a curvilinear bed", bed->name, path,
               a ? 'y' : 'x');
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* No units, or the dimensionless "1", give SGN_UNIT_NONE. A remark may follow the unit: "meters above sea level". */
static PetscErrorCode ReadUnit(const char path[], int ncid, int variable, SGNUnit *unit)
{
  char text[SGN_NETCDF_TEXT_SIZE], name[SGN_NETCDF_TEXT_SIZE];
  SGNSpan rest = SGNSpanOf(SGNNetCDFText(ncid, variable, "units", text)), word;

  PetscFunctionBegin;
  (void)SGNSpanNextWord(&rest, " ,", &word);
  *unit = SGNUnitFind(word);
  SGNCallNetCDFRead(path, nc_inq_varname(ncid, variable, name));
  SGNRequire((unit->kind && unit->kind != SGN_UNIT_TIME) || word.start == word.end ||
                 SGNSpanIsOneOf(word, "1 - none unknown user_z_unit user_x_unit user_y_unit"),
             PETSC_COMM_SELF,
             "'%s' in %s has the units '%s', which are not a known length or angle; convert it to metres", name, path,
             text);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNNetCDFCoordinateUnit(const char path[], int ncid, int coordinate, SGNUnit *unit)
{
  PetscFunctionBegin;
  PetscCall(ReadUnit(path, ncid, coordinate, unit));
  if (!unit->kind && IsCalled(ncid, coordinate, SGN_WORDS_LONGITUDE " " SGN_WORDS_LATITUDE))
    *unit = SGNUnitFind(SGNSpanOf("degrees"));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static SGNSign SignOfDirection(const char text[])
{
  return SGNLabelHasWord(text, "up")     ? SGN_POSITIVE_UP
         : SGNLabelHasWord(text, "down") ? SGN_POSITIVE_DOWN
                                         : SGN_SIGN_UNSTATED;
}

PetscErrorCode SGNNetCDFDescribeValues(int ncid, const SGNNetCDFVariable *bed, SGNRaster *raster)
{
  char text[4][SGN_NETCDF_TEXT_SIZE];
  const struct {
    SGNSign sign;
    const char *source;
  } clues[] = {
      {SignOfDirection(SGNNetCDFText(ncid, bed->id, "positive", text[0])), "the attribute 'positive'"},
      {SGNSignOfName(SGNNetCDFText(ncid, bed->id, "standard_name", text[1])), "the standard_name"},
      {SignOfDirection(SGNNetCDFText(ncid, NC_GLOBAL, "geospatial_vertical_positive", text[2])),
       "the file's attributes"},
      {SGNSignOfName(SGNNetCDFText(ncid, bed->id, "long_name", text[3])), "the long_name"},
      {SGNSignOfName(bed->name), "the variable's name"},
  };

  PetscFunctionBegin;
  raster->sign = SGN_SIGN_UNSTATED;
  for (size_t i = 0; i < sizeof clues / sizeof *clues && raster->sign == SGN_SIGN_UNSTATED; i++) {
    raster->sign = clues[i].sign;
    raster->sign_source = clues[i].source;
  }
  PetscCall(ReadUnit(raster->path, ncid, bed->id, &raster->unit));
  SGNRequire(raster->unit.kind != SGN_UNIT_ANGLE, PETSC_COMM_SELF,
             "'%s' in %s is an angle; name the bed with -sgn_depth_variable", bed->name, raster->path);
  PetscFunctionReturn(PETSC_SUCCESS);
}

#include "spectral/transform.h"

SGNTerm *SGNPipelineRead(SGNPipeline *pipeline, PetscInt field, SGNParity parity, PetscInt derivative, PetscReal scale,
                         const PetscReal modes[])
{
  SGNTerm *term = &pipeline->read[pipeline->reads];

  *term = (SGNTerm){.field = field, .parity = parity, .derivative = derivative, .scale = scale, .from = modes};
  for (PetscInt i = 0; i < pipeline->reads; i++)
    if (pipeline->read[i].field == field) term->add = PETSC_TRUE;
  pipeline->reads++;
  return term;
}

SGNTerm *SGNPipelineWrite(SGNPipeline *pipeline, PetscInt field, SGNParity parity, PetscInt derivative, PetscReal scale,
                          PetscReal modes[])
{
  PetscInt place = pipeline->writes++;
  SGNTerm *terms = pipeline->write;

  /* The terms run field by field, so keep them in that order; the first to reach some modes overwrites them. */
  for (; place && terms[place - 1].field > field; place--) terms[place] = terms[place - 1];
  terms[place] = (SGNTerm){.field = field, .parity = parity, .derivative = derivative, .scale = scale};
  terms[place].to = modes;
  for (PetscInt i = 0; i < pipeline->writes; i++)
    if (i != place && terms[i].to == modes) terms[PetscMax(i, place)].add = PETSC_TRUE;
  return &terms[place];
}

/* The fields that a pipeline transforms in each direction. */
typedef struct {
  const SGNPipeline *pipeline;
  PetscBool used[2][SGN_MAX_FIELDS];
  SGNParity parity[2][SGN_MAX_FIELDS];
} Plan;

static Plan MakePlan(const SGNPipeline *pipeline)
{
  Plan plan = {.pipeline = pipeline};

  for (const SGNTerm *term = pipeline->read; term < pipeline->read + pipeline->reads; term++) {
    plan.used[SGN_INVERSE][term->field] = PETSC_TRUE;
    plan.parity[SGN_INVERSE][term->field] = SGNTermParity(term);
  }
  for (const SGNTerm *term = pipeline->write; term < pipeline->write + pipeline->writes; term++) {
    plan.used[SGN_FORWARD][term->field] = PETSC_TRUE;
    plan.parity[SGN_FORWARD][term->field] = term->parity;
  }
  return plan;
}

static PetscErrorCode ReadPanel(SGNGrid grid, const Plan *plan, PetscInt line)
{
  SGNTransform t = grid->transform;
  const SGNPipeline *pipeline = plan->pipeline;
  const size_t count = (size_t)PetscMin(SGN_PANEL, grid->lines - line);

  PetscFunctionBegin;
  for (PetscInt field = 0; field < SGN_MAX_FIELDS; field++) {
    if (!plan->used[SGN_INVERSE][field]) continue;
    for (const SGNTerm *term = pipeline->read; term < pipeline->read + pipeline->reads; term++)
      if (term->field == field) SGNTermRead(grid, term, pipeline->read_band, line);
    if (grid->box.dim == 1) continue;
    /* Spare lines would otherwise grow with every unnormalised transform. */
    PetscCall(PetscArrayzero(t->lines[0] + count * t->line_stride, (SGN_PANEL - count) * t->line_stride));
    PetscCall(SGNColumnsInverse(t, plan->parity[SGN_INVERSE][field] >> 1, field, line));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode WritePanel(SGNGrid grid, const SGNPipeline *pipeline, PetscInt line)
{
  PetscFunctionBegin;
  for (const SGNTerm *term = pipeline->write; term < pipeline->write + pipeline->writes; term++) {
    if (grid->box.dim > 1 && (term == pipeline->write || term[-1].field != term->field))
      PetscCall(SGNColumnsForward(grid->transform, term->parity >> 1, term->field, line));
    SGNTermWrite(grid, term, pipeline->write_band, line);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ReadModes(SGNGrid grid, const Plan *plan)
{
  SGNTransform t = grid->transform;
  const PetscInt lines = plan->pipeline->read_band ? grid->band.lines : grid->lines;

  PetscFunctionBegin;
  for (PetscInt line = 0; line < lines; line += SGN_PANEL) PetscCall(ReadPanel(grid, plan, line));
  for (PetscInt field = 0; field < SGN_MAX_FIELDS && lines < grid->lines; field++)
    for (size_t j = 0; j < (size_t)t->y.n && plan->used[SGN_INVERSE][field]; j++)
      PetscCall(
          PetscArrayzero(t->sheet[field] + j * t->sheet_stride + 2 * (size_t)lines, 2 * (size_t)(grid->lines - lines)));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* From the column pass, through the rows and the kernel, to the column pass. */
static PetscErrorCode RunRows(SGNGrid grid, const Plan *plan, SGNKernel kernel, const void *context)
{
  SGNTransform t = grid->transform;
  const PetscBool *read = plan->used[SGN_INVERSE], *written = plan->used[SGN_FORWARD];
  SGNBlock block;

  PetscFunctionBegin;
  for (PetscInt field = 0; field < SGN_MAX_FIELDS; field++) {
    block.in[field] = read[field] ? t->in[field] : t->zeros;
    block.out[field] = t->out[field];
  }
  PetscCall(SGNExchange(grid, SGN_INVERSE, read));
  for (PetscInt row = 0; row < grid->rows; row += t->block) {
    const PetscInt rows = PetscMin(t->block, grid->rows - row);

    for (PetscInt field = 0; field < SGN_MAX_FIELDS; field++)
      if (read[field])
        PetscCall(SGNRowsInverse(t, plan->parity[SGN_INVERSE][field] & 1, row, rows, field, t->in[field]));
    block.first = row * t->x.n;
    block.count = rows * t->x.n;
    kernel(context, &block);
    for (PetscInt field = 0; field < SGN_MAX_FIELDS; field++)
      if (written[field])
        PetscCall(SGNRowsForward(t, plan->parity[SGN_FORWARD][field] & 1, row, rows, t->out[field], field));
  }
  PetscCall(SGNExchange(grid, SGN_FORWARD, written));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNPipelineRun(SGNGrid grid, const SGNPipeline *pipeline, SGNKernel kernel, const void *context)
{
  const Plan plan = MakePlan(pipeline);

  PetscFunctionBegin;
  PetscCall(ReadModes(grid, &plan));
  PetscCall(RunRows(grid, &plan, kernel, context));
  for (PetscInt line = 0; line < (pipeline->write_band ? grid->band.lines : grid->lines); line += SGN_PANEL)
    PetscCall(WritePanel(grid, pipeline, line));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNPipelineConvolve(SGNGrid grid, PetscInt count, const PetscReal symbols[], PetscReal scale,
                                   SGNKernel before, SGNKernel after, const void *context)
{
  SGNPipeline first = {0}, second = {0};

  PetscFunctionBegin;
  for (PetscInt j = 0; j < count; j++) {
    SGNTerm *write = SGNPipelineWrite(&first, j, SGN_EVEN, SGN_VALUE, scale, NULL);
    SGNTerm *read = SGNPipelineRead(&second, j, SGN_EVEN, SGN_VALUE, 1, NULL);

    write->symbol = read->symbol = symbols + (size_t)j * grid->modes;
    write->passes = read->passes = PETSC_TRUE;
  }
  const Plan plans[] = {MakePlan(&first), MakePlan(&second)};
  PetscCall(RunRows(grid, &plans[0], before, context));
  for (PetscInt line = 0; line < grid->lines; line += SGN_PANEL) {
    PetscCall(WritePanel(grid, &first, line));
    PetscCall(ReadPanel(grid, &plans[1], line));
  }
  PetscCall(RunRows(grid, &plans[1], after, context));
  PetscFunctionReturn(PETSC_SUCCESS);
}

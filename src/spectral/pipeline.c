#include "spectral/transform.h"

static PetscBool HasRoom(SGNPipeline *pipeline, PetscInt terms, PetscInt field)
{
  if (terms >= SGN_MAX_TERMS || field < 0 || field >= SGN_MAX_FIELDS) pipeline->overflow = PETSC_TRUE;
  return (PetscBool)!pipeline->overflow;
}

void SGNPipelineRead(SGNPipeline *pipeline, PetscInt field, SGNParity parity, PetscInt derivative, PetscReal scale,
                     const PetscReal modes[])
{
  SGNTerm term = {.field = field, .parity = parity, .derivative = derivative, .scale = scale, .from = modes};

  if (!HasRoom(pipeline, pipeline->reads, field)) return;
  for (PetscInt i = 0; i < pipeline->reads; i++)
    if (pipeline->read[i].field == field) term.add = PETSC_TRUE;
  pipeline->read[pipeline->reads++] = term;
}

void SGNPipelineWrite(SGNPipeline *pipeline, PetscInt field, SGNParity parity, PetscInt derivative, PetscReal scale,
                      PetscReal modes[])
{
  SGNTerm *terms = pipeline->write;

  if (!HasRoom(pipeline, pipeline->writes, field)) return;
  /* The terms run field by field, so keep them in that order; the first to reach some modes overwrites them. */
  PetscInt place = pipeline->writes++;
  for (; place && terms[place - 1].field > field; place--) terms[place] = terms[place - 1];
  terms[place] = (SGNTerm){.field = field, .parity = parity, .derivative = derivative, .scale = scale};
  terms[place].to = modes;
  terms[place].add = (PetscBool)(modes == pipeline->keep);
  for (PetscInt i = 0; i < pipeline->writes; i++)
    if (i != place && terms[i].to == modes) terms[PetscMax(i, place)].add = PETSC_TRUE;
}

static SGNFields ListFields(const SGNPipeline *pipeline)
{
  SGNFields fields = {0};

  for (const SGNTerm *term = pipeline->read; term < pipeline->read + pipeline->reads; term++) {
    fields.used[SGN_INVERSE][term->field] = PETSC_TRUE;
    fields.parity[SGN_INVERSE][term->field] = SGNTermParity(term);
  }
  for (const SGNTerm *term = pipeline->write; term < pipeline->write + pipeline->writes; term++) {
    fields.used[SGN_FORWARD][term->field] = PETSC_TRUE;
    fields.parity[SGN_FORWARD][term->field] = term->parity;
  }
  return fields;
}

static PetscErrorCode ReadBatch(SGNGrid grid, const SGNPipeline *pipeline, const SGNFields *fields, PetscInt line)
{
  SGNTransform t = grid->transform;
  const PetscInt count = PetscMin(SGN_BATCH, grid->lines - line);

  PetscFunctionBegin;
  for (PetscInt field = 0; field < SGN_MAX_FIELDS; field++) {
    if (!fields->used[SGN_INVERSE][field]) continue;
    for (const SGNTerm *term = pipeline->read; term < pipeline->read + pipeline->reads; term++)
      if (term->field == field) SGNTermRead(grid, term, pipeline->read_band, line, line);
    if (grid->box.dim > 1) PetscCall(SGNColumnsInverse(t, fields->parity[SGN_INVERSE][field] >> 1, field, line, count));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode WriteBatch(SGNGrid grid, const SGNPipeline *pipeline, PetscInt line)
{
  PetscFunctionBegin;
  for (const SGNTerm *term = pipeline->write; term < pipeline->write + pipeline->writes; term++) {
    if (grid->box.dim > 1 && (term == pipeline->write || term[-1].field != term->field))
      PetscCall(SGNColumnsForward(grid->transform, term->parity >> 1, term->field, line));
    SGNTermWrite(grid, term, pipeline->write_band, line, line);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ReadModes(SGNGrid grid, const SGNPipeline *pipeline, const SGNFields *fields)
{
  SGNTransform t = grid->transform;
  const PetscInt lines = pipeline->read_band ? grid->band.lines : grid->lines;

  PetscFunctionBegin;
  for (PetscInt line = 0; line < lines; line += SGN_BATCH) PetscCall(ReadBatch(grid, pipeline, fields, line));
  for (PetscInt field = 0; field < SGN_MAX_FIELDS && lines < grid->lines; field++)
    for (size_t j = 0; j < (size_t)t->y.n && fields->used[SGN_INVERSE][field]; j++)
      PetscCall(PetscArrayzero(t->buffer[field] + j * t->buffer_stride + 2 * (size_t)lines,
                               2 * (size_t)(grid->lines - lines)));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNRowsRun(SGNGrid grid, const SGNFields *fields, SGNKernel kernel, const void *context)
{
  SGNTransform t = grid->transform;
  const PetscBool *read = fields->used[SGN_INVERSE], *written = fields->used[SGN_FORWARD];
  SGNBlock block = {.zeros = t->zeros};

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
        PetscCall(SGNRowsInverse(t, fields->parity[SGN_INVERSE][field] & 1, row, rows, field, t->in[field]));
    block.first = row * t->x.n;
    block.count = rows * t->x.n;
    kernel(context, &block);
    for (PetscInt field = 0; field < SGN_MAX_FIELDS; field++)
      if (written[field])
        PetscCall(SGNRowsForward(t, fields->parity[SGN_FORWARD][field] & 1, row, rows, t->out[field], field));
  }
  PetscCall(SGNExchange(grid, SGN_FORWARD, written));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNPipelineRun(SGNGrid grid, const SGNPipeline *pipeline, SGNKernel kernel, const void *context)
{
  const SGNFields fields = ListFields(pipeline);
  const PetscInt lines = pipeline->write_band ? grid->band.lines : grid->lines;

  PetscFunctionBegin;
  PetscCheck(!pipeline->overflow, PETSC_COMM_SELF, PETSC_ERR_PLIB, "A pipeline needs more than %d fields or %d terms",
             SGN_MAX_FIELDS, SGN_MAX_TERMS);
  PetscCall(ReadModes(grid, pipeline, &fields));
  PetscCall(SGNRowsRun(grid, &fields, kernel, context));
  for (PetscInt line = 0; line < lines; line += SGN_BATCH) PetscCall(WriteBatch(grid, pipeline, line));
  for (const SGNTerm *term = pipeline->write; term < pipeline->write + pipeline->writes; term++)
    if (!term->add)
      PetscCall(
          PetscArrayzero(term->to + (size_t)lines * grid->line_size, (size_t)(grid->lines - lines) * grid->line_size));
  PetscFunctionReturn(PETSC_SUCCESS);
}

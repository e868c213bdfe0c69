/* What a search says: a row for each trial, its verdict, and the JSON summary. */
#include "base/clock.h"
#include "driver/converge/search.h"

static const char *const stages[] = {"refine", "grid", "step"};

static const char *FormatGrid(const SGNSearch *search, const SGNTrial *trial, char text[SGN_WORD_SIZE])
{
  char words[SGN_TRIAL_WORDS][SGN_WORD_SIZE];

  (void)SGNTrialWords(search, trial, words);
  return memcpy(text, words[1], SGN_WORD_SIZE);
}

static PetscReal MeanStep(const SGNSearch *search, const SGNTrial *trial)
{
  if (trial->failure.code) return trial->step > 0 ? trial->step : NAN;
  return (search->end - search->start) / (PetscReal)trial->steps;
}

static void ReportHeading(const SGNSearch *search, const char figure[])
{
  SGNViewLine(search->sgn, "", "%11s %10s %10s %7s %10s %9s", "points", "dealiasing", "mean step", "steps", "time",
              figure);
}

/* The rows of grids that were refused before this one have waited for the header. */
PetscErrorCode SGNSearchReportBegin(SGNSearch *search)
{
  SGN sgn = search->sgn;

  PetscFunctionBegin;
  PetscCall(SGNOptionsCheckUnread(&sgn->options, PETSC_FALSE));
  PetscCall(SGNJsonBegin(search->summary));
  search->begun = PETSC_TRUE;
  PetscCall(SGNViewHeader(sgn));
  SGNViewLine(sgn, "aim", "an error of %g of the waves' size up to t = %g, on at most %" PetscInt_FMT " points",
              search->accuracy, search->end, search->most_points);
  ReportHeading(search, "change");
  for (PetscInt i = 0; i < search->count - 1; i++) SGNSearchReportTrial(search, &search->trials[i], NAN);
  PetscFunctionReturn(PETSC_SUCCESS);
}

void SGNSearchReportTrial(const SGNSearch *search, const SGNTrial *trial, PetscReal figure)
{
  const char *message = trial->failure.message, *dealias = trial->dealias ? trial->dealias : "";
  char grid[SGN_WORD_SIZE], duration[SGN_DURATION_SIZE], text[SGN_WORD_SIZE] = "";

  (void)FormatGrid(search, trial, grid);
  if (trial->failure.code) {
    if (trial->step > 0) (void)snprintf(text, sizeof text, "%.4g", trial->step);
    SGNViewLine(search->sgn, stages[trial->stage], "%11s %10s %10s  failed: %.*s", grid, dealias, text,
                (int)PetscMin(strcspn(message, ";"), 120), message);
    return;
  }
  if (isfinite(figure)) (void)snprintf(text, sizeof text, " %9.1e", figure);
  SGNViewLine(search->sgn, stages[trial->stage], "%11s %10s %10.4g %7" PetscInt_FMT " %10s%s", grid, dealias,
              MeanStep(search, trial), trial->steps, SGNFormatDuration(trial->seconds, duration), text);
}

void SGNSearchReportReference(const SGNSearch *search)
{
  char grid[SGN_WORD_SIZE];

  SGNViewLine(search->sgn, "reference", "%s points; its own error, about %.1e, is included below",
              FormatGrid(search, search->reference, grid), search->reference_error);
  ReportHeading(search, "error");
}

static void ReportChange(const SGNSearch *search)
{
  const SGNDifference *change = &search->change;
  SGN sgn = search->sgn;
  char place[SGN_PLACE_SIZE];

  if (change->in_run_up) SGNViewLine(sgn, "", "the last refinement changed the run-up by %.1e", change->error);
  else
    SGNViewLine(sgn, "", "the last refinement changed the surface by %.1e, at %s, t = %.5g", change->error,
                SGNBoxNamePlace(&sgn->box, change->position, place), SGNTrialTime(search, change->time));
  if (search->order >= 0.25)
    SGNViewLine(sgn, "", "the changes fall at order %.1f, which leaves an error of about %.1e", search->order,
                search->reference_error);
  else if (!isnan(search->order)) SGNViewLine(sgn, "", "the changes hardly fall, or grow, so the error is unknown");
}

static PetscErrorCode ReportFailure(const SGNSearch *search)
{
  SGN sgn = search->sgn;
  const SGNTrial *last = &search->trials[search->count - 1];
  char grid[SGN_WORD_SIZE];
  PetscBool smoothed;

  PetscFunctionBegin;
  (void)FormatGrid(search, last, grid);
  if (last->stage != SGN_STAGE_REFINE) {
    SGNViewLine(sgn, "result", "does not converge to %g: no fixed step on %s points meets it", search->accuracy, grid);
    PetscFunctionReturn(PETSC_SUCCESS);
  }
  SGNViewLine(sgn, "result", "does not converge to %g on grids of up to %s points", search->accuracy, grid);
  if (isfinite(search->change.error)) ReportChange(search);
  if (last->failure.code) SGNViewLine(sgn, "", "the finest grid failed: %s", last->failure.message);
  if (!search->reference) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(PetscOptionsHasName(NULL, sgn->settings->prefix, "-sgn_depth_smoothing", &smoothed));
  if (!search->reference->surfaces.smooth)
    SGNViewLine(sgn, "advice", "shorelines and breaking converge slowly, and the front of a bore never does");
  else if (sgn->bed_file && !smoothed)
    SGNViewLine(sgn, "advice", "a finer grid smooths the file's bed less; hold it fixed with -sgn_depth_smoothing");
  if (search->order < (search->reference->surfaces.smooth ? 3 : 0.25))
    SGNViewLine(sgn, "advice", "look for a jump or a kink in the bed or the initial state, or a flow through a wall");
  SGNViewLine(sgn, "advice", "ask for a larger -sgn_accuracy, or allow finer grids with -sgn_max_points");
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode SummariseTrials(const SGNSearch *search)
{
  static const char *const keys[] = {"trial_nx",    "trial_ny",     "trial_step",   "trial_steps",
                                     "trial_error", "trial_change", "trial_seconds"};
  const char *names[SGN_MOST_TRIALS];
  PetscReal column[SGN_MOST_TRIALS];

  PetscFunctionBegin;
  for (PetscInt i = 0; i < search->count; i++) names[i] = stages[search->trials[i].stage];
  PetscCall(SGNJsonTexts(search->summary, "trial_stage", search->count, names));
  for (size_t key = 0; key < sizeof keys / sizeof *keys; key++) {
    for (PetscInt i = 0; i < search->count; i++) {
      const SGNTrial *trial = &search->trials[i];
      const PetscReal steps = trial->failure.code ? NAN : (PetscReal)trial->steps;

      column[i] = (PetscReal[]){(PetscReal)trial->n[0],
                                (PetscReal)trial->n[1],
                                MeanStep(search, trial),
                                steps,
                                trial->error + search->reference_error,
                                trial->change,
                                trial->seconds}[key];
    }
    PetscCall(SGNJsonReals(search->summary, keys[key], search->count, column));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Summarise(SGNSearch *search, const SGNTrial *trial, PetscInt count, const char *const options[])
{
  SGNJson json = search->summary;

  PetscFunctionBegin;
  PetscCall(SGNJsonBool(json, "converged", (PetscBool)(search->best != NULL)));
  PetscCall(SGNJsonReal(json, "accuracy", search->accuracy));
  PetscCall(SGNJsonReal(json, "error_estimate", trial->error + search->reference_error));
  PetscCall(SGNJsonReal(json, "reference_error", search->reference_error));
  PetscCall(SGNJsonReal(json, "order", search->order));
  PetscCall(
      SGNJsonReals(json, "n", search->sgn->box.dim, (PetscReal[]){(PetscReal)trial->n[0], (PetscReal)trial->n[1]}));
  PetscCall(SGNJsonReal(json, "step", MeanStep(search, trial)));
  PetscCall(SGNJsonTexts(json, "options", count, options));
  PetscCall(SummariseTrials(search));
  PetscCall(SGNJsonClose(&search->summary));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The warnings are those of the trial that the verdict is about. */
PetscErrorCode SGNSearchReportResults(SGNSearch *search)
{
  SGN sgn = search->sgn;
  const SGNTrial *best = search->best,
                 *finest = search->reference ? search->reference : &search->trials[search->count - 1];
  const SGNTrial *trial = best ? best : finest;
  char words[SGN_TRIAL_WORDS][SGN_WORD_SIZE], line[SGN_TRIAL_WORDS * SGN_WORD_SIZE] = "";
  const char *options[SGN_TRIAL_WORDS];
  const PetscInt count = best ? SGNTrialWords(search, best, words) : 0;

  PetscFunctionBegin;
  for (int i = 0; i < SGN_TRIAL_WARNINGS && trial->warnings[i]; i++)
    PetscCall(SGNWarn(sgn->comm, "%s", trial->warnings[i]));
  for (PetscInt i = 0; i < count; i++) {
    options[i] = words[i];
    if (i) PetscCall(PetscStrlcat(line, " ", sizeof line));
    PetscCall(PetscStrlcat(line, words[i], sizeof line));
  }
  if (search->summary)
    SGNViewLine(sgn, "summary", "%s, which sgn-plot draws", SGNSettingsInForce(sgn->settings, "-sgn_summary"));
  else SGNViewLine(sgn, "summary", "add -sgn_summary converge.json to keep the errors for sgn-plot");
  if (best) {
    SGNViewLine(sgn, "result", "an error of about %.1e in %" PetscInt_FMT " steps, with these after the case:",
                best->error + search->reference_error, best->steps);
    SGNViewLine(sgn, "options", "%s", line);
  } else {
    PetscCall(ReportFailure(search));
  }
  PetscCall(Summarise(search, trial, count, options));
  PetscFunctionReturn(PETSC_SUCCESS);
}

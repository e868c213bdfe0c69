/* What a run says about itself: its lines of the header, its closing lines, and the JSON summary. */
#include "io/output_path.h"
#include "run/progress.h"
#include "run/session.h"

#include <stdarg.h>

enum { SIZE_TEXT = 32 };

/* A reader that has gone, as after `| head`, is no reason to lose a run: errors of standard output are ignored. */
PETSC_ATTRIBUTE_FORMAT(3, 4) static void Line(const SGNSession *session, const char label[], const char format[], ...)
{
  char text[PETSC_MAX_PATH_LEN];
  va_list arguments;

  va_start(arguments, format);
  (void)vsnprintf(text, sizeof text, format, arguments);
  va_end(arguments);
  if (!SGNIsRoot(session->sgn->comm)) return;
  (void)printf("%-10s %s\n", label, text);
  (void)fflush(stdout);
}

static const char *FormatBytes(PetscReal bytes, char text[SIZE_TEXT])
{
  static const char *const units[] = {"kB", "MB", "GB", "TB"};
  int unit = 0;

  for (bytes /= 1000; unit < 3 && bytes >= 999.5; unit++) bytes /= 1000;
  (void)snprintf(text, SIZE_TEXT, "%.3g %s", bytes, units[unit]);
  return text;
}

static PetscErrorCode ReportFields(SGNSession *session)
{
  const SGNFieldOutput *output = &session->fields;
  const SGNBox *box = &session->sgn->box;
  const PetscReal interval = output->schedule.interval, span = fmax(session->final_time - session->time, 0);
  const PetscReal records =
      fmax((PetscReal)output->found.kept, 1) + ceil(interval > 0 ? span / SGNTimeEnd(interval) : span > 0);
  const PetscReal bytes = 8.0 * box->n[0] * box->n[1] * (1 + records * (PetscReal)(box->dim + 1));
  PetscReal room = INFINITY;
  char size[SIZE_TEXT], free_size[SIZE_TEXT];

  PetscFunctionBegin;
  SGNCallOnRoot(session->sgn->comm, SGNOutputRoom(output->path, &room));
  Line(session, "fields", "%s: %.0f record%s, %s%s%s", output->path, records, records > 1 ? "s" : "",
       FormatBytes(bytes, size), bytes > room ? ", but the disk has room for only " : "",
       bytes > room ? FormatBytes(room, free_size) : "");
  if (session->maps)
    Line(session, "maps", "greatest elevation and wave height from t = %g to %g", session->maps->window[0],
         fmin(session->maps->window[1], session->final_time));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static void ReportContinued(const SGNSession *session, const char path[], const SGNRecordCount *found)
{
  if (!found->kept) return;
  Line(session, "", "%s keeps its %lld record%s up to then%s", path, (long long)found->kept, found->kept > 1 ? "s" : "",
       found->dropped ? "; later ones are replaced" : "");
}

PetscErrorCode SGNReportOutputs(SGNSession *session)
{
  const SGNGaugeOutput *gauges = &session->gauges;
  char every[SIZE_TEXT];

  PetscFunctionBegin;
  if (session->restart_path) {
    Line(session, "restart", "from %s at t = %g, step %" PetscInt_FMT, session->restart_path, session->time,
         session->steps);
    ReportContinued(session, session->fields.path, &session->fields.found);
    ReportContinued(session, gauges->path, &gauges->found);
  }
  if (session->fields.path) PetscCall(ReportFields(session));
  if (gauges->path) {
    (void)snprintf(every, sizeof every, "%g", gauges->schedule.interval);
    Line(session, "gauges", "%s: %" PetscInt_FMT " gauge%s%s, every %s", gauges->path, gauges->points.count,
         gauges->points.count > 1 ? "s" : "", gauges->points.degrees ? " placed by longitude and latitude" : "",
         gauges->schedule.interval > 0 ? every : "step");
  }
  if (session->checkpoint_path) {
    (void)snprintf(every, sizeof every, "every %g, ", session->checkpoints.interval);
    Line(session, "checkpoint", "%s: %sat the end and on a signal", session->checkpoint_path,
         session->checkpoints.interval > 0 ? every : "");
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNReportMemory(SGNSession *session)
{
  char size[SIZE_TEXT];

  PetscFunctionBegin;
  Line(session, "memory", "a run needs up to %s over all ranks", FormatBytes(SGNMemoryNeeded(session->sgn), size));
  if (session->fields.path) Line(session, "dry run", "the bed is in %s", session->fields.path);
  else Line(session, "dry run", "add -sgn_output bed.nc to keep the bed for plotting");
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Signed, and not finite if the present state could not be measured. Water that starts at rest has no energy to
 * compare with; g h^2 / 2, the potential energy of the still column, then stands in. */
typedef struct {
  PetscReal mass, energy;
  PetscBool from_rest;
} Drifts;

static PetscErrorCode GetDrifts(SGNSession *session, Drifts *drifts)
{
  SGN sgn = session->sgn;
  const SGNTotals *initial = &session->initial, *present = &session->sample.totals;
  PetscReal still[2] = {0, 0};

  PetscFunctionBegin;
  for (PetscInt i = 0; i < sgn->grid->points; i++) {
    const PetscReal depth = fmax(sgn->bed->depth[i], 0);

    still[0] += depth * sgn->grid->cell;
    still[1] += sgn->gravity * depth * depth / 2 * sgn->grid->cell;
  }
  PetscCall(SGNReduce(sgn->comm, MPI_SUM, 2, still));
  drifts->from_rest = (PetscBool)(initial->energy <= 1e-26 * still[1]);
  drifts->mass = (present->mass - initial->mass) / (still[0] + initial->mass);
  drifts->energy = (present->energy - initial->energy) / (drifts->from_rest ? still[1] : initial->energy);
  if (present->time != session->time) drifts->mass = drifts->energy = NAN;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode GetNumber(SGNSession *session, const char name[], PetscReal *number)
{
  PetscFunctionBegin;
  for (int i = 0; session->quantities[i]; i++)
    if (!strcmp(session->quantities[i]->variable.name, name))
      PetscCall(SGNQuantityGet(session->quantities[i], session->maps, session->sample));
  *number = session->sample.values[0];
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNReportResults(SGNSession *session)
{
  SGN sgn = session->sgn;
  const PetscInt64 solves = sgn->constraint->solves;
  char loop[SGN_DURATION_SIZE], setup[SGN_DURATION_SIZE];
  PetscReal errors[2] = {0, 0};
  Drifts drifts;

  PetscFunctionBegin;
  Line(session, "reached", "t = %g%s: %" PetscInt_FMT " steps in %s, after %s of set-up", session->time,
       SGNTimeReached(session->time, session->final_time) ? "" : " at -ts_max_steps",
       session->steps - session->first_step, SGNFormatDuration(session->step_seconds, loop),
       SGNFormatDuration(session->setup_seconds, setup));
  if (solves)
    Line(session, "solves", "%lld, with %.1f iterations each", (long long)solves,
         (double)sgn->constraint->iterations / (double)solves);
  PetscCall(GetDrifts(session, &drifts));
  if (drifts.from_rest)
    Line(session, "change", "mass %.1e of the total; energy %.6g, from rest", drifts.mass,
         session->sample.totals.energy);
  else
    Line(session, (sgn->model->sources && !sgn->manufactured) || sgn->breaking ? "change" : "drift",
         "mass %.1e, energy %.1e (relative)", drifts.mass, drifts.energy);
  if (sgn->shoreline) {
    PetscReal run_up, area;

    PetscCall(SGNCoastGetFlood(sgn->model, &run_up, &area));
    if (!isnan(run_up))
      Line(session, "run-up", "%.4g, with a flooded %s of %.4g", run_up, sgn->box.dim > 1 ? "area" : "length", area);
  }
  if (sgn->manufactured) {
    PetscCall(GetNumber(session, "error_eta", &errors[0]));
    PetscCall(GetNumber(session, "error_u", &errors[1]));
    Line(session, "error", "eta %.3e, u %.3e (max norm)", errors[0], errors[1]);
  }
  PetscCall(SGNViewAdvice(sgn, PETSC_VIEWER_STDOUT_(sgn->comm)));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNReportSummary(SGNSession *session, PetscBool completed)
{
  SGN sgn = session->sgn;
  SGNJson json = session->summary;
  Drifts drifts;

  PetscFunctionBegin;
  if (!json) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(GetDrifts(session, &drifts));
  PetscCall(SGNJsonBool(json, "completed", completed));
  PetscCall(SGNJsonReal(json, "time", session->time));
  PetscCall(SGNJsonInt(json, "steps", session->steps));
  PetscCall(SGNJsonInt(json, "solves", sgn->constraint->solves));
  PetscCall(SGNJsonInt(json, "iterations", sgn->constraint->iterations));
  PetscCall(SGNJsonReal(json, "step_seconds", session->step_seconds));
  PetscCall(SGNJsonReal(json, "setup_seconds", session->setup_seconds));
  PetscCall(SGNJsonReal(json, "energy_drift", drifts.energy));
  PetscCall(SGNJsonReal(json, "mass_drift", drifts.mass));
  for (int i = 0; completed && session->quantities[i]; i++) {
    const SGNQuantity *quantity = session->quantities[i];

    if (quantity->variable.kind != SGN_SUMMARY_NUMBER) continue;
    PetscCall(SGNQuantityGet(quantity, session->maps, session->sample));
    PetscCall(SGNJsonReal(json, quantity->variable.name, session->sample.values[0]));
  }
  PetscCall(SGNJsonClose(&session->summary));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* What a run says about itself: its lines of the header, its closing lines, and the JSON summary. */
#include "base/clock.h"
#include "driver/run/state.h"
#include "io/output_path.h"

enum { SIZE_TEXT = 32 };

static const PetscReal UNSTABLE_GROWTH = 0.05;

static const char *FormatBytes(PetscReal bytes, char text[SIZE_TEXT])
{
  static const char *const units[] = {"kB", "MB", "GB", "TB"};
  int unit = 0;

  for (bytes /= 1000; unit < 3 && bytes >= 999.5; unit++) bytes /= 1000;
  (void)snprintf(text, SIZE_TEXT, "%.3g %s", bytes, units[unit]);
  return text;
}

static PetscErrorCode ReportFields(SGNRunState *run)
{
  const SGNFieldOutput *output = &run->fields;
  const SGNBox *box = &run->sgn->box;
  const PetscReal interval = output->schedule.interval, span = fmax(run->final_time - run->time, 0);
  const PetscReal records =
      fmax((PetscReal)output->found.kept, 1) + ceil(interval > 0 ? span / SGNTimeEnd(interval) : span > 0);
  const PetscReal bytes = 8.0 * box->n[0] * box->n[1] * (1 + records * (PetscReal)(box->dim + 1));
  PetscReal room = INFINITY;
  char size[SIZE_TEXT], free_size[SIZE_TEXT];

  PetscFunctionBegin;
  SGNCallOnRoot(run->sgn->comm, SGNOutputRoom(output->path, &room));
  SGNViewLine(run->sgn, "fields", "%s: %.0f record%s, %s%s%s", output->path, records, records > 1 ? "s" : "",
              FormatBytes(bytes, size), bytes > room ? ", but the disk has room for only " : "",
              bytes > room ? FormatBytes(room, free_size) : "");
  if (run->maps)
    SGNViewLine(run->sgn, "maps", "extremes, statistics and arrivals from t = %g to %g", run->maps->window[0],
                fmin(run->maps->window[1], run->final_time));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static void ReportContinued(const SGNRunState *run, const char path[], const SGNRecordCount *found)
{
  if (!found->kept) return;
  SGNViewLine(run->sgn, "", "%s keeps its %lld record%s up to then%s", path, (long long)found->kept,
              found->kept > 1 ? "s" : "", found->dropped ? "; later ones are replaced" : "");
}

PetscErrorCode SGNReportOutputs(SGNRunState *run)
{
  const SGNGaugeOutput *gauges = &run->gauges;
  char every[SIZE_TEXT];

  PetscFunctionBegin;
  if (run->restart_path) {
    SGNViewLine(run->sgn, "restart", "from %s at t = %g, step %" PetscInt_FMT, run->restart_path, run->time,
                run->steps);
    ReportContinued(run, run->fields.path, &run->fields.found);
    ReportContinued(run, gauges->path, &gauges->found);
  }
  if (run->fields.path) PetscCall(ReportFields(run));
  if (gauges->path) {
    (void)snprintf(every, sizeof every, "%g", gauges->schedule.interval);
    SGNViewLine(run->sgn, "gauges", "%s: %" PetscInt_FMT " gauge%s%s, every %s", gauges->path, gauges->points.count,
                gauges->points.count > 1 ? "s" : "", gauges->points.degrees ? " placed by longitude and latitude" : "",
                gauges->schedule.interval > 0 ? every : "step");
  }
  if (run->checkpoint_path) {
    (void)snprintf(every, sizeof every, "every %g, ", run->checkpoints.interval);
    SGNViewLine(run->sgn, "checkpoint", "%s: %sat the end and on a signal", run->checkpoint_path,
                run->checkpoints.interval > 0 ? every : "");
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNReportMemory(SGNRunState *run)
{
  char size[SIZE_TEXT];

  PetscFunctionBegin;
  SGNViewLine(run->sgn, "memory", "a run needs up to %s over all ranks", FormatBytes(SGNMemoryNeeded(run->sgn), size));
  if (run->fields.path) SGNViewLine(run->sgn, "dry run", "the bed is in %s", run->fields.path);
  else SGNViewLine(run->sgn, "dry run", "add -sgn_output bed.nc to keep the bed for plotting");
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Signed, and not finite if the present state could not be measured. Water that starts at rest has no energy to
 * compare with; g h^2 / 2, the potential energy of the still column, then stands in. */
typedef struct {
  PetscReal mass, energy;
  PetscBool from_rest;
} Drifts;

static PetscErrorCode GetDrifts(SGNRunState *run, Drifts *drifts)
{
  SGN sgn = run->sgn;
  const SGNTotals *initial = &run->initial, *present = &run->sample.totals;
  PetscReal still[2] = {0, 0};

  PetscFunctionBegin;
  for (PetscInt i = 0; i < sgn->grid->points; i++) {
    const PetscReal depth = fmax(sgn->bed->unmoved[i], 0);

    still[0] += depth * sgn->grid->cell;
    still[1] += sgn->gravity * depth * depth / 2 * sgn->grid->cell;
  }
  PetscCall(SGNReduce(sgn->comm, MPI_SUM, 2, still));
  drifts->from_rest = (PetscBool)(initial->energy <= 1e-26 * still[1]);
  drifts->mass = (present->mass - initial->mass) / (still[0] + initial->mass);
  drifts->energy = (present->energy - initial->energy) / (drifts->from_rest ? still[1] : initial->energy);
  if (present->time != run->time) drifts->mass = drifts->energy = NAN;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNReportResults(SGNRunState *run)
{
  SGN sgn = run->sgn;
  const PetscInt64 solves = sgn->constraint->solves;
  char loop[SGN_DURATION_SIZE], setup[SGN_DURATION_SIZE];
  PetscReal errors[2] = {0, 0};
  Drifts drifts;

  PetscFunctionBegin;
  SGNViewLine(run->sgn, "reached", "t = %g%s: %" PetscInt_FMT " steps in %s, after %s of set-up", run->time,
              SGNTimeReached(run->time, run->final_time) ? "" : " at -ts_max_steps", run->steps - run->first_step,
              SGNFormatDuration(run->step_seconds, loop), SGNFormatDuration(run->setup_seconds, setup));
  if (sgn->control->longest_taken > 1.001 * sgn->control->shortest_taken)
    SGNViewLine(run->sgn, "steps", "from %.3g to %.3g long", sgn->control->shortest_taken, sgn->control->longest_taken);
  else if (sgn->control->longest_taken > 0)
    SGNViewLine(run->sgn, "steps", "all %.3g long", sgn->control->longest_taken);
  if (solves)
    SGNViewLine(run->sgn, "solves", "%lld, with %.1f iterations each", (long long)solves,
                (double)sgn->constraint->iterations / (double)solves);
  PetscCall(GetDrifts(run, &drifts));
  if (drifts.from_rest)
    SGNViewLine(run->sgn, "change", "mass %.1e of the total; energy %.6g, from rest", drifts.mass,
                run->sample.totals.energy);
  else if (drifts.energy > 10)
    SGNViewLine(run->sgn, "change", "mass %.1e of the total; energy from %.6g to %.6g", drifts.mass,
                run->initial.energy, run->sample.totals.energy);
  else
    SGNViewLine(run->sgn,
                (sgn->model->sources && !sgn->manufactured) || sgn->breaking || sgn->motion ? "change" : "drift",
                "mass %.1e, energy %.1e (relative)", drifts.mass, drifts.energy);
  if (!drifts.from_rest && drifts.energy > UNSTABLE_GROWTH && !sgn->model->sources && !sgn->motion)
    PetscCall(SGNWarn(sgn->comm,
                      "the energy grew by %.2g%% with nothing to supply it, so the run is unstable; use a smaller "
                      "-ts_dt or a larger -sgn_n",
                      100 * drifts.energy));
  if (sgn->shoreline) {
    PetscReal run_up, area;

    PetscCall(SGNCoastGetFlood(sgn->model, &run_up, &area));
    if (!isnan(run_up))
      SGNViewLine(run->sgn, "run-up", "%.4g, with a flooded %s of %.4g", run_up, sgn->box.dim > 1 ? "area" : "length",
                  area);
  }
  if (sgn->manufactured) {
    PetscCall(SGNGetNumberByName(sgn, "error_eta", &errors[0]));
    PetscCall(SGNGetNumberByName(sgn, "error_u", &errors[1]));
    SGNViewLine(run->sgn, "error", "eta %.3e, u %.3e (max norm)", errors[0], errors[1]);
  }
  PetscCall(SGNViewAdvice(sgn));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SGNReportSummary(SGNRunState *run, PetscBool completed)
{
  SGN sgn = run->sgn;
  SGNJson json = run->summary;
  Drifts drifts;

  PetscFunctionBegin;
  if (!json) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(GetDrifts(run, &drifts));
  PetscCall(SGNJsonBool(json, "completed", completed));
  PetscCall(SGNJsonReal(json, "time", run->time));
  PetscCall(SGNJsonInt(json, "steps", run->steps));
  PetscCall(SGNJsonInt(json, "solves", sgn->constraint->solves));
  PetscCall(SGNJsonInt(json, "iterations", sgn->constraint->iterations));
  PetscCall(SGNJsonReal(json, "step_seconds", run->step_seconds));
  PetscCall(SGNJsonReal(json, "setup_seconds", run->setup_seconds));
  PetscCall(SGNJsonReal(json, "energy_drift", drifts.energy));
  PetscCall(SGNJsonReal(json, "mass_drift", drifts.mass));
  for (int i = 0; completed && run->quantities[i]; i++) {
    const SGNQuantity *quantity = run->quantities[i];

    if (quantity->variable.kind != SGN_SUMMARY_NUMBER) continue;
    PetscCall(SGNQuantityGet(quantity, run->maps, run->sample));
    PetscCall(SGNJsonReal(json, quantity->variable.name, run->sample.values[0]));
  }
  PetscCall(SGNJsonClose(&run->summary));
  PetscFunctionReturn(PETSC_SUCCESS);
}

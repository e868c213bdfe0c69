#include "driver/run/progress.h"

#include <signal.h>
#include <time.h>

static const double terminal_period = 0.25, plain_period = 5, flush_period = 0.25; /* seconds */

static const struct {
  int number;
  const char *name;
} stop_signals[] = {{SIGINT, "SIGINT"}, {SIGTERM, "SIGTERM"}, {SIGHUP, "SIGHUP"}, {SIGUSR1, "SIGUSR1"}};

double SGNWallTime(void)
{
  struct timespec now;

  (void)clock_gettime(CLOCK_MONOTONIC, &now);
  return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

/* A signal's handler is itself the record of whether it came: Catch until then, and Caught afterwards. */
static void Caught(int number)
{
}

static void Handle(int number, void (*handler)(int))
{
  struct sigaction action = {.sa_handler = handler, .sa_flags = SA_RESTART};

  (void)sigemptyset(&action.sa_mask);
  (void)sigaction(number, &action, NULL);
}

static void Catch(int number)
{
  Handle(number, Caught);
}

static int IsHandledBy(int number, void (*handler)(int))
{
  struct sigaction action;

  return !sigaction(number, NULL, &action) && action.sa_handler == handler;
}

void SGNProgressCatchSignals(void)
{
  for (size_t i = 0; i < sizeof stop_signals / sizeof *stop_signals; i++)
    if (stop_signals[i].number != SIGHUP || !IsHandledBy(SIGHUP, SIG_IGN)) /* nohup ignores it */
      Handle(stop_signals[i].number, Catch);
}

/* 0 if none has come. */
static int CaughtSignal(void)
{
  for (size_t i = 0; i < sizeof stop_signals / sizeof *stop_signals; i++)
    if (IsHandledBy(stop_signals[i].number, Caught)) return stop_signals[i].number;
  return 0;
}

const char *SGNProgressSignalName(int signal)
{
  for (size_t i = 0; i < sizeof stop_signals / sizeof *stop_signals; i++)
    if (stop_signals[i].number == signal) return stop_signals[i].name;
  return "a signal";
}

const char *SGNFormatDuration(double seconds, char text[SGN_DURATION_SIZE])
{
  const double whole = round(seconds), minutes = floor(whole / 60);

  if (whole < 60) (void)snprintf(text, SGN_DURATION_SIZE, "%.*g s", seconds < 1 ? 2 : 3, seconds);
  else if (minutes < 60) (void)snprintf(text, SGN_DURATION_SIZE, "%.0f min %02.0f s", minutes, fmod(whole, 60));
  else (void)snprintf(text, SGN_DURATION_SIZE, "%g h %02.0f min", floor(minutes / 60), fmod(minutes, 60));
  return text;
}

PetscErrorCode SGNProgressStart(MPI_Comm comm, PetscBool terminal, PetscReal time, PetscReal final_time,
                                SGNProgress *progress)
{
  const double now = SGNWallTime();
  PetscMPIInt size;

  PetscFunctionBegin;
  PetscCallMPI(MPI_Comm_size(comm, &size));
  *progress = (SGNProgress){.comm = comm,
                            .root = SGNIsRoot(comm),
                            .parallel = (PetscBool)(size > 1),
                            .terminal = terminal,
                            .first_time = time,
                            .final_time = final_time,
                            .started = now,
                            .next_line = now + (terminal ? terminal_period : plain_period),
                            .next_flush = now + flush_period};
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* On a terminal the cursor goes back to the start of the line, so that a warning overwrites it. */
static void Show(SGNProgress *progress, double now, PetscReal time, PetscInt steps)
{
  const double done = (time - progress->first_time) / (progress->final_time - progress->first_time);
  char left[SGN_DURATION_SIZE];

  if (!(done > 0)) return;
  (void)printf("%-10s %2.0f%%, t = %.5g, step %" PetscInt_FMT ", %s left%s", "progress", floor(100 * done), time, steps,
               SGNFormatDuration(ceil((now - progress->started) * (1 - done) / done), left),
               progress->terminal ? "\033[K\r" : "\n");
  (void)fflush(stdout);
  progress->shown = PETSC_TRUE;
  /* A log of a long run gets a line for each tenth that its duration grows by, and at least one a minute. */
  progress->next_line =
      now +
      (progress->terminal ? terminal_period : PetscClipInterval((now - progress->started) / 10, plain_period, 60));
}

PetscErrorCode SGNProgressPoll(SGNProgress *progress, PetscReal time, PetscInt steps, SGNRequest *request)
{
  int wishes[2] = {CaughtSignal(), 0};

  PetscFunctionBegin;
  if (progress->root) {
    const double now = SGNWallTime();

    if (now >= progress->next_line) Show(progress, now, time, steps);
    wishes[1] = now >= progress->next_flush;
    if (wishes[1]) progress->next_flush = now + flush_period;
  }
  if (progress->parallel) PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, wishes, 2, MPI_INT, MPI_MAX, progress->comm));
  *request = (SGNRequest){wishes[0], wishes[1]};
  PetscFunctionReturn(PETSC_SUCCESS);
}

void SGNProgressEnd(SGNProgress *progress)
{
  if (!progress->terminal || !progress->shown) return;
  (void)fputs("\033[K", stdout);
  (void)fflush(stdout);
}

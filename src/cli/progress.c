#include "cli/progress.h"

#include "base/clock.h"

#include <signal.h>

static const double terminal_period = 0.25, plain_period = 5; /* seconds */

static const struct {
  int number;
  const char *name;
} stop_signals[] = {{SIGINT, "SIGINT"}, {SIGTERM, "SIGTERM"}, {SIGHUP, "SIGHUP"}, {SIGUSR1, "SIGUSR1"}};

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

static void CatchSignals(void)
{
  for (size_t i = 0; i < sizeof stop_signals / sizeof *stop_signals; i++)
    if (stop_signals[i].number != SIGHUP || !IsHandledBy(SIGHUP, SIG_IGN)) /* nohup ignores it */
      Handle(stop_signals[i].number, Catch);
}

/* NULL if none has come. */
static const char *CaughtSignal(void)
{
  for (size_t i = 0; i < sizeof stop_signals / sizeof *stop_signals; i++)
    if (IsHandledBy(stop_signals[i].number, Caught)) return stop_signals[i].name;
  return NULL;
}

/* On a terminal the cursor goes back to the start of the line, so that a warning overwrites it. */
static void Show(SGNProgressLine *line, double now, const SGNProgress *progress)
{
  const double done = progress->done, spent = now - line->started;
  char left[SGN_DURATION_SIZE];

  (void)printf("%-10s %2.0f%%, t = %.5g, step %lld, %s left%s", "progress", floor(100 * done), progress->time,
               (long long)progress->steps, SGNFormatDuration(ceil(spent * (1 - done) / done), left),
               line->terminal ? "\033[K\r" : "\n");
  (void)fflush(stdout);
  line->shown = PETSC_TRUE;
  /* A log of a long run gets a line for each tenth that its duration grows by, and at least one a minute. */
  line->next_line = now + (line->terminal ? terminal_period : PetscClipInterval(spent / 10, plain_period, 60));
}

const char *SGNShowProgress(const SGNProgress *progress, void *context)
{
  SGNProgressLine *line = context;
  const double now = SGNWallTime();

  if (line->started == 0) {
    CatchSignals();
    line->started = now;
    line->next_line = now + (line->terminal ? terminal_period : plain_period);
  }
  if (progress->last && line->terminal && line->shown) {
    (void)fputs("\033[K", stdout);
    (void)fflush(stdout);
  }
  if (!progress->last && line->speaks && now >= line->next_line && progress->done > 0) Show(line, now, progress);
  return CaughtSignal();
}

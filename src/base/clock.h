/* The time on the wall. Nothing here needs MPI. */
#ifndef SGN_CLOCK_H
#define SGN_CLOCK_H

#include <math.h>
#include <stdio.h>
#include <time.h>

/* Seconds on a clock that never jumps. */
static inline double SGNWallTime(void)
{
  struct timespec now;

  (void)clock_gettime(CLOCK_MONOTONIC, &now);
  return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

/* As "42 s", "3 min 20 s" or "5 h 02 min". */
enum { SGN_DURATION_SIZE = 48 };
static inline const char *SGNFormatDuration(double seconds, char text[SGN_DURATION_SIZE])
{
  const double whole = round(seconds), minutes = floor(whole / 60);

  if (whole < 60) (void)snprintf(text, SGN_DURATION_SIZE, "%.*g s", seconds < 1 ? 2 : 3, seconds);
  else if (minutes < 60) (void)snprintf(text, SGN_DURATION_SIZE, "%.0f min %02.0f s", minutes, fmod(whole, 60));
  else (void)snprintf(text, SGN_DURATION_SIZE, "%g h %02.0f min", floor(minutes / 60), fmod(minutes, 60));
  return text;
}

#endif

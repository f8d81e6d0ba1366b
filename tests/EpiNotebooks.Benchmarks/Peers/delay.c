/* Song and Xiao's model as a compiled right-hand side for deSolve's dede. delay.R builds it. */
#include <R.h>
#include <R_ext/Rdynload.h>
#include <math.h>

static double delay;
static void (*lagvalue)(double, int *, int, double *);

void init(void (*parameters)(int *, double *)) {
  int count = 1;
  parameters(&count, &delay);
  lagvalue = (void (*)(double, int *, int, double *))R_GetCCallable("deSolve", "lagvalue");
}

void rates(int *count, double *time, double *x, double *dx, double *outputs, int *sizes) {
  double reported = 0.1;
  int infected = 1;
  if (*time > delay) lagvalue(*time - delay, &infected, 1, &reported);
  const double infections = x[0] * x[1] * exp(-3 * reported);
  dx[0] = 0.2 * (1 - x[0]) - infections;
  dx[1] = infections - 0.3 * x[1];
}

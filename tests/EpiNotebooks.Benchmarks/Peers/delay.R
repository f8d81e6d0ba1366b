# The delay workload on deSolve: Rscript delay.R ROWS C|R. Prints the seconds taken, then I(1000) of each row.
library(deSolve)
arguments <- commandArgs(trailingOnly = TRUE)
rows <- seq_len(as.integer(arguments[1])) - 1
delays <- 5 + 25 * ((0.5 + rows * 0.7548776662466927) %% 1)

solve_in_r <- function(delay) {
  rates <- function(time, x, unused) {
    reported <- if (time <= delay) 0.1 else lagvalue(time - delay, 2)
    infections <- x[1] * x[2] * exp(-3 * reported)
    list(c(0.2 * (1 - x[1]) - infections, infections - 0.3 * x[2]))
  }
  dede(y = c(0.9, 0.1), times = 0:1000, func = rates, parms = NULL, rtol = 1e-8, atol = 1e-8)[1001, 3]
}

# A short history is deSolve's fastest setting that still reaches back over the longest delay.
solve_in_c <- function(delay) {
  dede(y = c(0.9, 0.1), times = 0:1000, func = "rates", parms = delay, dllname = "delay", initfunc = "init",
       rtol = 1e-8, atol = 1e-8, control = list(mxhist = 1000))[1001, 3]
}

compiled <- arguments[2] == "C"
if (compiled) {
  script <- sub("--file=", "", grep("--file=", commandArgs(), value = TRUE))
  invisible(file.copy(file.path(dirname(script), "delay.c"), tempdir()))
  setwd(tempdir())
  stopifnot(system2("R", c("CMD", "SHLIB", "delay.c"), stdout = FALSE) == 0)
  dyn.load(paste0("delay", .Platform$dynlib.ext))
}
solve <- if (compiled) solve_in_c else solve_in_r
passes <- if (compiled) 20 else 1
infected <- vapply(delays, solve, 0)
seconds <- system.time(for (pass in seq_len(passes)) vapply(delays, solve, 0))[["elapsed"]] / passes
writeLines(sprintf("%.17g", c(seconds, infected)))

# The delay workload on deSolve. Prints the seconds taken, then I(1000) of each row.
library(deSolve)
solve_row <- function(row) {
  delay <- 5 + 25 * ((0.5 + row * 0.7548776662466927) %% 1)
  rates <- function(time, x, unused) {
    reported <- if (time <= delay) 0.1 else lagvalue(time - delay, 2)
    infections <- x[1] * x[2] * exp(-3 * reported)
    list(c(0.2 * (1 - x[1]) - infections, infections - 0.3 * x[2]))
  }
  dede(y = c(0.9, 0.1), times = 0:1000, func = rates, parms = NULL, rtol = 1e-8, atol = 1e-8)[1001, 3]
}
rows <- seq_len(as.integer(commandArgs(trailingOnly = TRUE))) - 1
seconds <- system.time(infected <- vapply(rows, solve_row, 0))[["elapsed"]]
writeLines(sprintf("%.17g", c(seconds, infected)))

# Stan's NUTS on one core: Rscript posterior.R MODEL.stan CACHE_DIR ITERATIONS SEED NAME=V1,V2,... ...
# A name that starts with "init." is a starting value, and any other is data.
# Prints the CPU seconds of four chains, warm-up included and compiling not, and then a line for each parameter:
# its mean, its standard deviation and its bulk effective sample size.
suppressMessages(library(rstan))
arguments <- commandArgs(TRUE)
pairs <- strsplit(arguments[-(1:4)], "=")
values <- setNames(lapply(pairs, function(pair) as.numeric(strsplit(pair[2], ",")[[1]])), sapply(pairs, `[`, 1))
is_start <- startsWith(names(values), "init.")
start <- setNames(values[is_start], substring(names(values)[is_start], 6))

cache <- file.path(arguments[2], paste0(tools::md5sum(arguments[1]), ".rds"))
if (!file.exists(cache)) {
  boost <- if (dir.exists(system.file("include", package = "BH"))) NULL else "/usr/include"
  saveRDS(stan_model(arguments[1], boost_lib = boost), cache)
}
model <- readRDS(cache)

took <- system.time(capture.output(
  fit <- sampling(model, values[!is_start], chains = 4, iter = as.integer(arguments[3]), cores = 1,
                  seed = as.integer(arguments[4]), init = function() start, refresh = 0)
))
cat(took[["user.self"]] + took[["sys.self"]], "\n")
draws <- as.array(fit)
for (name in names(start)) cat(mean(draws[, , name]), sd(draws[, , name]), posterior::ess_bulk(draws[, , name]), "\n")

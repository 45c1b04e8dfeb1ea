# Times actuar and fitdistrplus, and prints their answers as JSON.

suppressMessages(library(actuar))
suppressMessages(library(fitdistrplus))

# The least processor time of three runs.
timed <- function(job, package = "actuar") {
  seconds <- Inf
  for (run in 1:3) seconds <- min(seconds, sum(system.time(answer <- job())[1:2]))
  list(list(peer = paste(package, packageVersion(package)), seconds = seconds, answer = answer))
}

panjer <- function(...) suppressWarnings(aggregateDist("recursive", ...))

# The recursion stops just past the quantile.
value_at_risk <- function() {
  masses <- discretize(plnorm(x, 7, 1.5), 0, 50 * 2^16, step = 50, method = "rounding")
  total <- panjer("poisson", masses, x.scale = 50, lambda = 100, maxit = 2^16, tol = 0.004)
  unname(VaR(total, 0.995))
}

# Ladder heights rounded down and up bracket the ruin curve, at each whole capital from 0 to 200.
ruin_bracket <- function() {
  bound <- function(method) {
    masses <- discretize(levlnorm(x) / exp(0.5), 0, 200.02, step = 0.01, method = method)
    deepest <- panjer("geometric", masses, x.scale = 0.01, prob = 1 / 6, maxit = 20001, tol = 1e-12)
    1 - deepest(0:200 + 0.005)
  }
  list(low = bound("upper"), high = bound("lower"))
}

losses <- read.csv("src/samples/data/danish-fire-losses.csv")$loss

# Each family's log-likelihood. The Burr has no optimum, so its search is timed until it gives up.
fit_losses <- function() {
  fit <- function(family, ...) suppressWarnings(fitdist(losses, family, ...))$loglik
  try(fit("burr", start = list(shape1 = 1, shape2 = 2, scale = 2)), silent = TRUE)
  list(lognormal = fit("lnorm"), gamma = fit("gamma"), weibull = fit("weibull"), pareto = fit("pareto"))
}

timings <- list(var = timed(value_at_risk), curve = timed(ruin_bracket), fits = timed(fit_losses, "fitdistrplus"))
cat(jsonlite::toJSON(timings, auto_unbox = TRUE, digits = NA))

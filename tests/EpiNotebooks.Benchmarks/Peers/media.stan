// SEIR with tweets that lower transmission. The fifth state adds up the onsets.
functions {
  real[] seir(real t, real[] y, real[] p, real[] xr, int[] xi) {
    real infection = p[1] * exp(-p[4] * y[4]) * y[1] * y[3] / 1e5;
    real onset = p[2] * y[2];
    return {-infection, infection - onset, onset - p[3] * y[3], p[5] * onset - p[6] * y[4], onset};
  }
}
data { real days[20]; int cases[20]; real tweets[20]; }
transformed data { real xr[0]; int xi[0]; }
parameters {
  real<lower=0> beta; real<lower=0> rho; real<lower=0> gamma; real<lower=0> alpha; real<lower=0> kappa;
  real<lower=0> delta; real<lower=0> I0; real<lower=0.05, upper=1> c; real<lower=0> phi; real<lower=0> sigma;
}
model {
  real y[20, 5] = integrate_ode_rk45(
    seir, {1e5 - I0, 0.0, I0, 0.0, 0.0}, 0.0, days, {beta, rho, gamma, alpha, kappa, delta}, xr, xi, 1e-6, 1e-6, 1000);
  vector[20] total = to_vector(y[, 5]);
  beta ~ lognormal(log(0.5), 0.5);
  rho ~ lognormal(log(0.5), 0.3);
  gamma ~ lognormal(log(0.25), 0.3);
  alpha ~ lognormal(log(0.001), 1);
  kappa ~ lognormal(log(0.5), 1);
  delta ~ lognormal(log(0.2), 0.7);
  I0 ~ lognormal(log(10), 1);
  phi ~ exponential(5);
  sigma ~ exponential(3);
  cases ~ neg_binomial_2(c * (total - append_row(0, total[1:19])), 1 / phi);
  tweets ~ lognormal(log(y[, 4]), sigma);
}

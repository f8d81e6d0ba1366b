// The solver is held to 1,000 steps: with Stan's default limit, wild warm-up proposals can cost more than the sampling.
functions {
  real[] sir(real t, real[] y, real[] p, real[] xr, int[] xi) {
    real infection = p[1] * y[1] * y[2] / 763;
    return {-infection, infection - p[2] * y[2]};
  }
}
data { real days[14]; int in_bed[14]; }
transformed data { real xr[0]; int xi[0]; real y0[2] = {762.0, 1.0}; }
parameters { real<lower=0> beta; real<lower=0> gamma; real<lower=0> phi; }
model {
  real y[14, 2] = integrate_ode_rk45(sir, y0, 0.0, days, {beta, gamma}, xr, xi, 1e-6, 1e-6, 1000);
  beta ~ normal(2, 1);
  gamma ~ normal(0.4, 0.5);
  phi ~ exponential(5);
  in_bed ~ neg_binomial_2(y[, 2], 1 / phi);
}

// The groups workload on Boost.Odeint's Dormand-Prince pair. Prints the seconds taken, then R(365) of the first group.
#include <array>
#include <boost/numeric/odeint.hpp>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <string>
#include <vector>

constexpr int G = GROUPS;
constexpr double Size = 1e6 / G, Step = 0.7548776662466927;
using Seir = std::array<double, 4 * G>;

// By column, so that the inner loop vectorises.
static double contacts[G][G];

int main(int, char** arguments) {
  using namespace boost::numeric::odeint;
  for (int i = 0; i < G; i++)
    for (int j = 0; j < G; j++)
      contacts[j][i] =
          (0.5 + 2 * std::exp(-8.0 * std::abs(i - j) / G) + 0.5 * std::fmod(0.5 + (i * G + j) * Step, 1)) / G;

  std::vector<double> recovered(std::stoi(arguments[1]));
  const auto began = std::chrono::steady_clock::now();
  for (size_t row = 0; row < recovered.size(); row++) {
    const double beta = 0.3 + 0.1 * std::fmod(0.5 + row % 20 * Step, 1);
    const auto rates = [=](const Seir& x, Seir& rate, double) {
      double force[G] = {};
      for (int j = 0; j < G; j++)
        for (int i = 0; i < G; i++) force[i] += contacts[j][i] * x[2 * G + j];
      for (int i = 0; i < G; i++) {
        const double infections = beta / Size * x[i] * force[i], onsets = x[G + i] / 3, cures = 0.2 * x[2 * G + i];
        rate[i] = -infections;
        rate[G + i] = infections - onsets;
        rate[2 * G + i] = onsets - cures;
        rate[3 * G + i] = cures;
      }
    };
    Seir x{};
    for (int i = 0; i < G; i++) x[i] = Size - 1, x[2 * G + i] = 1;
    integrate_adaptive(make_controlled<runge_kutta_dopri5<Seir>>(1e-8, 1e-8), rates, x, 0.0, 365.0, 0.1);
    recovered[row] = x[3 * G];
  }
  std::printf("%.9g\n", std::chrono::duration<double>(std::chrono::steady_clock::now() - began).count());
  for (const double value : recovered) std::printf("%.17g\n", value);
}

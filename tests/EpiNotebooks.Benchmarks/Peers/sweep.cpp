// The sweep workload on Boost.Odeint's Dormand-Prince pair. Prints the seconds taken, then I(365) of each row.
#include <array>
#include <boost/numeric/odeint.hpp>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <string>
#include <vector>

using Sei = std::array<double, 4>;

struct Tweets {
  double beta, alpha;
  void operator()(const Sei& x, Sei& rate, double) const {
    const double infections = beta * x[0] * x[2] * std::exp(-alpha * x[3]), onsets = x[1] / 6;
    rate = {-infections, infections - onsets, onsets - 0.2 * x[2], 0.2 * x[2] - 0.2 * x[3]};
  }
};

int main(int, char** arguments) {
  using namespace boost::numeric::odeint;
  std::vector<double> infectious(std::stoi(arguments[1]));
  const auto began = std::chrono::steady_clock::now();
  for (size_t row = 0; row < infectious.size(); row++) {
    const Tweets model{1e-6 * (0.8 + 1.6 * std::fmod(0.5 + row * 0.7548776662466927, 1)),
                       1e-5 * (5 + 10 * std::fmod(0.5 + row * 0.5698402909980532, 1))};
    Sei x{1e6, 10, 0, 0};
    integrate_adaptive(make_controlled<runge_kutta_dopri5<Sei>>(1e-8, 1e-8), model, x, 0.0, 365.0, 0.1);
    infectious[row] = x[2];
  }
  std::printf("%.9g\n", std::chrono::duration<double>(std::chrono::steady_clock::now() - began).count());
  for (const double value : infectious) std::printf("%.17g\n", value);
}

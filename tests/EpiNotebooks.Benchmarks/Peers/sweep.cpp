// The sweep workload on Boost.Odeint's Dormand-Prince pair. Prints the seconds taken, then I(365) of each row.
// With -DEVENT transmission drops on day 100. With -DINPUT a weekly series of news adds to the tweets.
#include <array>
#include <boost/numeric/odeint.hpp>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <string>
#include <vector>

using namespace boost::numeric::odeint;
using Sei = std::array<double, 4>;

constexpr double End = 365, FirstStep = 0.1;

struct Tweets {
  double beta, alpha, level = 0, slope = 0;
  void operator()(const Sei& x, Sei& rate, [[maybe_unused]] double time) const {
    const double infections = beta * x[0] * x[2] * std::exp(-alpha * x[3]), onsets = x[1] / 6;
    rate = {-infections, infections - onsets, onsets - 0.2 * x[2], 0.2 * x[2] - 0.2 * x[3]};
#ifdef INPUT
    rate[3] += level + slope * time;
#endif
  }
};

static auto Stepper() { return make_controlled<runge_kutta_dopri5<Sei>>(1e-8, 1e-8); }

#if defined(EVENT)
static void Solve(Tweets model, Sei& x) {
  integrate_adaptive(Stepper(), model, x, 0.0, 100.0, FirstStep);
  model.beta *= 0.8;
  integrate_adaptive(Stepper(), model, x, 100.0, End, FirstStep);
}
#elif defined(INPUT)
static const auto News = [] {
  std::array<double, 54> news;
  for (size_t week = 0; week < news.size(); week++) news[week] = 300 + 300 * std::sin(7.0 * week / 30);
  return news;
}();

// The rates have no jump at a corner, so the last stage and the length of the step carry over.
static void Solve(Tweets model, Sei& x) {
  auto stepper = Stepper();
  double time = 0, wanted = FirstStep;
  for (int week = 0; time < End; week++) {
    model.slope = (News[week + 1] - News[week]) / 7;
    model.level = News[week] - model.slope * 7 * week;
    for (const double corner = std::min(7.0 * (week + 1), End); corner - time > 1e-12;) {
      const bool isCutShort = wanted > corner - time;
      double length = isCutShort ? corner - time : wanted;
      if (stepper.try_step(model, x, time, length) == fail || !isCutShort) wanted = length;
    }
    time = std::min(7.0 * (week + 1), End);
  }
}
#else
static void Solve(Tweets model, Sei& x) { integrate_adaptive(Stepper(), model, x, 0.0, End, FirstStep); }
#endif

int main(int, char** arguments) {
  std::vector<double> infectious(std::stoi(arguments[1]));
  const auto began = std::chrono::steady_clock::now();
  for (size_t row = 0; row < infectious.size(); row++) {
    const Tweets model{1e-6 * (0.8 + 1.6 * std::fmod(0.5 + row * 0.7548776662466927, 1)),
                       1e-5 * (5 + 10 * std::fmod(0.5 + row * 0.5698402909980532, 1))};
    Sei x{1e6, 10, 0, 0};
    Solve(model, x);
    infectious[row] = x[2];
  }
  std::printf("%.9g\n", std::chrono::duration<double>(std::chrono::steady_clock::now() - began).count());
  for (const double value : infectious) std::printf("%.17g\n", value);
}

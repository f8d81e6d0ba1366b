// Exact random SIR runs with xoshiro256+, recorded daily. Prints the seconds taken, then the events of each run.
#include <chrono>
#include <cmath>
#include <cstdint>
#include <cstdio>
#include <string>
#include <vector>

static uint64_t s[4] = {0x9E3779B97F4A7C15, 0xBF58476D1CE4E5B9, 0x94D049BB133111EB, 1};

static double uniform() {
  const uint64_t bits = s[0] + s[3], shifted = s[1] << 17;
  s[2] ^= s[0], s[3] ^= s[1], s[1] ^= s[2], s[0] ^= s[3], s[2] ^= shifted;
  s[3] = s[3] << 45 | s[3] >> 19;
  return ((bits >> 11) + 0.5) * 0x1p-53;
}

int path[366][2];

int main(int, char** arguments) {
  std::vector<int> events(std::stoi(arguments[1]));
  const auto began = std::chrono::steady_clock::now();
  for (int& count : events) {
    int S = 9990, I = 10, day = 0;
    for (double t = 0; I > 0;) {
      const double infections = 0.4 / 1e4 * S * I, total = infections + 0.2 * I;
      t -= std::log(uniform()) / total;
      for (; day <= 365 && day < t; day++) path[day][0] = S, path[day][1] = I;
      if (t > 365) break;
      const int infects = uniform() * total < infections;
      S -= infects, I += 2 * infects - 1;
    }
    count = 2 * (9990 - S) + 10 - I;
  }
  std::printf("%.9g\n", std::chrono::duration<double>(std::chrono::steady_clock::now() - began).count());
  for (const int count : events) std::printf("%d\n", count);
}

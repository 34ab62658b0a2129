// Implicit against explicit padding, on one thread. Cases are named ROUTINE/M/BASELINE.
//
//   convolution_speed [--wisdom=FILE] [--benchmark_filter=REGEX] [other Google Benchmark flags]
//
// The two take turns on the same random inputs, so that a busy moment slows both. The counters are
// their median times and the ratio of those. FILE keeps the baselines' FFTW plans between runs.
#include <benchmark/benchmark.h>
#include <fftw3.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <random>
#include <string>
#include <string_view>

#include "benchmarks/convolution/contender.hpp"
#include "vort2d/convolution.hpp"

namespace vort2d::convolution {
namespace {

template <class Plan>
class Implicit final : public Contender {
 public:
  Implicit(const Problem& problem, Plan plan) : m_(problem.m), plan_(std::move(plan)) {
    for (std::size_t input = 0; input < problem.degree; ++input) {
      arrays_.emplace_back(allocate(plan_.size()), plan_.size());
    }
  }

  Complex* row(std::size_t input, std::size_t index) override {
    return &arrays_[input][index * m_];
  }

  void convolve() override {
    if constexpr (std::is_base_of_v<TernaryPlan, Plan>) {
      plan_.convolve(arrays_[0], arrays_[1], arrays_[2]);
    } else {
      plan_.convolve(arrays_[0], arrays_[1]);
    }
  }

 private:
  std::size_t m_;
  Plan plan_;
  std::vector<Array> arrays_;
};

std::unique_ptr<Contender> make_implicit(const Problem& problem) {
  const auto with = [&](auto plan) -> std::unique_ptr<Contender> {
    return std::make_unique<Implicit<decltype(plan)>>(problem, std::move(plan));
  };
  const std::size_t m = problem.m;
  if (problem.degree == 3) return problem.rank == 1 ? with(Tconv(m)) : with(Tconv2(m, m));
  if (problem.hermitian) return problem.rank == 1 ? with(Conv(m)) : with(Conv2(m, m));
  if (problem.rank == 3) return with(Cconv3(m, m, m));
  return problem.rank == 1 ? with(Cconv(m)) : with(Cconv2(m, m));
}

// A problem's inputs, and the two contenders.
class Match {
 public:
  Match(const Problem& problem, Baseline baseline)
      : problem_(problem),
        rows_(problem.rows()),
        inputs_(problem.degree * rows_ * problem.m),
        implicit_(make_implicit(problem)),
        baseline_(make_explicit_padding(problem, baseline)) {
    std::mt19937_64 generator(1);
    std::uniform_real_distribution<double> uniform(-1, 1);
    for (Complex& mode : inputs_) mode = {uniform(generator), uniform(generator)};
    for (std::size_t input = 0; problem.hermitian && input < problem.degree; ++input) {
      for (std::size_t index = 0; 2 * index < rows_; ++index) {
        Complex& mode = *row(input, index);
        Complex& opposite = *row(input, rows_ - 1 - index);
        mode = &mode == &opposite ? mode.real() : std::conj(opposite);
      }
    }
  }

  // Seconds for one call. Putting back the inputs that the last call overwrote is not timed.
  double time_implicit() { return time(*implicit_); }
  double time_baseline() { return time(*baseline_); }

  // The normalised L2 difference between the latest results.
  double difference() {
    double error = 0;
    double size = 0;
    for (std::size_t index = 0; index < rows_; ++index) {
      const Complex* const ours = implicit_->row(0, index);
      const Complex* const theirs = baseline_->row(0, index);
      for (std::size_t k = 0; k < problem_.m; ++k) {
        error += std::norm(ours[k] - theirs[k]);
        size += std::norm(theirs[k]);
      }
    }
    return std::sqrt(error / size);
  }

 private:
  Complex* row(std::size_t input, std::size_t index) {
    return &inputs_[(input * rows_ + index) * problem_.m];
  }

  double time(Contender& contender) {
    for (std::size_t input = 0; input < problem_.degree; ++input) {
      for (std::size_t index = 0; index < rows_; ++index) {
        std::copy_n(row(input, index), problem_.m, contender.row(input, index));
      }
    }
    const auto start = std::chrono::steady_clock::now();
    contender.convolve();
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  }

  Problem problem_;
  std::size_t rows_;
  std::vector<Complex> inputs_;
  std::unique_ptr<Contender> implicit_, baseline_;
};

double median(std::vector<double> values) {
  std::sort(values.begin(), values.end());
  return values[values.size() / 2];
}

void run_match(benchmark::State& state, const Problem& problem, Baseline baseline,
               const std::string& wisdom) {
  Match match(problem, baseline);
  if (!wisdom.empty() && fftw_export_wisdom_to_filename(wisdom.c_str()) == 0) {
    std::fprintf(stderr, "cannot write %s\n", wisdom.c_str());
  }
  match.time_implicit();  // touches every page
  match.time_baseline();
  std::vector<double> ours, theirs;
  while (state.KeepRunning()) {
    ours.push_back(match.time_implicit());
    theirs.push_back(match.time_baseline());
    state.SetIterationTime(ours.back());
  }
  if (!(match.difference() < 1e-14)) return state.SkipWithError("the two results differ");
  state.counters["implicit_s"] = median(ours);
  state.counters["baseline_s"] = median(theirs);
  state.counters["ratio"] = median(theirs) / median(ours);
}

void register_routine(const std::string& name, Problem problem,
                      const std::vector<std::size_t>& sizes, const std::string& wisdom) {
  const std::pair second = problem.rank == 1 ? std::pair("/out_of_place", Baseline::kOutOfPlace)
                                             : std::pair("/pruned", Baseline::kPruned);
  for (const std::size_t m : sizes) {
    problem.m = m;
    // A fixed count, because each trial run of Google Benchmark would plan again.
    const std::size_t rounds = std::max<std::size_t>(5, (1 << 24) / (problem.rows() * m));
    for (const auto& baseline : {std::pair("/explicit", Baseline::kExplicit), second}) {
      const std::string label = name + "/" + std::to_string(m) + baseline.first;
      benchmark::RegisterBenchmark(label.c_str(), run_match, problem, baseline.second, wisdom)
          ->Iterations(static_cast<benchmark::IterationCount>(rounds))
          ->UseManualTime()
          ->Unit(benchmark::kMillisecond);
    }
  }
}

void register_all(const std::string& wisdom) {
  const std::vector<std::size_t> lengths{256, 4096, 65536, 1048576};
  register_routine("cconv", {false, 2, 1, 0}, lengths, wisdom);
  register_routine("conv", {true, 2, 1, 0}, lengths, wisdom);
  register_routine("tconv", {true, 3, 1, 0}, lengths, wisdom);
  register_routine("cconv2", {false, 2, 2, 0}, {128, 1024}, wisdom);
  register_routine("conv2", {true, 2, 2, 0}, {128, 1024}, wisdom);
  register_routine("cconv3", {false, 2, 3, 0}, {32, 256}, wisdom);
  register_routine("tconv2", {true, 3, 2, 0}, {128, 1024, 4096}, wisdom);
}

}  // namespace
}  // namespace vort2d::convolution

int main(int argc, char** argv) {
  benchmark::Initialize(&argc, argv);
  constexpr std::string_view kFlag = "--wisdom=";
  std::string wisdom;
  if (argc == 2 && std::string_view(argv[1]).starts_with(kFlag)) {
    wisdom = argv[1] + kFlag.size();
    fftw_import_wisdom_from_filename(wisdom.c_str());  // absent on the first run
  } else if (benchmark::ReportUnrecognizedArguments(argc, argv)) {
    return 2;
  }
  vort2d::convolution::register_all(wisdom);
  benchmark::RunSpecifiedBenchmarks();
  benchmark::Shutdown();
}

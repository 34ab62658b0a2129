#include "convolution/support/parallel_for.hpp"

#include <gtest/gtest.h>
#include <omp.h>

#include <atomic>
#include <stdexcept>
#include <string>
#include <vector>

namespace vort2d::convolution {
namespace {

void expect_each_index_once(int threads) {
  std::vector<std::atomic<int>> visits(103);
  parallel_for({3, 100}, threads, [&](std::size_t index, int thread) {
    EXPECT_LT(thread, threads);
    ++visits[index];
  });
  for (std::size_t index = 0; index < visits.size(); ++index) {
    EXPECT_EQ(visits[index], index >= 3 && index < 100 ? 1 : 0) << threads << " threads";
  }
}

TEST(ParallelFor, VisitsEachIndexOnce) {
  for (const int threads : {1, 2, 3, 9, 300}) expect_each_index_once(threads);
}

TEST(ParallelFor, VisitsEachIndexWhenOpenMpGivesFewerThreads) {
  const int levels = omp_get_max_active_levels();
  omp_set_max_active_levels(0);
  expect_each_index_once(9);
  omp_set_max_active_levels(levels);
}

TEST(ParallelFor, RethrowsTheErrorOfTheLowestIndex) {
  for (const int threads : {1, 2, 7}) {
    try {
      parallel_for({0, 60}, threads, [](std::size_t index, int /*thread*/) {
        if (index >= 23) throw std::runtime_error(std::to_string(index));
      });
      ADD_FAILURE() << "nothing was thrown";
    } catch (const std::runtime_error& error) {
      EXPECT_STREQ(error.what(), "23");
    }
  }
}

}  // namespace
}  // namespace vort2d::convolution

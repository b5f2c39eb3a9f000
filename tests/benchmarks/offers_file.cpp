#include "offers_file.hpp"

#include <fmt/core.h>

#include <fstream>
#include <random>
#include <stdexcept>

namespace tducb::bench {
namespace {

constexpr int rows = 1'000'000;

}  // namespace

OffersFile::OffersFile() {
  std::mt19937_64 random(1);
  std::uniform_int_distribution<int> cents(1000, 10'000);
  std::ofstream file(path());
  file << "worker,bid,capacity\n";
  for (int row = 1; row <= rows; ++row) {
    const double bid = cents(random) / 100.0;
    file << fmt::format("w{},{:.2f},{:.2f}\n", row, bid, cents(random) / 100.0);
  }
  if (!file.flush()) {
    throw std::runtime_error("cannot write " + path());
  }
}

std::vector<std::string> OffersFile::clear_arguments(const std::string& engine) const {
  return {"clear",     path(), "--demand", std::to_string(rows * 55 / 2),
          "--ceiling", "100",  "--engine", engine,
          "--format",  "csv"};
}

}  // namespace tducb::bench

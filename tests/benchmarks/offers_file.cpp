#include "offers_file.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <cstdio>
#include <filesystem>
#include <fstream>
#include <random>
#include <stdexcept>

namespace tducb::bench {
namespace {

constexpr int rows = 1'000'000;

}  // namespace

OffersFile::OffersFile() : path_(std::filesystem::temp_directory_path() / "tducb-bench-XXXXXX") {
  if (close(mkstemp(path_.data())) != 0) {
    throw std::runtime_error("cannot create " + path_);
  }
  std::mt19937_64 random(1);
  std::uniform_int_distribution<int> cents(1000, 10'000);
  std::ofstream file(path_);
  file << "worker,bid,capacity\n";
  for (int row = 1; row <= rows; ++row) {
    const double bid = cents(random) / 100.0;
    file << fmt::format("w{},{:.2f},{:.2f}\n", row, bid, cents(random) / 100.0);
  }
  if (!file.flush()) {
    std::remove(path_.c_str());
    throw std::runtime_error("cannot write " + path_);
  }
}

OffersFile::~OffersFile() { std::remove(path_.c_str()); }

std::vector<std::string> OffersFile::clear_arguments(const std::string& engine) const {
  return {"clear",     path_, "--demand", std::to_string(rows * 55 / 2),
          "--ceiling", "100", "--engine", engine,
          "--format",  "csv"};
}

void OffersFile::repeat_a_name_at_the_end() const {
  std::ofstream(path_, std::ios::app) << fmt::format("w{},10,10\n", rows);
}

}  // namespace tducb::bench

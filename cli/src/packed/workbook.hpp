// The parts of an Excel workbook that all its sheets share.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "packed/cell_text.hpp"
#include "packed/xml_part.hpp"

namespace tducb::cli {

struct Sheet {
  std::string name;
  std::string part;
  bool is_hidden;
};

struct CellStyle {
  CellFormat format = CellFormat::number;
  std::string currency;
};

class Workbook {
 public:
  /// Throws Error unless `input` is an .xlsx file.
  explicit Workbook(Input& input);

  [[nodiscard]] std::string_view shared_string(unsigned index) const;

  [[nodiscard]] const CellStyle& style(unsigned index) const {
    return index < styles_.size() ? styles_[index] : plain_style_;
  }

  Archive archive;
  std::vector<Sheet> sheets;
  Epoch epoch = Epoch::from_1900;
  /// Whether its writer left the formulas for Excel to work out. Each may then be saved as 0.
  bool awaits_calculation = false;

 private:
  void read_strings(const std::string& part);
  void read_formats(const std::string& part);

  std::string strings_;
  std::vector<std::uint32_t> string_ends_;
  std::vector<CellStyle> styles_;
  CellStyle plain_style_;
};

/// The number that an attribute or a cell starts with; 0 if there is none.
unsigned whole_in(std::string_view text);

}  // namespace tducb::cli

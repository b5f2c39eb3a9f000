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

class Workbook {
 public:
  /// Throws Error unless `input` is an .xlsx file.
  explicit Workbook(Input& input);

  [[nodiscard]] std::string_view shared_string(unsigned index) const;

  [[nodiscard]] CellFormat format(unsigned style) const {
    return style < formats_.size() ? formats_[style] : CellFormat::number;
  }

  Archive archive;
  std::vector<Sheet> sheets;
  Epoch epoch = Epoch::from_1900;

 private:
  void read_strings(const std::string& part);
  void read_formats(const std::string& part);

  std::string strings_;
  std::vector<std::uint32_t> string_ends_;
  std::vector<CellFormat> formats_;
};

/// The number that an attribute or a cell starts with; 0 if there is none.
unsigned whole_in(std::string_view text);

}  // namespace tducb::cli

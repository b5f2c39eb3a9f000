#include "packed/workbook.hpp"

#include <algorithm>
#include <charconv>
#include <filesystem>
#include <map>

#include "text.hpp"

namespace tducb::cli {
namespace {

constexpr std::size_t max_listed = 65'536;  // Of sheets, links or formats. Excel allows fewer.

struct Link {
  std::string kind;
  std::string part;
};

void require_few(const Archive& archive, std::size_t listed) {
  if (listed >= max_listed) {
    archive.refuse("the workbook has more sheets or formats than the limit of " +
                   grouped(max_listed));
  }
}

std::string part_of_kind(const std::map<std::string, Link>& links, std::string_view kind) {
  const auto found = std::ranges::find(
      links, kind, [](const auto& link) -> std::string_view { return link.second.kind; });
  return found == links.end() ? "" : found->second.part;
}

bool is_true(std::string_view attribute) { return attribute == "1" || attribute == "true"; }

CellStyle style_of(unsigned id, std::string_view code) {
  return {cell_format(id, code), format_currency(id, code)};
}

/// By id.
std::map<std::string, Link> links_of(const Archive& archive, const std::filesystem::path& part) {
  std::map<std::string, Link> links;
  const std::string list = part.parent_path() / "_rels" / (part.filename().string() + ".rels");
  if (archive.has(list)) {
    read_whole_part(archive, list, {.open = [&](std::string_view /*tag*/, Attributes attributes) {
                      require_few(archive, links.size());
                      const std::string_view type = attributes["Type"];
                      links[std::string(attributes["Id"])] = {
                          std::string(type.substr(type.rfind('/') + 1)),
                          (part.parent_path() / replaced(attributes["Target"], "\\", "/"))
                              .lexically_normal()
                              .relative_path()};
                    }});
  }
  return links;
}

}  // namespace

unsigned whole_in(std::string_view text) {
  unsigned value = 0;
  std::from_chars(text.data(), text.data() + text.size(), value);
  return value;
}

Workbook::Workbook(Input& input) : archive(input) {
  const std::string main = part_of_kind(links_of(archive, ""), "officeDocument");
  const std::map<std::string, Link> links = links_of(archive, main);
  if (!main.ends_with(".xml") || part_of_kind(links, "worksheet").empty()) {
    archive.refuse(
        "this is a zip archive, but no .xlsx workbook; unpack it, or save the sheet as CSV or "
        ".xlsx");
  }
  read_whole_part(
      archive, main, {.open = [&](std::string_view tag, Attributes attributes) {
        if (tag == "workbookPr" && is_true(attributes["date1904"])) {
          epoch = Epoch::from_1904;
        } else if (tag == "calcPr") {
          awaits_calculation = is_true(attributes["fullCalcOnLoad"]);
        } else if (const auto link = links.find(std::string(attributes["id"]));
                   tag == "sheet" && link != links.end() && link->second.kind == "worksheet") {
          require_few(archive, sheets.size());
          sheets.push_back({unescaped_cell(attributes["name"]), link->second.part,
                            attributes["state"].ends_with("idden")});
        }
      }});
  read_strings(part_of_kind(links, "sharedStrings"));
  read_formats(part_of_kind(links, "styles"));
}

std::string_view Workbook::shared_string(unsigned index) const {
  if (index >= string_ends_.size()) {
    archive.refuse("a cell refers to a text that the workbook does not have");
  }
  const std::size_t start = index == 0 ? 0 : string_ends_[index - 1];
  return std::string_view(strings_).substr(start, string_ends_[index] - start);
}

void Workbook::read_strings(const std::string& part) {
  if (!archive.has(part)) {
    return;
  }
  bool in_text = false;
  bool in_reading_aid = false;  // Japanese cells carry their pronunciation along.
  read_whole_part(archive, part,
                  {[&](std::string_view tag, Attributes) {
                     in_reading_aid = in_reading_aid || tag == "rPh";
                     in_text = tag == "t" && !in_reading_aid;
                   },
                   [&](std::string_view tag) {
                     in_text = false;
                     in_reading_aid = in_reading_aid && tag != "rPh";
                     if (tag == "si") {
                       string_ends_.push_back(static_cast<std::uint32_t>(strings_.size()));
                     }
                   },
                   [&](std::string_view text) { strings_ += in_text ? text : ""; }});
}

void Workbook::read_formats(const std::string& part) {
  if (!archive.has(part)) {
    return;
  }
  std::map<unsigned, CellStyle> custom;
  bool in_cell_styles = false;
  read_whole_part(
      archive, part,
      {[&](std::string_view tag, Attributes attributes) {
         const unsigned id = whole_in(attributes["numFmtId"]);
         in_cell_styles = in_cell_styles || tag == "cellXfs";
         if (tag == "numFmt") {
           require_few(archive, custom.size());
           custom.emplace(id, style_of(id, attributes["formatCode"]));
         } else if (tag == "xf" && in_cell_styles) {
           styles_.push_back(custom.contains(id) ? custom[id] : style_of(id, ""));
         }
       },
       [&](std::string_view tag) { in_cell_styles = in_cell_styles && tag != "cellXfs"; }});
}

}  // namespace tducb::cli

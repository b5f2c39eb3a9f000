#include "auctions/request_file.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "io/decoder.hpp"
#include "packed/unpacking.hpp"
#include "status.hpp"
#include "text.hpp"

namespace tducb::cli {
namespace {

/// Of one line, or of a file that is one document.
constexpr std::size_t max_request_bytes = std::size_t{64} << 20U;

bool is_json(const std::string& name, std::string_view start) {
  return name.ends_with(".jsonl") || name.ends_with(".json") || trimmed(start).starts_with('{') ||
         trimmed(start.substr(0, start.find('{'))) == "[";
}

bool is_one_document(std::string_view start) {
  const std::string_view first = trimmed(trimmed(start).substr(0, trimmed(start).find('\n')));
  return first.starts_with('[') || first == "{" || first.ends_with(',');
}

}  // namespace

std::unique_ptr<RequestFile> RequestFile::open(Input& input,
                                               const std::optional<std::string>& encoding) {
  if (packing_of(input) == Packing::workbook) {
    return nullptr;
  }
  const Unpacked unpacked = unpack(input, std::nullopt);
  Decoder decoder(unpacked.text ? *unpacked.text : input, encoding);
  auto file = std::make_unique<RequestFile>();
  file->name_ = input.name();
  std::string text;
  // Reads on until `is_enough`, which is shown what is new. False at the end.
  const auto read_until = [&](const auto& is_enough) {
    for (std::size_t seen = text.size(); decoder.read(text); seen = text.size()) {
      if (text.size() > max_request_bytes) {
        throw Error(input.name() +
                    ": one line, or one list of requests, is larger than the limit of " +
                    counted(max_request_bytes, "byte"));
      }
      if (is_enough(std::string_view(text).substr(seen))) {
        return true;
      }
    }
    return false;
  };
  const auto ends_a_line = [](std::string_view more) { return contains(more, '\n'); };
  try {
    read_until([](std::string_view more) { return !trimmed(more).empty(); });
    if (!is_json(input.name(), text)) {
      return nullptr;
    }
    if (!ends_a_line(trimmed(text)) && !read_until(ends_a_line) && !ends_a_line(text)) {
      std::ranges::replace(text, '\r', '\n');
    }
    if (is_one_document(text)) {
      read_until([](std::string_view) { return false; });
      const bool is_list = trimmed(text).starts_with('[');
      const checker::Node root = file->document_.emplace(input.name(), std::move(text)).root();
      file->listed_ = is_list ? root.items() : std::vector{root};
      return file;
    }
    do {
      file->keep_lines(text);
    } while (read_until(ends_a_line));
    file->keep_lines(text += '\n');
  } catch (const DecodingError& error) {
    if (file->lines_read_ == 0 && !is_json(input.name(), text)) {
      return nullptr;
    }
    throw Error(fmt::format("{}:{}: {}", input.name(),
                            file->lines_read_ + std::ranges::count(text, '\n') + 1, error.what()));
  }
  return file;
}

void RequestFile::keep_lines(std::string& text) {
  std::size_t start = 0;
  std::string record;
  for (std::size_t end = text.find('\n'); end != std::string::npos; end = text.find('\n', start)) {
    const std::string_view line = std::string_view(text).substr(start, end - start);
    ++lines_read_;
    if (!trimmed(line).empty()) {
      record.clear();
      put_bytes(record, lines_read_);
      lines_.start_group();
      lines_.add(record += line);
    }
    start = end + 1;
  }
  text.erase(0, start);
}

void RequestFile::visit(std::uint64_t number,
                        const std::function<void(const checker::Node&)>& use) const {
  if (document_) {
    use(listed_[number]);
    return;
  }
  RecordFile::Cursor cursor = lines_.group(number);
  std::string_view record = *cursor.next();
  const auto line = take_bytes<std::uint64_t>(record);
  use(checker::JsonFile(name_, std::string(record), line).root());
}

}  // namespace tducb::cli

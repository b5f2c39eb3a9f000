#include "io/decoder.hpp"

#include <fmt/core.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <utility>

#include "status.hpp"
#include "text.hpp"

namespace tducb::cli {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t decoding_block_size = std::size_t{64} * 1024;
constexpr std::size_t longest_character = 4;

using Signature = std::pair<std::string_view, const char*>;

constexpr std::array<Signature, 5> byte_order_marks{{{"\xef\xbb\xbf", "UTF-8"},
                                                     {"\xff\xfe\0\0"sv, "UTF-32LE"},
                                                     {"\0\0\xfe\xff"sv, "UTF-32BE"},
                                                     {"\xff\xfe", "UTF-16LE"},
                                                     {"\xfe\xff", "UTF-16BE"}}};

constexpr std::array<Signature, 8> other_formats{
    {{"PK\x03\x04", "a zip archive; unpack it first"},
     {"\xd0\xcf\x11\xe0",
      "an old or encrypted Excel workbook; save it as .xlsx with no password, or as CSV"},
     {"\x1f\x8b", "compressed with gzip; unpack it first"},
     {"\xfd\x37zXZ", "compressed with xz; pipe it through xzcat, and give - as the file"},
     {"\x28\xb5\x2f\xfd", "compressed with zstd; pipe it through zstdcat, and give - as the file"},
     {"BZh91AY", "compressed with bzip2; pipe it through bzcat, and give - as the file"},
     {"SQLite format 3", "a database; export the table as CSV"},
     {"%PDF-", "a PDF document"}}};

void* open_iconv(const std::string& from, const std::string& to) {
  iconv_t state = ::iconv_open(to.c_str(), from.c_str());
  if (reinterpret_cast<std::intptr_t>(state) == -1) {
    throw Error(in_quotes(from == "UTF-8" ? to : from) +
                " is not a known encoding; iconv --list shows them");
  }
  return state;
}

}  // namespace

Converter::Converter(const std::string& from, const std::string& to)
    : state_(open_iconv(from, to), ::iconv_close) {}

std::size_t Converter::convert(std::string_view bytes, std::string& out) {
  char* next = const_cast<char*>(bytes.data());  // iconv only reads through it.
  std::size_t unread = bytes.size();
  for (bool more = unread > 0; more;) {
    std::size_t room = 2 * unread + 16;
    out.resize(out.size() + room);
    char* end = out.data() + out.size() - room;
    more = ::iconv(state_.get(), &next, &unread, &end, &room) == static_cast<std::size_t>(-1) &&
           errno == E2BIG;
    out.resize(out.size() - room);
  }
  return bytes.size() - unread;
}

void Converter::finish(std::string& out) {
  std::array<char, 32> held{};
  char* end = held.data();
  std::size_t room = held.size();
  ::iconv(state_.get(), nullptr, nullptr, &end, &room);
  out.append(held.data(), end);
}

Decoder::Decoder(ByteSource& input, std::optional<std::string> declared)
    : input_(input), declared_(std::move(declared)) {}

void Decoder::use(std::string encoding) {
  encoding_ = std::move(encoding);
  if (encoding_ != "UTF-8") {
    converter_.emplace(encoding_, "UTF-8");
  }
}

void Decoder::detect() {
  for (const auto& [start, what] : other_formats) {
    if (pending_.starts_with(start)) {
      throw DecodingError(fmt::format("this is not text, but {}", what));
    }
  }
  for (const auto& [mark, encoding] : byte_order_marks) {
    if (pending_.starts_with(mark)) {
      pending_.erase(0, mark.size());
      return use(encoding);
    }
  }
  if (declared_) {
    return use(*declared_);
  }
  if (pending_.size() >= 4 && (pending_[0] == 0) != (pending_[1] == 0)) {
    return use(pending_[0] == 0 ? "UTF-16BE" : "UTF-16LE");
  }
  may_guess_ = true;
  use("UTF-8");
}

/// Other scripts, read as Windows-1252, give runs of accented letters, or bytes that Western text
/// does not use. A stretch of UTF-8 means that the file mixes encodings.
std::size_t Decoder::western_prefix() {
  const std::size_t usable = pending_.size() - (ended_ ? 0 : longest_character);
  for (std::size_t at = 0; at < usable; ++at) {
    const char byte = pending_[at];
    if (is_ascii(byte) || byte == '\xa0') {
      accents_in_a_row_ = 0;
    } else if (accents_in_a_row_ >= 2 || contains("\x81\x83\x8d\x8f\x90\x9d", byte) ||
               first_code_point(std::string_view(pending_).substr(at))) {
      return at;
    } else {
      ++accents_in_a_row_;
    }
  }
  return usable;
}

std::size_t Decoder::decode(std::string& out) {
  if (!converter_) {
    const std::string_view bytes = pending_;
    const std::size_t ascii = ascii_prefix(bytes);
    const std::string_view valid = bytes.substr(0, ascii + utf8_prefix(bytes.substr(ascii)));
    may_guess_ = may_guess_ && valid.size() == ascii;
    if (!valid.empty() || !may_guess_) {
      out += valid;
      return valid.size();
    }
    guessed_ = true;
    use("WINDOWS-1252");
  }
  const std::size_t length = guessed_ ? western_prefix() : pending_.size();
  return converter_->convert(std::string_view(pending_).substr(0, length), out);
}

bool Decoder::read(std::string& out) {
  if (const std::size_t kept = pending_.size(); !ended_ && kept < decoding_block_size) {
    pending_.resize(kept + decoding_block_size);
    const std::size_t count = input_.read(std::span(pending_).subspan(kept));
    pending_.resize(kept + count);
    ended_ = count < decoding_block_size;
  }
  if (encoding_.empty()) {
    detect();
  }
  if (pending_.empty()) {
    const std::size_t before = out.size();
    if (converter_) {
      converter_->finish(out);
    }
    return out.size() > before;
  }
  const std::size_t used = decode(out);
  if (used == 0) {
    throw DecodingError(fmt::format(
        "byte 0x{:02x} is not {} text; save the file as UTF-8, or name its encoding, as in "
        "--encoding windows-1251",
        static_cast<unsigned char>(pending_.front()),
        guessed_ ? "part of UTF-8 or plain Windows-1252" : encoding_));
  }
  pending_.erase(0, used);
  return true;
}

std::string read_text(Input& input, std::size_t limit) {
  Decoder decoder(input, "UTF-8");
  std::string text;
  try {
    while (decoder.read(text)) {
      if (text.size() > limit) {
        throw Error(input.name() + ": larger than the limit of " + counted(limit, "byte"));
      }
    }
  } catch (const DecodingError&) {
    throw Error(fmt::format("{}:{}: this is not {} text; save the file as UTF-8", input.name(),
                            std::ranges::count(text, '\n') + 1,
                            decoder.encoding().empty() ? "plain" : decoder.encoding()));
  }
  return text;
}

}  // namespace tducb::cli

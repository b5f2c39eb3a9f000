#include "packed/unpacking.hpp"

#include <fmt/core.h>
#include <zlib.h>

#include <algorithm>
#include <new>

#include "io/limits.hpp"
#include "packed/sheet.hpp"
#include "status.hpp"
#include "text.hpp"

namespace tducb::cli {
namespace {

class Gunzip final : public ByteSource {
 public:
  explicit Gunzip(Input& input) : input_(input) {
    constexpr int gzip_only = 16 + MAX_WBITS;
    if (inflateInit2(&stream_, gzip_only) != Z_OK) {
      throw std::bad_alloc();
    }
  }
  Gunzip(const Gunzip&) = delete;
  Gunzip& operator=(const Gunzip&) = delete;
  ~Gunzip() override { inflateEnd(&stream_); }

  std::size_t read(std::span<char> buffer) override {
    stream_.next_out = reinterpret_cast<Bytef*>(buffer.data());
    stream_.avail_out = static_cast<uInt>(buffer.size());
    while (stream_.avail_out > 0) {
      if (stream_.avail_in == 0) {
        stream_.next_in = reinterpret_cast<Bytef*>(packed_.data());
        stream_.avail_in = static_cast<uInt>(input_.read(packed_));
      }
      if (is_between_members_ && stream_.avail_in == 0) {
        break;
      }
      if (is_between_members_ && *stream_.next_in == 0) {
        ++stream_.next_in;  // Tapes and some stores pad a file to whole blocks.
        --stream_.avail_in;
      } else {
        inflate_some();
      }
    }
    const std::size_t count = buffer.size() - stream_.avail_out;
    unpacked_ += count;
    require_modest_growth(input_.name(), input_.bytes_read(), unpacked_);
    return count;
  }

 private:
  void inflate_some() {
    const int status = inflate(&stream_, Z_NO_FLUSH);
    is_between_members_ = status == Z_STREAM_END;
    if (is_between_members_) {
      inflateReset(&stream_);  // Files that were joined with cat are one text.
    } else if (status == Z_MEM_ERROR) {
      throw std::bad_alloc();
    } else if (status != Z_OK) {
      throw Error(fmt::format("{}: the gzip file is damaged: {}", input_.name(),
                              stream_.msg == nullptr ? "it ends too soon" : stream_.msg));
    }
  }

  Input& input_;
  z_stream stream_{};
  std::string packed_ = std::string(std::size_t{64} * 1024, '\0');
  std::uint64_t unpacked_ = 0;
  bool is_between_members_ = false;
};

}  // namespace

Packing packing_of(Input& input) {
  if (input.starts_with("PK\x03\x04")) {
    return Packing::workbook;
  }
  return input.starts_with("\x1f\x8b") ? Packing::gzip : Packing::none;
}

Unpacked unpack(Input& input, const std::optional<std::string>& sheet) {
  const Packing packing = packing_of(input);
  if (packing == Packing::workbook) {
    return open_workbook(input, sheet);
  }
  return {packing, packing == Packing::gzip ? std::make_unique<Gunzip>(input) : nullptr};
}

void require_modest_growth(const std::string& file, std::uint64_t packed, std::uint64_t unpacked) {
  if (unpacked > std::max(max_unpacked_bytes, max_unpacked_ratio * packed)) {
    throw Error(fmt::format(
        "{}: it unpacks to more than the limit of {}, or {} times its size; give it as plain CSV",
        file, counted(max_unpacked_bytes, "byte"), max_unpacked_ratio));
  }
}

}  // namespace tducb::cli

#include "packed/xml_part.hpp"

#include <expat.h>
#include <fmt/core.h>
#include <unistd.h>
#include <zip.h>

#include <new>
#include <utility>

#include "io/interrupt.hpp"
#include "io/limits.hpp"
#include "packed/unpacking.hpp"
#include "status.hpp"
#include "text.hpp"

namespace tducb::cli {
namespace {

constexpr int xml_block_size = 64 * 1024;
constexpr int max_xml_depth = 64;

std::string_view without_prefix(std::string_view name) { return name.substr(name.find(':') + 1); }

}  // namespace

Archive::Archive(Input& input) : name_(input.name()), zip_(nullptr, zip_discard) {
  input.allow_rewind();
  for (std::string block(xml_block_size, '\0'); input.read(block) > 0;) {
  }
  size_ = input.bytes_read();
  const int copy = ::dup(input.file().number());
  int code = 0;
  zip_.reset(zip_fdopen(copy, 0, &code));  // It owns the copy, if it succeeds.
  if (!zip_) {
    ::close(copy);
    refuse(
        "it starts like a workbook, but is cut short or damaged; save it again, or save the sheet "
        "as CSV");
  }
}

std::int64_t Archive::index_of(const std::string& part) const {
  const zip_int64_t index = zip_name_locate(zip_.get(), part.c_str(), ZIP_FL_NOCASE);
  return index >= 0 ? index
                    : zip_name_locate(zip_.get(), replaced(part, "/", "\\").c_str(), ZIP_FL_NOCASE);
}

bool Archive::has(const std::string& part) const { return index_of(part) >= 0; }

void Archive::require_modest(std::uint64_t unpacked) const {
  require_modest_growth(name_, size_, unpacked);
}

void Archive::refuse(std::string_view cause) const {
  throw Error(fmt::format("{}: {}", name_, cause));
}

std::string_view Attributes::operator[](std::string_view name) const {
  for (const char** pair = pairs_; *pair != nullptr; pair += 2) {
    if (without_prefix(pair[0]) == name) {
      return pair[1];
    }
  }
  return {};
}

/// No exception may pass through the C library.
template <class Work>
void XmlPart::guarded(void* self, Work work) noexcept {
  XmlPart& part = *static_cast<XmlPart*>(self);
  part.bytes_without_event_ = 0;
  try {
    if (!part.failure_) {
      work(part);
    }
  } catch (...) {
    part.failure_ = std::current_exception();
    XML_StopParser(part.parser_.get(), XML_FALSE);
  }
}

XmlPart::XmlPart(const Archive& archive, std::string part, std::uint64_t limit,
                 XmlHandlers handlers)
    : archive_(archive),
      part_(std::move(part)),
      handlers_(std::move(handlers)),
      file_(nullptr, zip_fclose),
      parser_(XML_ParserCreate(nullptr), XML_ParserFree) {
  zip_stat_t status{};
  const std::int64_t index = archive.index_of(part_);
  file_.reset(index < 0 ? nullptr : zip_fopen_index(archive.zip_.get(), index, 0));
  if (!file_ || zip_stat_index(archive.zip_.get(), index, 0, &status) != 0) {
    refuse(zip_strerror(archive.zip_.get()));
  }
  if (!parser_) {
    throw std::bad_alloc();
  }
  unread_ = status.size;
  archive.require_modest(unread_);
  if (unread_ > limit) {
    refuse("it unpacks to more than the limit of " + counted(limit, "byte"));
  }
  XML_SetUserData(parser_.get(), this);
  XML_SetStartElementHandler(parser_.get(), [](void* self, const char* name, const char** pairs) {
    guarded(self, [&](XmlPart& own) {
      if (++own.depth_ > max_xml_depth) {
        own.refuse("it is nested too deeply");
      }
      if (own.handlers_.open) {
        own.handlers_.open(without_prefix(name), Attributes(pairs));
      }
    });
  });
  XML_SetEndElementHandler(parser_.get(), [](void* self, const char* name) {
    guarded(self, [&](XmlPart& own) {
      --own.depth_;
      if (own.handlers_.close) {
        own.handlers_.close(without_prefix(name));
      }
    });
  });
  XML_SetCharacterDataHandler(parser_.get(), [](void* self, const char* text, int size) {
    guarded(self, [&](XmlPart& own) {
      if (own.handlers_.text) {
        own.handlers_.text({text, static_cast<std::size_t>(size)});
      }
    });
  });
  // Entities could unpack to any size, and no workbook has them.
  XML_SetStartDoctypeDeclHandler(
      parser_.get(), [](void* self, const char*, const char*, const char*, int) {
        guarded(self, [](XmlPart& own) { own.refuse("it has a DOCTYPE"); });
      });
}

XmlPart::~XmlPart() = default;

void XmlPart::refuse(std::string_view cause) const {
  archive_.refuse(
      fmt::format("the workbook's part {} cannot be read: {}", in_quotes(part_), cause));
}

std::size_t XmlPart::unpack(void* block) {
  stop_if_interrupted();
  const zip_int64_t count = zip_fread(file_.get(), block, xml_block_size);
  if (count < 0 || std::cmp_greater(count, unread_)) {
    refuse(count < 0 ? zip_file_strerror(file_.get()) : "it is longer than the archive says");
  }
  unread_ -= count;
  return count;
}

bool XmlPart::mentions(std::string_view text) {
  // Each block follows the end of the last, in case the text lies across the two.
  std::string window(text.size() + xml_block_size, '\0');
  while (const std::size_t count = unpack(&window[text.size()])) {
    if (std::string_view(window).substr(0, text.size() + count).find(text) !=
        std::string_view::npos) {
      return true;
    }
    window.replace(0, text.size(), window.substr(count, text.size()));
  }
  return false;
}

bool XmlPart::advance() {
  if (has_ended_) {
    return false;
  }
  void* block = XML_GetBuffer(parser_.get(), xml_block_size);
  if (block == nullptr) {
    throw std::bad_alloc();
  }
  const std::size_t count = unpack(block);
  bytes_without_event_ += count;
  if (bytes_without_event_ > max_row_bytes) {
    refuse("a tag is longer than the limit of " + counted(max_row_bytes, "byte"));
  }
  has_ended_ = count == 0;
  if (XML_ParseBuffer(parser_.get(), static_cast<int>(count), has_ended_ ? 1 : 0) !=
      XML_STATUS_OK) {
    if (failure_) {
      std::rethrow_exception(failure_);
    }
    refuse(XML_ErrorString(XML_GetErrorCode(parser_.get())));
  }
  return true;
}

void read_whole_part(const Archive& archive, const std::string& part, XmlHandlers handlers) {
  for (XmlPart xml(archive, part, max_workbook_part_bytes, std::move(handlers)); xml.advance();) {
  }
}

}  // namespace tducb::cli

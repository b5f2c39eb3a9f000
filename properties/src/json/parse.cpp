#include "tducb/properties/detail/json.hpp"

#include <algorithm>
#include <iterator>
#include <nlohmann/json.hpp>
#include <utility>

namespace tducb::properties::detail {
namespace {

/// Reads the text for the parser, and shows how far it has come.
struct Cursor {
  using iterator_category = std::input_iterator_tag;
  using value_type = char;
  using difference_type = std::ptrdiff_t;
  using pointer = const char*;
  using reference = const char&;

  const char* place;
  const char** reached;

  reference operator*() const { return *place; }
  Cursor& operator++() {
    *reached = ++place;
    return *this;
  }
  bool operator==(const Cursor& other) const { return place == other.place; }
};

enum class Keep { every_value, only_the_latest };

class Builder final : public nlohmann::json_sax<nlohmann::json> {
 public:
  Builder(std::string_view text, Keep keep) : text_(text), keep_(keep), reached_(text.data()) {}

  Json build() && {
    // The parser takes a zero byte for the end, and would drop what follows.
    if (const std::size_t zero = text_.find('\0'); zero != std::string_view::npos) {
      throw JsonError("a zero byte is not allowed in JSON", zero);
    }
    nlohmann::json::sax_parse(Cursor{std::to_address(text_.begin()), &reached_},
                              Cursor{std::to_address(text_.end()), &reached_}, this);
    return std::move(root_);
  }

  bool null() override { return add(Json::Type::null, {}); }
  bool boolean(bool value) override { return add(Json::Type::boolean, value ? "true" : "false"); }
  bool number_integer(number_integer_t /*value*/) override { return add_number(); }
  bool number_unsigned(number_unsigned_t /*value*/) override { return add_number(); }
  bool number_float(number_float_t /*value*/, const string_t& /*text*/) override {
    return add_number();
  }
  bool string(string_t& value) override { return add(Json::Type::string, value); }
  bool binary(binary_t& /*value*/) override { return false; }
  bool start_object(std::size_t /*size*/) override { return open(Json::Type::object); }
  bool start_array(std::size_t /*size*/) override { return open(Json::Type::array); }
  bool end_array() override { return close(); }

  bool key(string_t& name) override {
    key_ = name;
    token_start();
    return true;
  }

  bool end_object() override {
    std::vector<const Json*> members;
    for (const Json& member : open_.back()->items) {
      members.push_back(&member);
    }
    std::stable_sort(members.begin(), members.end(),
                     [](const Json* a, const Json* b) { return a->key < b->key; });
    for (std::size_t place = 1; place < members.size(); ++place) {
      if (members[place]->key == members[place - 1]->key) {
        throw JsonError("the key \"" + members[place]->key + "\" appears twice",
                        members[place]->offset);
      }
    }
    return close();
  }

  bool parse_error(std::size_t position, const std::string& /*token*/,
                   const nlohmann::detail::exception& error) override {
    // Keep the cause alone: the library puts its own code and place before it, and input after it.
    std::string cause = error.what();
    const std::size_t dash = cause.find(" - ");
    cause.erase(0, dash != std::string::npos ? dash + 3 : cause.find("] ") + 2);
    cause.resize(std::min({cause.size(), cause.find("; last read"), std::size_t{120}}));
    throw JsonError("not valid JSON: " + cause, std::min(position - 1, text_.size()));
  }

 private:
  /// Where the token just read begins.
  std::size_t token_start() {
    const std::size_t start = text_.find_first_not_of(" \t\r\n,:\xEF\xBB\xBF", token_end_);
    token_end_ = static_cast<std::size_t>(reached_ - text_.data());
    return start;
  }

  Json& append(Json::Type type) {
    if (++values_ > max_json_values) {
      throw JsonError("there are more values than the limit of " + std::to_string(max_json_values),
                      token_start());
    }
    if (keep_ == Keep::only_the_latest && !open_.empty()) {
      open_.back()->items.clear();
    }
    Json& value = open_.empty() ? root_ : open_.back()->items.emplace_back();
    value.type = type;
    value.key = std::exchange(key_, {});
    value.offset = token_start();
    return value;
  }

  bool add(Json::Type type, const std::string& text) {
    append(type).text = text;
    return true;
  }

  /// Takes the digits from the source, since the parser's copy of them depends on the locale.
  bool add_number() {
    Json& value = append(Json::Type::number);
    token_end_ = std::min(text_.find_first_not_of("0123456789+-.eE", value.offset), text_.size());
    value.text = text_.substr(value.offset, token_end_ - value.offset);
    return true;
  }

  bool open(Json::Type type) {
    open_.push_back(&append(type));
    if (open_.size() > max_json_depth) {
      throw JsonError("nesting goes beyond the limit of " + std::to_string(max_json_depth),
                      open_.back()->offset);
    }
    return true;
  }

  bool close() {
    token_start();
    open_.pop_back();
    return true;
  }

  std::string_view text_;
  Keep keep_;
  const char* reached_;
  std::size_t token_end_ = 0;
  std::size_t values_ = 0;
  std::string key_;
  Json root_;
  std::vector<Json*> open_;
};

}  // namespace

const Json* Json::find(std::string_view name) const {
  const auto found =
      std::find_if(items.begin(), items.end(), [&](const Json& item) { return item.key == name; });
  return type == Type::object && found != items.end() ? &*found : nullptr;
}

std::string json_string(std::string_view text) {
  return nlohmann::json(text).dump(-1, ' ', true, nlohmann::json::error_handler_t::replace);
}

Json parse_json(std::string_view text) {
  // A value takes a hundred bytes to keep. So a text that may have too many is first only counted.
  if (text.size() > max_json_values &&
      std::cmp_greater(std::ranges::count(text, ','), max_json_values)) {
    Builder(text, Keep::only_the_latest).build();
  }
  return Builder(text, Keep::every_value).build();
}

}  // namespace tducb::properties::detail

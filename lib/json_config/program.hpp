#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "base/limits.hpp"
#include "host/stack.hpp"
#include "json_config/expression.hpp"
#include "json_config/json.hpp"

namespace dotenv::config {

/// One string of the document.
struct Field {
  Expression expression;
  FieldType type = FieldType::kString;
  bool whole_number = false;
};

struct Program {
  std::string file;
  Limits limits;
  Json document;
  std::vector<Field> fields;  ///< one for each string, in document order
  std::vector<Error> warnings;
};

/// Collects errors while a walk goes through a document, and locates each at the walk's place.
class Findings {
 public:
  explicit Findings(const Program& program) : program_(program) {}

  /// Calls `visit` for each child of `parent`, with the place moved to it. Once the stack has run
  /// low, the walk has failed and goes no further.
  template <typename Visit>
  void ForEachChild(const Json& parent, Visit visit) {
    if (!parent.children.empty() && stack_.IsLow()) {
      is_cut_short_ = true;
      Add(base::StackError("flatten the document"), parent);
    }
    for (std::size_t i = 0; i < parent.children.size() && !is_cut_short_; ++i) {
      path_.emplace_back(&parent, i);
      visit(parent.children[i], i);
      path_.pop_back();
    }
  }

  void Add(Error error, const Json& at);

  LoadError failure;
  std::vector<Error> warnings;

 private:
  const Program& program_;
  std::vector<std::pair<const Json*, std::size_t>> path_;
  host::StackGuard stack_;
  bool is_cut_short_ = false;
};

/// The JSON of a number field's value, or nothing if it is no such number.
std::optional<std::string> NumberJson(std::string_view text, bool whole_number);
/// `subject` is a variable's name, or empty for text in the document.
Error NotANumber(std::string_view subject, bool whole_number);

}  // namespace dotenv::config

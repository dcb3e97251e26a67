#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "dotenv/report.hpp"

namespace dotenv::report {

/// Does what `ReportOptions::relative` asks for, and nothing without that.
///
/// A path is the project's if it is in the repository, or directly in a directory above the base,
/// where the search for layers goes. With no repository, the base's top directory stands for one.
class Relocator {
 public:
  explicit Relocator(const ReportOptions& options);

  std::string Path(std::string_view path) const;
  /// For prose that may hold paths.
  std::string Text(std::string_view text) const;

  void Relocate(std::vector<Error>& errors) const;
  void Relocate(TraceEvent& event) const;
  void Relocate(Explanation& explanation) const;

 private:
  struct Ancestor {
    std::string path;    ///< it ends with a separator
    std::string way_up;  ///< "../" for each level
    bool is_in_project;
  };

  void Relocate(Origin& origin) const;

  std::vector<Ancestor> ancestors_;  // the base, and then upwards
};

}  // namespace dotenv::report

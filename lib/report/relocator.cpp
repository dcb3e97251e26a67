#include "report/relocator.hpp"

#include <algorithm>
#include <utility>

#include "host/directory.hpp"
#include "text/chars.hpp"
#include "text/escape.hpp"

namespace dotenv::report {
namespace {

using host::kNativePaths;

std::string WithFinalSeparator(std::string path) {
  if (!kNativePaths.IsSeparator(path.back())) path += kNativePaths.Separator();
  return path;
}

bool EndsPathInProse(char c) { return text::IsOneOf(c, " ,:;)\"'"); }

}  // namespace

Relocator::Relocator(const ReportOptions& options) {
  if (!options.relative) return;
  const std::string given = options.relative_to.empty() ? "." : host::ToUtf8(options.relative_to);
  const std::string base = host::Absolute(given).value_or("");
  const std::string repository = host::ToUtf8(RepositoryRoot(host::FromUtf8(base)));
  std::string way_up;
  for (std::string_view current = base; !current.empty(); way_up += "../") {
    const std::string_view parent = kNativePaths.Parent(current);
    const bool is_top = parent.size() >= current.size();
    const bool is_in_project = repository.empty() ? !is_top : current.size() >= repository.size();
    ancestors_.push_back({WithFinalSeparator(std::string(current)), way_up, is_in_project});
    current = is_top ? "" : parent;
  }
}

std::string Relocator::Path(std::string_view path) const {
  if (!kNativePaths.IsAbsolute(path)) return std::string(path);
  const std::string as_directory = WithFinalSeparator(std::string(path));
  for (const auto& [directory, way_up, is_in_project] : ancestors_) {
    if (as_directory == directory)
      return way_up.empty() ? "." : way_up.substr(0, way_up.size() - 1);
    if (!path.starts_with(directory)) continue;
    std::string rest(path.substr(directory.size()));
    std::replace(rest.begin(), rest.end(), kNativePaths.Separator(), '/');
    const bool is_layer = rest.starts_with('.') && rest.find('/') == text::kNpos;
    return is_in_project || is_layer ? way_up + rest : std::string(path);
  }
  return std::string(path);
}

std::string Relocator::Text(std::string_view text) const {
  std::string rewritten;
  for (std::size_t pos = 0; pos < text.size();) {
    const std::string_view rest = text.substr(pos);
    const bool starts_word = pos == 0 || text::IsOneOf(text[pos - 1], " (\"'");
    // An ancestor's own name may hold what would end a path.
    const auto ancestor =
        std::find_if(ancestors_.begin(), ancestors_.end(), [&](const Ancestor& each) {
          const std::size_t size = each.path.size() - 1;
          return starts_word && (rest.starts_with(each.path) ||
                                 (size > 0 && rest.starts_with(each.path.substr(0, size)) &&
                                  (rest.size() == size || EndsPathInProse(rest[size]))));
        });
    const std::size_t end = ancestor == ancestors_.end()
                                ? 0
                                : text::SkipWhile(rest, ancestor->path.size() - 1,
                                                  [](char c) { return !EndsPathInProse(c); });
    // A slash alone is a directory only in a list of them.
    if (end == 0 || (end == 1 && !rewritten.ends_with(", "))) {
      rewritten += text[pos++];
    } else {
      rewritten += Path(rest.substr(0, end));
      pos += end;
    }
  }
  return rewritten;
}

void Relocator::Relocate(std::vector<Error>& errors) const {
  if (ancestors_.empty()) return;
  for (Error& error : errors) {
    error.file = Path(error.file);
    error.message = Text(error.message);
    error.hint = Text(error.hint);
  }
}

void Relocator::Relocate(TraceEvent& event) const {
  if (ancestors_.empty()) return;
  const std::string path = std::exchange(event.path, Path(event.path));
  if (event.kind == TraceKind::kExec) return;
  event.text = kNativePaths.IsAbsolute(path) ? text::ReplaceAll(event.text, text::Printable(path),
                                                                text::Printable(event.path))
                                             : Text(event.text);
}

void Relocator::Relocate(Origin& origin) const {
  origin.file = Path(origin.file);
  origin.root = Path(origin.root);
  for (Location& includer : origin.included_from) includer.file = Path(includer.file);
}

void Relocator::Relocate(Explanation& explanation) const {
  if (ancestors_.empty()) return;
  if (explanation.origin) Relocate(*explanation.origin);
  for (ShadowedDefinition& loser : explanation.shadowed) Relocate(loser.origin);
  for (Use& use : explanation.uses) use.location.file = Path(use.location.file);
  for (std::string& file : explanation.searched_files) file = Path(file);
  Relocate(explanation.errors);
}

}  // namespace dotenv::report

#include "eval/url_credentials.hpp"

#include <algorithm>

#include "text/chars.hpp"

namespace dotenv::eval {
namespace {

using namespace text;
using syntax::NodeKind;

constexpr std::size_t kMostNodesAhead = 32;
constexpr std::size_t kMostBytesAround = 512;

bool EndsAuthority(char c) { return c == '/' || c == '?' || c == '#' || c == ',' || IsSpace(c); }

struct TextAhead {
  bool reaches_host = false;  // there is an `@` before the authority ends
  bool has_colon = false;     // before that
};

// Only written text counts, and not that of a fallback or an expression.
TextAhead LookAhead(std::span<const syntax::Node> nodes, std::size_t first) {
  TextAhead ahead;
  int depth = 0;
  for (std::size_t i = 0, seen = 0; i < nodes.size() && seen < kMostNodesAhead; ++i, ++seen) {
    const syntax::Node& node = nodes[i];
    if (node.kind == NodeKind::kOpen) {
      ++depth;
    } else if (node.kind == NodeKind::kString || node.kind == NodeKind::kOperand) {
      --depth;
    } else if (node.kind == NodeKind::kReference && node.op != syntax::Operator::kNone) {
      i = node.jump - first - 1;
    } else if (node.kind == NodeKind::kText && depth == 0) {
      for (const char c : node.text.substr(0, kMostBytesAround)) {
        ahead.reaches_host = c == '@';
        if (c == '@' || EndsAuthority(c)) return ahead;
        ahead.has_colon = ahead.has_colon || c == ':';
      }
    }
  }
  return ahead;
}

}  // namespace

bool SplitsUrlCredentials(std::string_view before, std::string_view inserted,
                          std::span<const syntax::Node> after, std::size_t first) {
  const TextAhead ahead = LookAhead(after, first);
  if (!ahead.reaches_host) return false;
  before.remove_prefix(before.size() - std::min(before.size(), kMostBytesAround));
  const std::string_view so_far = TrailingRun(before, [](char c) { return !EndsAuthority(c); });
  before.remove_suffix(so_far.size());
  if (!before.ends_with("://")) return false;

  const bool in_password = so_far.find(':') != kNpos;
  if (!in_password && ahead.has_colon && inserted.find(':') != kNpos) return true;
  // In `git+https://${REPO}@main`, the reference holds a host and a path.
  const std::size_t slash = inserted.find('/');
  if (!in_password && !ahead.has_colon && slash != kNpos && inserted.find('.') < slash)
    return false;
  return inserted.find_first_of("/?#@[]") != kNpos;
}

}  // namespace dotenv::eval

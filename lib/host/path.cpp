#include "host/path.hpp"

#include "text/chars.hpp"
#include "text/encoding.hpp"
#include "text/utf8.hpp"

namespace dotenv::host {
namespace {

using namespace text;

bool HasDrive(std::string_view path) { return IsAlpha(At(path, 0)) && At(path, 1) == ':'; }

void AppendSegments(const PathRules& rules, std::string_view tail, std::size_t root_size,
                    std::string& out) {
  for (std::size_t pos = 0; pos < tail.size();) {
    const std::size_t end = SkipWhile(tail, pos, [&](char c) { return !rules.IsSeparator(c); });
    const std::string_view segment = Slice(tail, pos, end);
    pos = end + 1;
    if (segment == ".." && (rules.may_leave == nullptr || rules.may_leave(out))) {
      const std::size_t last = out.rfind(rules.Separator());
      out.resize(last == kNpos || last < root_size ? root_size : last);
    } else if (!segment.empty() && segment != ".") {
      if (!out.empty() && out.back() != rules.Separator()) out += rules.Separator();
      out += segment;
    }
  }
}

// A template, so that only the branch for this platform's character type is compiled.
template <typename Char>
std::basic_string<Char> Utf8ToNative(std::string_view text) {
  if constexpr (sizeof(Char) == 1) {
    return std::basic_string<Char>(text);
  } else {
    const std::string bytes = *Encode(RepairUtf8(text), Encoding::kUtf16Le);
    std::basic_string<Char> native(bytes.size() / sizeof(Char), Char());
    bytes.copy(reinterpret_cast<char*>(native.data()), bytes.size());
    return native;
  }
}

}  // namespace

std::size_t PathRules::RootSize(std::string_view path) const {
  if (windows && HasDrive(path)) return IsSeparator(At(path, 2)) ? 3 : 2;
  if (!IsSeparator(At(path, 0))) return 0;
  if (!windows || !IsSeparator(At(path, 1))) return 1;
  std::size_t pos = 2;
  for (int names = HasAt(path, 2, "?\\UNC\\") ? 4 : 2; names > 0; --names) {
    pos = SkipWhile(path, pos, [this](char c) { return !IsSeparator(c); }) + 1;
  }
  return std::min(pos, path.size());
}

bool PathRules::IsAbsolute(std::string_view path) const {
  return RootSize(path) >= (windows ? 3U : 1U);
}

bool PathRules::IsNamedPipe(std::string_view path) const {
  if (!windows || !IsSeparator(At(path, 0)) || !IsSeparator(At(path, 1))) return false;
  const std::size_t share = SkipWhile(path, 2, [this](char c) { return !IsSeparator(c); }) + 1;
  return share + 5 < path.size() && EqualsIgnoringCase(path.substr(share, 4), "pipe") &&
         IsSeparator(path[share + 4]);
}

std::string PathRules::Resolve(std::string_view base, std::string_view path) const {
  std::string_view root = path.substr(0, RootSize(path));
  const std::string_view tail = path.substr(root.size());
  const std::string_view base_root = base.substr(0, RootSize(base));
  // "C:x" continues from the base only on the base's drive, and "\x" takes only the base's root.
  const bool continues =
      root.empty() || (root.size() == 2 && EqualsIgnoringCase(root, base.substr(0, 2)));
  if (continues || (windows && root.size() == 1 && !base_root.empty())) root = base_root;

  std::string resolved;
  resolved.reserve((continues ? base.size() : root.size()) + tail.size() + 2);
  for (const char c : root) resolved += IsSeparator(c) ? Separator() : c;
  if (!resolved.empty() && resolved.back() != Separator()) resolved += Separator();
  const std::size_t root_size = resolved.size();
  if (continues) AppendSegments(*this, base.substr(base_root.size()), root_size, resolved);
  AppendSegments(*this, tail, root_size, resolved);
  return resolved;
}

std::string PathRules::ForSystem(std::string_view path) const {
  constexpr std::size_t kLongestDirectory = 247;
  if (!windows || path.size() <= kLongestDirectory || !IsAbsolute(path)) return std::string(path);
  // That form is taken literally, so it must have no `..` and no `/`.
  const std::string plain = Resolve("", path);
  if (HasDrive(plain)) return R"(\\?\)" + plain;
  const bool is_device = HasAt(plain, 2, "?\\") || HasAt(plain, 2, ".\\");
  return is_device ? std::string(path) : R"(\\?\UNC)" + plain.substr(1);
}

std::string_view PathRules::FileName(std::string_view path) const {
  const std::size_t root = RootSize(path);
  std::size_t start = path.size();
  while (start > root && !IsSeparator(path[start - 1])) --start;
  return path.substr(start);
}

std::string_view PathRules::Parent(std::string_view path) const {
  const std::size_t root = RootSize(path);
  std::size_t end = path.size() - FileName(path).size();
  while (end > root && IsSeparator(path[end - 1])) --end;
  return path.substr(0, end);
}

std::string NativeToUtf8(std::wstring_view native) {
  const auto* bytes = reinterpret_cast<const char*>(native.data());
  return Decode({bytes, native.size() * sizeof(wchar_t)}, Encoding::kUtf16Le);
}

std::filesystem::path FromUtf8(std::string_view path) {
  return Utf8ToNative<std::filesystem::path::value_type>(path);
}

}  // namespace dotenv::host

#include "store/secret_marks.hpp"

#include <algorithm>
#include <optional>

#include "host/directory.hpp"
#include "secrecy/names.hpp"
#include "secrecy/shapes.hpp"
#include "secrecy/url_outline.hpp"
#include "syntax/ciphertext.hpp"
#include "text/checksum.hpp"

namespace dotenv::store {
namespace {

// How a value is put together.
struct UrlRecipe {
  std::string literal{};  ///< its own text, with a word for each thing that is put into it
  bool has_insertion_outside_password = false;
};

// Nothing if a secret, or something that cannot be followed, goes anywhere but into the password
// or the query.
std::optional<UrlRecipe> RecipeOf(const Store& store, const Definition& definition) {
  using syntax::NodeKind;
  const auto nodes = store.NodesOf(definition);
  if (nodes.empty() && definition.use_count > 0) return std::nullopt;
  UrlRecipe recipe;
  // An insertion is in the password if the user's colon is before it, and an @ after it.
  bool is_past_user = false;
  bool is_insertion_open = false;
  bool is_secret_open = false;
  bool is_in_query = false;
  // The text of an expression's string is not the URL's own.
  const bool has_inner_text = std::any_of(nodes.begin(), nodes.end(), [](const syntax::Node& node) {
    return node.kind == NodeKind::kOpen;
  });
  std::size_t word_end = 0;
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    const syntax::Node& node = nodes[i];
    if (node.kind == NodeKind::kText && i >= word_end) {
      recipe.literal += node.text;
      is_past_user =
          is_past_user || recipe.literal.find(':', recipe.literal.find("//")) != text::kNpos;
      if (node.text.find('@') != text::kNpos) is_insertion_open = is_secret_open = false;
      is_in_query = is_in_query ||
                    (!is_secret_open && node.text.find('=', node.text.find('?')) != text::kNpos);
    } else if (node.kind == NodeKind::kStep && has_inner_text) {
      return std::nullopt;
    } else if (node.kind == NodeKind::kReference || node.kind == NodeKind::kCommand ||
               node.kind == NodeKind::kResult) {
      if (is_in_query) continue;
      const bool is_secret = node.kind != NodeKind::kReference ||
                             store.Secrecy().LevelOf(node.text) != secrecy::Level::kPublic;
      if (is_secret && !is_past_user) return std::nullopt;
      if (!is_past_user) recipe.has_insertion_outside_password = true;
      is_insertion_open = true;
      is_secret_open = is_secret_open || is_secret;
      recipe.literal += "word";
      if (node.op != syntax::Operator::kNone)
        word_end = std::max<std::size_t>(word_end, node.jump - definition.statement->first_node);
    }
  }
  if (is_insertion_open) recipe.has_insertion_outside_password = true;
  return is_secret_open ? std::nullopt : std::optional(recipe);
}

// As in "pg://app:p@ss #word@db", of which a parser keeps the start of the password.
bool IsCutShort(const Source& source, const syntax::Statement& statement) {
  const std::size_t end = std::min<std::size_t>(statement.value_end, source.text.size());
  return text::Slice(source.text, end, text::LineEnd(source.text, end)).find('@') != text::kNpos;
}

}  // namespace

std::string StartOfLoad(const Store& store) {
  if (!store.memory->first_root.empty()) return store.memory->first_root;
  for (const auto& source : store.sources) {
    if (host::kNativePaths.IsAbsolute(source->path))
      return std::string(host::kNativePaths.Parent(source->path));
  }
  return "";
}

std::string CheckoutOf(std::string_view path) {
  using host::kNativePaths;
  for (std::size_t size = text::kNpos; !path.empty() && path.size() < size;
       path = kNativePaths.Parent(path)) {
    if (host::IsRepositoryTop(path)) return std::string(path);
    size = path.size();
  }
  return "";
}

SecretMarker::SecretMarker(const Store& store)
    : store_(store),
      repository_(CheckoutOf(StartOfLoad(store))),
      wholly_secret_(store.history.secrecy) {
  for (const Definition& each : store.definitions) {
    if (store.SourceOf(each).secret || each.statement->IsEncrypted() ||
        secrecy::NameSaysSecret(each.Key(), store.ValueOrText(each))) {
      wholly_secret_.Declare(each.Key());
    }
  }
}

SecretMarks SecretMarker::MarksOf(std::string_view key) const {
  const Candidate found = Lookup(store_, key);
  SecretMarks marks{.url = UrlOf(key, found)};
  if (found.IsVariable()) return marks;
  const Source& source = store_.SourceOf(*found.definition);
  const syntax::Statement& statement = *found.definition->statement;
  if (source.is_decrypted) {
    marks.ciphertext = source.sealed_checksum;
  } else if (statement.IsEncrypted()) {
    marks.ciphertext = text::Checksum(syntax::BareCiphertext(statement.literal));
  }
  const auto from_top = [](const std::string& top, const std::string& path) {
    const std::string prefix = host::kNativePaths.AsPrefix(top);
    return path.starts_with(prefix) ? path.substr(prefix.size()) : "";
  };
  if (repository_.empty() || !host::kNativePaths.IsAbsolute(source.path)) return marks;
  // A symlink that is pointed at another file of the checkout is a change.
  const auto [known, is_new] = repository_paths_.try_emplace(source.path);
  if (is_new) {
    std::string& path = known->second;
    path = from_top(host::Canonical(repository_).value_or(repository_),
                    host::Canonical(source.path).value_or(""));
    if (path.empty()) path = from_top(repository_, source.path);
    std::replace(path.begin(), path.end(), host::kNativePaths.Separator(), '/');
  }
  marks.repository_path = known->second;
  return marks;
}

std::string UnopenedChecksum(const Store& store) {
  const auto& files = store.diagnostics.unopened_files;
  return files.empty() ? "" : text::Checksum(text::Join(files, ""));
}

// Only for a key that would be public without the credentials in its URL.
std::string SecretMarker::UrlOf(std::string_view key, const Candidate& found) const {
  if (wholly_secret_.LevelOf(key) != secrecy::Level::kPublic || store_.Secrecy().HidesName(key))
    return "";
  std::string value(found.value != nullptr ? *found.value : "");
  if (const Definition* definition = found.definition) {
    const Source& source = store_.SourceOf(*definition);
    const auto recipe = RecipeOf(store_, *definition);
    // `${NAME:=word}` makes a key of a piece of another.
    if (!recipe || !source.implied.empty() || IsCutShort(source, *definition->statement)) return "";
    if (definition->state == State::kUnknown && !recipe->has_insertion_outside_password)
      value = recipe->literal;
  }
  return secrecy::HasSecretShape(value) && !secrecy::NameSaysSecret(key, value)
             ? secrecy::UrlOutline(value)
             : "";
}

}  // namespace dotenv::store

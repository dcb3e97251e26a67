// Setting and removing the key K, in memory. The text's first line is the value to set.

#include "edit/draft.hpp"
#include "sources/standalone_file.hpp"
#include "target.hpp"
#include "text/chars.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace dotenv;
  fuzz::Input input(data, size);
  const Dialect dialect = input.TakeDialect();
  const std::size_t end = text::LineEnd(input.text, 0);
  const std::string value = text::ReplaceAll(input.text.substr(0, end), "~", "\n");
  const std::string file(input.text.substr(std::min(end + 1, input.text.size())));
  const EditOptions options{.dialect = dialect,
                            .encoding = input.Bit(0) ? Encoding::kWindows1252 : Encoding::kAuto};
  const auto draft = edit::Draft::Open("", file, options);
  if (!draft) return 0;

  // As a load would read it, with the encoding worked out afresh.
  const auto last_definition = [&](const std::string& bytes) {
    const auto source = sources::ParseAlone("", bytes, options.dialect, options.encoding, {});
    fuzz::Require(!sources::HasSyntaxErrors(*source), "an edited file parses");
    std::optional<std::string> last;
    for (const syntax::Statement& each : source->document.statements) {
      if (each.key == "K" && each.kind != syntax::StatementKind::kImportOrAssert)
        last = each.literal;
    }
    return last;
  };
  if (const auto edited = draft->Set("K", value))
    fuzz::Require(last_definition(*edited) == value, "the value is set");
  if (const auto edited = draft->Unset("K"))
    fuzz::Require(!last_definition(*edited), "the key is gone");
  return 0;
}

#pragma once

#include <string>
#include <vector>

#include "support/property.hpp"
#include "support/shapes.hpp"
#include "text/chars.hpp"

// Generates files in which "zebra" stands only where the documented rules make it secret, provided
// that LINK is defined in a secret source, and that the key given as `listed` is secret too.
namespace dotenv::test {

/// It shrinks to false, so a loop on it ends.
inline bool Chance(int percent) {
  return *rc::gen::resize(100, rc::gen::inRange(0, 100)) >= 100 - percent;
}

/// Around the sizes at which values are spliced, abbreviated and scanned in part.
inline std::string Filler() { return Repeat("x", std::stoul(OneOf({"1", "130", "210", "700"}))); }

inline std::string SecretOnOneLine() {
  if (Chance(15)) return OneOf({"zebra42" + Filler(), Filler() + "zebra42"});
  return OneOf({"zebra42",
                "a$zebra42",
                "${zebra42}",
                "\"a\\qzebra42\"",
                "'zebra42",
                "\"zebra42\" zebra42",
                "$[ zebra42(1) ]",
                "$[ zebra42 * 2 ]",
                "$[ 'zebra42' * 2 ]",
                "${NO:?zebra42}",
                "${NO:-$zebra42}",
                "${NO:-zebra42}",
                "${zebra42:=zebra43}",
                "$(true zebra42)",
                "${zebra42",
                "a$$zebra42",
                "#zebra42",
                "zebra42\xFF",
                "<<zebra44",
                "zebra42\\",
                "“zebra42”",
                "a zebra42=zebra43",
                "\"a\"zebra42=1",
                "zebra42==",
                "a #zebra42",
                "a\\\\zebra42",
                "a\\tzebra42",
                "E:\\$zebra42",
                "a$['zebra42']",
                "`zebra42`",
                "pg://a:${A}zebra42@h"});
}

inline std::string SecretOnManyLines() {
  const std::string body = OneOf({"zebra42", "zebra42=zebra43", "user=zebra42\n\nzebra43: x",
                                  "export zebra42=$zebra43", "zebra42 zebra43=1", "zebra42=${"});
  const std::string full = "MIIEzebra42" + Repeat("Q", 53) + "\n";
  const std::string tail = OneOf({"zebra42==", "zebra42=", "zebra+42/xy=", "zebra42", "ZEBRAQQ="});
  return OneOf({"<<END\n" + body + "\nEND", "<<'END'\n" + body + "\nEND",
                "\"\"\"\n" + body + "\n\"\"\"", "'''\n" + body + "\n'''", "\"a\n" + body + "\nb\"",
                "'a\n" + body + "\nb'", "a\\\nzebra42=zebra43", full + tail, full + full + tail,
                "-----BEGIN KEY-----\n" + full + tail + "\n-----END KEY-----",
                "{\n  \"zebra42\": \"zebra43==\"\n}"});
}

inline std::string SecretShape() {
  return OneOf({"pg://user:zebra42@host", "https://zebra42@host", "'app:zebra42@tcp(db)/shop'",
                "ghp_zebra42zebra42", "eyJhbGci.zebra42.c2ln",
                "\"Pwd=zebra42;App=" + Filler() + "\""});
}

inline std::string SecretName(const std::string& listed) {
  return OneOf({"DB_PASSWORD", "stripeKey", "SENTRY_DSN", "LINK", listed});
}

inline std::string BuiltFromOthers(const std::string& key, const std::string& listed) {
  const std::string form =
      OneOf({"x", "${@}", "x${@}", "${@}" + Filler(), "$[ @ * 2 ]", "$[ env(@) ]", "${NO:?$@}",
             "$[ upper(@) ]", "${@:+$@}", "${NO:-$@}", "${C:=$@}", "$(echo $@ >&2; exit 1)"});
  return text::ReplaceAll(
      form, "@", OneOf({key, "A", "B", SecretName(listed), "CI_SECRET", "OUTER", "MOUNTED"}));
}

inline std::string SomeStatement(bool in_secret_file, const std::string& listed) {
  const std::string plain = OneOf({"A", "B", "C", "a"});
  const std::string secret = in_secret_file ? OneOf({plain, "S"}) : SecretName(listed);
  const std::string start = OneOf({"", "", "", "export ", "  "});
  if (Chance(20)) return start + secret + "=" + SecretOnOneLine();
  if (Chance(25)) return start + secret + "=" + SecretOnManyLines();
  if (Chance(15)) return start + plain + "=" + SecretShape();
  if (Chance(80)) return start + plain + "=" + BuiltFromOthers(plain, listed);
  return OneOf(
      {"zebra42 and more", "?zebra42", "9 zebra42 'x", "#include zebra42", "# zebra42", "", plain});
}

/// `head` starts it.
inline std::string SomeFile(Dialect dialect, bool is_secret, const std::string& listed,
                            const std::vector<std::string>& head = {}) {
  const std::string end = dialect == Dialect::kBinary ? std::string(1, '\0') : "\n";
  std::string content;
  for (const std::string& line : head) content += line + end;
  while (Chance(70)) content += SomeStatement(is_secret, listed) + end;
  return Chance(10) ? text::ReplaceAll(content, "\n", "\r\n") : content;
}

}  // namespace dotenv::test

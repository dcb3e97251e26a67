#include <set>

#include "support/program.hpp"
#include "text/chars.hpp"
#include "text/number.hpp"

namespace dotenv::test {
BOOST_FIXTURE_TEST_SUITE(recorded, Sandbox)

using nlohmann::json;

json::object_t Section(const json& recorded, const std::string& name) {
  return recorded.value(name, json::object_t());
}

std::string Bytes(const json& content) {
  if (content.is_string()) return Text(content);
  const std::string hex = Text(content.at("hex"));
  std::string bytes;
  for (std::size_t i = 0; i < hex.size(); i += 2) {
    bytes += static_cast<char>(text::ParseInteger<int>(hex.substr(i, 2), 16).value_or(0));
  }
  return bytes;
}

void LayOut(ToolSandbox& sandbox, const json& recorded) {
  const json modes = Section(recorded, "modes");
  for (const auto& [name, content] : Section(recorded, "files")) {
    sandbox.Write(name, Bytes(content));
    const int mode = modes.contains(name) ? std::stoi(Text(modes.at(name)), nullptr, 8) : 0644;
    std::filesystem::permissions(name, static_cast<std::filesystem::perms>(mode));
  }
  for (const auto& [name, target] : Section(recorded, "links"))
    std::filesystem::create_symlink(Text(target), name);
  for (const auto& [name, value] : Section(recorded, "env")) sandbox.variables[name] = Text(value);
}

Outcome Call(const ToolSandbox& sandbox, const json& recorded, std::vector<std::string> words) {
  if (recorded.contains("args")) {
    for (const auto& argument : recorded.at("args")) words.push_back(Text(argument));
  }
  return sandbox.Tool(words);
}

void CheckDiagnostics(const Outcome& trace, const json& recorded) {
  const auto errors = trace.Json().at("errors");
  std::set<std::string> kinds;
  std::set<std::string> wanted;
  for (const auto& error : errors)
    kinds.insert(Text(error.at("kind")) + (error.at("fatal").get<bool>() ? "!" : ""));
  for (const auto& kind : recorded.at("errors")) wanted.insert(Text(kind));
  BOOST_TEST(text::Join(kinds, " ") == text::Join(wanted, " "));
  if (recorded.contains("at")) BOOST_TEST((errors.at(0).at("line") == recorded.at("at").at(0)));
  if (recorded.contains("mentions")) BOOST_TEST(Contains(trace.out, Text(recorded.at("mentions"))));
  if (recorded.contains("hides")) BOOST_TEST(Lacks(trace.out, Text(recorded.at("hides"))));
  if (!recorded.contains("trace")) return;
  for (const auto& line : recorded.at("trace")) BOOST_TEST(Contains(trace.out, Text(line)));
}

void Replay(const std::string& suite) {
  for (const std::string& line : RecordedCases(suite)) {
    ToolSandbox sandbox;
    const json recorded = json::parse(text::ReplaceAll(line, "{root}", sandbox.Path()));
    BOOST_TEST_CONTEXT(Text(recorded.at("name"))) {
      LayOut(sandbox, recorded);
      std::vector<std::string> words{"print", "--format", "json", "--keep-going"};
      if (recorded.contains("verb")) words = {Text(recorded.at("verb"))};
      const Outcome outcome = Call(sandbox, recorded, words);
      BOOST_TEST(outcome.status == (recorded.at("values").is_null() ? 1 : 0));
      if (outcome.status == 0) BOOST_TEST((outcome.Json() == recorded.at("values")), outcome.out);
      if (recorded.contains("errors"))
        CheckDiagnostics(Call(sandbox, recorded, {"trace", "--format", "json"}), recorded);
    }
  }
}

BOOST_AUTO_TEST_CASE(Native) { Replay("native"); }
BOOST_AUTO_TEST_CASE(Traps) { Replay("traps"); }
BOOST_AUTO_TEST_CASE(Delphi) { Replay("delphi"); }
BOOST_AUTO_TEST_CASE(ConfigExpressions) { Replay("config-expressions"); }

BOOST_AUTO_TEST_SUITE_END()
}  // namespace dotenv::test

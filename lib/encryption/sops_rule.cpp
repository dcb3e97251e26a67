#include "encryption/sops_rule.hpp"

#include "encryption/go_pattern.hpp"

namespace dotenv::encryption {
namespace {

struct Rule {
  bool IsPattern() const { return name.ends_with("regex"); }
  bool ReadsComments() const { return name.ends_with("comment_regex"); }
  bool SelectsEncrypted() const { return name.starts_with("encrypted"); }

  std::string_view name = "unencrypted_suffix";
  std::string_view text = "_unencrypted";
};

std::vector<Rule> RulesIn(const SopsMetadata& metadata) {
  std::vector<Rule> rules;
  for (const std::string_view name :
       {"unencrypted_suffix", "encrypted_suffix", "unencrypted_regex", "encrypted_regex",
        "unencrypted_comment_regex", "encrypted_comment_regex"}) {
    if (!metadata[name].empty()) rules.push_back({name, metadata[name]});
  }
  return rules;
}

}  // namespace

Outcome<std::vector<SopsRole>> ApplySopsRule(const EncryptedFile& file,
                                             const SopsMetadata& metadata) {
  const std::vector<Rule> rules = RulesIn(metadata);
  if (rules.size() > 1)
    return Fail("the file has several rules for what is encrypted", std::string(kRestoreTheFile));
  const Rule rule = rules.empty() ? Rule{} : rules.front();
  const Matcher matches = rule.IsPattern()
                              ? CompileGoPattern(rule.text)
                              : [&rule](std::string_view key) { return key.ends_with(rule.text); };
  const auto refusal = [&rule] {
    return Fail(text::Concat({"the pattern of sops_", rule.name,
                              " is not supported, is too large, or is invalid"}),
                "to SOPS an invalid one matches nothing, so see that no secret is in the clear; "
                "write it with no \\p, and with only ASCII in brackets and after (?i); a long one "
                "needs a thread with a large stack");
  };
  if (!matches) return refusal();

  std::vector<SopsRole> roles;
  bool is_selected = false;
  for (const auto& [key, value] : file.entries) {
    roles.push_back(SopsRole::kNoValue);
    if (key.starts_with(SopsMetadata::kPrefix)) continue;
    if (key.empty() == rule.ReadsComments() && !is_selected) {
      const auto found = matches(key.empty() ? value : SopsName(key));
      if (!found) return refusal();
      is_selected = *found;
    }
    if (key.empty()) continue;
    roles.back() = is_selected == rule.SelectsEncrypted() ? SopsRole::kEncrypted : SopsRole::kPlain;
    is_selected = false;
  }
  return roles;
}

}  // namespace dotenv::encryption

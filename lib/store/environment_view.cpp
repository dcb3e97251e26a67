#include "store/environment_view.hpp"

#include "syntax/ciphertext.hpp"
#include "syntax/dialect.hpp"
#include "text/utf8.hpp"

namespace dotenv::store {

EnvironmentView::EnvironmentView() : raw_(std::make_shared<const host::Environment>()) {}

EnvironmentView::EnvironmentView(const LoadOptions& options, const EnvironmentView& earlier)
    : raw_(EnvironmentFor(options)),
      first_(earlier.first_),
      ignores_case_(!options.case_sensitive_keys || host::kVariableNamesIgnoreCase),
      ignores_empty_(options.ignore_empty_variables),
      refuses_ciphertext_(!options.no_decrypt && syntax::RulesOf(options.dialect).when_encrypted !=
                                                     syntax::WhenEncrypted::kWarn),
      is_of_process_(!options.environment),
      wins_(options.environment_wins),
      is_layer_(wins_ || earlier.is_layer_) {
  // Each load's definitions keep its variables alive, so equal ones are shared.
  if (raw_->Variables() == earlier.raw_->Variables()) raw_ = earlier.raw_;
  if (is_of_process_ && first_ == nullptr) first_ = raw_;
  if (options.do_not_override_existing && !wins_) protected_ = is_of_process_ ? first_ : raw_;
}

const std::string_view* EnvironmentView::FindIn(const host::Environment& variables,
                                                std::string_view name,
                                                bool ciphertext) const noexcept {
  const std::string_view* value = variables.FindValue(name, ignores_case_, ignores_empty_);
  if (value == nullptr) return nullptr;
  return (refuses_ciphertext_ && syntax::LooksEncrypted(*value)) == ciphertext ? value : nullptr;
}

const std::string_view* EnvironmentView::Find(std::string_view name) const noexcept {
  return FindIn(*raw_, name, false);
}

const std::string_view* EnvironmentView::FindCiphertext(std::string_view name) const noexcept {
  return FindIn(*raw_, name, true);
}

bool EnvironmentView::Protects(std::string_view name) const noexcept {
  return protected_ != nullptr && FindIn(*protected_, name, false) != nullptr;
}

EnvironmentView EnvironmentView::Now() const {
  EnvironmentView now = *this;
  if (is_of_process_ && !is_layer_) now.raw_ = EnvironmentFor({});
  return now;
}

std::shared_ptr<const host::Environment> EnvironmentFor(const LoadOptions& options) {
  return std::make_shared<const host::Environment>(options.environment
                                                       ? host::Environment(*options.environment)
                                                       : host::Environment::OfProcess());
}

Error EncryptedVariableError(std::string_view name) {
  return {.kind = ErrorKind::kSecurity,
          .message = "The environment's " + text::Abbreviate(name) + " is ciphertext",
          .hint = "load the file that it is from, or give the variable its decrypted value"};
}

Error IgnoredCiphertextWarning(std::string_view name) {
  return {.kind = ErrorKind::kWarning,
          .message = text::Concat({"The environment's ", text::Abbreviate(name),
                                   " is ciphertext that no file has, so it was passed over"}),
          .hint = "give the variable its decrypted value, or unset it",
          .fatal = false};
}

}  // namespace dotenv::store

#include <algorithm>

#include "dotenv/redact.hpp"
#include "redact/forms.hpp"
#include "redact/patterns.hpp"

namespace dotenv {

Redactor::Redactor(const std::vector<SecretValue>& secrets) {
  std::vector<std::string> forms;
  for (const SecretValue& secret : secrets) redact::AddForms(secret.value, forms);
  patterns_ = std::make_shared<const detail::Patterns>(std::move(forms));
}

void Redactor::Feed(std::string_view bytes, std::string& out) {
  held_ += bytes;
  Release(patterns_->FirstUnfinished(held_), out);
}

void Redactor::Finish(std::string& out) { Release(held_.size(), out); }

// Secrets that overlap share one mask, so that no end of either shows.
void Redactor::Release(std::size_t count, std::string& out) {
  const std::string_view text = held_;
  for (std::size_t pos = 0; (pos = patterns_->NextCandidate(text, pos, count)) < count; ++pos) {
    const std::size_t size = patterns_->LongestAtStart(text.substr(pos));
    if (size == 0) continue;
    if (pos >= masked_) out.append(text.substr(masked_, pos - masked_)).append(kMask);
    masked_ = std::max(masked_, pos + size);
  }
  if (masked_ < count) out += text.substr(masked_, count - masked_);
  masked_ -= std::min(masked_, count);
  held_.erase(0, count);
}

}  // namespace dotenv

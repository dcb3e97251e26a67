#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "dotenv/cipher.hpp"
#include "text/chars.hpp"

namespace dotenv::encryption {

/// Remembers where keys were sought and what each place had, for the message if none fits.
class KeySearch {
 public:
  struct Count {
    int valid = 0;
    int malformed = 0;
    int post_quantum = 0;
  };

  void Note(std::string_view place, std::string_view outcome) {
    places_.push_back(text::Concat({place, " (", outcome, ")"}));
  }
  void Note(std::string_view place, Count count) {
    found_any_ = found_any_ || count.valid > 0;
    std::vector<std::string> parts;
    if (count.valid > 0) parts.push_back(std::to_string(count.valid) + " found");
    if (count.malformed > 0) parts.push_back(std::to_string(count.malformed) + " malformed");
    if (count.post_quantum > 0)
      parts.push_back(std::to_string(count.post_quantum) + " post-quantum, which is not supported");
    Note(place, parts.empty() ? "none" : text::Join(parts, ", "));
  }

  /// `kind` is such as "private key".
  CipherFailure Failure(std::string_view kind, std::string hint) const {
    return {.reason = text::Concat({"no ", kind, found_any_ ? " fits" : " was found",
                                    "; looked in ", text::Join(places_, ", ")}),
            .hint = std::move(hint),
            .lacks_key = true};
  }

 private:
  std::vector<std::string> places_;
  bool found_any_ = false;
};

}  // namespace dotenv::encryption

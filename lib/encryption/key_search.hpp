#pragma once

#include <algorithm>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "encryption/openssl.hpp"
#include "text/chars.hpp"

namespace dotenv::encryption {

/// Goes through the places that may have a file's key: those that it is given, and then the load's.
/// It remembers what each had, for the message if none fits.
class KeySearch {
 public:
  using Place = EncryptedFile::KeyPlace;

  struct Count {
    int valid = 0;
    int malformed = 0;
    int post_quantum = 0;
  };

  explicit KeySearch(const EncryptedFile& file) : file_(file) {}

  void Add(Place place) {
    const auto is_same = [&](const Place& each) { return each.name == place.name; };
    if (std::none_of(places_.begin(), places_.end(), is_same)) places_.push_back(std::move(place));
  }

  /// Gives the next place's text to `take`, which returns a `Count`. False if no place is left.
  template <typename Take>
  bool ReadNext(Take take) {
    if (next_ == places_.size() && !std::exchange(has_further_, true) && file_.further_keys) {
      for (Place& place : OpenSslSession::Outside(file_.further_keys)) Add(std::move(place));
    }
    if (next_ == places_.size()) return false;
    const Place& place = places_[next_++];
    const auto text =
        place.text ? *place.text
                   : OpenSslSession::Outside([&] { return file_.read_key_file(place.name); });
    text ? Note(place.name, take(*text)) : Note(place.name, text.error());
    return true;
  }

  void Note(std::string_view place, std::string_view outcome) {
    outcomes_.push_back(text::Concat({place, " (", outcome, ")"}));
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
                                    "; looked in ", text::Join(outcomes_, ", ")}),
            .hint = std::move(hint),
            .lacks_key = true};
  }

 private:
  const EncryptedFile& file_;
  std::vector<Place> places_;
  std::size_t next_ = 0;
  bool has_further_ = false;
  std::vector<std::string> outcomes_;
  bool found_any_ = false;
};

}  // namespace dotenv::encryption

#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

// The rules of docs/layering.md for the keys HOST, PW and PW_FILE, written down without any of the
// library's code. Names are in upper case here, however they are spelled.
namespace dotenv::test::model {

struct Entry {
  std::string name;
  std::string value;
  bool is_encrypted = false;
};

struct Layer {
  std::string place;
  std::vector<Entry> entries;
  bool is_parents = false;
  bool delivers_secrets = false;  ///< a key directory or a source
};

struct Load {
  std::vector<Layer> files{};              ///< lowest first, with sources and the key directory
  std::vector<Layer> above_environment{};  ///< sources, and then the overrides
  bool environment_wins = false;
  bool keeps_existing = false;
  bool first_definition_wins = false;
  bool has_file_key = false;
  bool ignores_empty = false;
  bool stops_at_repository = false;
  bool parent_is_in_repository = false;
};

struct Answer {
  std::optional<std::string> value;  ///< nothing for an error
  std::string place;
  int height;                 ///< the higher wins, and equal heights are one layer
  bool is_delivered = false;  ///< by such a layer, or by `PW_FILE`
};

using Environment = std::map<std::string, Entry>;
inline constexpr const char* kEnvironment = "<environment>";

struct Model {
  /// `existing` has the names that `do_not_override_existing` leaves alone.
  void Apply(const Load& load, const Environment& existing) {
    ignores_empty = load.ignores_empty;
    for (const Layer& layer : load.files) {
      if (layer.is_parents && load.stops_at_repository && !load.parent_is_in_repository) continue;
      ++height;
      for (const Entry& entry : layer.entries) {
        std::optional<Answer>& slot = defined[entry.name];
        const bool is_protected =
            load.keeps_existing && !load.environment_wins && Has(existing, entry.name);
        if (slot && slot->value && (load.first_definition_wins || is_protected)) continue;
        slot =
            is_protected
                ? std::nullopt
                : std::optional(Answer{entry.value, layer.place, height, layer.delivers_secrets});
      }
    }
    ++height;
    for (const char* name : {"HOST", "PW", "PW_FILE"}) {
      const bool wins = load.environment_wins || (load.keeps_existing && Has(existing, name));
      variable_heights[name] = wins ? height : 0;
      if (load.environment_wins && Has(environment, name) && defined.contains(name))
        defined[name] = Variable(name);
    }
    for (const Layer& layer : load.above_environment) {
      ++height;
      for (const Entry& entry : layer.entries)
        defined[entry.name] = {entry.value, layer.place, height, layer.delivers_secrets};
    }
    environment_is_layer = environment_is_layer || load.environment_wins;

    const auto pointer = Get("PW_FILE");
    const auto direct = Get("PW");
    has_failed = false;
    if (!load.has_file_key || !pointer || pointer->value == "" ||
        (direct && direct->height > pointer->height))
      return;
    const bool conflicts = direct && direct->height == pointer->height && direct->value != "";
    has_failed = conflicts || !pointer->value || !contents.contains(*pointer->value);
    defined["PW"] = has_failed
                        ? Answer{std::nullopt, "", ++height}
                        : Answer{contents.at(*pointer->value), *pointer->value, ++height, true};
  }

  /// What the typed getters see; nothing for an absent key.
  std::optional<Answer> Get(const std::string& name) const {
    return Stored(name) ? Stored(name) : Variable(name);
  }
  std::optional<Answer> Stored(const std::string& name) const {
    return defined.contains(name) ? defined.at(name) : std::nullopt;
  }
  std::optional<Answer> Variable(const std::string& name) const {
    if (!environment.contains(name)) return std::nullopt;
    if (environment.at(name).is_encrypted) return Answer{std::nullopt, kEnvironment, -1};
    if (!Has(environment, name)) return std::nullopt;
    return Answer{environment.at(name).value, kEnvironment, variable_heights.at(name)};
  }
  /// Ciphertext in the environment is no value.
  bool Has(const Environment& variables, const std::string& name) const {
    return variables.contains(name) && !variables.at(name).is_encrypted &&
           !(ignores_empty && variables.at(name).value.empty());
  }

  Environment environment{};
  std::map<std::string, std::string> contents{};           ///< of the files that exist, by path
  std::map<std::string, std::optional<Answer>> defined{};  ///< nothing if left to the environment
  std::map<std::string, int> variable_heights{};
  int height = 0;
  bool environment_is_layer = false;
  bool has_failed = false;     ///< the last load
  bool ignores_empty = false;  ///< the same
};

}  // namespace dotenv::test::model

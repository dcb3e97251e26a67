#pragma once

#include <algorithm>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <tl/expected.hpp>
#include <utility>
#include <vector>

#include "dotenv/error.hpp"
#include "dotenv/field.hpp"
#include "dotenv/settings.hpp"

namespace dotenv {

class Binder;

namespace detail {
class Binding;

/// Makes a struct and describes it.
using Fill = std::shared_ptr<void> (*)(Binder& fields);
template <typename Struct>
std::shared_ptr<void> FillNew(Binder& fields);

template <typename Struct>
concept Describable = requires(Binder& fields) {
  Describe(fields, std::declval<Struct>());
};

// Overloads that compete with a program's `Describe`, to show what kind of parameter that has.
namespace rival {

struct Won;
template <typename Fields, typename Struct>
Won* Describe(Fields&&, Struct&&);
template <typename Struct>
Won* Describe(Binder&, const Struct&);

template <typename Struct>
concept Wins = requires(Binder& fields) {
  { Describe(fields, std::declval<Struct>()) } -> std::same_as<Won*>;
};

}  // namespace rival

/// Three kinds of parameter accept a temporary. A `const` reference loses to the rivals only for a
/// temporary, and a forwarding one only for a constant. A copy loses for neither, or for both if it
/// is of a base class.
template <typename Struct>
concept CopiesStruct = Describable<Struct> &&(rival::Wins<Struct> == rival::Wins<const Struct&>);

/// The braces keep a forwarding reference from matching.
template <typename Struct>
concept CopiesBinder = requires(Struct& value, Binder& fields) {
  Describe({std::move(fields)}, value);
};

}  // namespace detail

/// Fills variables from keys, and collects every failure. A field that fails keeps its value.
/// <dotenv/typed.hpp> makes one for a struct's `Describe`. `settings` must outlive the binder.
class DOTENV_API Binder {
 public:
  explicit Binder(const Settings& settings, std::string prefix = {})
      : settings_(&settings), prefix_(std::move(prefix)) {}

  /// The key must be set and not empty.
  template <typename T>
  Binder& Required(std::string_view key, T& field, const FieldOptions<T>& options = {}) {
    return Field(key, field, options, true);
  }

  /// The field keeps its value when the key is absent or empty.
  template <typename T>
  Binder& Optional(std::string_view key, T& field, const FieldOptions<T>& options = {}) {
    return Field(key, field, options, false);
  }

  /// `Required` if the condition holds, and else `Optional`. Unlike an `if`, it keeps the key
  /// known.
  template <typename T>
  Binder& RequiredIf(bool condition, std::string_view key, T& field,
                     const FieldOptions<T>& options = {}) {
    return Field(key, field, options, condition);
  }

  /// Another program's key, which gets no finding and is no entry of a map. A final `*` stands for
  /// the rest of a name.
  Binder& Ignore(std::string_view key);

  /// Calls `Describe(binder, group)` with `prefix` before its keys. A file's key that starts so
  /// gets a notice if no field takes it and no other value uses it, or a warning if it is a field's
  /// key misspelt.
  ///
  /// `group` may also hold such structs. Only a key that is not empty makes an entry.
  /// - A `std::vector` is replaced by the entries `PEER_0_`, `PEER_1_` and so on, if there are any.
  /// - A map gets the entry `MAIN` from `DB_MAIN_HOST`, and keeps its others.
  /// - A `std::optional` stays as it is, with nothing required, unless one of its keys is set.
  template <typename T>
  Binder& Group(std::string_view prefix, T& group) {
    const std::string outer = std::exchange(prefix_, prefix_ + std::string(prefix));
    if (!prefix.empty()) Add({{.key = prefix_}, detail::Declaration::Kind::kGroup});
    if constexpr (detail::Describable<T&> ||
                  !(detail::kIsVector<T> || detail::MapType<T> || detail::kIsOptional<T>)) {
      DescribeInto(group);
    } else {
      DescribeEntries(group);
    }
    prefix_ = outer;
    return *this;
  }

  /// Each key that starts with `prefix` and has no field of its own sets an entry, which is named
  /// by the rest of the key. The map's other entries stay.
  template <typename Entries, typename T = typename Entries::mapped_type>
  Binder& Map(std::string_view prefix, Entries& map, const FieldOptions<T>& options = {}) {
    detail::Declaration declaration = Declare(prefix, options, false);
    declaration.kind = detail::Declaration::Kind::kMap;
    if (is_for_schema_) {
      for (const auto& [name, value] : map)
        detail::DescribeDefault(declaration, detail::FormatValue(name).value_or(""), value,
                                options);
    }
    detail::TypedTarget<T, Entries> target(map, options);
    return Add(std::move(declaration), &target);
  }

  /// For a rule about fields that are bound already. Unless it `holds`, `key` is rejected with
  /// `expected`, such as "expected at least POOL_MIN". The rule is passed over if it may have
  /// judged the default of a field that failed.
  Binder& Check(bool holds, std::string_view key, std::string_view expected);

  /// The same for what is only doubtful: unless it `holds`, `text` is a notice at the key's line.
  Binder& Warn(bool holds, std::string_view key, std::string_view text);

  /// After a load with `fail_on_warning`, the warnings are failures too, but not the notices.
  [[nodiscard]] tl::expected<void, LoadError> Finish() const;
  /// The warnings and notices that are no failures.
  [[nodiscard]] std::vector<Error> Warnings() const;

 private:
  friend class detail::Binding;

  enum class Collection { kList, kMap, kOptional };

  /// A binder with no settings only collects declarations.
  Binder() = default;

  template <typename T>
  void DescribeInto(T& group) {
    constexpr bool kIsDescribed = detail::Describable<T&>;
    static_assert(
        kIsDescribed,
        "In this struct's namespace, write: void Describe(dotenv::Binder& fields, T& value)");
    if constexpr (kIsDescribed) {
      static_assert(!detail::CopiesStruct<T> && !detail::CopiesBinder<T>,
                    "Describe would work on a copy. Take both arguments by reference: "
                    "(dotenv::Binder& fields, T& value)");
      Describe(*this, group);
    }
  }

  template <typename T>
  void DescribeEntries(std::vector<T>& list) {
    const std::vector<std::string> given = FindEntries(Collection::kList, detail::FillNew<T>);
    if (!given.empty()) list = std::vector<T>(given.size());
    for (std::size_t i = 0; i < list.size(); ++i)
      DescribeEntry(std::to_string(i), !given.empty(), [&] { Group("", list[i]); });
  }

  template <detail::MapType Entries>
  void DescribeEntries(Entries& map) {
    static_assert(std::is_same_v<typename Entries::key_type, std::string>,
                  "The keys of a map that is a group must be std::string");
    const std::vector<std::string> given =
        FindEntries(Collection::kMap, detail::FillNew<typename Entries::mapped_type>);
    for (const std::string& name : given) map.try_emplace(name);
    for (auto& entry : map) {
      DescribeEntry(entry.first, std::binary_search(given.begin(), given.end(), entry.first),
                    [&] { Group("", entry.second); });
    }
  }

  template <typename T>
  void DescribeEntries(std::optional<T>& optional) {
    const bool is_given = !FindEntries(Collection::kOptional, detail::FillNew<T>).empty();
    if (is_given && !optional) optional.emplace();
    if (optional) DescribeEntry("", is_given, [&] { Group("", *optional); });
  }

  /// The sorted names of the entries that have a key which is set. `fill` describes an entry.
  std::vector<std::string> FindEntries(Collection collection, detail::Fill fill);
  /// An entry that is not given is one of the program's defaults, and nothing is bound into it.
  void DescribeEntry(std::string_view name, bool is_given, const std::function<void()>& describe);

  template <typename T>
  detail::Declaration Declare(std::string_view key, const FieldOptions<T>& options,
                              bool required) const {
    detail::Declaration declaration{{.key = prefix_ + std::string(key),
                                     .optional = !required,
                                     .sensitive = detail::HoldsSecret<T>(),
                                     .required = required,
                                     .allow_empty = options.allow_empty,
                                     .separator = options.separator.text,
                                     .from_file = options.from_file,
                                     .fixed = static_cast<bool>(options.fixed)}};
    for (const std::string& alias : options.aliases) declaration.aliases.push_back(prefix_ + alias);
    for (const std::string& old : options.deprecated)
      declaration.deprecated.push_back(prefix_ + old);
    declaration.prefix_size = prefix_.size();
    declaration.bounds_fit = detail::FitsType(options.min, options.max) && options.unit.is_valid;
    declaration.is_text = std::is_same_v<T, std::string>;
    declaration.is_list =
        detail::kIsList<detail::Unwrapped<T>> || detail::kIsPairs<detail::Unwrapped<T>>;
    if (is_for_schema_) detail::DescribeType(declaration, options);
    return declaration;
  }

  template <typename T>
  Binder& Field(std::string_view key, T& field, const FieldOptions<T>& options, bool required) {
    detail::Declaration declaration = Declare(key, options, required);
    if (is_for_schema_) detail::DescribeDefault(declaration, "", field, options);
    detail::TypedTarget<T, T> target(field, options);
    return Add(std::move(declaration), &target);
  }

  Binder& Add(detail::Declaration&& declaration, detail::Target* target = nullptr);

  const Settings* settings_ = nullptr;
  bool is_for_schema_ = false;  // so the declarations need their types, help and defaults
  std::string prefix_;
  std::shared_ptr<detail::Binding>
      binding_;  // made on first use; copies share it until one changes
};

template <typename Struct>
std::shared_ptr<void> detail::FillNew(Binder& fields) {
  auto value = std::make_shared<Struct>();
  fields.Group("", *value);
  return value;
}

}  // namespace dotenv

#pragma once

#include <deque>
#include <vector>

#include "schema/patterns.hpp"

namespace dotenv::schema {

/// What a schema asks of the names that one load has: its patterns and prefixes become a field for
/// each key, and nothing is required of a group that is not set.
class Expansion {
 public:
  Expansion(const Schema& schema, const KnownNames& names);
  Expansion(const Expansion&) = delete;
  Expansion& operator=(const Expansion&) = delete;

  std::deque<Schema::Field> fields;
  std::deque<Schema::Field> prefixes;
  std::deque<Schema::Field> under_prefixes;
  FieldIndex index;  ///< of the first two
  std::vector<Error> faults;

 private:
  struct Member {
    Schema::Field field;
    bool is_prefix;
  };

  void Add(std::vector<Member> members);
  void AddEntries(const std::vector<Member>& patterns);
  void ExcuseUnsetGroups();

  const KnownNames& names_;
};

}  // namespace dotenv::schema

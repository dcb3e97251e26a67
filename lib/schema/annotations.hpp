#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "dotenv/check.hpp"

// The words in a schema's comments that start with @. A comment is given without its # and blanks,
// and results are views of it.
namespace dotenv::schema {

inline constexpr std::string_view kPrefixAnnotation = "@prefix=";
inline constexpr std::string_view kPatternAnnotation = "@pattern=";

using Annotations = std::vector<std::string_view>;
using Complain =
    std::function<void(std::string_view annotation, std::string message, std::string hint)>;

/// Adds those that start the comment, and returns the prose that follows them.
std::string_view TakeAnnotations(std::string_view comment, Annotations& annotations);
/// `@sensitive` for `@sensitive=true` and `@public=false`, and so on. Any other stays as it is.
std::string_view BareForm(std::string_view annotation);
/// For an unknown annotation: whether it is a mistyped `@sensitive`, or varlock's for a whole file.
bool MayMarkSecrets(std::string_view word);
bool IsKnownAnnotation(std::string_view word);
/// False for an annotation that format 2 lacks. In a stored file, such a word may be prose.
bool IsInFormat2(std::string_view annotation);
/// A known annotation that ends the prose, where it has no effect. Else empty.
std::string_view StrayAnnotation(std::string_view prose);
/// KEY for the comment `KEY=…` or `export KEY=…`. Else empty.
std::string_view CommentedKey(std::string_view comment);

void ApplyAnnotations(Annotations annotations, Schema::Field& field, const Complain& complain);
/// The reverse. It is empty if the field needs none.
std::string WriteAnnotations(const Schema::Field& field, bool is_prefix);

}  // namespace dotenv::schema

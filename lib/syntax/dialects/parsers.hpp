#pragma once

#include "syntax/builder.hpp"

// Each reads `builder.Source()`, whose line endings are already as its dialect wants them, in time
// linear in its size.
namespace dotenv::syntax {

void ParseNative(Builder& builder);
void ParsePosix(Builder& builder);
void ParsePunktum(Builder& builder);
void ParseNodejs(Builder& builder);
void ParseJavascript(Builder& builder);
void ParseRuby(Builder& builder);
void ParsePython(Builder& builder);
void ParsePythonCli(Builder& builder);
void ParseGo(Builder& builder);
void ParseCompose(Builder& builder);
void ParseJava(Builder& builder);
void ParseDotenvy(Builder& builder);
void ParseDocker(Builder& builder);
void ParseSystemd(Builder& builder);
void ParseBinary(Builder& builder);

/// The whole source as one native value without escapes, under an empty key.
void ParseTemplate(Builder& builder);

/// Reports a byte that is not text in the file's encoding.
void FailUndecodable(Builder& builder, std::size_t offset);

}  // namespace dotenv::syntax

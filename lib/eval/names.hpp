#pragma once

#include "sources/load.hpp"

// The store's names that all of evaluation is written in.
namespace dotenv::eval {

using base::kNoId;
using sources::Load;
using store::Definition;
using store::Layer;
using store::Site;
using store::Source;
using store::State;
using store::Store;
using store::UseRecord;

}  // namespace dotenv::eval

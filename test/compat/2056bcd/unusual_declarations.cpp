// Declarations that look like mistakes which a later release refuses, but are none.

#include <dotenv/typed.hpp>
#include <ostream>

#include "../d87e31f/expect.hpp"

namespace dotenv {

inline std::ostream& operator<<(std::ostream& out, ByteSize size) {
  return out << size.bytes << " B";
}

}  // namespace dotenv

namespace {

using namespace compat;
using namespace dotenv;

struct Pool {
  std::uint16_t low = 1;
  std::uint16_t high = 2;
  std::vector<std::string> sources;
};

auto Describe(auto&& fields, Pool& pool) {
  fields.Optional("LOW", pool.low, {.max = -1});
  fields.Optional("HIGH", pool.high, {.min = pool.low + 1});
  fields.Optional("SOURCES", pool.sources);
}

void Declarations() {
  const auto pool = LoadFromMap<Pool>({{"LOW", "8"}, {"HIGH", "9"}, {"SOURCES", "'self',cdn"}});
  EXPECT(pool && pool->high == 9 && pool->sources.at(0) == "'self'");
  EXPECT(!LoadFromMap<Pool>({{"LOW", "8"}, {"HIGH", "8"}}));
  EXPECT(Printed(ByteSize{2048}) == "2048 B");
}

}  // namespace

int main() { return compat::Run(Declarations); }

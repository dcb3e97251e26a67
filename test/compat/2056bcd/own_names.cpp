// A program's own types, with names that the library did not have.

#include <dotenv/typed.hpp>

using namespace dotenv;

struct Source {};
struct SourceValue {};
enum class Rank { kOnly };

static_assert(std::is_empty_v<Source> && std::is_empty_v<SourceValue> && Rank::kOnly == Rank());

int main() {}

#pragma once

#include <string_view>

namespace dotenv::test {

// A throwaway key, and what dotenvx 2.38.2 made of "db" with it.
inline constexpr std::string_view kDotenvxSampleKey =
    "47ce5b3278c8a6693971734b16227c6c4afc8d98e268214fe0bd11da4345fc3c";
inline constexpr std::string_view kDotenvxSampleValue =
    "encrypted:BPNlAv+mNVCKfCDKOOo1IKMW6HvCJHE8FjZZDVi/3CL0s4asJs21j4Pay1eQc1etDu2g72dVVNs2OZ/"
    "wkDZb4yfv18b1p5qMOPyLWt9JD54kfSSGbdaoLBU1F41VIxIXq2t4";

}  // namespace dotenv::test

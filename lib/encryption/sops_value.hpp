#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace dotenv::encryption {

struct SopsValue {
  std::string hashed;  ///< as the MAC has it
  std::string shown;   ///< as `sops decrypt` writes it
};

/// Opens one `ENC[…]`. Nothing if it is malformed, or fails its check.
std::optional<SopsValue> OpenSopsValue(std::string_view data_key, std::string_view written,
                                       std::string_view additional_data);

}  // namespace dotenv::encryption

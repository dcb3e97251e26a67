#pragma once

#include <boost/crc.hpp>
#include <cstdint>
#include <string>
#include <string_view>

#include "text/number.hpp"

namespace dotenv::text {

/// CRC-32 as eight hex digits. It hides nothing, so never give it a secret's plain text.
inline std::string Checksum(std::string_view bytes) {
  boost::crc_32_type crc;
  crc.process_bytes(bytes.data(), bytes.size());
  return Hex(static_cast<std::uint32_t>(crc.checksum()), 8);
}

}  // namespace dotenv::text

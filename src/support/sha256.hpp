/// SHA-256 (FIPS 180-4). Loading OpenSSL for it would add a tenth to a small solve.
#pragma once

#include <string>
#include <string_view>

namespace seepline {

/// In hexadecimal, as `sha256sum` prints it.
std::string sha256(std::string_view bytes);

}  // namespace seepline

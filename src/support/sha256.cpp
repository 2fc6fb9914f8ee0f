#include "support/sha256.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <array>
#include <bit>
#include <cmath>
#include <cstdint>

namespace seepline {
namespace {

using Word = std::uint32_t;
using Digest = std::array<Word, 8>;
constexpr std::size_t block_bytes = 64;

bool is_prime(int number) {
  int divisor = 2;
  while (number % divisor != 0) ++divisor;
  return divisor == number;
}

/// The first 32 bits after the point, of a root of each of the first primes.
template <std::size_t Count>
std::array<Word, Count> from_primes(double (*root)(double)) {
  std::array<Word, Count> words{};
  int number = 1;
  for (Word& word : words) {
    do {
      ++number;
    } while (!is_prime(number));
    word = static_cast<Word>(std::ldexp(std::fmod(root(number), 1), 32));
  }
  return words;
}

void absorb(std::string_view block, Digest& digest) {
  using std::rotr;
  static const std::array<Word, 64> constants = from_primes<64>(std::cbrt);
  std::array<Word, 64> w{};
  for (std::size_t i = 0; i < block_bytes; ++i)
    w[i / 4] = w[i / 4] << 8U | static_cast<unsigned char>(block[i]);
  for (std::size_t t = 16; t < w.size(); ++t) {
    w[t] = w[t - 16] + (rotr(w[t - 15], 7) ^ rotr(w[t - 15], 18) ^ w[t - 15] >> 3U) + w[t - 7] +
           (rotr(w[t - 2], 17) ^ rotr(w[t - 2], 19) ^ w[t - 2] >> 10U);
  }
  Digest own = digest;
  for (std::size_t t = 0; t < w.size(); ++t) {
    const auto [a, b, c, d, e, f, g, h] = own;
    const Word first =
        h + (rotr(e, 6) ^ rotr(e, 11) ^ rotr(e, 25)) + ((e & f) ^ (~e & g)) + constants[t] + w[t];
    const Word second = (rotr(a, 2) ^ rotr(a, 13) ^ rotr(a, 22)) + ((a & b) ^ (a & c) ^ (b & c));
    own = {first + second, a, b, c, d + first, e, f, g};
  }
  for (std::size_t i = 0; i < digest.size(); ++i) digest[i] += own[i];
}

}  // namespace

std::string sha256(std::string_view bytes) {
  Digest digest = from_primes<8>(std::sqrt);
  const std::uint64_t bits = 8 * bytes.size();
  for (; bytes.size() >= block_bytes; bytes.remove_prefix(block_bytes)) absorb(bytes, digest);
  std::string end = std::string(bytes) + '\x80';
  end.resize((end.size() + sizeof bits > block_bytes ? 2 : 1) * block_bytes);
  for (std::size_t i = 0; i < sizeof bits; ++i) end[end.size() - 1 - i] = static_cast<char>(bits >> 8 * i);
  for (std::size_t at = 0; at < end.size(); at += block_bytes)
    absorb(std::string_view(end).substr(at), digest);
  return fmt::format("{:08x}", fmt::join(digest, ""));
}

}  // namespace seepline

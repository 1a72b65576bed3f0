// Zstandard.
#pragma once

#include <cstdint>
#include <span>
#include <string>

namespace roadloom {

std::string compressed(std::span<const std::uint8_t> bytes);

/// Throws std::runtime_error where the bytes are faulty, or would become more than `most`.
std::string decompressed(std::string_view bytes, std::size_t most);

} // namespace roadloom

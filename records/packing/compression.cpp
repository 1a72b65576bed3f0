#include "records/packing/compression.hpp"

#include <zstd.h>

#include <stdexcept>

namespace roadloom {

std::string compressed(std::span<const std::uint8_t> bytes) {
    constexpr int level = 1; // a higher one slows the recorder's thread
    std::string result(ZSTD_compressBound(bytes.size()), '\0');
    const std::size_t size = ZSTD_compress(result.data(), result.size(), bytes.data(), bytes.size(), level);
    if (ZSTD_isError(size) != 0)
        throw std::runtime_error(ZSTD_getErrorName(size));
    result.resize(size);
    return result;
}

std::string decompressed(std::string_view bytes, std::size_t most) {
    const unsigned long long size = ZSTD_getFrameContentSize(bytes.data(), bytes.size());
    std::string result(size <= most ? size : 0, '\0');
    if (size > most || ZSTD_decompress(result.data(), result.size(), bytes.data(), bytes.size()) != size)
        throw std::runtime_error("a scene cannot be unpacked");
    return result;
}

} // namespace roadloom

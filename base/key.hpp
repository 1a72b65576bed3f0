#pragma once

#include "base/range.hpp"

#include <cstddef>
#include <cstdint>
#include <string_view>

namespace roadloom {

/// Keyed randomness. A draw depends on the path of labels that led to its key and on nothing else,
/// so it is the same whenever, and on whichever thread, it is made: key.with("tree").with(7).unit().
class Key {
public:
    constexpr Key() = default;
    constexpr explicit Key(std::uint64_t seed) : bits_(mix(seed)) {}

    /// The key whose bits() these are.
    static constexpr Key from_bits(std::uint64_t bits) {
        Key key;
        key.bits_ = bits;
        return key;
    }

    constexpr Key with(std::uint64_t label) const { return Key(bits_ ^ mix(~label)); }
    constexpr Key with(std::string_view label) const {
        std::uint64_t hash = 0xcbf29ce484222325; // FNV-1a
        for (const char letter : label)
            hash = (hash ^ static_cast<unsigned char>(letter)) * 0x100000001b3;
        return with(hash);
    }
    /// A string_view would measure a literal with strlen. nvcc drops that call, and all after it, without a word.
    template <std::size_t Size>
    constexpr Key with(const char (&literal)[Size]) const {
        return with(std::string_view(literal, Size - 1));
    }

    constexpr std::uint64_t bits() const { return bits_; }
    /// Uniform in [0, 1).
    constexpr double unit() const { return static_cast<double>(bits_ >> 11) * 0x1p-53; }
    constexpr double between(double low, double high) const { return low + (high - low) * unit(); }
    constexpr double within(Range range) const { return between(range.low, range.high); }
    /// Uniform in [0, count).
    constexpr std::size_t below(std::size_t count) const { return bits_ % count; }

    friend constexpr bool operator==(Key, Key) = default;

private:
    /// The SplitMix64 finaliser.
    static constexpr std::uint64_t mix(std::uint64_t x) {
        x += 0x9e3779b97f4a7c15;
        x = (x ^ (x >> 30)) * 0xbf58476d1ce4e5b9;
        x = (x ^ (x >> 27)) * 0x94d049bb133111eb;
        return x ^ (x >> 31);
    }

    std::uint64_t bits_ = 0;
};

} // namespace roadloom

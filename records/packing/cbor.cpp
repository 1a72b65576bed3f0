#include "records/packing/cbor.hpp"

namespace roadloom {
namespace {

constexpr std::size_t deepest_cbor = 32; // far more could overflow the stack
constexpr std::uint64_t most_cbor_keys =
    100; // of one object, whose cost is quadratic; it also limits a record's fields

/// The library's reader calls itself for each level, so the items' heads (RFC 8949) are walked first.
bool is_within_limits(std::string_view bytes) {
    enum Major : unsigned { byte_string = 2, text_string, array, map, tag };
    for (std::vector<std::uint64_t> left{1}; !left.empty();) { // items, by level
        if (left.back()-- == 0) {
            left.pop_back();
            continue;
        }
        if (bytes.empty())
            return false;
        const unsigned head = static_cast<unsigned char>(bytes.front());
        const unsigned major = head >> 5U;
        const unsigned form = head & 31U;
        const std::size_t width = form < 24 ? 0 : std::size_t{1} << (form - 24);
        if (form > 27 || major == tag || width >= bytes.size())
            return false;
        std::uint64_t count = width == 0 ? form : 0;
        for (const char byte : bytes.substr(1, width))
            count = count << 8U | static_cast<unsigned char>(byte);
        bytes.remove_prefix(1 + width);
        if (major == byte_string || major == text_string)
            bytes.remove_prefix(std::min<std::uint64_t>(count, bytes.size()));
        if (major == array || major == map)
            left.push_back(major == map ? 2 * count : count);
        if (left.size() > deepest_cbor || (major == map && count > most_cbor_keys))
            return false;
    }
    return true;
}

} // namespace

Json parse_cbor(std::string_view bytes) {
    Json json = is_within_limits(bytes) ? Json::from_cbor(bytes, true, false) : Json(Json::value_t::discarded);
    if (json.is_discarded())
        throw std::runtime_error("the packed data cannot be read");
    return json;
}

} // namespace roadloom

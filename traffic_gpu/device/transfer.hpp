// From the host's arrays into a device's buffers.
#pragma once

#include "traffic_gpu/device/portable.hpp"

#include <span>

namespace roadloom::traffic {

/// A part of an array.
struct Span {
    Index first = 0;
    Index count = 0;
};

/// The host's copy of an array, and the parts of it that the device has yet to get.
template <typename T>
struct Edited {
    std::span<const T> all;
    std::span<const Span> parts;
};

/// Both return where the items are on the device.
template <typename T, typename Buffer>
T* upload(Buffer& buffer, std::span<const T> items) {
    buffer.grow(items.size());
    buffer.write(0, items);
    return buffer.data();
}

template <typename T, typename Buffer>
T* copy_edits(Buffer& buffer, const Edited<T>& edited) {
    buffer.grow(edited.all.size());
    ROADLOOM_ASSERT(
        std::ranges::all_of(edited.parts, [&](Span part) { return part.first + part.count <= edited.all.size(); }));
    for (const Span part : edited.parts)
        buffer.write(part.first, edited.all.subspan(part.first, part.count));
    return buffer.data();
}

} // namespace roadloom::traffic

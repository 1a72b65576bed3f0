#pragma once

#include <cstddef>

namespace roadloom::traffic {

/// What the buffers of all devices share. `Vector` is a GrowingArray or Thrust's.
template <typename Vector>
class Storage {
public:
    using Item = typename Vector::value_type;

    std::size_t size() const { return items_.size(); }
    std::size_t bytes() const { return items_.capacity() * sizeof(Item); }
    /// Never shrinks, and keeps what it holds.
    void grow(std::size_t count, const Item& fill = {}) {
        if (count > items_.capacity())
            items_.reserve(count + count / 16);
        if (count > items_.size())
            items_.resize(count, fill);
    }

protected:
    Vector items_;
};

} // namespace roadloom::traffic

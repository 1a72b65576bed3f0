// An array that grows without being copied, so that growing costs no step more than the new items do.
#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <type_traits>

namespace roadloom::traffic {

/// Like realloc(), but a large block is moved by its pages. Throws std::bad_alloc.
void* grow_block(void* block, std::size_t bytes, std::size_t new_bytes);
void free_block(void* block, std::size_t bytes) noexcept;

template <typename T>
class GrowingArray {
public:
    using value_type = T;

    GrowingArray() = default;
    GrowingArray(GrowingArray&& other) noexcept { swap(other); }
    GrowingArray& operator=(GrowingArray&& other) noexcept {
        swap(other);
        return *this;
    }
    ~GrowingArray() { free_block(items_, capacity_ * sizeof(T)); }

    std::size_t size() const { return size_; }
    std::size_t capacity() const { return capacity_; }
    T* data() { return items_; }
    const T* data() const { return items_; }
    T* begin() { return items_; }
    T* end() { return items_ + size_; }
    const T* begin() const { return items_; }
    const T* end() const { return items_ + size_; }
    T& operator[](std::size_t index) { return items_[index]; }
    const T& operator[](std::size_t index) const { return items_[index]; }

    void reserve(std::size_t count) {
        static_assert(std::is_trivially_copyable_v<T> && alignof(T) <= alignof(std::max_align_t));
        if (count <= capacity_)
            return;
        items_ = static_cast<T*>(grow_block(items_, capacity_ * sizeof(T), count * sizeof(T)));
        capacity_ = count;
    }

    void resize(std::size_t count, const T& fill = {}) {
        if (count > capacity_)
            reserve(std::max(count, capacity_ + capacity_ / 2));
        if (count > size_)
            std::uninitialized_fill(end(), items_ + count, fill);
        size_ = count;
    }

    void push_back(T item) { resize(size_ + 1, item); }

private:
    void swap(GrowingArray& other) noexcept {
        std::swap(items_, other.items_);
        std::swap(size_, other.size_);
        std::swap(capacity_, other.capacity_);
    }

    T* items_ = nullptr;
    std::size_t size_ = 0;
    std::size_t capacity_ = 0;
};

} // namespace roadloom::traffic

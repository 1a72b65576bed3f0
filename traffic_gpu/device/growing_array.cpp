#include "traffic_gpu/device/growing_array.hpp"

#include "base/assert.hpp"

#include <sys/mman.h>

#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <new>

namespace roadloom::traffic {
namespace {

// Bytes from which a block has pages of its own. The sanitizers watch only the heap.
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
constexpr std::size_t least_mapped_block = SIZE_MAX;
#else
constexpr std::size_t least_mapped_block = 65536;
#endif

} // namespace

void* grow_block(void* block, std::size_t bytes, std::size_t new_bytes) {
    ROADLOOM_ASSERT(new_bytes > bytes && (block == nullptr) == (bytes == 0));
    if (new_bytes < least_mapped_block) {
        void* const grown = std::realloc(block, new_bytes);
        if (grown == nullptr)
            throw std::bad_alloc();
        return grown;
    }
    const bool was_mapped = bytes >= least_mapped_block;
    void* const grown = was_mapped
                            ? mremap(block, bytes, new_bytes, MREMAP_MAYMOVE)
                            : mmap(nullptr, new_bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (grown == MAP_FAILED)
        throw std::bad_alloc();
    if (!was_mapped) {
        madvise(grown, new_bytes, MADV_NOHUGEPAGE); // the first touch of a huge page would clear 2 MB in one step
        if (block != nullptr)
            std::memcpy(grown, block, bytes);
        std::free(block);
    }
    return grown;
}

void free_block(void* block, std::size_t bytes) noexcept {
    if (bytes >= least_mapped_block)
        munmap(block, bytes);
    else
        std::free(block);
}

} // namespace roadloom::traffic

#include "base/assert.hpp"

#include <cstdio>
#include <cstdlib>
#include <string_view>

namespace roadloom {
namespace {

bool wants_assertions() noexcept {
#ifdef ROADLOOM_ALWAYS_ASSERT
    return true;
#else
    const char* const setting =
        std::getenv("ROADLOOM_ASSERT"); // NOLINT(concurrency-mt-unsafe): read once, at the start
    return setting != nullptr && std::string_view(setting) == "1";
#endif
}

} // namespace

const bool assertions_are_on = wants_assertions();

void fail_assertion(const char* condition, const char* file, int line) {
    static_cast<void>(std::fprintf(stderr, "roadloom: %s:%d: the assertion %s has failed\n", file, line, condition));
    std::abort();
}

} // namespace roadloom

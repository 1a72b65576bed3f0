// Assertions state what must hold whatever the input. Bad input is an InputError, never an assertion.
#pragma once

namespace roadloom {

/// True in a build with a sanitizer, and where the environment has ROADLOOM_ASSERT=1, as it does for every test.
extern const bool assertions_are_on;

/// Says what has failed, and aborts.
[[noreturn, gnu::cold]] void fail_assertion(const char* condition, const char* file, int line);

} // namespace roadloom

#ifdef __FILE_NAME__
#define ROADLOOM_FILE __FILE_NAME__
#else
#define ROADLOOM_FILE __FILE__
#endif

/// The condition is not evaluated while assertions are off, so it may be costly, and must change nothing. What is left
/// is one branch: keep it out of loops that are to vectorise. A CUDA kernel has none.
#ifdef __CUDA_ARCH__
#define ROADLOOM_ASSERT(...) static_cast<void>(0)
#else
#define ROADLOOM_ASSERT(...)                                                                                           \
    (__builtin_expect(::roadloom::assertions_are_on, false) && !(__VA_ARGS__)                                          \
         ? ::roadloom::fail_assertion(#__VA_ARGS__, ROADLOOM_FILE, __LINE__)                                           \
         : static_cast<void>(0))
#endif

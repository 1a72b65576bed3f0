// Work that is spread over steps by count. A job is a coroutine that says what each part of its work costs. It pauses
// when a step's budget is spent, so where it pauses never depends on a clock.
#pragma once

#include <algorithm>
#include <coroutine>
#include <cstdint>
#include <limits>
#include <memory>
#include <utility>

namespace roadloom::traffic {

/// A count of items times a fixed weight for their kind. The weights are about ns on a desktop processor of today.
/// One that is too low makes steps longer, and one that is too high makes the work finish later.
using Effort = std::int64_t;

inline Effort effort_of(std::size_t count, Effort each) {
    return static_cast<Effort>(count) * each;
}

/// `co_yield effort` counts work that is done, and `co_yield job` runs another job to its end. A job starts at its
/// first run, and what it takes by reference must live until its last.
class Job {
public:
    struct promise_type { // NOLINT(readability-identifier-naming): the language's name
        struct Pause : std::suspend_always {
            bool goes_on = false;
            bool await_ready() const noexcept { return goes_on; }
        };

        Effort* left = nullptr;
        std::unique_ptr<Job> inner;

        Job get_return_object() { return Job(Handle::from_promise(*this)); }
        static std::suspend_always initial_suspend() noexcept { return {}; }
        static std::suspend_always final_suspend() noexcept { return {}; }
        static void return_void() noexcept {}
        [[noreturn]] static void unhandled_exception() { throw; }

        Pause yield_value(Effort effort) const noexcept { return {{}, (*left -= effort) > 0}; }
        std::suspend_always yield_value(Job&& job) {
            inner = std::make_unique<Job>(std::move(job));
            return {};
        }
    };

    /// One that is done.
    Job() = default;
    Job(Job&& other) noexcept : handle_(std::exchange(other.handle_, {})) {}
    Job& operator=(Job&& other) noexcept {
        std::swap(handle_, other.handle_);
        return *this;
    }
    ~Job() {
        if (handle_)
            handle_.destroy();
    }

    bool is_done() const { return !handle_ || handle_.done(); }

    /// Until it is done or nothing is left. Its last part may take `left` below zero.
    void run(Effort& left) {
        while (!is_done() && left > 0) {
            promise_type& promise = handle_.promise();
            if (promise.inner && !promise.inner->is_done()) {
                promise.inner->run(left);
                continue;
            }
            promise.inner.reset();
            promise.left = &left;
            handle_.resume();
        }
    }

    void finish() {
        Effort left = std::numeric_limits<Effort>::max();
        run(left);
    }

private:
    using Handle = std::coroutine_handle<promise_type>;

    explicit Job(Handle handle) : handle_(handle) {}

    Handle handle_;
};

/// What jobs may spend in one step. What they overdraw is taken from the next, and what they leave is lost.
class Budget {
public:
    explicit Budget(Effort usual) : usual_(usual) {}

    /// Begins a step that may spend `scale` times the usual.
    void refill(double scale) {
        left_ = std::min<Effort>(left_, 0) + static_cast<Effort>(scale * static_cast<double>(usual_));
    }
    void spend_on(Job& job) { job.run(left_); }

private:
    Effort usual_;
    Effort left_ = 0;
};

} // namespace roadloom::traffic

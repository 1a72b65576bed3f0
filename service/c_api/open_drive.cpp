#include "service/c_api/open_drive.hpp"

namespace roadloom::c_api {
namespace {

/// The library's only shared state. It is never destroyed, as other threads may still call in while the process ends.
struct Handles {
    std::mutex mutex;
    std::map<std::uint64_t, std::shared_ptr<OpenDrive>> drives;
    std::uint64_t last_id = 0;

    static Handles& all() {
        static auto* const handles = new Handles;
        return *handles;
    }
};

thread_local std::string error_text;

roadloom_status failed(roadloom_status status, const char* cause) noexcept {
    try {
        error_text = cause;
    } catch (const std::bad_alloc&) {
        error_text.clear();
    }
    return status;
}

} // namespace

void GroundPool::lend(const PublishedState& published, const std::function<void(Ground&)>& use) {
    PublishedGround ground;
    if (const std::lock_guard lock(mutex_); !spare_.empty()) {
        ground = std::move(spare_.back());
        spare_.pop_back();
    }
    use(ground.of(published));
    const std::lock_guard lock(mutex_);
    spare_.push_back(std::move(ground));
}

roadloom_drive add_handle(std::shared_ptr<OpenDrive> drive) {
    Handles& handles = Handles::all();
    const std::lock_guard lock(handles.mutex);
    handles.drives[++handles.last_id] = std::move(drive);
    return {handles.last_id};
}

std::shared_ptr<OpenDrive> find_handle(roadloom_drive handle) noexcept {
    Handles& handles = Handles::all();
    const std::lock_guard lock(handles.mutex);
    const auto found = handles.drives.find(handle.id);
    return found != handles.drives.end() ? found->second : nullptr;
}

bool drop_handle(roadloom_drive handle) noexcept {
    Handles& handles = Handles::all();
    const std::lock_guard lock(handles.mutex);
    return handles.drives.erase(handle.id) > 0;
}

roadloom_status status_of_exception() noexcept {
    try {
        throw;
    } catch (const StoreError& error) {
        return failed(ROADLOOM_FAILED, error.what());
    } catch (const InputError& error) {
        return failed(ROADLOOM_BAD_INPUT, error.what());
    } catch (const std::exception& error) {
        return failed(ROADLOOM_FAILED, error.what());
    } catch (...) {
        return failed(ROADLOOM_FAILED, "an unknown error");
    }
}

roadloom_status stale(roadloom_drive handle) noexcept {
    return failed(ROADLOOM_BAD_HANDLE,
                  handle.id == 0 ? "error: the handle is none" : "error: the handle is of no open drive");
}

const char* last_error() noexcept {
    return error_text.c_str();
}

void set_last_error(std::string text) {
    error_text = std::move(text);
}

const char* handed_out(std::string text) {
    thread_local std::string kept;
    kept = std::move(text);
    return kept.c_str();
}

} // namespace roadloom::c_api

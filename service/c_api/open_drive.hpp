// The state behind a C handle, and the wrapper that turns each call's exceptions into a status.
#pragma once

#include "roadloom.h"
#include "service/c_api/mesh_feed.hpp"
#include "service/session/session.hpp"

namespace roadloom::c_api {

/// Lends each caller a Ground of its own, so that queries wait neither for each other nor for a step.
class GroundPool {
public:
    void lend(const PublishedState& published, const std::function<void(Ground&)>& use);

private:
    std::mutex mutex_;
    std::vector<PublishedGround> spare_;
};

struct OpenDrive {
    Session session;
    GroundPool grounds;

    std::mutex input_mutex;
    DriverInput input;
    std::mutex event_mutex;
    std::uint64_t last_event = 0;
    std::mutex mesh_mutex;
    std::optional<MeshFeed> meshes;

    OpenDrive(const std::shared_ptr<const Network>& network, const SessionOptions& options)
        : session(network, options) {}
};

roadloom_drive add_handle(std::shared_ptr<OpenDrive> drive);
/// Null for a stale one. A call that is under way keeps its drive alive.
std::shared_ptr<OpenDrive> find_handle(roadloom_drive handle) noexcept;
bool drop_handle(roadloom_drive handle) noexcept;

/// Turns the exception that is being handled into a status and this thread's last error.
roadloom_status status_of_exception() noexcept;
roadloom_status stale(roadloom_drive handle) noexcept;
const char* last_error() noexcept;
void set_last_error(std::string text);

/// Keeps a text for this thread's caller.
const char* handed_out(std::string text);

template <typename T>
T& needed(T* pointer, const char* name) {
    return pointer != nullptr ? *pointer : throw InputError(std::string(name) + " is NULL");
}

inline std::string_view needed_text(const char* text, const char* name) {
    return &needed(text, name);
}

/// `work` may return a status.
template <typename Work>
roadloom_status with_drive(roadloom_drive handle, const Work& work) noexcept {
    const std::shared_ptr<OpenDrive> drive = find_handle(handle);
    if (!drive)
        return stale(handle);
    try {
        if constexpr (std::is_void_v<decltype(work(*drive))>)
            return work(*drive), ROADLOOM_OK;
        else
            return work(*drive);
    } catch (...) {
        return status_of_exception();
    }
}

inline roadloom_point point_of(Vec3 place) {
    return {place.x, place.y, place.z};
}

} // namespace roadloom::c_api

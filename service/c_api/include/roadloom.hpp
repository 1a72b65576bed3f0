// roadloom.h for C++17: a drive that closes itself, vectors and strings, and exceptions for errors.
#pragma once

#include "roadloom.h"

#include <cmath>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

namespace roadloom {
inline namespace v1 {

class Error : public std::runtime_error {
public:
    explicit Error(roadloom_status status) : std::runtime_error(roadloom_last_error()), status_(status) {}

    roadloom_status status() const { return status_; }

private:
    roadloom_status status_;
};

struct Options : roadloom_options {
    Options() : roadloom_options ROADLOOM_DEFAULT_OPTIONS {}
};

struct Frame : roadloom_frame {
    std::string message; ///< a copy, which hides the pointer
    std::vector<roadloom_vehicle> vehicles;
    std::vector<roadloom_figure> figures; ///< on the ground
    std::vector<roadloom_figure> birds;
};

class Drive {
public:
    explicit Drive(const std::string& file, const Options& options = {}) {
        check(roadloom_open(file.c_str(), &options, &handle_));
    }
    Drive(Drive&& other) noexcept : handle_(std::exchange(other.handle_, {})) {}
    Drive& operator=(Drive&& other) noexcept {
        std::swap(handle_, other.handle_);
        return *this;
    }
    ~Drive() {
        if (handle_.id != 0)
            roadloom_close(handle_);
    }

    roadloom_drive handle() const { return handle_; }
    /// Unlike the destructor, it reports a recording that failed.
    void close() { check(roadloom_close(std::exchange(handle_, {}))); }

    void set_controls(const roadloom_controls& controls) { check(roadloom_set_controls(handle_, &controls)); }
    void set_automatic() { check(roadloom_set_controls(handle_, nullptr)); }
    void set_pose(const roadloom_pose& pose, const roadloom_controls& controls = {}) {
        check(roadloom_set_pose(handle_, &pose, &controls));
    }
    /// False where the drive is paused or has ended.
    bool step() { return check(roadloom_step(handle_)) == ROADLOOM_OK; }

    std::string edit(const std::string& json) { return text(roadloom_edit, json.c_str()); }
    std::string take_events() { return text(roadloom_take_events); }
    std::string state() const { return text(roadloom_read_state); }

    /// False where it could count in no step, as the drive is paused or has ended.
    bool press(const std::string& button, double time = NAN, double value = NAN, uint32_t stimulus = 0) {
        return check(roadloom_press(handle_, button.c_str(), time, value, stimulus)) == ROADLOOM_OK;
    }
    std::string presentation() const { return text(roadloom_read_presentation); }
    std::string file(const std::string& path) const {
        const char* bytes = nullptr;
        size_t size = 0;
        check(roadloom_read_file(handle_, path.c_str(), &bytes, &size));
        return {bytes, size};
    }
    void report_onset(uint32_t stimulus, const std::string& device, double latency) {
        check(roadloom_report_onset(handle_, stimulus, device.c_str(), latency));
    }
    void add_sample(const std::string& stream, double time, const std::vector<double>& values) {
        check(roadloom_add_samples(handle_, stream.c_str(), &time, 1, values.data(), values.size()));
    }
    void add_text_sample(const std::string& stream, double time, const std::string& marker) {
        check(roadloom_add_text_sample(handle_, stream.c_str(), time, marker.c_str()));
    }

    Frame frame() const {
        Frame frame{};
        frame.size = sizeof(roadloom_frame);
        do {
            frame.vehicles.resize(frame.vehicle_count + 64);
            frame.figures.resize(frame.figure_count + frame.bird_count + 64);
            check(roadloom_read_frame_with_figures(handle_, &frame, frame.vehicles.data(), frame.vehicles.size(),
                                                   frame.figures.data(), frame.figures.size()));
        } while (frame.vehicle_count > frame.vehicles.size() ||
                 frame.figure_count + frame.bird_count > frame.figures.size());
        frame.vehicles.resize(frame.vehicle_count);
        const roadloom_figure* const birds = frame.figures.data() + frame.figure_count;
        frame.birds.assign(birds, birds + frame.bird_count);
        frame.figures.resize(frame.figure_count);
        frame.message = frame.roadloom_frame::message;
        return frame;
    }

    std::vector<roadloom_ground> ground(const std::vector<roadloom_point>& at) const {
        return ask(roadloom_query_ground, at);
    }
    std::vector<roadloom_place> locate(const std::vector<roadloom_point>& at) const {
        return ask(roadloom_query_locate, at);
    }
    std::vector<roadloom_road_point> point(const std::vector<roadloom_place>& at) const {
        return ask(roadloom_query_point, at);
    }
    std::vector<roadloom_lane> lane(const std::vector<roadloom_place>& at) const {
        return ask(roadloom_query_lane, at);
    }

    roadloom_place find_road(const std::string& name) const {
        roadloom_place place{};
        check(roadloom_find_road(handle_, name.c_str(), &place));
        return place;
    }
    std::string name_road(const roadloom_place& place) const { return text(roadloom_name_road, &place); }

    roadloom_mesh_changes take_mesh_changes() {
        roadloom_mesh_changes changes{};
        check(roadloom_take_mesh_changes(handle_, &changes));
        return changes;
    }

private:
    static roadloom_status check(roadloom_status status) { return status >= 0 ? status : throw Error(status); }

    template <typename Function, typename... Arguments>
    std::string text(Function function, Arguments... arguments) const {
        const char* result = nullptr;
        check(function(handle_, arguments..., &result));
        return result;
    }

    template <typename Question, typename Answer>
    std::vector<Answer> ask(roadloom_status (*query)(roadloom_drive, const Question*, size_t, Answer*),
                            const std::vector<Question>& questions) const {
        std::vector<Answer> answers(questions.size());
        check(query(handle_, questions.data(), questions.size(), answers.data()));
        return answers;
    }

    roadloom_drive handle_{};
};

} // namespace v1
} // namespace roadloom

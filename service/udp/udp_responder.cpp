#include "service/udp/udp_responder.hpp"

#include "instantiation/lanes/lane_reading.hpp"
#include "instantiation/lanes/tracker.hpp"

namespace roadloom {
namespace {

using udp::Status;

constexpr double longest_silence = 1; // s, after which a model may start anew, or another take over
constexpr double track_width = 1.55;  // m
constexpr double furthest_wheel = 50; // m from the car

CarPose pose_in(const udp::Request& request) {
    const auto given = [&](std::uint32_t flag, double value) { return (request.flags & flag) != 0 ? value : NAN; };
    return {{request.x, request.y, given(udp::flag::has_height, request.z)},
            request.heading,
            given(udp::flag::has_attitude, request.pitch),
            given(udp::flag::has_attitude, request.roll),
            request.speed};
}

bool has_sound_wheels(const udp::Request& request, Vec2 car) {
    return (request.flags & udp::flag::has_wheels) == 0 || std::ranges::all_of(request.wheels, [&](const auto& wheel) {
               return distance({wheel[0], wheel[1]}, car) <= furthest_wheel;
           });
}

void add_wheels(udp::Answer& answer, Ground& ground, const udp::Request* given, Vec3 place, double heading) {
    const Placement car(place, heading);
    for (std::size_t index = 0; index < answer.wheels.size(); ++index) {
        const Vec2 own{(index < 2 ? 0.5 : -0.5) * car::wheelbase, (index % 2 == 0 ? 0.5 : -0.5) * track_width};
        const Vec2 wheel =
            given != nullptr ? Vec2{given->wheels[index][0], given->wheels[index][1]} : car.to_world(own);
        const GroundSample below = ground.at(at_height(wheel, place.z));
        answer.wheels[index] = {below.z, below.normal.x, below.normal.y, below.normal.z,
                                static_cast<double>(below.cover.surface)};
    }
}

void add_lane(udp::Answer& answer, const Frame& frame, const RoadPosition& at, double heading) {
    answer.piece = static_cast<double>(at.piece);
    answer.s = at.s;
    answer.t = at.t;
    if (const std::optional<LaneReading> lane =
            read_lane(*frame.world.find(at.piece)->piece, at, heading, frame.signs)) {
        answer.lane = lane->lane;
        answer.lane_offset = lane->offset;
        answer.lane_width = lane->width;
        answer.heading_error = lane->heading_error;
        answer.curvature = lane->curvature;
        answer.speed_limit = std::isfinite(lane->speed_limit) ? lane->speed_limit : 0;
    }
}

bool knows_holds(const udp::Request& request) {
    return request.magic == udp::holding_request_letters;
}

std::uint32_t phase_for(const udp::Request& request, const PublishedState& published) {
    const bool is_held = published.phase == Phase::running && published.frame->presentation->holds_car;
    return is_held && knows_holds(request) ? udp::held_phase : static_cast<std::uint32_t>(published.phase);
}

udp::Header header_for(const udp::Request& request, Status status, std::uint32_t phase) {
    return {knows_holds(request) ? udp::holding_answer_letters : udp::Header().magic, request.sequence, status, phase};
}

/// Ground and lane are those of a pose that was just taken, so a model runs at its own rate, whatever the step's.
udp::Answer answer_to(const udp::Request& request, Status status, const PublishedState& published, Ground& ground) {
    const Frame& frame = *published.frame;
    const DriverState& car = frame.driver;
    udp::Answer answer{header_for(request, status, phase_for(request, published)),
                       frame.time,
                       car.position.x,
                       car.position.y,
                       car.position.z,
                       car.heading,
                       car.pitch,
                       car.roll,
                       car.speed};
    Vec3 place = car.position;
    double heading = car.heading;
    RoadPosition at = frame.driver_road;
    if (status == Status::taken && request.mode == udp::Mode::pose) {
        const CarPose pose = pose_in(request);
        place = at_height(pose.position.plan(), std::isnan(pose.position.z) ? place.z : pose.position.z);
        heading = pose.heading;
        Tracker tracker(at);
        tracker.follow(ground, place, heading);
        at = tracker.position();
    }
    const bool has_wheels = status == Status::taken && (request.flags & udp::flag::has_wheels) != 0;
    add_wheels(answer, ground, has_wheels ? &request : nullptr, place, heading);
    add_lane(answer, frame, at, heading);
    if (frame.ahead) {
        answer.ahead_gap = std::max(frame.ahead->gap, 0.0);
        answer.ahead_speed = frame.ahead->speed;
    }
    return answer;
}

} // namespace

std::span<const std::byte> UdpResponder::answer(std::span<const std::byte> packet, const udp::SocketAddress& sender) {
    if (packet.size() < sizeof(udp::Header))
        return {};
    const auto letters = udp::packet_in<udp::Letters>(packet);
    if (letters == udp::Request().magic || letters == udp::holding_request_letters)
        return answer_model(packet, sender);
    if (letters != udp::PressRequest().magic)
        return {};
    answer_.header = presses_.answer(packet, sender);
    return udp::bytes_of(answer_.header);
}

std::span<const std::byte> UdpResponder::answer_model(std::span<const std::byte> packet,
                                                      const udp::SocketAddress& sender) {
    const auto request = udp::packet_in<udp::Request>(packet);
    if (const bool is_sound = packet.size() == sizeof(request) && request.mode <= udp::Mode::pose &&
                              (request.flags & ~udp::flag::all) == 0;
        !is_sound || !access_.admits(udp::text_of(request.token))) {
        answer_.header = header_for(request, is_sound ? Status::wrong_token : Status::malformed, 0);
        return udp::bytes_of(answer_.header);
    }
    const std::shared_ptr<const PublishedState> published = session_.published();
    answer_ = answer_to(request, take(request, sender, *published), *published, ground_.of(*published));
    return udp::bytes_of(answer_);
}

Status UdpResponder::take(const udp::Request& request, const udp::SocketAddress& sender,
                          const PublishedState& published) {
    const bool is_pose = request.mode == udp::Mode::pose;
    if (!has_sound_wheels(request, is_pose ? Vec2{request.x, request.y} : published.frame->driver.position.plan()))
        return Status::refused;
    if (request.mode == udp::Mode::ask)
        return Status::taken;
    if (use_ == UdpUse::presses_only)
        return Status::refused;
    const Clock::time_point now = Clock::now();
    if (has_input_ && seconds_between(taken_at_, now) < longest_silence) {
        if (sender != owner_)
            return Status::busy;
        if (static_cast<std::int32_t>(request.sequence - sequence_) <= 0) // the count may wrap round
            return Status::late;
    }
    const Controls controls{request.steering_wheel, request.throttle, request.brake,
                            (request.flags & udp::flag::reverse) != 0};
    try {
        if (is_pose)
            driver_.set_pose(published, pose_in(request), request.yaw_rate, controls, now);
        else
            driver_.set_controls(controls, now);
    } catch (const InputError&) {
        return Status::refused;
    }
    owner_ = sender;
    sequence_ = request.sequence;
    taken_at_ = now;
    has_input_ = true;
    return Status::taken;
}

} // namespace roadloom

// The order of the passes, written once for every device.
#pragma once

#include "traffic_gpu/vehicles/kernels/exchange_passes.hpp"
#include "traffic_gpu/vehicles/kernels/occupancy_passes.hpp"

#include <optional>
#include <utility>

namespace roadloom::traffic {

template <typename Device>
class DeviceEngine final : public Engine {
public:
    template <typename... Settings>
    explicit DeviceEngine(Settings... settings) : device_(settings...) {
        make_room(driver_slots);
    }

    void edit_lanes(const LaneEdits& edits) override {
        ROADLOOM_ASSERT(edits.lanes.all.size() >= lane_count_ && std::ranges::is_sorted(edits.emptied));
        lane_count_ = static_cast<Index>(edits.lanes.all.size());
        traffic_.rearmost = grown(rearmost_, lane_count_, none);
        traffic_.foremost = grown(foremost_, lane_count_, none);
        if (!edits.emptied.empty()) {
            const Index count = send(picked_, edits.emptied);
            device_.for_each(count, EmptyLanes{traffic_, picked_.data()});
            relist();
        }
        traffic_.lanes = copy_edits(lanes_, edits.lanes);
        traffic_.knots = copy_edits(knots_, edits.knots);
        traffic_.zones = copy_edits(zones_, edits.zones);
        in_sight_.grow(lane_count_ + std::size_t{1});
        if (marked_for_ && !edits.lanes.parts.empty()) {
            const Index count = send(edited_, edits.lanes.parts);
            device_.for_each(count, MarkSpans{marking(), edited_.data()});
        }
    }

    void set_aspects(std::span<const Aspect> aspects) override {
        send(aspects_, aspects);
        traffic_.aspects = aspects_.data();
    }

    void inject(const StepContext& context, std::span<const SpawnRequest> spawns) override {
        // In batches, so that a large first population needs no large buffers.
        constexpr std::size_t batch = 2048;
        traffic_.context = context;
        ROADLOOM_ASSERT(std::ranges::is_sorted(spawns, {}, &SpawnRequest::id));
        for (const SpawnRequest& spawn : spawns) {
            ROADLOOM_ASSERT(spawn.slot >= driver_slots && spawn.id != 0 && spawn.lane < lane_count_);
            slots_ = std::max(slots_, spawn.slot + 1);
        }
        make_room(slots_);
        for (std::size_t first = 0; first < spawns.size(); first += batch)
            inject_batch(spawns.subspan(first, std::min(batch, spawns.size() - first)));
    }

    void remove(std::span<const Index> slots) override {
        ROADLOOM_ASSERT(std::ranges::all_of(slots, [&](Index slot) { return slot >= driver_slots && slot < slots_; }));
        const Index count = send(picked_, slots);
        device_.for_each(count, Remove{traffic_, picked_.data()});
        relist();
    }

    void step(const StepInput& input) override {
        ROADLOOM_ASSERT(input.context.dt > 0);
        traffic_.context = input.context;
        const Index turns = steps_to_decide(input.context.dt);
        const Schedule schedule{slots_, turns, input.context.step % turns};
        decisions_.grow(schedule.size());
        device_.for_each(schedule.size(), Decide{traffic_, schedule, decisions_.data()});
        device_.for_each(schedule.size(), Commit{traffic_, schedule, decisions_.data()});

        device_.for_each_alike(slots_, Accelerate{traffic_});
        const Index steered = send(steered_, input.steered);
        device_.for_each(steered, Steer{traffic_, steered_.data()});
        device_.for_each(driver_slots, CoastDriver{traffic_, input.driver});
        device_.for_each_alike(slots_, Move{traffic_});
        device_.for_each(driver_slots, PlaceDriver{traffic_, input.driver});

        const Index crossing = device_.compact(slots_, IsPastLane{traffic_.s, traffic_.lane_end}, picked_);
        device_.for_each(crossing, Advance{traffic_, picked_.data()});
        relist();
        if (assertions_are_on && schedule.turn == 0)
            check_invariants();
    }

    void set_personality(Index slot, Personality personality) override {
        personalities_.write(slot, {&personality, 1});
        distance_.write(slot, {&personality.distance, 1});
    }

    void report(const ReportRequest& request, StepReport& into) override {
        mark_lanes_in_sight(request);
        const Index seen = device_.compact(slots_, IsInSight{traffic_.listed_in, in_sight_.data()}, picked_);
        poses_.grow(seen);
        const Index kept = request.view > KeptPose::nearest ? std::min(slots_, +most_kept_poses) : 0;
        device_.for_each(seen,
                         ComputePose{traffic_, request, picked_.data(), poses_.data(), grown(kept_poses_, kept), kept});
        const Index near = device_.compact(driver_slots + seen, IsNear{traffic_, request.near, poses_.data()}, picked_);
        handovers_.grow(near);
        device_.for_each(near, HandOver{traffic_, picked_.data(), poses_.data(), handovers_.data()});
        into.poses.resize(seen);
        into.handovers.resize(near);
        poses_.read(into.poses);
        handovers_.read(into.handovers);
    }

    std::vector<Index> take_departures() override { return std::exchange(departures_, {}); }

    std::uint64_t checksum() override {
        return device_.sum(slots_, ChecksumTerm{traffic_.s, traffic_.speed, traffic_.listed_in});
    }

    std::size_t vehicle_bytes() const override {
        return bytes_of(vehicles_, personalities_, s_, lane_end_, speed_, acceleration_, travel_, gap_, leader_, stop_,
                        room_, desired_, distance_, max_acceleration_, ahead_, behind_, listed_in_, has_moved_,
                        decisions_, moved_, picked_, keys_, spawns_, steered_, poses_, handovers_, kept_poses_);
    }

    std::size_t lane_bytes() const override {
        return bytes_of(lanes_, knots_, zones_, rearmost_, foremost_, in_sight_);
    }

private:
    static constexpr float mark_leeway = 20; // m of eye travel between two marks of a lane; more poses unseen vehicles
    static constexpr Index most_kept_poses = 8192; // more no longer fit the cache, which is their gain

    template <typename T>
    using Buffer = typename Device::template Buffer<T>;

    template <typename... Buffers>
    static std::size_t bytes_of(const Buffers&... buffers) {
        return (buffers.bytes() + ...);
    }

    template <typename T>
    static T* grown(Buffer<T>& buffer, std::size_t count, T fill = {}) {
        buffer.grow(count, fill);
        return buffer.data();
    }

    template <typename T>
    static Index send(Buffer<T>& buffer, std::span<const T> items) {
        upload(buffer, items);
        return static_cast<Index>(items.size());
    }

    /// Asserts what holds after a step. It needs the arrays in the host's memory.
    void check_invariants() const {
#ifndef __CUDACC__
        const TrafficState& now = traffic_;
        for (Index entry = 0; entry < 2 * slots_; ++entry) {
            const Index slot = entry / 2;
            const Vehicle& vehicle = now.vehicles[slot];
            const Index lane = now.listed_in[entry];
            ROADLOOM_ASSERT(lane == (entry % 2 == 0 ? vehicle.lane : vehicle.shadow));
            if (lane == none)
                continue;
            const Index ahead = now.ahead[entry];
            ROADLOOM_ASSERT(ahead == none ? now.foremost[lane] == entry
                                          : now.behind[ahead] == entry && now.listed_in[ahead] == lane);
            ROADLOOM_ASSERT((now.behind[entry] == none) == (now.rearmost[lane] == entry));
            ROADLOOM_ASSERT(vehicle.is_driver() == (slot < driver_slots) && vehicle.shadow != vehicle.lane);
            ROADLOOM_ASSERT(vehicle.chosen <= most_choices && now.leader[slot] < slots_);
            for (const Reservation& reservation : vehicle.reservations)
                ROADLOOM_ASSERT((reservation.first <= reservation.last) == (reservation.ticket != 0));
            if (vehicle.is_driver() || entry % 2 == 1)
                continue;
            ROADLOOM_ASSERT(std::isfinite(now.speed[slot]) && now.speed[slot] >= 0);
            ROADLOOM_ASSERT(now.lane_end[slot] == now.lanes[lane].length && now.s[slot] <= now.lane_end[slot]);
            // The list stays in order, as no ambient vehicle drives through another.
            if (ahead % 2 == 0 && vehicle.role <= Role::near && now.vehicles[ahead / 2].role <= Role::near)
                ROADLOOM_ASSERT(now.s[slot] - vehicle.length < now.front_of(ahead));
        }
#endif
    }

    void make_room(std::size_t slots) {
        traffic_.vehicles = grown(vehicles_, slots);
        traffic_.personalities = grown(personalities_, slots);
        traffic_.s = grown(s_, slots);
        traffic_.lane_end = grown(lane_end_, slots, INFINITY);
        traffic_.speed = grown(speed_, slots);
        traffic_.acceleration = grown(acceleration_, slots);
        traffic_.travel = grown(travel_, slots);
        traffic_.gap = grown(gap_, slots, far_away);
        traffic_.leader = grown(leader_, slots);
        traffic_.stop = grown(stop_, slots);
        traffic_.room = grown(room_, slots);
        traffic_.desired = grown(desired_, slots, 1.0F);
        traffic_.distance = grown(distance_, slots, 1.0F);
        traffic_.max_acceleration = grown(max_acceleration_, slots, 1.0F);
        traffic_.ahead = grown(ahead_, 2 * slots, none);
        traffic_.behind = grown(behind_, 2 * slots, none);
        traffic_.listed_in = grown(listed_in_, 2 * slots, none);
        traffic_.has_moved = grown(has_moved_, 2 * slots);
    }

    void inject_batch(std::span<const SpawnRequest> spawns) {
        constexpr int rounds = 6; // each passes a slow speed back by one vehicle; with fewer, new queues brake hard
        const Index count = send(spawns_, spawns);
        decisions_.grow(count);
        device_.for_each(count, Inject{traffic_, spawns_.data()});
        relist();
        for (int round = 1; round <= rounds; ++round) {
            device_.for_each(
                count, FindSpawnSpeed{traffic_, spawns_.data(), decisions_.data(), spawns.front().id, round == rounds});
            device_.for_each(count, ApplySpawn{traffic_, spawns_.data(), decisions_.data()});
            relist();
        }
    }

    MarkLanes marking(Index first = 0) {
        return {traffic_.lanes,  lane_count_, first, marked_for_->eye, marked_for_->view + mark_leeway,
                in_sight_.data()};
    }

    /// A share of them in each step, so that all have their turn before the eye has used up the leeway.
    void mark_lanes_in_sight(const ReportRequest& request) {
        const double moved =
            marked_for_ && marked_for_->view == request.view
                ? std::hypot(request.eye[0] - marked_for_->eye[0], request.eye[1] - marked_for_->eye[1])
                : mark_leeway;
        marked_for_ = request;
        in_sight_.grow(lane_count_ + std::size_t{1});
        const auto count = static_cast<Index>(std::ceil(lane_count_ * std::min(moved / (0.8 * mark_leeway), 1.0)));
        if (count == 0)
            return;
        device_.for_each(count, marking(next_marked_));
        next_marked_ = (next_marked_ + count) % lane_count_;
    }

    void relist() {
        const Index count = device_.compact(2 * slots_, HasMoved{traffic_.has_moved}, moved_);
        if (count == 0)
            return;
        keys_.grow(count);
        for (const bool is_new : {false, true}) {
            device_.for_each(count, MakeKeys{traffic_, moved_.data(), keys_.data(), is_new});
            device_.sort(keys_, count);
            device_.for_each(count, Relist{traffic_, keys_.data(), count, is_new});
        }
        const Index left = device_.compact(count, HasLeft{traffic_, moved_.data()}, picked_);
        if (left == 0)
            return;
        device_.for_each(left, EntriesToSlots{moved_.data(), picked_.data()});
        departures_.resize(departures_.size() + left);
        picked_.read(std::span(departures_).last(left));
    }

    Device device_;
    TrafficState traffic_{};
    Index slots_ = driver_slots;
    Index lane_count_ = 0;
    std::optional<ReportRequest> marked_for_;
    Index next_marked_ = 0;
    std::vector<Index> departures_;

    Buffer<FlatLane> lanes_;
    Buffer<Knot> knots_;
    Buffer<Zone> zones_;
    Buffer<Aspect> aspects_;
    Buffer<Vehicle> vehicles_;
    Buffer<Personality> personalities_;
    Buffer<float> s_, lane_end_, speed_, acceleration_, travel_, gap_, stop_, room_, desired_, distance_,
        max_acceleration_;
    Buffer<Index> leader_, ahead_, behind_, listed_in_, rearmost_, foremost_;
    Buffer<std::uint8_t> has_moved_, in_sight_;
    Buffer<KeptPose> kept_poses_;

    // Scratch, and what is on its way over the bus.
    Buffer<Decision> decisions_;
    Buffer<Index> moved_, picked_;
    Buffer<std::uint64_t> keys_;
    Buffer<Span> edited_;
    Buffer<SpawnRequest> spawns_;
    Buffer<HostMotion> steered_;
    Buffer<VehiclePose> poses_;
    Buffer<Handover> handovers_;
};

} // namespace roadloom::traffic

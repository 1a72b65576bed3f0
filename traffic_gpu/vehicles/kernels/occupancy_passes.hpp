// Keeping each lane's list in order. Only the entries that have moved cost anything. They are sorted by lane, and one
// thread takes all of a lane's.
#pragma once

#include "traffic_gpu/vehicles/kernels/traffic_state.hpp"

namespace roadloom::traffic {

struct HasMoved {
    const std::uint8_t* has_moved;

    ON_DEVICE bool operator()(std::size_t entry) const { return has_moved[entry] != 0; }
};

/// Among the moved entries: a vehicle that is in no lane any more.
struct HasLeft {
    TrafficState traffic;
    const Index* moved;

    ON_DEVICE bool operator()(std::size_t i) const {
        return moved[i] % 2 == 0 && moved[i] / 2 >= driver_slots && traffic.vehicles[moved[i] / 2].lane == none;
    }
};

struct EntriesToSlots {
    const Index* moved;
    Index* picked;

    ON_DEVICE void operator()(Index i) const { picked[i] = moved[picked[i]] / 2; }
};

/// A key is a lane and an entry: the old lane for taking it out, or the new one for putting it in.
struct MakeKeys {
    TrafficState traffic;
    const Index* moved;
    std::uint64_t* keys;
    bool is_new;

    ON_DEVICE void operator()(Index i) const {
        const Index entry = moved[i];
        if (const Vehicle& vehicle = traffic.vehicles[entry / 2]; is_new)
            traffic.listed_in[entry] = entry % 2 == 0 ? vehicle.lane : vehicle.shadow;
        traffic.has_moved[entry] = 0;
        keys[i] = std::uint64_t{traffic.listed_in[entry]} << 32 | entry;
    }
};

struct Relist {
    TrafficState traffic;
    const std::uint64_t* keys;
    Index count;
    bool is_new;

    ON_DEVICE void operator()(Index first) const {
        const auto lane = static_cast<Index>(keys[first] >> 32);
        if (lane == none || (first > 0 && keys[first - 1] >> 32 == lane))
            return;
        for (Index i = first; i < count && keys[i] >> 32 == lane; ++i) {
            const auto entry = static_cast<Index>(keys[i]);
            if (is_new)
                put_in(lane, entry);
            else
                join(lane, traffic.behind[entry], traffic.ahead[entry]);
        }
    }

    ON_DEVICE void join(Index lane, Index rear, Index front) const {
        (rear == none ? traffic.rearmost[lane] : traffic.ahead[rear]) = front;
        (front == none ? traffic.foremost[lane] : traffic.behind[front]) = rear;
    }

    ON_DEVICE void put_in(Index lane, Index entry) const {
        const float s = traffic.front_of(entry);
        Index rear = none;
        Index front = traffic.rearmost[lane];
        for (; front != none && traffic.front_of(front) < s; front = traffic.ahead[front])
            rear = front;
        join(lane, rear, entry);
        join(lane, entry, front);
    }
};

} // namespace roadloom::traffic

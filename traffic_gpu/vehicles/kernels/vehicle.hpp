#pragma once

#include "instantiation/personality.hpp"
#include "traffic_gpu/device/portable.hpp"

namespace roadloom::traffic {

/// The first slots stand for the driver: one in the lane that they drive by, the others in lanes that they also take
/// up.
inline constexpr Index driver_slots = 4;

enum class Role : std::uint8_t {
    far,       ///< moved by the device
    near,      ///< moved by the near zone
    automatic, ///< the driver, whose way is known
    human,     ///< the driver, who may turn anywhere
    bystander, ///< the driver in a further lane; asks for no way
    actor,     ///< moved by its actor, as are the next two
    unheeded,  ///< an actor that takes the way unasked; the driver does not expect it yet
    intruder,  ///< the same, once the driver may answer it
};

/// What an actor asks of its vehicle, beside its speed.
struct Manoeuvre {
    std::int8_t side = -1;          ///< inward or outward, for a change of lane as soon as that is safe
    std::uint8_t change_tenths = 0; ///< of a second, that it takes
    std::uint16_t ways = 0xffff;    ///< at the next forks, three bits each; straight on where there is no such way

    static constexpr std::uint32_t most_forks = 5;

    ON_DEVICE std::uint32_t way_at(std::uint32_t fork) const { return fork < most_forks ? ways >> 3 * fork & 7U : 7U; }
    ON_DEVICE void pass_fork() { ways = static_cast<std::uint16_t>(ways >> 3 | 0xf000U); }
};

/// The right to drive through the lanes from one hop to another. Lower tickets go first.
struct Reservation {
    std::uint32_t first = 1;
    std::uint32_t last = 0;
    std::uint32_t ticket = 0; ///< from the step in which it was given, or just below that of one whom it goes before

    ON_DEVICE bool covers(std::uint32_t hop) const { return first <= hop && hop <= last; }
};

/// The state of a vehicle that changes only by decisions, and that others read. Its s is that of its front.
struct Vehicle {
    std::uint32_t id = 0;         ///< 0 for the driver
    Index lane = none;            ///< none in a free slot
    Index shadow = none;          ///< the lane that it is leaving
    std::uint32_t hop = 16;       ///< counts the lanes that it enters; it starts high enough to count back
    std::uint32_t free_until = 0; ///< the first hop that it is not sure to drive through
    std::uint32_t choices = 0;    ///< the ways at the next forks, three bits each
    float length = 0;             ///< m
    float waited = 0;             ///< s at a line, for a gap
    std::array<Reservation, 2> reservations;
    std::uint8_t chosen = 0;  ///< forks in `choices`
    std::uint8_t stalled = 0; ///< decisions for which it has stood still, other than to await its turn in a junction
    std::uint8_t queued = 0;  ///< decisions for which it has stood since its last reservation
    Role role = Role::far;
    VehicleKind kind = VehicleKind::saloon;
    std::int8_t indicator = 0;   ///< 1 left, -1 right
    std::int8_t shadow_side = 0; ///< inward or outward
    bool is_held = false;        ///< by a full exit, so that nobody need give way to it
    std::int8_t merge_side = -1; ///< on which it waits to be let in, at its lane's end
    Manoeuvre manoeuvre;
    std::array<Index, 2> came_from{none, none}; ///< at the last two merges

    // A lane change starts `shift` m to the left of the new lane, and eases over until s is `change_end`.
    float shift = 0;
    float change_end = 0;
    float change_length = 1;

    ON_DEVICE bool is_driver() const { return id == 0; }
    ON_DEVICE bool is_actor() const { return role >= Role::actor; }
    ON_DEVICE bool is_reckless() const { return role >= Role::unheeded; }
    ON_DEVICE bool is_changing() const { return shift != 0; }
    /// `none` where it has no reservation for that hop.
    ON_DEVICE std::uint32_t ticket_at(std::uint32_t at) const {
        return reservations[1].covers(at) ? reservations[1].ticket
                                          : (reservations[0].covers(at) ? reservations[0].ticket : +none);
    }
    ON_DEVICE void give_up_reservations_from(std::uint32_t at) {
        if (reservations[1].last >= at)
            reservations = {Reservation{}, reservations[0].last >= at ? Reservation{} : reservations[0]};
    }
    ON_DEVICE void forget_choices() {
        choices = 0;
        chosen = 0;
    }
};

} // namespace roadloom::traffic

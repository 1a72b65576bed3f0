#include "landscape/planting.hpp"

#include <cmath>

namespace roadloom {
namespace {

constexpr double scatter_jitter = 0.3; // of the spacing, each way

/// A range cut into equal steps of about a given size.
struct Steps {
    Steps(Range whole, double about)
        : start(whole.low), count(std::lround(std::max(whole.size(), 0.0) / about)),
          size(count > 0 ? whole.size() / static_cast<double>(count) : 0) {}

    double middle(long index) const { return start + (static_cast<double>(index) + 0.5) * size; }

    double start;
    long count;
    double size;
};

struct Planter {
    const Planting& planting;
    const Parcel& parcel;
    Key key;
    Range wanted_s;
    double deepest;
    const std::function<void(const Spot&)>& visit;

    double inset(Key spot) const { return spot.with("inset").within(planting.inset); }

    void offer(const Spot& spot) const {
        if (wanted_s.contains(spot.at.s) && spot.at.d <= deepest && parcel.s.contains(spot.at.s) &&
            parcel.d.contains(spot.at.d) && spot.key.with("gap").unit() >= planting.gaps)
            visit(spot);
    }

    void single() const {
        const double along = key.with("along").within(planting.along);
        offer({{parcel.s.low + along * parcel.s.size(), parcel.d.low + inset(key)}, {}, key});
    }

    /// Along the border at `d`, on the side that `inward` points to.
    void along_road(double d, double inward) const {
        const Steps steps(parcel.s, planting.spacing);
        for (long index = 0; index < steps.count; ++index) {
            const Key spot = key.with(index);
            offer({{steps.middle(index), d + inward * inset(spot)}, {steps.size / 2, 0}, spot});
        }
    }

    /// Its steps fill the parcel, however short that is.
    void terrace() const {
        const Steps steps(parcel.s, std::min(planting.spacing, parcel.s.size()));
        for (long index = 0; index < steps.count; ++index)
            offer({{steps.middle(index), parcel.d.low + inset(key)}, {steps.size / 2, 0}, key.with(index)});
    }

    void side() const {
        // It stops short of the corners, where the lines along the road pass.
        const Steps steps(parcel.d.widened(-2 * planting.inset.low), planting.spacing);
        for (long index = 0; index < steps.count; ++index) {
            const Key spot = key.with(index);
            offer({{parcel.s.low + inset(spot), steps.middle(index)}, {0, steps.size / 2}, spot});
        }
    }

    void rows() const {
        const double margin = inset(key);
        const Steps lines(parcel.s.widened(planting.row_spacing / 2 - margin), planting.row_spacing);
        const Steps steps(parcel.d.widened(planting.spacing / 2 - margin), planting.spacing);
        for (long line = 0; line < lines.count; ++line) {
            if (!wanted_s.contains(lines.middle(line)))
                continue;
            for (long index = 0; index < steps.count && steps.middle(index) <= deepest; ++index)
                offer({{lines.middle(line), steps.middle(index)}, {0, steps.size / 2}, key.with(line).with(index)});
        }
    }

    /// The distance between neighbours of a scatter, whose density falls as 1 / (1 + d / thinning).
    double scatter_step(double d) const {
        return planting.spacing * (planting.thinning > 0 ? std::sqrt(1 + d / planting.thinning) : 1);
    }

    /// A jittered lattice: even like a grown wood, without visible lines.
    void scatter() const {
        const double margin = inset(key);
        const Range s = parcel.s.widened(-margin);
        const Range d = parcel.d.widened(-margin);
        double row_start = d.low;
        for (long row = 0; row_start < std::min(d.high, deepest); ++row) {
            const double step = scatter_step(row_start);
            const Key row_key = key.with(row);
            const double first = s.low + (row_key.unit() - 1) * step;
            const Range wanted = s.within(wanted_s).widened(step);
            for (long index = std::lround((wanted.low - first) / step);
                 index <= std::lround((wanted.high - first) / step); ++index) {
                const Key spot = row_key.with(index);
                const auto jitter = [&](int axis) { return spot.with(axis).between(-scatter_jitter, scatter_jitter); };
                const LandPoint at{first + (static_cast<double>(index) + jitter(0)) * step,
                                   row_start + (0.5 + jitter(1)) * step};
                if (s.contains(at.s) && d.contains(at.d))
                    offer({at, {}, spot});
            }
            row_start += step;
        }
    }
};

} // namespace

void visit_spots(const Planting& planting, const Parcel& parcel, Key key, Range s, double deepest,
                 const std::function<void(const Spot&)>& visit) {
    if (key.with("chance").unit() >= planting.chance)
        return;
    const Planter planter{planting, parcel, key, s, deepest, visit};
    switch (planting.pattern) {
    case Pattern::scatter:
        return planter.scatter();
    case Pattern::rows:
        return planter.rows();
    case Pattern::back:
        return planter.along_road(parcel.d.high, -1);
    case Pattern::side:
        return planter.side();
    case Pattern::front:
        return planter.along_road(parcel.d.low, 1);
    case Pattern::single:
        return planter.single();
    case Pattern::terrace:
        return planter.terrace();
    }
}

} // namespace roadloom

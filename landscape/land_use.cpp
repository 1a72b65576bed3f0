#include "landscape/land_use.hpp"

#include "base/assert.hpp"

#include <algorithm>
#include <cmath>

namespace roadloom {
namespace {

constexpr double border_jitter = 0.5; // of a parcel's mean size, from one extreme to the other
constexpr double wobble_onset = 3;    // wobbles from the road at which borders along it swing in full

std::int64_t round_down(double x) {
    const auto towards_zero = static_cast<std::int64_t>(x);
    return towards_zero - (x < static_cast<double>(towards_zero) ? 1 : 0);
}

/// A smooth wave between -1 and 1 with period 1; much cheaper than a sine.
double wave(double x) {
    const double rising = std::abs(2 * (x - static_cast<double>(round_down(x))) - 1);
    return rising * rising * (6 - 4 * rising) - 1;
}

/// An axis cut into cells of uneven size, numbered from `start`.
struct Cuts {
    Key key;
    double start = 0;
    double size = 1; ///< on average

    double cut(std::int64_t index) const {
        return start + size * (static_cast<double>(index) + border_jitter * (key.with(index).unit() - 0.5));
    }

    std::int64_t cell_at(double x) const {
        const std::int64_t nearest = round_down((x - start) / size + 0.5);
        return nearest - (x < cut(nearest) ? 1 : 0);
    }
};

/// A belt is cut across into columns, and each column into rows of its own.
Cuts columns_of(const Belt& belt, Key belt_key) {
    return {belt_key, belt_key.unit() * belt.parcel_length, belt.parcel_length};
}

struct Column {
    Column(const Belt& of, Key belt_key, std::int64_t index)
        : belt(of), rows{Key(belt_key.bits() + static_cast<std::uint64_t>(index)), of.d.low, of.parcel_depth},
          last_row(round_down(std::clamp(of.d.size() / of.parcel_depth - 0.5, 0.0, 1e9))) {}

    std::int64_t row_at(double d) const { return std::clamp<std::int64_t>(rows.cell_at(d), 0, last_row); }
    Range depth_of(std::int64_t row) const {
        return {row == 0 ? belt.d.low : rows.cut(row), row == last_row ? belt.d.high : rows.cut(row + 1)};
    }
    Key parcel_key(std::int64_t row) const { return Key(rows.key.bits() + static_cast<std::uint64_t>(row)); }

    const Belt& belt;
    Cuts rows;
    std::int64_t last_row;
};

} // namespace

LandUse::LandUse(const LandscapeSpec& spec, double /*length*/, Key key)
    : type_(spec.type), key_(key.with("parcels")), swings_per_metre_(type_ ? 1 / type_->wobble_length : 0),
      phase_(key.with("wobble").between(0, 100)) {}

double LandUse::swing(double x) const {
    const double swings = x * swings_per_metre_ + phase_;
    return type_->wobble * (0.6 * wave(swings) + 0.4 * wave(0.382 * swings));
}

// The bending is two shears, one after the other, so that it can be undone exactly.
LandPoint LandUse::to_grid(LandPoint land) const {
    if (type_->wobble == 0)
        return land;
    const double s = land.s + swing(land.d);
    return {s, land.d + swing(s) * std::min(land.d / (wobble_onset * type_->wobble), 1.0)};
}

LandPoint LandUse::from_grid(LandPoint grid) const {
    if (!type_ || type_->wobble == 0)
        return grid;
    const double onset = wobble_onset * type_->wobble;
    const double shift = swing(grid.s);
    const double d = grid.d < onset + shift ? grid.d * onset / (onset + shift) : grid.d - shift;
    return {grid.s - swing(d), d};
}

Range LandUse::grid_range(Range s) const {
    return type_ ? s.widened(type_->wobble) : s;
}

Cover LandUse::cover(double s, double d) const {
    if (!type_)
        return {};
    const LandPoint grid = to_grid({s, d});
    std::size_t belt_index = 0;
    while (belt_index + 1 < type_->belts.size() && grid.d >= type_->belts[belt_index].d.high)
        ++belt_index;
    const Belt& belt = type_->belts[belt_index];
    const Key belt_key = key_.with(belt_index);
    const Column column(belt, belt_key, columns_of(belt, belt_key).cell_at(grid.s));
    const Key key = column.parcel_key(column.row_at(grid.d));
    const ParcelUse& use = type_->uses[choose_share(belt.uses, key.unit())];
    // unit() reads the key's high bits, which leaves the low ones for the colour and the rows.
    return {use.surface, use.colours[((key.bits() & 0xffff) * use.colours.size()) >> 16], use.crop, false,
            (key.bits() & 0x30000) == 0 ? grid.s : grid.d};
}

std::vector<Parcel> LandUse::parcels(Range s, double width) const {
    std::vector<Parcel> found;
    if (!type_)
        return found;
    const Range along = grid_range(s);
    const double deepest = width + type_->wobble;
    for (std::size_t belt_index = 0; belt_index < type_->belts.size(); ++belt_index) {
        const Belt& belt = type_->belts[belt_index];
        if (belt.d.low > deepest)
            break;
        const Key belt_key = key_.with(belt_index);
        const Cuts columns = columns_of(belt, belt_key);
        for (std::int64_t index = columns.cell_at(along.low); index <= columns.cell_at(along.high); ++index) {
            const Column column(belt, belt_key, index);
            ROADLOOM_ASSERT(columns.cut(index) < columns.cut(index + 1));
            for (std::int64_t row = 0; row <= column.row_at(deepest); ++row) {
                const Key key = column.parcel_key(row);
                found.push_back({{columns.cut(index), columns.cut(index + 1)},
                                 column.depth_of(row),
                                 &type_->uses[choose_share(belt.uses, key.unit())],
                                 key});
            }
        }
    }
    return found;
}

} // namespace roadloom

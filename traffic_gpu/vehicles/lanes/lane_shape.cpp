// From a lane's samples to cubic pieces by arc length.
#include "instantiation/personality.hpp"
#include "traffic_gpu/vehicles/lanes/draft.hpp"

namespace roadloom::traffic {
namespace {

constexpr double lateral_comfort = 2.2;       // m/s^2 in a bend; sets the speed of every turn
constexpr double slowing = 1.5;               // m/s^2 before it; more than easy_braking is not followed
constexpr double speed_without_limit = 36.11; // m/s; more outruns the reach of the vehicles' searches
constexpr double slowest = 2;                 // m/s; near `crawl`, a tight turn counts as a queue
constexpr double steepest_change = 0.35;      // rad of banking on which lanes are changed
constexpr double fit_tolerance = 0.01;        // m; less takes more knots, and more shows as wobble
constexpr double speed_tolerance = 0.5;       // m/s; less takes more knots
constexpr double shortest_piece = 1;          // m; bounds the knots at a kink

/// Samples by arc length.
class Polyline {
public:
    explicit Polyline(std::span<const LaneSample> samples) {
        for (const LaneSample& sample : samples) {
            const double step = points_.empty() ? 0 : norm(sample.place - points_.back().place);
            if (!points_.empty() && step < 1e-6)
                continue;
            along_.push_back(points_.empty() ? 0 : along_.back() + step);
            points_.push_back(sample);
        }
        if (points_.size() == 1) {
            points_.push_back(points_.front());
            points_.back().place.x += 1e-3;
            along_.push_back(1e-3);
        }
    }

    std::size_t size() const { return points_.size(); }
    double length() const { return along_.back(); }
    double along(std::size_t index) const { return along_[index]; }
    const LaneSample& operator[](std::size_t index) const { return points_[index]; }

    /// The sample before s, and the share of the way to the next.
    std::pair<std::size_t, double> find(double s) const {
        const auto next = std::upper_bound(along_.begin() + 1, along_.end() - 1, s);
        return {static_cast<std::size_t>(next - along_.begin()) - 1, (s - next[-1]) / (*next - next[-1])};
    }

    /// Beyond the ends it runs straight on.
    Vec3 place_at(double s) const {
        const auto [index, share] = find(s);
        return lerp(points_[index].place, points_[index + 1].place, share);
    }

    /// Of the parabola through the three nearest samples.
    Vec3 tangent_at(double s) const {
        const auto [index, share] = find(s);
        const std::size_t first =
            std::min(index - (index > 0 && share < 0.5 ? 1 : 0), std::max<std::size_t>(size(), 3) - 3);
        const std::size_t second = std::min(first + 1, size() - 2);
        const auto slope = [&](std::size_t i) {
            return 1 / (along_[i + 1] - along_[i]) * (points_[i + 1].place - points_[i].place);
        };
        const auto middle = [&](std::size_t i) { return (along_[i] + along_[i + 1]) / 2; };
        const Vec3 tangent = lerp(slope(first), slope(second),
                                  first == second ? 0 : (s - middle(first)) / (middle(second) - middle(first)));
        return 1 / std::max(norm(tangent), 1e-9) * tangent;
    }

    /// m in plan from a point to the middle of the chord that reaches `reach` m both ways.
    double sagitta(std::size_t index, double reach) const {
        const double s = along_[index];
        return distance(points_[index].place.plan(), 0.5 * (place_at(s - reach).plan() + place_at(s + reach).plan()));
    }

private:
    std::vector<LaneSample> points_;
    std::vector<double> along_;
};

std::vector<double> speeds_along(const Polyline& line) {
    const double reach = std::clamp(line.length() / static_cast<double>(line.size() - 1), 2.5, 5.0);
    std::vector<double> speeds(line.size());
    for (std::size_t i = line.size(); i-- > 0;) {
        const std::size_t inner = std::clamp<std::size_t>(i, 1, std::max<std::size_t>(line.size(), 3) - 2);
        const double curvature = 2 * line.sagitta(inner, reach) / (reach * reach);
        speeds[i] = std::min(std::isfinite(line[i].limit) ? line[i].limit : speed_without_limit,
                             std::max(slowest, std::sqrt(lateral_comfort / std::max(curvature, 1e-9))));
        if (i + 1 < line.size())
            speeds[i] = std::min(speeds[i],
                                 std::sqrt(squared(speeds[i + 1]) + 2 * slowing * (line.along(i + 1) - line.along(i))));
    }
    return speeds;
}

std::array<float, 3> single(Vec3 value) {
    return {static_cast<float>(value.x), static_cast<float>(value.y), static_cast<float>(value.z)};
}

std::vector<Knot> knots_for(const Polyline& line, const std::vector<double>& speeds, int pieces) {
    std::vector<Knot> knots;
    for (int knot = 0; knot <= pieces; ++knot) {
        const double s = line.length() * knot / pieces;
        const auto [index, share] = line.find(s);
        knots.push_back({single(line.place_at(s) - line[0].place), single(line.tangent_at(s)),
                         static_cast<float>(std::lerp(line[index].bank, line[index + 1].bank, share)),
                         static_cast<float>(std::lerp(speeds[index], speeds[index + 1], share)),
                         static_cast<float>(std::lerp(line[index].swing, line[index + 1].swing, share))});
    }
    if (pieces == 1)
        knots[0].speed = knots[1].speed = std::min(knots[0].speed, knots[1].speed);
    return knots;
}

bool is_close(const std::vector<Knot>& knots, const Polyline& line, const std::vector<double>& speeds) {
    const auto pieces = static_cast<int>(knots.size() - 1);
    const FlatLane lane{.length = static_cast<float>(line.length()),
                        .speed = knots[0].speed,
                        .pieces = static_cast<std::uint16_t>(pieces)};
    for (std::size_t i = 0; i < line.size(); ++i) {
        const LanePoint<double> point = point_on(knots.data(), pieces, line.length(), line.along(i));
        const Vec3 miss = Vec3{point.place[0], point.place[1], point.place[2]} - (line[i].place - line[0].place);
        if (norm(miss) > fit_tolerance || std::abs(point.bank - line[i].bank) > fit_tolerance ||
            std::abs(point.swing - line[i].swing) > 5 * fit_tolerance ||
            std::abs(speed_at({nullptr, knots.data()}, lane, static_cast<float>(line.along(i))) - speeds[i]) >
                speed_tolerance)
            return false;
    }
    return true;
}

/// In a junction a truck may use up its neighbour's spare width too.
bool fits_trucks(const Polyline& line, bool in_junction) {
    constexpr VehicleBuild truck = build_of(VehicleKind::truck);
    for (std::size_t i = 0; i < line.size(); ++i)
        if (line.sagitta(i, truck.length / 2) / 2 > (in_junction ? 1.9 : 1) * (line[i].width - truck.width) / 2)
            return false;
    return true;
}

} // namespace

void fit_shape(DraftLane& lane, std::vector<Knot>& knots) {
    ROADLOOM_ASSERT(!lane.samples.empty());
    const Polyline line(lane.samples);
    const std::vector<double> speeds = speeds_along(line);
    int pieces = 1;
    std::vector<Knot> own = knots_for(line, speeds, pieces);
    while (line.length() / pieces > 2 * shortest_piece && pieces < 4096 && !is_close(own, line, speeds))
        own = knots_for(line, speeds, pieces *= 2);

    FlatLane& flat = lane.flat;
    flat.length = static_cast<float>(line.length());
    flat.speed = own.front().speed;
    flat.first_knot = static_cast<Index>(knots.size());
    flat.pieces = static_cast<std::uint16_t>(pieces);
    flat.takes_trucks = flat.is_turning_place || fits_trucks(line, lane.in_junction);
    flat.width = static_cast<float>(std::ranges::min(lane.samples, {}, &LaneSample::width).width);
    if (std::ranges::any_of(own, [](const Knot& knot) { return std::abs(knot.bank) > steepest_change; }))
        flat.is_solid = {true, true};
    flat.origin = {line[0].place.x, line[0].place.y, line[0].place.z};
    ROADLOOM_ASSERT(flat.length > 0 && own.size() == flat.pieces + 1U);
    ROADLOOM_ASSERT(std::ranges::all_of(own, [](const Knot& knot) { return std::isfinite(knot.speed); }));
    knots.insert(knots.end(), own.begin(), own.end());
}

} // namespace roadloom::traffic

#include "tests/promises/figures.hpp"

#include "landscape/outline.hpp"

namespace roadloom::promises {
namespace {

bool sees(const Frame& frame, const Figure& figure) {
    return distance(figure.position.plan(), frame.driver.position.plan()) < frame.visibility;
}

const Figure* find_figure(const std::vector<Figure>& figures, std::uint32_t id) {
    const auto found = std::ranges::lower_bound(figures, id, {}, &Figure::id);
    return found != figures.end() && found->id == id ? &*found : nullptr;
}

} // namespace

void PeopleWatcher::look(const Frame& frame) {
    std::vector<Figure> figures;
    for (const CrowdLayer layer : {CrowdLayer::walkers, CrowdLayer::crossers})
        frame.crowds[layer].add_figures(frame.time, figures);
    if (last_time_)
        compare(frame, figures);
    if (!last_time_ || std::floor(frame.time * 10) != std::floor(*last_time_ * 10))
        find_touches(frame, figures);
    last_time_ = frame.time;
    last_ = std::move(figures);
}

void PeopleWatcher::compare(const Frame& frame, const std::vector<Figure>& figures) {
    const double dt = frame.time - last_time_.value_or(0);
    const auto add = [&](std::string_view kind, const Figure& figure) {
        found_.add(kind, figure.position.plan(), fmt::format("{} at {:.2f} s", figure.id, frame.time));
    };
    for (const Figure& before : last_)
        if (sees(frame, before) && find_figure(figures, before.id) == nullptr)
            add("figure vanished", before);
    for (const Figure& now : figures) {
        const Figure* before = find_figure(last_, now.id);
        const bool is_walker = now.id < id_base(CrowdLayer::crossers);
        if (!sees(frame, now))
            continue;
        if (before == nullptr)
            add("figure appeared", now);
        else if (distance(now.position.plan(), before->position.plan()) >
                 (is_walker ? 1.7 : speeds_of(now.kind).high + 0.01) * dt)
            add("figure jumped", now);
        else if (is_walker)
            sharpest_ = std::max(sharpest_, std::abs(now.speed - before->speed) / dt);
    }
}

void PeopleWatcher::find_touches(const Frame& frame, std::vector<Figure> figures) {
    const auto x_of = [](const Figure& figure) { return figure.position.x; };
    std::erase_if(figures, [&](const Figure& figure) { return !sees(frame, figure); });
    std::ranges::sort(figures, {}, x_of);
    for (auto one = figures.begin(); one != figures.end(); ++one)
        for (auto other = one + 1; other != figures.end() && x_of(*other) < x_of(*one) + 1; ++other)
            if (std::max(one->id, other->id) < id_base(CrowdLayer::crossers))
                closest_ = std::min(closest_, norm(other->position - one->position));
    for (const VehicleState& vehicle : frame.vehicles) {
        const VehicleBuild build = build_of(vehicle.kind);
        const Outline box{vehicle.position.plan(), direction(vehicle.heading), build.length / 2, build.width / 2};
        for (auto each = std::ranges::lower_bound(figures, vehicle.position.x - 8, {}, x_of);
             each != figures.end() && x_of(*each) < vehicle.position.x + 8; ++each)
            if (std::abs(each->position.z - vehicle.position.z) < 2 &&
                box.distance_to(each->position.plan()) < std::max(0.3, build_of(each->kind).width / 2))
                found_.add("vehicle touched a figure", each->position.plan(),
                           fmt::format("{} and {} at {:.2f} s", vehicle.id, each->id, frame.time));
    }
}

} // namespace roadloom::promises

#include "instantiation/crowd.hpp"

#include <algorithm>

namespace roadloom {

void Crowd::advance(std::shared_ptr<const CrowdTick> next) {
    before = after ? std::move(after) : next;
    after = std::move(next);
}

void Crowd::add_figures(double time, std::vector<Figure>& to) const {
    if (!after)
        return;
    const double span = after->time - before->time;
    const double share = span > 0 ? std::clamp((time - before->time) / span, 0.0, 1.0) : 1;
    const auto mix = [&](double from, double until) { return static_cast<float>(std::lerp(from, until, share)); };
    auto earlier = before->figures.begin();
    for (Figure figure : after->figures) {
        while (earlier != before->figures.end() && earlier->id < figure.id)
            ++earlier;
        if (earlier != before->figures.end() && earlier->id == figure.id) {
            figure.position = lerp(earlier->position, figure.position, share);
            figure.heading = static_cast<float>(
                wrap_angle(earlier->heading + share * wrap_angle(figure.heading - earlier->heading)));
            figure.speed = mix(earlier->speed, figure.speed);
            figure.travel = mix(earlier->travel, figure.travel);
        }
        to.push_back(figure);
    }
}

std::vector<Figure> Crowds::figures_at(double time) const {
    std::vector<Figure> figures;
    for (const Crowd& crowd : layers)
        crowd.add_figures(time, figures);
    return figures;
}

} // namespace roadloom

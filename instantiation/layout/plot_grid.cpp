#include "instantiation/layout/plot_grid.hpp"

#include "instantiation/layout/site.hpp"
#include "instantiation/pieces/grid.hpp"

namespace roadloom {
namespace {

constexpr double square_size = 128;    // m
constexpr double largest_radius = 400; // m, of a plot in the squares

} // namespace

void PlotGrid::add(Plot& plot) {
    if (plot.piece->radius > largest_radius)
        large_.push_back(&plot);
    else
        for_squares_around(plot.piece->centre, plot.piece->radius, square_size,
                           [&](GridIndex at) { squares_[at].push_back(&plot); });
}

void PlotGrid::remove(const Plot& plot) {
    if (plot.piece->radius > largest_radius) {
        std::erase(large_, &plot);
        return;
    }
    for_squares_around(plot.piece->centre, plot.piece->radius, square_size, [&](GridIndex at) {
        if (std::erase(squares_[at], &plot); squares_[at].empty())
            squares_.erase(at);
    });
}

std::vector<Plot*> PlotGrid::near(Vec2 centre, double radius) const {
    std::vector<Plot*> found;
    const auto add_near = [&](const std::vector<Plot*>& plots) {
        for (Plot* plot : plots)
            if (distance(plot->piece->centre, centre) <= plot->piece->radius + radius)
                found.push_back(plot);
    };
    add_near(large_);
    if (const double side = 2 * radius / square_size; side * side > static_cast<double>(squares_.size()))
        for (const auto& [at, plots] : squares_)
            add_near(plots);
    else
        for_squares_around(centre, radius, square_size, [&](GridIndex at) {
            if (const auto square = squares_.find(at); square != squares_.end())
                add_near(square->second);
        });
    std::ranges::sort(found, {}, &Plot::id);
    found.erase(std::unique(found.begin(), found.end()), found.end());
    return found;
}

} // namespace roadloom
